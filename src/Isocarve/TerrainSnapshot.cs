namespace Isocarve;

/// <summary>
/// A terrain as it was at one moment, which shares its memory with the original. Any thread may save, mesh or query it while the original
/// is being edited. Take it and dispose of it on the thread that edits.
/// </summary>
public sealed class TerrainSnapshot : IDisposable
{
    private readonly ChunkGrid original;
    private readonly List<(ChunkKey Key, Chunk Chunk)> pinned = [];

    /// <summary>Takes a snapshot of a terrain that is not streamed. It takes time for each chunk, but copies none.</summary>
    public TerrainSnapshot(Terrain terrain)
    {
        original = Guard.NotNull(terrain).Whole;
        Terrain = terrain.NewLike(terrain.Settings, terrain.World.Box);
        (Terrain as Terrain2D)?.Picture = (terrain as Terrain2D)?.Picture;
        foreach (var key in original.Chunks.Keys)
        {
            var chunk = original.Pin(key);
            pinned.Add((key, chunk));
            Terrain.Grid[key] = chunk;
        }
    }

    /// <summary>The terrain as it was. It is empty once the snapshot has been disposed of.</summary>
    public Terrain Terrain { get; }

    /// <summary>Lets the original edit its chunks in place again.</summary>
    public void Dispose()
    {
        Terrain.Grid.Chunks.Clear();
        foreach (var (key, chunk) in pinned)
            original.Unpin(key, chunk);
        pinned.Clear();
    }
}
