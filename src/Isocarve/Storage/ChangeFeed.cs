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

    /// <summary>Whether that scheduler has levels of detail.</summary>
    public bool HasLevels { get; set; }

    /// <summary>Counts the changes, so that a reader can tell whether what it remembers still holds.</summary>
    public long Version { get; private set; }

    /// <summary>How many voxels past its own a chunk's mesh depends on the solid's shape, for the mesher that looks furthest.</summary>
    public int Reach { get; private set; }

    public bool TracksColliders => DirtyColliders is not null || Scheduler is not null;

    /// <summary>Any thread that meshes may call this.</summary>
    public void ReachAtLeast(int voxels)
    {
        lock (DirtyMeshes)
            Reach = Math.Max(Reach, voxels);
    }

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
