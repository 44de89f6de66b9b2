namespace Isocarve.Tests;

public class ScatterTests
{
    private static readonly ScatterOptions Everywhere = new() { Seed = 5, Spacing = 0.7, MaxSlope = 180 };

    [Theory, InlineData(2), InlineData(3)]
    public void Points_lie_on_the_surface_and_are_the_same_for_every_chunk_size(int dimensions)
    {
        for (int seed = 0; seed < 6; seed++)
        {
            var terrain = RandomEdits.Build(dimensions, seed, edits: 15);
            var points = PointsOf(terrain, Everywhere);
            Assert.NotEmpty(points);
            Assert.Equal(points, PointsOf(terrain.Copy(32), Everywhere));
            var soup = Soup.Of(terrain);
            Assert.All(points.Take(40), point => Assert.InRange(soup.DistanceTo(point.Position), 0, 1e-4));
            Assert.Empty(points.Intersect(PointsOf(terrain, Everywhere with { Seed = 6 })));
        }
    }

    [Fact]
    public void Points_keep_their_spacing_material_and_slope()
    {
        var terrain = new Terrain3D(new() { VoxelSize = 0.5 });
        terrain.Fill(new Sphere(default, 15), 1);
        terrain.Paint(new Box(new(0, -20, -20), new(20, 40, 40)), 2);
        var points = PointsOf(terrain, new() { Spacing = 1, Materials = [2], MinSlope = 20, MaxSlope = 60 });
        Assert.All(points, point => Assert.InRange(Math.Acos(point.Position.Y / 15) * 180 / Math.PI, 18, 62));
        Assert.All(points, point => Assert.True(point.Position.X >= -0.01 && point.Material == 2));
        Assert.All(points, a => Assert.Single(points, b => (a.Position - b.Position).Length < 1));

        double seenFromAbove = Math.PI * 15 * 15 * (0.75 - Math.Pow(Math.Sin(Math.PI / 9), 2)) / 2;
        Assert.InRange(points.Count / seenFromAbove, 0.3, 0.45);
    }

    [Fact]
    public void A_dig_takes_its_own_points_and_leaves_the_rest_where_they_are()
    {
        var terrain = new Terrain3D();
        terrain.Generate(new Landscape { Level = 4, HillHeight = 3 }, new Bounds3(new(-20, -8, -20), new(20, 16, 20)));
        var before = PointsOf(terrain, Everywhere);
        var centre = before.Where(point => point.Normal.Y > 0).MinBy(point => point.Position.Length).Position;
        terrain.Carve(new Sphere(centre, 5));
        var after = PointsOf(terrain, Everywhere);

        bool IsAway(ScatterPoint point) => (point.Position - centre).Length > 5 + Math.Sqrt(3);
        Assert.Equal(before.Where(IsAway), after.Where(IsAway));
        Assert.DoesNotContain(after, point => (point.Position - centre).Length < 4.5);
    }

    private static List<ScatterPoint> PointsOf(Terrain terrain, ScatterOptions options)
    {
        var scatterer = new Scatterer(options);
        List<ScatterPoint> all = [], own = [];
        foreach (var key in terrain.GetChunks())
        {
            scatterer.Find(terrain, key, own);
            all.AddRange(own);
        }

        return [.. all.OrderBy(point => (point.Position.X, point.Position.Z, point.Position.Y))];
    }
}
