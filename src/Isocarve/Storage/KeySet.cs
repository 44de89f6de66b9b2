namespace Isocarve;

/// <summary>Chunk keys without repeats, in the order they were added.</summary>
internal sealed class KeySet
{
    private readonly HashSet<ChunkKey> members = [];
    private Buffer<ChunkKey> keys = new(), taken = new();

    public ArraySegment<ChunkKey> Keys => keys.Segment;

    public void Add(ChunkKey key)
    {
        if (members.Add(key))
            keys.Add(key);
    }

    public void Add(ReadOnlySpan<ChunkKey> more)
    {
        foreach (var key in more)
            Add(key);
    }

    public void Clear()
    {
        // One by one, since clearing a hash set costs as much as the most it ever held.
        foreach (var key in keys.Span)
            members.Remove(key);
        keys.Count = 0;
    }

    /// <summary>Empties the set, and returns what it held in an array that the next call reuses.</summary>
    public ArraySegment<ChunkKey> Take()
    {
        keys.Span.CopyTo(taken.Reset(keys.Count));
        Clear();
        return taken.Segment;
    }
}
