using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using Isocarve.Tools;

namespace Isocarve.Benchmarks;

/// <summary>The figures that have no goal.</summary>
internal static class MoreFigures
{
    private static readonly Landscape Layered = new() { Layers = [new(3, 2), new(2, 5), new(1, 0)] };

    public static void Print(string[] files)
    {
        Looks();
        Simplifying.Print(files, Show);
        Horizon.Print(Show);
        var hills = Workloads.StoredHills();
        Memory();
        Chunks(hills);
        Generators();
        Queries(hills);
        Scaling();
        Heightmaps();
        Saving();
        Streamed();
        Mono();
        NarrowVectors();
    }

    private static double Best(Work work)
    {
        work.Time(1);
        return Enumerable.Range(0, 10).Min(_ => work.Time(0.2).Seconds);
    }

    private static double Best(Action run, int units = 1) => Best(new Work(run, () => 0, units));

    private static void Show(string what, string figure) => Console.WriteLine($"{what,-58}{figure}");

    private static void ShowTime(string what, double seconds) => Show(what, seconds < 0.002 ? $"{seconds * 1e6:N1} µs" : $"{seconds * 1e3:N1} ms");

    private static (T Kept, long Bytes) Weigh<T>(Func<T> create)
    {
        long before = GC.GetTotalMemory(forceFullCollection: true);
        var kept = create();
        return (kept, GC.GetTotalMemory(forceFullCollection: true) - before);
    }

    private static Terrain3D Land(int side, Landscape landscape)
    {
        var terrain = new Terrain3D();
        terrain.Generate(landscape, new Bounds3(new(0, -32, 0), new(side, 32, side)));
        terrain.TakeDirtyChunks();
        return terrain;
    }

    /// <summary>Streaming loads just the chunks that are touched, so the heap's growth is theirs alone.</summary>
    private static void Memory()
    {
        var (terrain, source) = (new Terrain3D(), new StoredHillsSource());
        using var streamer = new TerrainStreamer(terrain, source, source, new() { Threads = 0, ViewChunks = 0 });
        long BytesEach(ChunkKey[] keys) => Weigh(() => keys.Count(key => terrain.ComputeHash(key) != 0)).Bytes / keys.Length;
        BytesEach([new(0, 0, 0), new(5, 2, 0)]);
        Show("a stored hills chunk", $"{BytesEach(Workloads.SurfaceChunks):N0} bytes");
        Show("a uniform chunk", $"{BytesEach([.. Enumerable.Range(0, 10_000).Select(i => new ChunkKey(i, -9, 0))]):N0} bytes");
    }

    private static void Chunks(Terrain3D hills)
    {
        Terrain3D layered = Land(224, Layered), box = new();
        box.Fill(Box.Centered(new(16.2, 16.3, 16.4), new(18, 14, 12), new(20, 30, 40)), 1);

        ShowTime("remesh a hills chunk, sharp", Best(Workloads.Remesh(hills)));
        ShowTime("  smooth", Best(Workloads.Remesh(hills, new() { Style = MeshStyle.Smooth })));
        ShowTime("  as blocks", Best(Workloads.Remesh(hills, new() { Style = MeshStyle.Blocks })));
        ShowTime("  with a tower of blocks", Best(Workloads.Named("towers")));
        ShowTime("remesh a generated chunk with three layers",
            Best(Workloads.Remesh(layered, null, [.. Workloads.SurfaceChunks.Select(key => new ChunkKey(key.X + 1, -1, key.Z + 1))])));
        ShowTime("remesh a turned box, all creases", Best(Workloads.MeshAnew(box, [default])));
        ShowTime("mesh a worn chunk, smooth", Best(Workloads.MeshAnew(new WornGround().Terrain, WornGround.DugChunks, new() { Style = MeshStyle.Smooth })));
        ShowTime("dig and remesh, smooth", Best(Workloads.Named("dig-smooth")));

        var (mesher, collider) = (new Mesher(), new CollisionMesh());
        ShowTime("build a hills chunk's collider", Best(() => Array.ForEach(Workloads.SurfaceChunks, key => mesher.Build(hills, key, collider)), units: 25));
    }

    private static void Looks()
    {
        Terrain3D hills = Workloads.StoredHills(), floor = new();
        floor.Fill(new Box(new(-32, 60, -32), new(224, 20.3, 224)), 1);
        var flat = new MeshOptions { Simplify = 0 };
        ShowTime("remesh a chunk of flat floor", Best(Workloads.Remesh(floor)));
        ShowTime("  merging what is flat", Best(Workloads.Remesh(floor, flat)));
        ShowTime("dig in the hills and remesh, merging what is flat", Best(Workloads.Dig(flat)));
        ShowTime("mesh a worn chunk, merging what is flat", Best(Workloads.MeshAnew(new WornGround().Terrain, WornGround.DugChunks, flat)));
        ShowTime("remesh a hills chunk, simplified to 0.05", Best(Workloads.Remesh(hills, new() { Simplify = 0.05 })));
        ShowTime("  with occlusion instead", Best(Workloads.Remesh(hills, new() { AmbientOcclusion = true })));
        ShowTime("  with tangents", Best(Workloads.Remesh(hills, new() { Tangents = true })));
        ShowTime("  with material weights", Best(Workloads.Remesh(hills, new() { MaterialWeights = true })));
    }

    private static void Generators()
    {
        ShowTime("generate a chunk of a landscape with three layers", Best(Workloads.Named("generate")));
        ShowTime("  the same as a recipe", Best(Generation.Chunks(Generation.Recipe(hasCaves: false))));
        ShowTime("  the landscape with caves", Best(Workloads.Named("generateCaves")));
        ShowTime("  the same as a recipe", Best(Generation.Chunks(Generation.Recipe(hasCaves: true))));
        ShowTime("  a chunk of the landscape's air", Best(Generation.Chunks(Generation.Landscape(caves: 0), height: 200)));
        ShowTime("  a chunk of the recipe's rock", Best(Generation.Chunks(Generation.Recipe(hasCaves: false), height: -200)));

        const int Side = 8192;
        float[] heights = [.. Enumerable.Range(0, Side * Side).Select(i => (float)Fields.HillHeight(34, i % Side, i / Side))];
        var (map, bytes) = Weigh(() => new Recipe(Formula.Y.Below(Formula.Heightmap(heights, new(Side, Side))), [new(1)]));
        ShowTime($"  a chunk of a heightmap of {Side} x {Side}, in {bytes >> 20} MB", Best(Generation.Chunks(map)));
        GC.KeepAlive(heights);
    }

    private static void Queries(Terrain3D hills)
    {
        var (probe, places) = (new Probe3D(hills), Workloads.Spread(2000).Select(share => new Double3(40 + 80 * share.X, 100, 40 + 80 * share.Y)).ToArray());
        double ray = Best(() => Array.ForEach(places, place => probe.Raycast(place, new(place.Z - 80, -30, 80 - place.X), 200, out _)), places.Length);
        Show("raycasts onto the hills, about 25 voxels long", $"{1 / ray:N0} a second");
        var dig = hills.Carve(new Sphere(new(80, 81, 80), 4));
        var finder = new PieceFinder(hills);
        ShowTime("search for debris after a dig", Best(() => finder.FindLoose(dig)));
    }

    private static void Streamed()
    {
        var (terrain, store) = (new Terrain3D(), new MemoryChunkStore());
        using var streamer = new TerrainStreamer(terrain, Layered, store, new() { Threads = 0, ViewChunks = 0 });
        var places = Workloads.Spread(100).Select(share => share * 9000).Select(at => new Double3(at.X, Layered.HeightAt(at.X, at.Y), at.Y)).ToList();
        var (finder, watch) = (new PieceFinder(terrain), new Stopwatch());
        foreach (var place in places)
        {
            var dig = terrain.Carve(new Sphere(place, 4));
            watch.Start();
            finder.FindLoose(dig);
            watch.Stop();
        }

        streamer.Flush();
        long plain = streamer.GetEditedChunks().Sum(key => terrain.ExportChunks([key]).Length);
        long stored = store.ListKeys().Sum(key => store.Read(key)!.Length);
        Show("stored for a dig in fresh ground with three layers", $"{stored / places.Count:N0} bytes, of {plain / places.Count:N0} unpacked");
        ShowTime("search for debris after it, with no chunk loaded", watch.Elapsed.TotalSeconds / places.Count);
    }

    private static void Scaling()
    {
        Terrain3D small = Land(160, new()), large = Land(1600, new());
        var keys = large.GetChunks();
        double MeshAll(int threads) => Best(() => Parallel.For(0, threads, first =>
        {
            var (mesher, mesh) = (new Mesher(), new TerrainMesh());
            for (int i = first; i < keys.Length; i += threads)
                mesher.Build(large, keys[i], mesh);
        }));
        Show($"two threads against one, on {keys.Length:N0} chunks", $"{MeshAll(1) / MeshAll(2):F2} times as fast");

        void Toggle(Terrain3D terrain, Double2 share)
        {
            var ball = new Sphere(new(8 + 144 * share.X, -20, 8 + 144 * share.Y), 4);
            terrain.Carve(ball);
            terrain.Fill(ball, 1);
            terrain.TakeDirtyChunks();
        }

        double Edits(Terrain3D terrain, int count) =>
            new Work(() => Workloads.Spread(count).ToList().ForEach(share => Toggle(terrain, share)), () => 0, 2 * count).Time(0).Seconds;
        double Typical(Terrain3D terrain) => Enumerable.Range(0, 10).Min(_ => Edits(terrain, 50));
        Edits(Land(160, new()), 20_000);
        ShowTime("an edit, among the first 1,000 in a world of 160 x 160", Typical(small));
        ShowTime("  in a world 100 times as large", Typical(large));
        Edits(small, 50_000);
        ShowTime("  after 100 times as many edits", Typical(small));
    }

    private static void Heightmaps()
    {
        foreach (int side in (int[])[1024, 4096])
        {
            float[] heights = [.. Enumerable.Range(0, side * side).Select(i => (float)Fields.HillHeight(400, i % side, i / side))];
            var watch = Stopwatch.StartNew();
            long bytes = Weigh(() => new Terrain3D() is var terrain && terrain.FillHeights(heights, new(side, side), 1).Changed ? terrain : null).Bytes;
            Show($"fill {side} x {side} heights of about 200", $"{watch.Elapsed.TotalSeconds:F2} s, {bytes >> 20} MB");
        }
    }

    private static void Saving()
    {
        var (terrain, file) = (Land(256, Layered), new MemoryStream());
        ShowTime("save 256 x 64 x 256 voxels with three layers", Best(() => terrain.Save(file = new())));
        ShowTime($"  load those {file.Length >> 10:N0} KB", Best(() => Terrain.Load(new MemoryStream(file.GetBuffer()))));
    }

    private static void Mono()
    {
        string[] names = ["hills34", "caves34", "remesh", "towers", "dig", "wornDig", "generate", "outline2048", "craters"];
        var folder = Directory.CreateTempSubdirectory("isocarve-");
        string Program(string target) => Path.Combine(AppContext.BaseDirectory, "../../Isocarve.Workloads/release_" + target, "Isocarve.Workloads.dll");
        static double Run(string runtime, string program, string name)
        {
            using var process = Process.Start(new ProcessStartInfo(runtime, [program, name]) { RedirectStandardOutput = true })!;
            return double.Parse(process.StandardOutput.ReadToEnd(), CultureInfo.InvariantCulture);
        }

        string portable = MonoCopy.Make(Program("netstandard2.1"), folder.FullName);
        foreach (string name in names)
        {
            var rounds = Enumerable.Range(0, 3).Select(_ => (Mono: Run("mono", portable, name), Net: Run("dotnet", Program("net10.0"), name))).ToList();
            double mono = rounds.Min(round => round.Mono), net = rounds.Min(round => round.Net);
            Show($"{name} under Mono", $"{mono * 1e6:N0} µs, {mono / net:F1} times .NET's");
        }

        folder.Delete(recursive: true);
    }

    /// <summary>Runs two of the comparisons again on 128-bit vectors, which is the path that ARM and WebAssembly take.</summary>
    private static void NarrowVectors()
    {
        var start = new ProcessStartInfo("dotnet", [typeof(MoreFigures).Assembly.Location, "--json", "hills34", "remesh"]) { RedirectStandardOutput = true };
        start.Environment["DOTNET_EnableAVX2"] = "0";
        using var process = Process.Start(start)!;
        foreach (var (name, ratio) in JsonSerializer.Deserialize<Dictionary<string, double>>(process.StandardOutput.ReadToEnd())!)
            Show($"{name} without AVX2", $"{ratio:F2} times Flying Edges");
    }

    private sealed class StoredHillsSource : ITerrainGenerator, IChunkStore
    {
        private const int Side = Workloads.StoredSide;
        private readonly float[] hills = Fields.Hills(Side);

        public void Generate(Terrain terrain, Bounds3 region) => _ = region.Min.Y < 0
            ? ((Terrain3D)terrain).Generate(new(), region)
            : ((Terrain3D)terrain).LoadField(ScalarField.Distances(hills, new Int3(Side, Side, Side)), 1, new(-1, -1, -1));

        public byte[]? Read(ChunkKey key) => null;

        public void Write(IReadOnlyDictionary<ChunkKey, byte[]> chunks) => throw new NotSupportedException("Nothing is edited.");
    }
}
