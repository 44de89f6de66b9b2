namespace Isocarve.Tests;

public class LandscapeTests
{
    private static readonly Landscape Hills =
        new() { Seed = 7, HillHeight = 6, HillWidth = 24, Caves = 0.5, CaveSpacing = 12, Layers = [new(1, 1.5), new(2, 3), new(3, 0)] };

    [Theory, InlineData(2), InlineData(3)]
    public void Chunks_generated_in_any_order_match_the_whole_region(int dimensions)
    {
        Terrain whole = RandomEdits.NewTerrain(dimensions, 32), pieces = RandomEdits.NewTerrain(dimensions, 8);
        (whole as Terrain2D)?.Generate(Hills, new Bounds2(new(-16, -16), new(16, 16)));
        (whole as Terrain3D)?.Generate(Hills, new Bounds3(Double3.All(-16), Double3.All(16)));
        var keys = Enumerable.Range(0, dimensions == 2 ? 16 : 64)
            .Select(i => new ChunkKey(i % 4 - 2, i / 4 % 4 - 2, dimensions == 2 ? 0 : i / 16 - 2)).ToArray();
        new Random(1).Shuffle(keys);
        foreach (var key in keys)
            pieces.Generate(Hills, key);

        Assert.Equal(whole.ComputeHash(), pieces.ComputeHash());
        Soup.Of(pieces, new MeshOptions { Depth = 1, BackCap = true }).AssertClosed();
    }

    [Theory, InlineData(2), InlineData(3)]
    public void Any_landscape_has_the_bits_that_it_was_released_with(int dimensions)
    {
        var random = new Random(dimensions);
        T Any<T>(params T[] choices) => choices[random.Next(choices.Length)];
        for (int trial = 0; trial < 150; trial++)
        {
            double voxelSize = Any(1, 1, 0.3, 2.5);
            var center = new Double3(Any(0, 0, 1e4, -1.6e7), Any(0, 0, -20), Any(0, 0, 3e6)) * voxelSize;
            var landscape = new Landscape
            {
                Seed = random.Next(),
                Level = Any(0, 0.5, -3.2),
                HillHeight = Any(0, 2, 12, 60),
                HillWidth = Any(1e-6, 3, 20, 64, 900),
                Octaves = Any(1, 4, 12),
                Caves = Any(0, 0, 0.2, 1),
                CaveSpacing = Any(5, 32),
                Layers = [.. Enumerable.Range(0, Any(1, 2, 3, 9)).Select(_ => new Layer(Any<byte>(1, 2, 3, 200), Any(0, 0.3, 1, 2.5)))],
            };

            var settings = new TerrainSettings { VoxelSize = voxelSize, ChunkSize = Any(8, 8, 16, 32) };
            Bounds3? bounds = Any<Bounds3?>(null, null, Bounds3.Around(center, Double3.All(9.2 * voxelSize)));
            var fast = Terrain.Create(dimensions, settings, bounds);
            var released = Terrain.Create(dimensions, settings, bounds);

            // The second region meets the first, and lies over other ground.
            for (int pass = 0; pass < 2; pass++)
            {
                var range = fast.World.Clip(Bounds3.Around(center + Double3.All(7 * pass * voxelSize), Double3.All(Any(5, 13) * voxelSize)), "region");
                fast.WriteGround(landscape, range);
                released.Runner.Run(new ReleasedLandscape(landscape, released.Grid.Layout, voxelSize), range);
                Assert.Equal(Files.Save(released), Files.Save(fast));
                landscape = Any(landscape, landscape with { Seed = 1 });
            }

            Assert.Equal(new ReleasedLandscape(landscape, fast.Grid.Layout, 1).HeightAt(center.X, center.Z), landscape.HeightAt(center.X, center.Z));
        }
    }

    [Fact]
    public void Landscapes_with_the_same_settings_are_equal()
    {
        var same = Hills with { Layers = [.. Hills.Layers] };
        Assert.True(Hills == same);
        Assert.Equal(Hills.GetHashCode(), same.GetHashCode());
        Assert.Equal(new Landscape(), new Landscape());
        Assert.NotEqual(Hills, Hills with { Layers = [new(1, 1.5), new(2, 3.5), new(3, 0)] });
        Assert.NotEqual(Hills, Hills with { CaveSpacing = 13 });
    }

    [Fact]
    public void The_surface_follows_the_heights_and_shows_the_top_layer()
    {
        var hills = Hills with { Caves = 0, Layers = [new(1, 0.4), new(2, 0)] };
        var terrain = new Terrain3D();
        terrain.Generate(hills, new Bounds3(Double3.All(-20), Double3.All(20)));
        var top = Soup.Of(terrain).Where(t => t.Centre.Abs() is { X: < 18, Y: < 18, Z: < 18 });
        Assert.All(top.Points, p => Assert.Equal(hills.HeightAt(p.X, p.Z), p.Y, 0.2));
        Assert.InRange(top.AreaOf(2), 0, 0.001 * top.Area);
        Assert.InRange(top.Points.Max(p => p.Y) - top.Points.Min(p => p.Y), 4, 16);
    }

    [Fact]
    public void Seeds_differ_and_caves_remove_ground()
    {
        static TerrainSummary Summary(Landscape landscape)
        {
            var terrain = new Terrain3D();
            terrain.Generate(landscape, new ChunkKey(0, -1, 0));
            return terrain.Summarize();
        }

        Assert.NotEqual(Summary(Hills).FilledVoxels, Summary(Hills with { Seed = 8 }).FilledVoxels);
        Assert.InRange(Summary(Hills).FilledVoxels / (double)Summary(Hills with { Caves = 0 }).FilledVoxels, 0.6, 0.97);
    }
}
