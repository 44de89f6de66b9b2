namespace Isocarve;

/// <summary>Answers from whole chunks, for a generator that can make nothing less.</summary>
internal sealed class ChunkPoints(ChunkLayout layout, Func<ChunkKey, Chunk> generate) : IPointSource
{
    /// <summary>When the chunks take more memory than this, all are let go.</summary>
    private const int MostBytes = 16 << 20;

    private readonly Dictionary<ChunkKey, Chunk> kept = [];
    private long bytes;

    public void FindVoxels(ReadOnlySpan<Int3> places, Span<Voxel> voxels)
    {
        for (int i = 0; i < places.Length; i++)
            voxels[i] = Owner(places[i], out var local).Samples[local];
    }

    public void FindEdges(ReadOnlySpan<Int3> starts, int axis, Span<Edge> edges)
    {
        for (int i = 0; i < starts.Length; i++)
            edges[i] = Owner(starts[i], out var local).EdgeAt(local, axis);
    }

    public bool IsUniform(VoxelRange range, out Voxel voxel)
    {
        voxel = default;
        return false;
    }

    private Chunk Owner(Int3 place, out Int3 local)
    {
        var key = layout.Owner(place);
        local = place - layout.Origin(key);
        if (kept.TryGetValue(key, out var chunk))
            return chunk;

        if (bytes > MostBytes)
        {
            kept.Clear();
            bytes = 0;
        }

        chunk = layout.Allows(key) ? generate(key) : layout.Empty;
        bytes += chunk.Bytes;
        kept[key] = chunk;
        return chunk;
    }
}
