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
