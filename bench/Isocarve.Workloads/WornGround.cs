namespace Isocarve.Benchmarks;

/// <summary>Hills with three layers after 500 overlapping digs in a square of 64 voxels, each where a ray from above meets the ground.</summary>
internal sealed class WornGround
{
    private const int FirstDigs = 500;
    private const int TimedDigs = 100;

    private readonly Random random = new(11);
    private readonly Probe3D probe;

    public WornGround(int digs = FirstDigs)
    {
        var hills = new Landscape { Seed = 7, Level = 26, HillHeight = 4, Layers = [new(1, 1), new(2, 4), new(3, 0)] };
        Terrain.Generate(hills, new Bounds3(new(-32, -32, -32), new(96, 64, 96)));
        probe = new(Terrain);
        for (int i = 0; i < digs; i++)
            DigOnce();
    }

    /// <summary>The four chunks that hold the square.</summary>
    public static ChunkKey[] DugChunks => [new(0, 0, 0), new(1, 0, 0), new(0, 0, 1), new(1, 0, 1)];

    public Terrain3D Terrain { get; } = new();

    /// <summary>Each run goes on digging newly worn ground, with the ray and the remeshing of every dirty chunk.</summary>
    public static Work Dig()
    {
        var ground = new WornGround();
        var mesher = new Mesher();
        var mesh = new TerrainMesh();
        int triangles = 0;
        void Remesh()
        {
            foreach (var key in ground.Terrain.TakeDirtyChunks())
            {
                mesher.Build(ground.Terrain, key, mesh);
                triangles += mesh.Indices.Length / 3;
            }
        }

        void Prepare()
        {
            ground = new();
            Remesh();
            triangles = 0;
        }

        void Run()
        {
            for (int i = 0; i < TimedDigs; i++)
            {
                ground.DigOnce();
                Remesh();
            }
        }

        return new(Run, () => (double)triangles / TimedDigs, TimedDigs, Prepare);
    }

    /// <summary>Each run drags a smoothing brush of radius 8 over fresh hills, with the remeshing of every dirty chunk.</summary>
    public static Work Sculpt()
    {
        const int Strokes = 40;
        var terrain = new Terrain3D();
        var mesher = new Mesher();
        var mesh = new TerrainMesh();
        int triangles = 0;
        void Remesh()
        {
            foreach (var key in terrain.TakeDirtyChunks())
            {
                mesher.Build(terrain, key, mesh);
                triangles += mesh.Indices.Length / 3;
            }
        }

        void Prepare()
        {
            terrain = new WornGround(digs: 0).Terrain;
            Remesh();
            triangles = 0;
        }

        void Run()
        {
            for (int i = 0; i < Strokes; i++)
            {
                terrain.Smooth(new Brush(new(12 + i, 26, 16 + i / 2.0), 8, 0.5));
                Remesh();
            }
        }

        return new(Run, () => (double)triangles / Strokes, Strokes, Prepare);
    }

    private void DigOnce()
    {
        probe.Raycast(new(random.NextDouble() * 64, 60, random.NextDouble() * 64), new(0, -1, 0), 200, out var hit);
        Terrain.Carve(new Sphere(hit.Point, 2 + 3 * random.NextDouble()));
    }
}
