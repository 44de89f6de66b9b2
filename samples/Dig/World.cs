using Isocarve;

namespace Dig;

/// <summary>The terrain: streamed around the player, meshed to the horizon, and saved as it changes.</summary>
internal sealed class World : IDisposable
{
    private static readonly TimeSpan FrameBudget = TimeSpan.FromMilliseconds(1);

    public World(IChunkStore store, double viewDistance = 3000)
    {
        foreach (var material in Land.Materials)
            Terrain.Palette.Add(material.Name, material.Color);
        Streamer = new(Terrain, Land.NewRecipe(), store, new() { SaveEvery = TimeSpan.FromSeconds(5) });

        var detail = new DetailOptions { DetailDistance = 96, ViewDistance = viewDistance };
        int threads = Math.Clamp(Environment.ProcessorCount - 1, 1, 4);
        var scheduler = MeshScheduler.WithLevels(Terrain, detail, Look, threads);
        scheduler.Scatter = [new() { Spacing = 0.7, Materials = [Land.Grass] }];
        Chunks = new(scheduler, _ => new ChunkModel());
    }

    /// <summary>What the shader needs of a mesh.</summary>
    public static MeshOptions Look { get; } = new() { MaterialWeights = true, AmbientOcclusion = true, ShortIndices = true };

    public Terrain3D Terrain { get; } = new();

    public TerrainStreamer Streamer { get; }

    public ChunkViews<ChunkModel> Chunks { get; }

    public void Update(Double3 eye)
    {
        Chunks.Scheduler.Viewer = eye;
        Chunks.Update(FrameBudget);
    }

    public void Dispose()
    {
        Chunks.Dispose();
        Streamer.Dispose();
    }
}
