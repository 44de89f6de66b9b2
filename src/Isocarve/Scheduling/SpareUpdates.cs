namespace Isocarve;

/// <summary>
/// Keeps delivered updates for reuse, within a budget. Each one's buffers grow to the largest mesh that it has ever held, so without that,
/// hours of play would make them all as large as the most worn chunk.
/// </summary>
internal sealed class SpareUpdates
{
    /// <summary>Both leave room for all the meshes that are on their way when a viewer crosses a border, which then allocates nothing.</summary>
    private const int MostSpares = 128;
    private const long MostBytes = 48 << 20;

    /// <summary>The latest few serve the chunks around a dig again and again, and stay whatever their size.</summary>
    private const int Busiest = 8;

    private readonly List<(ChunkUpdate Update, long Bytes)> spares = [];
    private long bytes;

    public ChunkUpdate Take() => spares.Count == 0 ? new() : Remove(spares.Count - 1);

    public void Return(ChunkUpdate update)
    {
        spares.Add((update, update.Bytes));
        bytes += spares[^1].Bytes;
        while (spares.Count > Busiest && (bytes > MostBytes || spares.Count > MostSpares))
            Remove(LargestIdle());
    }

    private int LargestIdle()
    {
        int largest = 0;
        for (int i = 1; i < spares.Count - Busiest; i++)
            largest = spares[i].Bytes > spares[largest].Bytes ? i : largest;
        return largest;
    }

    private ChunkUpdate Remove(int index)
    {
        var (update, size) = spares[index];
        spares.RemoveAt(index);
        bytes -= size;
        return update;
    }
}
