namespace Isocarve.Tests;

public class CapsuleTests
{
    [Fact]
    public void A_sweep_stops_where_the_capsule_first_touches_the_mesh()
    {
        int hits = 0;
        for (int seed = 0; seed < 6; seed++)
        {
            var terrain = (Terrain3D)RandomEdits.Build(3, seed, 6);
            var (soup, probe, random) = (Soup.Of(terrain), new Probe3D(terrain), new RandomEdits(seed + 50));
            for (int trial = 0; trial < 8 && soup.Triangles.Count > 0; trial++)
            {
                var start = random.Point().Normalized() * 24;
                var (axis, way, radius) = (random.Point() * (trial % 2 * 0.15), (random.Point() * 0.5 - start).Normalized(), random.Number(0.2, 1.5));
                double Gap(double moved) => Enumerable.Range(0, 1 + trial % 2 * 16).Min(i => soup.DistanceTo(start + way * moved + axis * (i / 16.0))) - radius;
                if (!probe.Sweep(new(start, start + axis, radius), way, 48, out var hit))
                    continue;

                hits++;
                Assert.InRange(Gap(hit.Distance), -0.01, 0.07);
                Assert.True(Gap(hit.Distance * 0.9) > -0.01 && hit.Normal.Dot(way) < 0);
                Assert.Equal(0, soup.DistanceTo(hit.Point), 0.01);
            }
        }

        Assert.True(hits > 15);
    }

    [Fact]
    public void An_overlap_gives_the_depth_and_the_way_out()
    {
        var (solid, flat) = (new Terrain3D(), new Terrain2D());
        solid.Fill(new Box(new(-9, -9, -9), new(18, 9.25, 18)), 1);
        flat.Fill(new Circle(default, 20), 1);
        var (probe, round) = (new Probe3D(solid), new Probe2D(flat));
        foreach (double height in new[] { 1, 0.25, -1.5 })
        {
            Assert.True(probe.Overlaps(new Capsule(new(0, height, 0), new(1, 3, 1), 1), out var hit));
            Assert.Equal(height - 1.25, hit.Distance, 0.01);
            Assert.Equal(1, hit.Normal.Y, 0.001);
        }

        Assert.False(probe.Overlaps(new Capsule(new(0, 1.3, 0), new(1, 3, 1), 1), out _));
        Assert.True(round.Overlaps(new Capsule2(new(21, -3), new(21, 3), 2), out var side));
        Assert.Equal((-1, 1), (Math.Round(side.Distance, 1), Math.Round(side.Normal.X, 1)));
        Assert.True(round.Sweep(new(new(40, 0), new(40, 0), 2), new(-1, 0), 100, out side));
        Assert.Equal(18, side.Distance, 0.02);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void A_character_steps_up_stops_at_a_thin_wall_at_any_speed_and_slides_along_it(int dimensions)
    {
        var terrain = RandomEdits.NewTerrain(dimensions);
        void Build(double x, double y, double width, double height) => _ = terrain is Terrain3D solid
            ? solid.Fill(new Box(new(x, y, -30), new(width, height, 60)), 1, VoxelShape.Block)
            : ((Terrain2D)terrain).Fill(new Box2(new(x, y), new(width, height)), 1, VoxelShape.Block);
        Build(-9, -2, 40, 2);
        Build(4, 0, 27, 1);
        Build(12, 0, 1, 9);
        var mover = new CharacterMover(terrain) { Feet = new(0, 20, 0), StepHeight = 1.1 };

        mover.Move(new(0, -500, 0));
        Assert.True(mover.IsGrounded);
        Assert.Equal(0, mover.Feet.Y, 0.02);
        for (int step = 0; step < 80; step++)
            mover.Move(new(0.1, -0.05, 0));
        Assert.Equal((8, 1), (Math.Round(mover.Feet.X), Math.Round(mover.Feet.Y, 1)));

        mover.Move(new(900, 0, 9));
        Assert.Equal(11.6, mover.Feet.X, 0.02);
        Assert.Equal(dimensions == 3 ? 9 : 0, mover.Feet.Z, 0.1);
    }

    [Fact]
    public void A_character_never_enters_worn_ground()
    {
        var (terrain, random) = (new Terrain3D(), new RandomEdits(3, extent: 7));
        terrain.Fill(new Box(new(-16, -16, -16), new(32, 32, 32)), 1);
        terrain.Carve(new Sphere(default, 3));
        for (int dig = 0; dig < 60; dig++)
            terrain.Carve(new Sphere(random.Point(), random.Number(1.5, 3.5)));

        var (mover, probe, walked) = (new CharacterMover(terrain), new Probe3D(terrain), 0.0);
        for (int step = 0; step < 600; step++)
        {
            walked += mover.Move(random.Point() * (step % 20 == 0 ? 9 : 0.1)).Length;
            var body = new Capsule(mover.Feet + new Double3(0, 0.4, 0), mover.Feet + new Double3(0, 1.4, 0), 0.39);
            Assert.False(probe.Overlaps(body, out _), $"step {step}");
        }

        Assert.True(walked > 250, $"{walked}");
    }

    [Fact]
    public void A_body_that_has_landed_with_a_float_position_finds_the_ground_under_it()
    {
        var (terrain, random) = (new Terrain3D(), new Random(1));
        terrain.Generate(new Landscape { HillHeight = 8, HillWidth = 30 }, Bounds3.Around(default, Double3.All(24)));
        var probe = new Probe3D(terrain);
        for (int body = 0; body < 1000; body++)
        {
            Assert.True(probe.Raycast(new(random.NextDouble() * 40 - 20, 23, random.NextDouble() * 40 - 20), new(0, -1, 0), 99, out var landed));
            Assert.True(probe.Raycast((System.Numerics.Vector3)landed.Point, new(0, -1, 0), 0.001, out _));
        }
    }

    [Fact]
    public void Queries_of_loaded_ground_load_nothing_and_say_when_they_stop_short()
    {
        var terrain = new Terrain3D(new() { ChunkSize = 8 });
        using var streamer = new TerrainStreamer(terrain, new Landscape { HillHeight = 2 }, new MemoryChunkStore(), new() { ViewChunks = 2, Threads = 0 });
        StreamingTests.Settle(streamer, default);
        var (probe, loaded) = (new Probe3D(terrain) { LoadedOnly = true }, terrain.Grid.Chunks.Count);
        Assert.True(probe.Raycast(new(0, 9, 0), new(0, -1, 0), 1000, out _) && !probe.StoppedShort);
        Assert.True(!probe.Raycast(new(0, 9, 0), new(1, -0.02, 0), 1000, out _) && probe.StoppedShort);
        Assert.True(!probe.FindNearest(new(0, 150, 0), 100, out _) && probe.StoppedShort);
        Assert.True(!probe.Sweep(new(new(0, 9, 0), new(0, 10, 0), 1), new(1, 0, 0), 500, out _) && probe.StoppedShort);
        Assert.Equal(loaded, terrain.Grid.Chunks.Count);
    }

    [Fact]
    public void An_edit_reports_all_the_surface_that_it_changed()
    {
        var (terrain, mesh, random) = (new Terrain3D(new() { ChunkSize = 8 }), new TerrainMesh(), new RandomEdits(2));
        terrain.Fill(new Box(new(-20, -20, -20), new(40, 20.3, 40)), 1);
        Assert.Null(terrain.Paint(new Sphere(new(0, -10, 0), 3), 2).SurfaceBounds);
        for (int dig = 0; dig < 5; dig++)
        {
            var before = Soup.Of(terrain);
            var box = terrain.Carve(new Sphere(random.Point() with { Y = -0.5 }, 3)).SurfaceBounds!.Value;
            new Probe3D(terrain).GetSurface(box, mesh);
            var reported = Soup.Of(mesh);
            Assert.InRange(box.Max.X - box.Min.X, 1, 10);
            Assert.All(Soup.Of(terrain).Triangles.Except(before.Triangles), fresh => Assert.Equal(0, reported.DistanceTo(fresh.Centre), 0.01));
        }
    }
}
