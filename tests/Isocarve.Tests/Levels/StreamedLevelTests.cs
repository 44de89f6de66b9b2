using Isocarve.Replay;
using Isocarve.Sqlite;

namespace Isocarve.Tests;

public class StreamedLevelTests
{
    private static readonly Landscape Hills = new() { Seed = 5, HillHeight = 8, HillWidth = 48, Layers = [new(1, 1), new(2, 3), new(3, 0)] };
    private static readonly Bounds3 Bounds = new(new(-70.3, -40, -60), new(90, 60, 75.6));
    private static readonly DetailOptions Detail = new() { DetailDistance = 12, ViewDistance = 2000 };
    private static readonly Sphere Crater = new(new(60, 0, 50), 14);

    [Theory, InlineData("landscape"), InlineData("recipe"), InlineData("edits")]
    public void Far_ground_from_a_generator_is_that_of_a_terrain_it_has_filled(string kind)
    {
        var generator = kind switch
        {
            "landscape" => Hills,
            "recipe" => EveryPart.Recipe,
            _ => (ITerrainGenerator)new EditGenerator((terrain, region) => terrain.Generate(Hills with { Caves = 0.4 }, region)),
        };

        var whole = new Terrain3D(new() { ChunkSize = 8 });
        generator.Generate(whole, Bounds3.Around(default, Double3.All(67)));
        var edits = new FarEdits();
        edits.StartKeeping(whole.GetChunks());
        var fold = new FoldJob(whole.Grid, edits, _ => whole.Grid.Layout.Empty);
        fold.TryStart(int.MaxValue);
        fold.Run();

        var far = new FarGenerator(whole, generator, new(whole, generator));
        var filled = default(VoxelRange).Grown(new(64, 64, 64));
        var inner = fold.Changed.Where(entry => filled.Union(entry.Node.Voxels(whole.Grid.Layout)) == filled).ToList();
        Assert.Equal(3, inner.Max(entry => entry.Node.Level));
        Assert.All(inner, entry => Assert.Equal(Census.HashWhole(entry.Chunk), Census.HashWhole(far.Generate(entry.Node))));
    }

    [Theory]
    [InlineData(0, MeshStyle.Sharp), InlineData(2, MeshStyle.Sharp), InlineData(0, MeshStyle.Blocks), InlineData(1, MeshStyle.Midpoint)]
    public void A_world_with_caves_stays_closed_while_a_player_flies_and_digs(int threads, MeshStyle style)
    {
        using var world = new World(Hills with { Caves = 0.4, CaveSpacing = 20 }, new MemoryStore(), threads, style);
        var screen = world.Screen.Finish();
        var random = new Random(threads);
        for (int frame = 0; frame < 600; frame++)
        {
            world.Scheduler.Viewer = new(frame / 5.0 - 50, 4, frame / 9.0 - 30);
            if (frame % 20 == 0)
                world.Terrain.Carve(new Sphere(new(random.Next(-60, 80), random.Next(-9, 5), random.Next(-50, 60)), 6));
            screen.Step();
            if (frame % 30 == 0)
                Assert.Equal(0, screen.All.OpenEdges);
        }

        screen.Finish().AssertNoOverlap();
        screen.All.AssertClosed(mayPinch: true);
    }

    [Theory, InlineData(false), InlineData(true)]
    public void Caves_that_cannot_be_seen_from_afar_are_left_out(bool isRecipe)
    {
        var ground = Formula.Y.Below(Formula.Fractal(48, flat: true) * 12);
        var caves = Formula.Fractal(16, octaves: 1).Abs().Below(0.1);
        ITerrainGenerator hollow = isRecipe ? new Recipe(ground.Hollowed(caves, 16), [new(1)]) : Hills with { Caves = 0.4, CaveSpacing = 16 };
        using var world = new World(hollow, new MemoryStore());
        var inside = world.Screen.Finish().All.Where(triangle => triangle.Centre is { X: > -60 and < 80, Y: > -30 and < -16, Z: > -50 and < 65 });

        Assert.Contains(inside.Triangles, triangle => triangle.Centre.Length < 20);
        Assert.DoesNotContain(inside.Triangles, triangle => triangle.Centre.Length > 60);
    }

    [Fact]
    public void Far_edits_show_after_a_restart_without_a_fine_chunk_being_read()
    {
        var store = new WatchedStore(new MemoryStore());
        Dictionary<NodeKey, string> before;
        using (var world = new World(Hills, store))
        {
            double volume = world.Screen.Finish().All.Volume;
            world.Terrain.Carve(Crater);
            world.Terrain.Fill(new Box(new(-51, 0, 41), new(1, 48, 9)), 4, VoxelShape.Block);
            Assert.InRange(volume - world.Screen.Finish().All.Volume, 2000, 9000);
            world.Terrain.Carve(new Sphere(new(70, 0, -40), 9));
        }

        using (var world = new World(Hills, store))
            before = world.Screen.Finish().Fingerprints;

        store.Found.Clear();
        using var later = new World(Hills, store);
        Assert.Equal(before, later.Screen.Finish().Fingerprints);
        Assert.Equal(48, later.Screen.All.Points.Max(point => point.Y), 0.01);
        Assert.False(later.Screen.All.Contains(Crater.Center - new Double3(0, 9, 0)));
        Assert.False(later.Screen.All.Contains(new(70, -5, -40)));
        Assert.DoesNotContain(store.Found, key => key.X is > 0 and < 1000);
    }

    [Theory, InlineData(false), InlineData(true)]
    public void Edits_made_without_levels_are_caught_up_with(bool hasHadLevels)
    {
        using var scratch = new Scratch();
        using var store = new SqliteChunkStore(scratch["world.db"]);
        if (hasHadLevels)
        {
            using var first = new World(Hills, store);
            first.Terrain.Carve(new Sphere(default, 3));
        }

        DigWithoutLevels(store);
        using var world = new World(Hills, store);
        Assert.False(world.Screen.Finish().All.Contains(Crater.Center - new Double3(0, 9, 0)));
        Assert.True(world.Screen.All.Contains(Crater.Center - new Double3(0, 20, 0)));
    }

    [Fact]
    public void A_store_that_cannot_list_its_chunks_shows_an_old_edit_once_that_has_been_loaded()
    {
        var store = new MemoryStore();
        DigWithoutLevels(store);
        using var world = new World(Hills, store);
        Assert.True(world.Screen.Finish().All.Contains(Crater.Center - new Double3(0, 9, 0)));

        world.Scheduler.Viewer = Crater.Center;
        world.Screen.Finish();
        world.Scheduler.Viewer = default;
        Assert.False(world.Screen.Finish().All.Contains(Crater.Center - new Double3(0, 9, 0)));
    }

    [Fact]
    public void An_endless_view_lets_go_of_what_it_leaves_and_hands_back_to_the_streamer()
    {
        var terrain = new Terrain3D(new() { ChunkSize = 8 });
        using var streamer = new TerrainStreamer(terrain, Hills, new MemoryStore(), new() { Threads = 0, ViewChunks = 1 });
        var scheduler = MeshScheduler.WithLevels(terrain, new() { DetailDistance = 12, ViewDistance = 100 }, threads: 0);
        var screen = new Screen(scheduler).Finish();
        long atFirst = streamer.Bytes;
        for (int x = 0; x < 1500; x += 50)
        {
            scheduler.Viewer = new(x, 0, 0);
            terrain.Carve(new Sphere(scheduler.Viewer, 3));
            screen.Finish();
        }

        for (int frame = 0; frame < 100; frame++)
            screen.Step();
        Assert.InRange(streamer.Bytes, atFirst / 2, 2 * atFirst);
        Assert.All(screen.All.Points, point => Assert.InRange(point.X, 1450 - 250, 1450 + 250));

        scheduler.Dispose();
        for (streamer.Update(default(Double3)); streamer.IsLoading;)
            streamer.Update(default(Double3));
        Assert.Contains(default, terrain.TakeDirtyChunks());
        Assert.False(terrain.GetVoxel(new(50, -1, 0)).IsSolid);
    }

    [Fact]
    public void A_far_chunk_that_fails_is_named_and_tried_again()
    {
        bool fails = true;
        var heights = Formula.FromHeights((places, values) => values.Fill(fails && places[^1].X > 60 ? double.NaN : 0.7));
        using var world = new World(new Recipe(Formula.Y.Below(heights), [new(1)]), new MemoryStore());
        Assert.Contains("of level", Assert.Throws<InvalidOperationException>(world.Screen.Finish).Message);

        fails = false;
        world.Screen.Finish().All.AssertClosed();
    }

    private static void DigWithoutLevels(IChunkStore store)
    {
        var terrain = new Terrain3D(new() { ChunkSize = 8 }, Bounds);
        using var streamer = new TerrainStreamer(terrain, Hills, store);
        terrain.Carve(Crater);
    }

    private sealed class World : IDisposable
    {
        private readonly TerrainStreamer streamer;

        public World(ITerrainGenerator generator, IChunkStore store, int threads = 0, MeshStyle style = MeshStyle.Sharp)
        {
            streamer = new(Terrain, generator, store, new() { Threads = threads });
            Scheduler = MeshScheduler.WithLevels(Terrain, Detail, new() { Style = style }, threads);
            Screen = new(Scheduler);
        }

        public Terrain3D Terrain { get; } = new(new() { ChunkSize = 8 }, Bounds);

        public MeshScheduler Scheduler { get; }

        public Screen Screen { get; }

        public void Dispose()
        {
            Scheduler.Dispose();
            streamer.Dispose();
        }
    }

    private sealed class WatchedStore(IChunkStore inner) : IChunkStore
    {
        public List<ChunkKey> Found { get; } = [];

        public byte[]? Read(ChunkKey key)
        {
            byte[]? bytes = inner.Read(key);
            if (bytes is not null)
                Found.Add(key);
            return bytes;
        }

        public void Write(IReadOnlyDictionary<ChunkKey, byte[]> chunks) => inner.Write(chunks);
    }
}
