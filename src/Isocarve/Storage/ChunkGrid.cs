namespace Isocarve;

/// <summary>Brings in the chunks of a terrain that is larger than memory.</summary>
internal interface IChunkPager
{
    /// <summary>Loads a chunk that is not in the grid, and puts it there.</summary>
    Chunk Load(ChunkKey key);

    /// <summary>Whether a chunk is near enough to a viewer to have a mesh.</summary>
    bool IsInView(ChunkKey key);

    /// <summary>Whether it is to have a collider even out of view.</summary>
    bool KeepsCollider(ChunkKey key) => false;

    /// <summary>Gives the palette the materials that the store knows and it does not yet, before a stamp takes their numbers.</summary>
    void RestoreMaterials()
    {
    }
}

/// <summary>A terrain's chunks by key. An empty chunk is not stored, unless a pager has to tell it from one that is not loaded.</summary>
internal sealed class ChunkGrid(ChunkLayout layout)
{
    private const int MaxSpares = 32;

    private readonly Dictionary<ChunkKey, Chunk> chunks = [];
    private readonly Stack<Chunk> spares = new();

    public ChunkLayout Layout => layout;

    public Dictionary<ChunkKey, Chunk> Chunks => chunks;

    public ChangeFeed Changes { get; } = new();

    public IChunkPager? Pager { get; set; }

    /// <summary>Holds every cell that has ever had anything in it.</summary>
    public VoxelRange Extent { get; private set; } = VoxelRange.None;

    public Chunk this[ChunkKey key]
    {
        get => chunks.TryGetValue(key, out var chunk) ? chunk : Pager?.Load(key) ?? layout.Empty;
        set
        {
            if (chunks.Remove(key, out var old))
                Recycle(old);
            if (value == layout.Empty && Pager is null)
                return;

            chunks[key] = value;
            Extent = Extent.Union(VoxelRange.At(layout.Origin(key), layout.Cells.Size));
        }
    }

    public bool IsInView(ChunkKey key) => Pager?.IsInView(key) ?? true;

    public bool KeepsCollider(ChunkKey key) => Pager?.KeepsCollider(key) ?? false;

    public bool HasCollider(ChunkKey key) => IsInView(key) || KeepsCollider(key);

    /// <summary>Returns a chunk that stays as it is until it is unpinned: edits put a new one in its place.</summary>
    public Chunk Pin(ChunkKey key)
    {
        var chunk = this[key];
        if (!chunk.IsUniform)
            chunk.Pins++;
        return chunk;
    }

    public void Unpin(ChunkKey key, Chunk chunk)
    {
        if (chunk.IsUniform)
            return;

        chunk.Pins--;
        if (chunk.Pins == 0 && chunks.GetValueOrDefault(key) != chunk)
            Recycle(chunk);
    }

    /// <summary>A copy that may be put in the grid, made in the memory of a chunk that has left it if there is one.</summary>
    public Chunk CopyOf(Chunk chunk)
    {
        if (chunk.IsUniform)
            return chunk;

        var copy = spares.TryPop(out var spare) ? spare : new(layout);
        return copy.CopyFrom(chunk);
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

    /// <summary>A chunk and all that touch it: everything that its mesh can depend on.</summary>
    public KeyRange Around(ChunkKey key) => new(key.Offset(default(Int3) - layout.One), key.Offset(layout.One));

    /// <summary>The keys of the chunks in view that hold anything, in a fixed order: by Z, then Y, then X.</summary>
    public ChunkKey[] SortedKeys()
    {
        ChunkKey[] keys = [.. chunks.Where(pair => pair.Value != layout.Empty && IsInView(pair.Key)).Select(pair => pair.Key)];
        Array.Sort(keys, ChunkKey.Compare);
        return keys;
    }

    private void Recycle(Chunk chunk)
    {
        if (!chunk.IsFrozen && spares.Count < MaxSpares)
            spares.Push(chunk);
    }
}
