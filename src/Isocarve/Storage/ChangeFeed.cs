namespace Isocarve;

/// <summary>Is told which chunks need a new mesh and which a new collider. Those of one call must be shown together.</summary>
internal delegate void DirtyHandler(ReadOnlySpan<ChunkKey> meshes, ReadOnlySpan<ChunkKey> colliders);

/// <summary>Tells whoever is interested what is changing in a grid.</summary>
internal sealed class ChangeFeed
{
    /// <summary>Raised for each chunk just before an edit changes it.</summary>
    public event Action<ChunkKey>? Replacing;

    public KeySet DirtyMeshes { get; } = new();

    /// <summary>Null until the game first asks for colliders.</summary>
    public KeySet? DirtyColliders { get; set; }

    /// <summary>Takes the dirty chunks in place of the two sets.</summary>
    public DirtyHandler? Scheduler { get; set; }

    /// <summary>Counts the changes, so that a reader can tell whether what it remembers still holds.</summary>
    public long Version { get; private set; }

    public bool TracksColliders => DirtyColliders is not null || Scheduler is not null;

    public void BeforeReplacing(ChunkKey key)
    {
        Version++;
        Replacing?.Invoke(key);
    }

    public void Mark(ReadOnlySpan<ChunkKey> meshes, ReadOnlySpan<ChunkKey> colliders)
    {
        if (Scheduler is not null)
        {
            Scheduler(meshes, colliders);
            return;
        }

        DirtyMeshes.Add(meshes);
        DirtyColliders?.Add(colliders);
    }

    /// <summary>Marks chunks that have come or gone on their own, and so need not be shown together.</summary>
    public void MarkEach(IEnumerable<ChunkKey> keys)
    {
        Span<ChunkKey> one = stackalloc ChunkKey[1];
        foreach (var key in keys)
        {
            one[0] = key;
            Mark(one, one);
        }
    }
}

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
