namespace Isocarve.Tests;

public class StoredWorldTests
{
    private static readonly Landscape Land = new() { Seed = 7, HillHeight = 5, HillWidth = 20, Layers = [new(3, 1.5), new(2, 3), new(1, 0)] };

    private readonly MemoryChunkStore store = new();

    [Fact]
    public void Another_seed_setting_or_palette_is_refused_by_name_unless_accepted()
    {
        Play(Named("rock", "soil"), Land);
        string Refusal(Terrain terrain, ITerrainGenerator generator) => Assert.Throws<InvalidDataException>(() => Open(terrain, generator)).Message;
        Assert.Contains("Seed is 7 there, and 8 here", Refusal(Named(), Land with { Seed = 8 }));
        Assert.Contains("Landscape there, and the game's own here", Refusal(Named(), new Ball(9)));
        Assert.Contains("chunk size is 8 there, and 32 here", Refusal(new Terrain3D(), Land));
        Assert.Contains("'soil' is 2 there, and 1 here", Refusal(Named("soil", "rock"), Land));
        Open(Named("stone", "soil", "gold"), Land).Dispose();

        var terrain = Named();
        using (new TerrainStreamer(terrain, Land with { Seed = 8 }, store, new() { AcceptsOtherWorld = true }))
            terrain.SetVoxel(new(0, 50, 0), new(1));
        Assert.Contains("Seed is 8 there, and 7 here", Refusal(Named(), Land));
    }

    [Fact]
    public void A_generator_of_the_games_own_is_known_by_its_ground()
    {
        Play(Named(), new Ball(3));
        Open(Named(), new Ball(3)).Dispose();
        Assert.Contains("other ground", Assert.Throws<InvalidDataException>(() => Open(Named(), new Ball(4))).Message);
    }

    [Fact]
    public void Settings_materials_and_the_games_bytes_come_back_and_survive_a_game_that_ignores_them()
    {
        Assert.Null(StoredWorld.Read(store));
        var first = Named("rock", "soil", "grass", "wood");
        first.SetProtected(4);
        using (var streamer = Open(first, Land))
            streamer.GameData = new byte[] { 1, 2, 3 };

        var (second, metal) = (Named("rock"), new Terrain3D());
        metal.Fill(new Sphere(default, 2), metal.Palette.Add("metal", 0));
        using (Open(second, Land))
            second.Stamp(metal, new(0, 30, 0));

        var saved = StoredWorld.Read(store)!;
        var third = saved.CreateTerrain();
        Assert.Equal([1, 2, 3], saved.GameData.ToArray());
        Assert.Equal((8, 4, 5, true), (third.Settings.ChunkSize, third.Palette.Find("wood"), third.Palette.Find("metal"), third.IsProtected(4)));
    }

    [Fact]
    public void Damaged_chunks_are_named_listed_and_regenerated_without_a_crack()
    {
        Play(Named(), Land);
        ChunkKey[] damaged = [new(0, -1, 0), new(-1, -1, 0)];
        store.Write(damaged.ToDictionary(key => key, key => store.Read(key)![..^9]));

        var terrain = Named();
        using var streamer = Open(terrain, Land);
        Assert.Contains("chunk (0, -1, 0)", Assert.Throws<InvalidDataException>(() => terrain.GetVoxel(new(1, -1, 1))).Message);
        Assert.Equal(damaged.ToHashSet(), [.. streamer.FindDamagedChunks()]);
        Array.ForEach(damaged, streamer.Regenerate);
        streamer.Regenerate(new(0, 0, 0));
        streamer.Flush();

        Assert.Empty(streamer.FindDamagedChunks());
        StreamingTests.Settle(streamer, default);
        var around = new Soup(Soup.Meshes(terrain).Values.SelectMany(mesh => Soup.Of(mesh).Triangles));
        Assert.DoesNotContain(around.Unmatched, edge => edge.From.Length < 14);
        Soup.Of(terrain.CopyRegion(Bounds3.Around(default, Double3.All(12)))).AssertClosed();
    }

    [Fact]
    public void Damaged_far_levels_are_worked_out_again()
    {
        double FarArea(bool digs)
        {
            var (terrain, area) = (Named(), 0.0);
            using var streamer = Open(terrain, Land);
            using var scheduler = MeshScheduler.WithLevels(terrain, new() { DetailDistance = 8, ViewDistance = 120 }, threads: 0);
            _ = digs && terrain.Carve(new Sphere(new(80, 0, 0), 14)).Changed;
            scheduler.Finish(update => area += Soup.Of(update.Mesh).Area);
            return area;
        }

        FarArea(digs: true);
        double sound = FarArea(digs: false);
        var far = store.ListKeys().Where(key => key.X > 1 << 23 || key == StoreAccess.FarKey).ToList();
        store.Write(far.ToDictionary(key => key, _ => new byte[] { 1, 2, 3, 4, 5 }));
        Assert.True(far.Count > 4);
        Assert.Equal(sound, FarArea(digs: false), 0.01);
    }

    [Fact]
    public void A_streamed_terrain_lists_its_edits_and_is_never_written_in_part_silently()
    {
        Play(Named(), Land);
        var terrain = Named();
        using var streamer = Open(terrain, Land);
        terrain.SetVoxel(new(804, 804, 804), new(1));
        Assert.Equal(new ChunkKey(100, 100, 100), streamer.GetEditedChunks()[^1]);
        Assert.Contains(new ChunkKey(-1, -1, -1), streamer.GetEditedChunks());

        var warnings = new List<string>();
        Assert.Contains("CopyRegion", Assert.Throws<InvalidOperationException>(() => Files.Write(terrain, ".stl")).Message);
        Files.Write(terrain, ".stl", new() { Warning = warnings.Add });
        Assert.Contains("only its chunks in view", warnings[0]);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void A_packed_chunk_comes_back_bit_for_bit_and_damage_is_refused(int dimensions)
    {
        var random = new Random(1);
        for (int seed = 0; seed < 12; seed++)
        {
            var (terrain, copy) = (RandomEdits.Build(dimensions, seed, 25), RandomEdits.NewTerrain(dimensions));
            byte[] packet = ChunkPacket.Pack(terrain, [.. terrain.GetChunks().Select(key => (key, terrain.Grid[key]))]);
            copy.ImportChunks(packet);
            Assert.Equal(terrain.ComputeHash(), copy.ComputeHash());
            for (int trial = 0; trial < 20; trial++)
                Fuzz.Survives(() => copy.ImportChunks(new ByteWriter().Bytes(Fuzz.Mutate(packet[..^4], random)).ToChecked()));
        }
    }

    [Fact]
    public void A_dig_stores_under_half_of_its_chunks_plain_bytes()
    {
        var terrain = new Terrain3D();
        using (var streamer = Open(terrain, Land with { HillHeight = 12, HillWidth = 96, Level = 16 }))
            terrain.Carve(new Sphere(new(16, 16, 16), 9));
        int stored = store.ListKeys().Sum(key => store.Read(key)!.Length);
        Assert.InRange(stored, 1, terrain.ExportChunks([default]).Length / 2);
    }

    [Fact]
    public async Task Ground_goes_on_loading_while_a_flush_is_stuck()
    {
        var (terrain, slow) = (Named(), new StuckStore());
        using var streamer = new TerrainStreamer(terrain, Land, slow, new() { ViewChunks = 1 });
        terrain.Carve(new Sphere(default, 4));
        streamer.BeginFlush();
        await slow.Started.Task;

        Assert.True(terrain.GetVoxel(new(900, -40, 0)).IsSolid);
        StreamingTests.Settle(streamer, new(500, 0, 0));
        Assert.True(streamer.HasUnsavedEdits);
        slow.Released.SetResult();
    }

    private static Terrain3D Named(params string[] names)
    {
        var terrain = new Terrain3D(new() { ChunkSize = 8 });
        Array.ForEach(names, name => terrain.Palette.Add(name, 0));
        return terrain;
    }

    private TerrainStreamer Open(Terrain terrain, ITerrainGenerator generator) => new(terrain, generator, store, new() { ViewChunks = 4, Threads = 0 });

    private void Play(Terrain3D terrain, ITerrainGenerator generator)
    {
        using (Open(terrain, generator))
            terrain.Carve(new Sphere(new(0.3, -2, 0.6), 6));
    }

    private sealed class Ball(double radius) : ITerrainGenerator
    {
        public void Generate(Terrain terrain, Bounds3 region) => ((Terrain3D)terrain).Fill(new Sphere(default, radius), 1);
    }

    private sealed class StuckStore : IChunkStore
    {
        public TaskCompletionSource Started { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public TaskCompletionSource Released { get; } = new();

        public byte[]? Read(ChunkKey key) => null;

        public void Write(IReadOnlyDictionary<ChunkKey, byte[]> chunks)
        {
            Started.TrySetResult();
            Released.Task.Wait();
        }
    }
}
