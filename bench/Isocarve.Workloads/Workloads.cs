namespace Isocarve.Benchmarks;

/// <summary>Our side of each comparison, with the default options unless others are given.</summary>
internal static class Workloads
{
    /// <summary>The stored hills have this many samples a side, from -1: five chunks, and the samples around them.</summary>
    public const int StoredSide = 163;

    /// <summary>The blocks are eight chunks, and the samples around them.</summary>
    public const int BlockSide = 66;

    public const int Craters = 5000, CraterRadius = 8, MapWidth = 2048, MapHeight = 1024;

    public static Work Named(string name) => name switch
    {
        "hills34" => MeshField(Fields.Hills(34), 34),
        "caves34" => MeshField(Fields.Caves(34), 34),
        "hills256" => MeshField(Fields.Hills(256), 256),
        "caves256" => MeshField(Fields.Caves(256), 256),
        "remesh" => Remesh(StoredHills()),
        "blocks" => MergeBlocks(Fields.Hills(BlockSide)),
        "blockCaves" => MergeBlocks(Fields.Caves(BlockSide)),
        "towers" => MeshAnew(Towers(), SurfaceChunks),
        "dig" => Dig(),
        "dig-smooth" => Dig(new() { Style = MeshStyle.Smooth }),
        "wornDig" => WornGround.Dig(),
        "wornMesh" => MeshAnew(new WornGround().Terrain, WornGround.DugChunks),
        "sculpt" => WornGround.Sculpt(),
        "generate" => Generation.Chunks(Generation.Landscape(caves: 0)),
        "generateCaves" => Generation.Chunks(Generation.Landscape(caves: 0.2)),
        "outline2048" => Trace(Fields.Plane(2048), 2048),
        "craters" => CarveCraters(),
        _ => throw new ArgumentException($"There is no benchmark called {name}."),
    };

    public static Terrain3D StoredHills()
    {
        var terrain = new Terrain3D();
        terrain.LoadField(ScalarField.Distances(Fields.Hills(StoredSide), new Int3(StoredSide, StoredSide, StoredSide)), 1, new(-1, -1, -1));
        return terrain;
    }

    /// <summary>The stored hills, with a tower of blocks in each chunk of their surface.</summary>
    public static Terrain3D Towers()
    {
        var terrain = StoredHills();
        foreach (var (x, _, z) in SurfaceChunks)
            terrain.Fill(new Box(new(32 * x + 12, 70, 32 * z + 12), new(8, 24, 8)), 2, VoxelShape.Block);
        return terrain;
    }

    /// <summary>The chunks of the stored hills that the surface passes through, away from the field's closed sides.</summary>
    public static ChunkKey[] SurfaceChunks => [.. Enumerable.Range(0, 25).Select(i => new ChunkKey(i % 5, 2, i / 5))];

    public static Double2[] CraterCentres() => [.. Spread(Craters).Select(share => new Double2(share.X * MapWidth, share.Y * MapHeight))];

    public static Work Remesh(Terrain terrain, MeshOptions? options = null, ChunkKey[]? keys = null)
    {
        var (mesher, mesh, chunks, triangles) = (new Mesher(options), new TerrainMesh(), keys ?? SurfaceChunks, 0);
        void Run()
        {
            triangles = 0;
            foreach (var key in chunks)
            {
                mesher.Build(terrain, key, mesh);
                triangles += mesh.Indices.Length / 3;
            }
        }

        return new(Run, () => triangles, chunks.Length);
    }

    /// <summary>Loads the terrain again before each run, so that the mesher has kept nothing of it.</summary>
    public static Work MeshAnew(Terrain terrain, ChunkKey[] keys, MeshOptions? options = null)
    {
        var mesher = new Mesher(options);
        var mesh = new TerrainMesh();
        var save = new MemoryStream();
        int triangles = 0;
        terrain.Save(save);
        void Run()
        {
            triangles = 0;
            foreach (var key in keys)
            {
                mesher.Build(terrain, key, mesh);
                triangles += mesh.Indices.Length / 3;
            }
        }

        return new(Run, () => (double)triangles / keys.Length, keys.Length, () => terrain = Terrain.Load(new MemoryStream(save.ToArray())));
    }

    /// <summary>Each run digs as many holes as there are chunks, at random places in fresh hills, and so across borders too.</summary>
    public static Work Dig(MeshOptions? options = null)
    {
        var (terrain, mesher, mesh) = (StoredHills(), new Mesher(options), new TerrainMesh());
        var (places, next, triangles) = (Spread(1000).ToArray(), 0, 0);
        byte[] fresh = terrain.ExportChunks(SurfaceChunks);
        void Run()
        {
            for (int i = triangles = 0; i < 25; i++)
            {
                var (x, z) = places[next++ % places.Length] * 148 + new Double2(6, 6);
                terrain.Carve(new Sphere(new(x, Fields.HillHeight(StoredSide, x + 0.5, z + 0.5) - 0.5, z), 4));
                foreach (var key in terrain.TakeDirtyChunks())
                {
                    mesher.Build(terrain, key, mesh);
                    triangles += mesh.Indices.Length / 3;
                }
            }
        }

        void Restore()
        {
            terrain.ImportChunks(fresh);
            terrain.TakeDirtyChunks();
        }

        return new(Run, () => triangles / 25.0, Units: 25, Restore);
    }

    /// <summary>Meshes all eight chunks in one run, with their faces merged.</summary>
    private static Work MergeBlocks(float[] field)
    {
        var terrain = new Terrain3D();
        byte[] solid = Array.ConvertAll(field, value => (byte)(value < 0 ? 1 : 0));
        terrain.SetVoxels(new(-1, -1, -1), new(BlockSide, BlockSide, BlockSide), solid, VoxelShape.Block);
        ChunkKey[] keys = [.. Enumerable.Range(0, 8).Select(i => new ChunkKey(i % 2, i / 2 % 2, i / 4))];
        return Remesh(terrain, new() { MergeBlockFaces = true }, keys) with { Units = 1 };
    }

    private static Work MeshField(float[] values, int side)
    {
        var (mesher, mesh) = (new Mesher(), new TerrainMesh());
        return new(() => mesher.Build(ScalarField.Distances(values, new Int3(side, side, side)), mesh), () => mesh.Indices.Length / 3);
    }

    private static Work Trace(float[] values, int side)
    {
        var (mesher, outlines) = (new Mesher(new() { OutlineTolerance = 0 }), new Outlines());
        double Length(OutlineChain chain) => Enumerable.Range(0, chain.IsLoop ? chain.Count : chain.Count - 1)
            .Sum(i => (double)(outlines.PointsOf(chain)[(i + 1) % chain.Count] - outlines.PointsOf(chain)[i]).Length());
        return new(() => mesher.Build(ScalarField.Distances(values, new Int2(side, side)), outlines), () => outlines.Chains.ToArray().Sum(Length));
    }

    private static Work CarveCraters()
    {
        var (terrain, mesher, mesh, centres) = (new Terrain2D(), new Mesher(), new TerrainMesh(), CraterCentres());
        void Run()
        {
            foreach (var centre in centres)
            {
                terrain.Carve(new Circle(centre, CraterRadius));
                foreach (var key in terrain.TakeDirtyChunks())
                    mesher.Build(terrain, key, mesh);
            }
        }

        double Area(ChunkKey key)
        {
            mesher.Build(terrain, key, mesh);
            Double3 Corner(int index) => mesh.Positions[mesh.Indices[index]];
            return Enumerable.Range(0, mesh.Indices.Length / 3).Sum(i => (Corner(3 * i + 1) - Corner(3 * i)).Cross(Corner(3 * i + 2) - Corner(3 * i)).Z / 2);
        }

        void Refill()
        {
            (terrain = new()).Fill(new Box2(default, new(MapWidth, MapHeight)), 1);
            terrain.TakeDirtyChunks();
        }

        return new(Run, () => terrain.GetChunks().Sum(Area), Craters, Refill);
    }

    /// <summary>Seeded places in the unit square.</summary>
    public static IEnumerable<Double2> Spread(int count)
    {
        var random = new Random(1);
        return Enumerable.Range(0, count).Select(_ => new Double2(random.NextDouble(), random.NextDouble()));
    }
}
