namespace Isocarve.Tests;

/// <summary>Queries against brute force over the mesh's triangles. A 2D terrain is asked halfway down its walls.</summary>
public class QueryTests
{
    public static TheoryData<int, MeshStyle> Cases =>
        new(from dimensions in (int[])[2, 3] from style in Enum.GetValues<MeshStyle>() select (dimensions, style));

    [Theory, MemberData(nameof(Cases))]
    public void Rays_hit_what_the_mesh_shows(int dimensions, MeshStyle style)
    {
        int hits = 0, insides = 0;
        for (int seed = 0; seed < 6; seed++)
        {
            var (queries, soup, random) = Scene(dimensions, style, seed);
            for (int ray = 0; ray < 240; ray++)
            {
                // A third of the rays run along an axis from whole numbers, and a third along chunk borders.
                var (origin, direction) = (Point(random, dimensions), Point(random, dimensions).Normalized());
                int axis = random.Next(dimensions);
                if (ray % 3 > 0)
                    (origin, direction) = (Int3.Floor(origin).ToDouble(), Double3.Along(axis, origin[axis] > 0 ? -1 : 1));
                if (ray % 3 == 2)
                    origin += Double3.Along((axis + 1) % dimensions, 0.5 - origin[(axis + 1) % dimensions]);

                bool found = queries.Raycast(origin, direction * 3, 25, out var hit);
                var start = Lift(origin, dimensions);
                if (soup.DistanceTo(start) > 1e-5 && soup.Contains(start))
                {
                    Assert.True(found && hit.Distance == 0 && hit.Material != 0, $"{origin} is inside");
                    insides++;
                    continue;
                }

                var expected = soup.Entries(start, direction).Where(entry => entry.Distance <= 25).OrderBy(entry => entry.Distance).ToList();
                Assert.True(found == expected.Count > 0, $"seed {seed}: {origin} along {direction}");
                if (!found)
                    continue;

                hits++;
                Assert.Equal(expected[0].Distance, hit.Distance, 1e-4);
                Assert.Equal(0, (origin + direction * hit.Distance - hit.Point).Length, 1e-4);
                Assert.Contains(expected, entry => entry.Distance < hit.Distance + 1e-4
                    && entry.Triangle.Material == hit.Material && entry.Triangle.Cross.Dot(hit.Normal) > 0);
                Assert.InRange((hit.Voxel.Sample - hit.Point).XY.Length, 0, 2);
            }
        }

        Assert.True(hits > 200 && insides > 20, $"{hits} hits, {insides} inside");
    }

    [Theory, MemberData(nameof(Cases))]
    public void Nearest_points_overlaps_and_materials_agree_with_the_mesh(int dimensions, MeshStyle style)
    {
        for (int seed = 0; seed < 4; seed++)
        {
            var (queries, soup, random) = Scene(dimensions, style, seed);
            var surface = dimensions == 2 ? soup.Where(triangle => triangle.Part == MeshPart.Wall) : soup;
            for (int i = 0; i < 150; i++)
            {
                var point = Point(random, dimensions) * 0.8;
                double distance = surface.DistanceTo(Lift(point, dimensions)), radius = 3 * random.NextDouble();
                bool inside = soup.Contains(Lift(point, dimensions));
                Assert.Equal(distance <= 5, queries.FindNearest(point, 5, out var hit));
                Assert.Equal(distance > 5 ? 0 : inside ? -distance : distance, hit.Distance, 1e-4);
                Assert.Equal(0, distance > 5 ? 0 : (hit.Point + hit.Normal * hit.Distance - point).Length, 1e-4);
                Assert.Equal((inside, inside || distance <= radius), (queries.MaterialAt(point) != 0, queries.Overlaps(point, radius)));
                if (dimensions == 2)
                    Assert.Equal(soup.Entries(point with { Z = 1 }, new(0, 0, -1)).FirstOrDefault().Triangle.Material, queries.MaterialAt(point));
            }
        }
    }

    [Fact]
    public void A_hit_has_the_spheres_normal_material_and_voxel_far_from_the_origin()
    {
        var terrain = new Terrain3D(new() { VoxelSize = 0.5 });
        var centre = new Double3(-3e6, 1200, 9e5);
        terrain.Fill(new Sphere(centre, 10), 1);
        terrain.Paint(new Box(centre + new Double3(2.1, -20, -20), new(40, 40, 40)), 7);
        var (probe, way) = (new Probe3D(terrain), new Double3(2, 1, 2) / 3);
        Assert.True(probe.Raycast(centre + way * 1e4, -way, double.PositiveInfinity, out var hit));
        Assert.Equal(1e4 - 10, hit.Distance, 0.01);
        Assert.True(hit.Normal.Dot(way) > 0.9999);
        Assert.Equal((7, 7), (hit.Material, terrain.GetVoxel(hit.Voxel).Material));
        Assert.Equal((1, 7), (probe.MaterialAt(centre + new Double3(2.09, 0, 0)), probe.MaterialAt(centre + new Double3(2.11, 0, 0))));
        Assert.False(probe.Raycast(centre + way * 11, way, double.PositiveInfinity, out _));
    }

    [Fact]
    public void A_zero_direction_only_hits_from_inside_and_bad_numbers_are_refused()
    {
        var terrain = new Terrain2D();
        var probe = new Probe2D(terrain);
        Assert.False(probe.Raycast(default, new(1, 0), double.PositiveInfinity, out _));
        terrain.Fill(new Box2(new(0, 0), new(4, 4)), 3, VoxelShape.Block);
        Assert.False(probe.Raycast(new(-1, 1), default, 9, out _));
        Assert.True(probe.Raycast(new(1.2, 2.7), default, 9, out var hit));
        Assert.Equal(new(new(1.2, 2.7), default, 3, new(1, 2), 0), hit);
        Assert.False(probe.Raycast(new(2.2, 4), new(0, 1e-300), 9, out _));
        Assert.Throws<ArgumentOutOfRangeException>(() => probe.Raycast(new(double.NaN, 0), new(1, 0), 1, out _));
        Assert.Throws<ArgumentOutOfRangeException>(() => probe.Raycast(default, new(1, 0), -1, out _));
        Assert.Contains("limit", Assert.Throws<ArgumentOutOfRangeException>(() => probe.FindNearest(default, 1e9, out _)).Message);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void Every_edit_reports_the_voxels_it_removed_and_added(int dimensions)
    {
        var (terrain, edits) = (RandomEdits.NewTerrain(dimensions), new RandomEdits(4));
        var places = Enumerable.Range(0, dimensions == 2 ? 1600 : 64000)
            .Select(i => new Int3(i % 40 - 20, i / 40 % 40 - 20, dimensions == 2 ? 0 : i / 1600 - 20)).ToArray();
        byte[] before = new byte[places.Length];
        for (int i = 0; i < 60; i++)
        {
            var report = edits.Apply(terrain);
            byte[] after = Array.ConvertAll(places, place => terrain.Grid.VoxelAt(place).Material);
            var changes = before.Zip(after).Where(pair => pair.First != pair.Second).ToList();
            foreach (byte material in (byte[])[1, 2, 3, 7, 200])
            {
                Assert.Equal((changes.Count(pair => pair.First == material), changes.Count(pair => pair.Second == material)),
                    (report.Removed(material), report.Added(material)));
            }

            before = after;
        }
    }

    private static (SurfaceQueries, Soup, Random) Scene(int dimensions, MeshStyle style, int seed)
    {
        var terrain = RandomEdits.Build(dimensions, seed, 14);
        var options = new MeshOptions { Style = style, Depth = 200, BackCap = true };
        return (new(terrain, options), Soup.Of(terrain, options), new(seed));
    }

    private static Double3 Lift(Double3 point, int dimensions) => dimensions == 2 ? point with { Z = -77 } : point;

    private static Double3 Point(Random random, int dimensions) =>
        new Double3(random.NextDouble() - 0.5, random.NextDouble() - 0.5, (random.NextDouble() - 0.5) * (dimensions - 2)) * 24;
}
