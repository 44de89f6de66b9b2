namespace Isocarve;

/// <summary>Chunks whose meshes must appear in the same frame, and while they are being meshed, a snapshot of all that they depend on.</summary>
internal sealed class ChunkGroup(ChunkLayout layout) : IChunkPager
{
    /// <summary>A grid for each level that has been used.</summary>
    private readonly ChunkGrid?[] snapshots = new ChunkGrid?[NodeKey.MaxLevel + 1];

    /// <summary>Each chunk, and whether it needs a collider too.</summary>
    public Dictionary<NodeKey, bool> Keys { get; } = [];

    public List<ChunkUpdate> Updates { get; } = [];

    /// <summary>The <see cref="Viewers.Rank"/> of the nearest chunk.</summary>
    public double Rank { get; set; }

    /// <summary>How many of the updates are still to be built. Workers count it down.</summary>
    public int Unbuilt;

    public void Add(NodeKey node, bool withCollider) => Keys[node] = withCollider || Keys.GetValueOrDefault(node);

    public void Measure(Viewers viewers)
    {
        Rank = double.PositiveInfinity;
        foreach (var (node, _) in Keys)
            Rank = Scalar.Min(Rank, viewers.Rank(node));
    }

    /// <summary>Only the terrain's thread may be the first to ask for a level.</summary>
    public ChunkGrid SnapshotOf(int level) => snapshots[level] ??= new(layout) { Pager = this };

    /// <summary>Keeps a chunk as it is now. See <see cref="ChunkGrid.Pin"/>.</summary>
    public void Pin(NodeKey node, Chunk chunk)
    {
        if (SnapshotOf(node.Level).Chunks.TryAdd(node.Key, chunk) && !chunk.IsUniform)
            chunk.Pins++;
    }

    public void DropSnapshot(ChunkGrid grid)
    {
        for (int level = 0; level < snapshots.Length; level++)
        {
            if (snapshots[level] is not { } snapshot)
                continue;

            foreach (var (key, chunk) in snapshot.Chunks)
            {
                if (level == 0)
                    grid.Unpin(key, chunk);
                else if (!chunk.IsUniform)
                    chunk.Pins--;
            }

            snapshot.Chunks.Clear();
        }
    }

    Chunk IChunkPager.Load(ChunkKey key) => layout.Empty;

    bool IChunkPager.IsInView(ChunkKey key) => true;

    bool IChunkPager.KeepsCollider(ChunkKey key) => false;
}
