namespace Isocarve;

/// <summary>
/// Chunks that a view has let go, for the ones that it loads next. A chunk lives long enough for the garbage collector to copy it, so
/// making new ones on the move would stall frames. Any thread may use it.
/// </summary>
internal sealed class ChunkPool(ChunkLayout layout)
{
    /// <summary>About as many as leave a view at once.</summary>
    private const int MostKept = 192;

    private readonly Stack<Chunk> spares = new(MostKept);

    public Chunk CopyOf(Chunk chunk)
    {
        if (chunk.IsUniform)
            return chunk;

        Chunk? spare;
        lock (spares)
            spares.TryPop(out spare);
        return (spare ?? new(layout)).CopyFrom(chunk);
    }

    /// <summary>Takes a chunk that nothing refers to any more, unless it is frozen.</summary>
    public void Recycle(Chunk chunk)
    {
        lock (spares)
        {
            if (!chunk.IsFrozen && spares.Count < MostKept)
                spares.Push(chunk);
        }
    }
}
