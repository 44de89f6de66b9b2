namespace Isocarve.Benchmarks;

/// <summary>Generates chunks as a streamed world does.</summary>
internal static class Generation
{
    private const int Across = 6;

    public static Landscape Landscape(double caves) => new() { Seed = 11, Level = 16, Caves = caves, Layers = [new(1, 1), new(2, 4), new(3, 0)] };

    /// <summary>Ground with the same hills, caves and layers as <see cref="Landscape"/>.</summary>
    public static Recipe Recipe(bool hasCaves)
    {
        var hills = Formula.Y.Below(16 + 21 * Formula.Fractal(width: 64, flat: true, gain: 0.45));
        var first = Formula.Fractal(width: 32, seed: 1, octaves: 1);
        var second = Formula.Fractal(width: 32, seed: 2, octaves: 1);
        var caves = (first * first + second * second).Sqrt().Below(0.07);
        return new(hasCaves ? hills.Cut(caves) : hills, [new(1, hills.Depth().Below(1)), new(2, hills.Depth().Below(5)), new(3)], seed: 11);
    }

    /// <summary>Reading a voxel of a streamed terrain generates its chunk. The geometry is the triangles of one.</summary>
    public static Work Chunks(ITerrainGenerator generator, int height = 16)
    {
        var terrain = new Terrain3D();
        void Start()
        {
            terrain = new();
            _ = new TerrainStreamer(terrain, generator, new MemoryChunkStore(), new() { Threads = 0, ViewChunks = 0 });
            terrain.GetVoxel(new(-300, height, -300));
        }

        void Run()
        {
            for (int i = 0; i < Across * Across; i++)
                terrain.GetVoxel(new(32 * (i % Across), height, 32 * (i / Across)));
        }

        double Triangles()
        {
            var (copy, mesh) = (new Terrain3D(), new TerrainMesh());
            var key = new ChunkKey(0, height >> 5, 0);
            copy.ImportChunks(terrain.ExportChunks([key]));
            new Mesher().Build(copy, key, mesh);
            return mesh.Indices.Length / 3;
        }

        return new(Run, Triangles, Across * Across, Start);
    }
}
