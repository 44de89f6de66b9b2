namespace Isocarve;

/// <summary>Chunks whose meshes must appear in the same frame, and while they are being meshed, a snapshot of all that they depend on.</summary>
internal sealed class ChunkGroup : IChunkPager
{
    private readonly HashSet<ChunkKey> hidden = [];

    public ChunkGroup(ChunkLayout layout) => Snapshot = new(layout) { Pager = this };

    /// <summary>Each chunk, and whether it needs a collider too.</summary>
    public Dictionary<ChunkKey, bool> Keys { get; } = [];

    public List<ChunkUpdate> Updates { get; } = [];

    public ChunkGrid Snapshot { get; }

    /// <summary>The squared distance from the viewer to the nearest chunk, in chunks.</summary>
    public double Distance { get; set; }

    /// <summary>How many of the updates are still to be built. Workers count it down.</summary>
    public int Unbuilt;

    public void Add(ChunkKey key, bool withCollider) => Keys[key] = withCollider || Keys.GetValueOrDefault(key);

    public void Measure(Double3 viewer)
    {
        Distance = double.PositiveInfinity;
        foreach (var (key, _) in Keys)
        {
            var offset = new Double3(key.X, key.Y, key.Z) - viewer;
            Distance = Scalar.Min(Distance, offset.Dot(offset));
        }
    }

    public void TakeSnapshot(ChunkGrid grid)
    {
        foreach (var (key, _) in Keys)
        {
            if (!grid.IsInView(key))
            {
                hidden.Add(key);
                continue;
            }

            foreach (var near in grid.Around(key))
            {
                if (!Snapshot.Chunks.ContainsKey(near))
                    Snapshot.Chunks[near] = grid.Pin(near);
            }
        }
    }

    public void DropSnapshot(ChunkGrid grid)
    {
        foreach (var (key, chunk) in Snapshot.Chunks)
            grid.Unpin(key, chunk);
        Snapshot.Chunks.Clear();
        hidden.Clear();
    }

    Chunk IChunkPager.Load(ChunkKey key) => Snapshot.Layout.Empty;

    bool IChunkPager.IsInView(ChunkKey key) => !hidden.Contains(key);
}
