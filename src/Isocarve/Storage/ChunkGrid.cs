namespace Isocarve;

/// <summary>A terrain's chunks by key, and which of them need a new mesh. An empty chunk is not stored.</summary>
internal sealed class ChunkGrid(ChunkLayout layout)
{
    private readonly Dictionary<ChunkKey, Chunk> chunks = [];
    private readonly Dictionary<ChunkKey, long> markedBy = [];
    private Buffer<ChunkKey> dirty = new(), taken = new();
    private long marking;

    public ChunkLayout Layout => layout;

    public Dictionary<ChunkKey, Chunk> Chunks => chunks;

    public Chunk this[ChunkKey key]
    {
        get => chunks.TryGetValue(key, out var chunk) ? chunk : layout.Empty;
        set
        {
            if (value == layout.Empty)
                chunks.Remove(key);
            else
                chunks[key] = value;
        }
    }

    public Voxel VoxelAt(Int3 voxel)
    {
        var key = layout.Owner(voxel);
        return this[key].Samples[voxel - layout.Origin(key)];
    }

    public Edge EdgeAt(Int3 start, int axis)
    {
        var key = layout.Owner(start);
        return this[key].EdgeAt(start - layout.Origin(key), axis);
    }

    /// <summary>Visits the crossed edges that start in a range of voxels, each once.</summary>
    public void VisitEdges<TVisitor>(VoxelRange range, ref TVisitor visitor) where TVisitor : struct, IEdgeVisitor
    {
        foreach (var key in Owners(range))
        {
            var origin = layout.Origin(key);
            this[key].VisitEdges(range.RelativeTo(origin).Intersect(layout.Cells), origin, ref visitor);
        }
    }

    /// <summary>The chunks that own the voxels of a range.</summary>
    public KeyRange Owners(VoxelRange range) => new(layout.Owner(range.Min), layout.Owner(range.Max));

    /// <summary>The chunks that hold the voxels of a range, as their own or in their repeated last layer.</summary>
    public KeyRange Holders(VoxelRange range) => Owners(range with { Min = range.Min - layout.One });

    /// <summary>The stored chunks' keys in a fixed order: by Z, then Y, then X.</summary>
    public ChunkKey[] SortedKeys()
    {
        ChunkKey[] keys = [.. chunks.Keys];
        Array.Sort(keys, ChunkKey.Compare);
        return keys;
    }

    /// <summary>Marks chunks as needing a new mesh, and removes repeats from the list.</summary>
    public void MarkDirty(ref Buffer<ChunkKey> keys)
    {
        int kept = 0;
        marking++;
        foreach (var key in keys.Span)
        {
            if (!markedBy.TryGetValue(key, out long earlier))
                dirty.Add(key);
            if (earlier != marking)
                keys[kept++] = key;
            markedBy[key] = marking;
        }

        keys.Count = kept;
    }

    public ArraySegment<ChunkKey> TakeDirty()
    {
        dirty.Span.CopyTo(taken.Reset(dirty.Count));
        dirty.Count = 0;

        // One by one, since clearing a dictionary costs as much as the most it ever held.
        foreach (var key in taken.Span)
            markedBy.Remove(key);
        return taken.Segment;
    }
}

/// <summary>Enumerates a box of chunk keys, both corners included, without allocating.</summary>
internal struct KeyRange(ChunkKey min, ChunkKey max)
{
    public ChunkKey Current { get; private set; } = min with { X = min.X - 1 };

    public readonly KeyRange GetEnumerator() => this;

    public bool MoveNext()
    {
        var (x, y, z) = Current;
        Current = x < max.X ? new(x + 1, y, z) : y < max.Y ? new(min.X, y + 1, z) : new(min.X, min.Y, z + 1);
        return Current.X <= max.X && Current.Y <= max.Y && Current.Z <= max.Z;
    }
}
