namespace Isocarve.Tests;

public class EditTests
{
    public static TheoryData<string, Action> BadCalls => new()
    {
        { "radius", () => _ = new Sphere(default, -1) },
        { "radius", () => _ = new Circle(default, double.NaN) },
        { "center", () => _ = new Sphere(new(0, double.PositiveInfinity, 0), 1) },
        { "size", () => _ = new Box(default, new(1, -1, 1)) },
        { "size", () => _ = new Box2(default, new(1, -1)) },
        { "3 points", () => _ = new Polygon(default, new(1, 1)) },
        { "differ", () => _ = new Cylinder(default, default, 1) },
        { "scale", () => new Sphere(default, 1).Scaled(new(1, 0, 1)) },
        { "strength", () => _ = new Brush(default, 1, 2) },
        { "chunkSize", () => _ = new TerrainSettings { ChunkSize = 12 } },
        { "voxelSize", () => _ = new TerrainSettings { VoxelSize = 0 } },
        { "maxFeatureAngle", () => _ = new MeshOptions { MaxFeatureAngle = double.NaN } },
        { "material", () => new Terrain3D().Fill(new Sphere(default, 1), 0) },
        { "bounds", () => _ = new Terrain2D(bounds: new(new(1, 0), new(0, 1))) },
        { "limit", () => new Terrain3D().Fill(new Sphere(default, 1e7), 1) },
        { "limit", () => new Terrain3D().Fill(new Sphere(default, 1e300), 1) },
        { "limit", () => new Terrain3D().Fill(new Box(default, new(60000, 1, 60000)), 1) },
        { "limit", () => new Terrain2D().Carve(new Circle(new(1e9, 0), 2)) },
        { "limit", () => new Terrain2D().SetVoxel(new(int.MaxValue, 0), new(1)) },
        { "limit", () => new Terrain3D().Smooth(new(default, 200)) },
        { "limit", () => new Terrain3D().Grow(new(default, 2), 1e12) },
        { "limit", () => new Terrain3D().Generate(new(), new ChunkKey(int.MinValue, 0)) },
        { "does not match", () => ScalarField.Densities(new float[5], new Int2(2, 2)) },
        { "(1, 0, 0) is NaN", () => new Terrain2D().LoadField(ScalarField.Densities([0, float.NaN], new Int2(2, 1)), 1) },
    };

    [Theory, MemberData(nameof(BadCalls), DisableDiscoveryEnumeration = true)]
    public void Bad_arguments_are_named(string cause, Action call) => Assert.Contains(cause, Assert.ThrowsAny<ArgumentException>(call).Message);

    [Fact]
    public void A_report_that_a_later_edit_has_outdated_throws_rather_than_mislead()
    {
        var terrain = new Terrain3D();
        var (first, idle) = (terrain.Fill(new Box(default, new(2, 2, 2)), 1), terrain.Carve(new Sphere(new(99, 0, 0), 2)));
        Assert.Equal(27, terrain.Fill(new Box(new(70, 0, 0), new(3, 3, 3)), 1).Added(1));
        Assert.Throws<InvalidOperationException>(() => first.Added(1));
        Assert.Throws<InvalidOperationException>(() => first.Chunks.Count);
        Assert.Equal((true, 0, 0), (first.Changed, idle.Added(1), idle.Chunks.Count));
        Assert.Equal(8, Assert.Single(new PieceFinder(terrain).FindLoose(first)).Voxels);
    }

    [Fact]
    public void A_point_is_in_the_voxel_at_or_below_it()
    {
        Assert.Equal(new Int3(3, -1, -3), new Terrain3D(new() { VoxelSize = 0.1 }).PlaceOf(new(0.3, -0.01, -0.3)));
        Assert.Equal(new Int2(-2, 0), new Terrain2D(new() { VoxelSize = 4 }).PlaceOf(2 * new Double2(-2.5, 1.9)));
        Assert.Throws<ArgumentOutOfRangeException>(() => new Terrain2D().PlaceOf(new(double.NaN, 0)));
    }

    [Fact]
    public void A_shape_that_fails_midway_changes_nothing()
    {
        var terrain = (Terrain3D)RandomEdits.Build(3, 1, 20);
        ulong hash = terrain.ComputeHash();
        terrain.TakeDirtyChunks();
        Assert.Throws<ArgumentOutOfRangeException>(() => terrain.Fill(new Formula(p => p.Z > 9 ? double.NaN : -1), 1));
        Assert.Equal(hash, terrain.ComputeHash());
        Assert.Empty(terrain.TakeDirtyChunks().ToArray());
    }

    [Fact]
    public void A_users_shape_need_not_give_true_distances()
    {
        Terrain3D own = new(), builtIn = new();
        own.Fill(new Formula(p => 50 * (p.Dot(p) - 9.3 * 9.3)), 1);
        builtIn.Fill(new Sphere(default, 9.3), 1);
        Assert.Equal(builtIn.Summarize().FilledVoxels, own.Summarize().FilledVoxels);
        Assert.Equal(Soup.Of(builtIn).Volume, Soup.Of(own).Volume, 1e-3);
    }

    [Fact]
    public void Crossings_lie_on_the_shape_with_its_normal()
    {
        var sphere = new Sphere(new(-0.221, -0.457, -0.911), 10.194);
        var terrain = new Terrain3D(new() { VoxelSize = 0.37 });
        terrain.Fill(sphere, 1);
        foreach (var mesh in Soup.Meshes(terrain).Values)
        {
            for (int i = 0; i < mesh.Positions.Length; i++)
            {
                var point = mesh.Origin + mesh.Positions[i];
                Assert.Equal(0, sphere.Distance(point), 0.37 / 1000);
                Assert.InRange(((point - sphere.Center).Normalized() - mesh.Normals[i]).Length, 0, 2e-4);
            }
        }
    }

    [Fact]
    public void Samples_on_the_boundary_are_inside_whatever_the_voxel_size()
    {
        var terrain = new Terrain2D(new() { VoxelSize = 0.1 });
        terrain.Fill(new Box2(new(0.05, 0.15), new(0.6, 0.2)), 1);
        Assert.Equal(7 * 3, terrain.Summarize().FilledVoxels);
    }

    [Theory, InlineData(2), InlineData(3)]
    public void An_edit_that_changes_nothing_reports_nothing(int dimensions)
    {
        for (int seed = 0; seed < 60; seed++)
        {
            var terrain = RandomEdits.Build(dimensions, seed % 4, 12);
            var source = new RandomEdits(seed);
            var (flat, solid, material) = (source.Shape2D(), source.Shape3D(), source.Material());
            EditReport Edit() => (terrain, seed % 3) switch
            {
                (Terrain2D t, 0) => t.Fill(flat, material),
                (Terrain2D t, 1) => t.Carve(flat),
                (Terrain2D t, _) => t.Paint(flat, material),
                (_, 0) => ((Terrain3D)terrain).Fill(solid, material),
                (_, 1) => ((Terrain3D)terrain).Carve(solid),
                _ => ((Terrain3D)terrain).Paint(solid, material),
            };

            ulong hash = terrain.ComputeHash();
            Assert.Equal(Edit().Changed, terrain.ComputeHash() != hash);
            var again = Edit();
            Assert.False(again.Changed);
            Assert.Empty(again.Chunks.ToArray());
        }
    }

    [Fact]
    public void A_shape_between_samples_or_a_buried_coat_of_paint_needs_no_new_mesh()
    {
        var terrain = new Terrain3D();
        Assert.False(terrain.Fill(new Sphere(new(1, 1, 1), 0.8), 1).Changed);
        terrain.Fill(new Sphere(default, 20), 1);
        var report = terrain.Paint(new Sphere(default, 6), 2);
        Assert.True(report.Changed);
        Assert.Empty(report.Chunks.ToArray());
    }

    [Fact]
    public void Voxels_read_back_as_they_were_set()
    {
        var random = new Random(2);
        var terrain = new Terrain3D(new() { ChunkSize = 8 });
        var expected = new Dictionary<Int3, Voxel>();
        for (int i = 0; i < 3000; i++)
        {
            var place = new Int3(random.Next(-3, 3), random.Next(-3, 3), random.Next(-3, 3));
            terrain.SetVoxel(place, expected[place] = new((byte)(random.Next(3) == 0 ? 0 : random.Next(256)), (VoxelShape)random.Next(2)));
        }

        Assert.All(expected, pair => Assert.Equal(pair.Value, terrain.GetVoxel(pair.Key)));
        Assert.Equal(expected.Values.Count(voxel => voxel.Material == 77), terrain.Summarize().VoxelsOf(77));
        terrain.Carve(new Sphere(default, 9));
        Assert.Empty(terrain.GetChunks());
        Assert.Equal(new Terrain3D().ComputeHash(), terrain.ComputeHash());
    }

    [Fact]
    public void Bounds_cut_edits_off_exactly()
    {
        var terrain = new Terrain3D(bounds: new(new(-3.2, 0, -40.7), new(5.9, 4, 2.1)));
        terrain.Fill(new Sphere(default, 1e7), 1);
        Assert.False(terrain.SetVoxel(new(9, 0, 0), new(1)).Changed);
        Assert.Equal(9.1 * 4 * 42.8, Soup.Of(terrain).Volume, 0.02);
        Assert.Equal((new Int3(-3, 0, -41), new Int3(6, 4, 2)), (terrain.Summarize().Min, terrain.Summarize().Max));
    }

    [Fact]
    public void Blocks_are_removed_whole_and_stay_blocks_when_painted()
    {
        var terrain = new Terrain3D();
        terrain.Fill(new Box(default, new(5, 5, 5)), 1, VoxelShape.Block);
        terrain.Carve(new Sphere(new(2.5, 4.5, 2.5), 0.1));
        terrain.Paint(new Sphere(new(0.5, 0.5, 0.5), 0.2), 2);
        var soup = Soup.Of(terrain);
        Assert.Equal((124, 3), (Math.Round(soup.Volume, 9), soup.AreaOf(2)));
    }

    [Fact]
    public void A_region_turns_into_blocks_and_back()
    {
        var terrain = new Terrain3D();
        terrain.Fill(new Sphere(default, 6), 3);
        long voxels = terrain.Summarize().FilledVoxels;
        terrain.Convert(new Sphere(default, 9), VoxelShape.Block);
        Assert.Equal(voxels, Soup.Of(terrain).Volume, 1e-6);

        terrain.Convert(new Sphere(default, 9), VoxelShape.Round);
        Assert.Equal(new Voxel(3), terrain.GetVoxel(default));
        Assert.Equal(Soup.Of(terrain, MeshStyle.Midpoint).Volume, Soup.Of(terrain).Volume, 1e-6);
    }

    [Fact]
    public void Replacing_touches_one_material_only()
    {
        var terrain = TwoLayers();
        terrain.Replace(new Box2(new(-50, -50), new(50.25, 100)), 1, 3);
        terrain.Replace(new Box2(new(5.4, -50), new(50, 100)), 2, 0);
        var soup = Soup.Of(terrain);
        Assert.Equal([9.75 * 4.3, 15.4 * 3.7, 10.25 * 4.3], Enumerable.Range(1, 3).Select(soup.AreaOf), (a, b) => Math.Abs(a - b) < 0.01);
    }

    [Fact]
    public void A_protected_material_survives_every_shape_and_brush()
    {
        var terrain = TwoLayers();
        terrain.SetProtected(1);
        terrain.Paint(new Circle(default, 6), 3);
        terrain.Fill(new Circle(new(5, 0), 6), 4);
        terrain.Convert(new Circle(new(-8, -2), 1.5), VoxelShape.Block);
        terrain.Grow(new(default, 30), -3);
        terrain.Smooth(new(default, 30));
        terrain.Carve(new Circle(default, 40));
        Assert.Equal(20 * 4, terrain.Summarize().VoxelsOf(1));
        Assert.Equal(20 * 4.3, Soup.Of(terrain).Area, 0.01);

        terrain.SetProtected(1, false);
        Assert.True(terrain.Carve(new Circle(default, 40)).Changed);
    }

    [Fact]
    public void Shapes_combine_and_move()
    {
        static double Area(IShape2D shape)
        {
            var terrain = new Terrain2D();
            terrain.Fill(shape, 1);
            return Soup.Of(terrain).Area;
        }

        Box2 a = new(new(0.2, 0.1), new(10, 10)), b = new(new(6.2, 5.1), new(10, 10));
        Assert.Equal([180, 80, 20], [Area(a.Union(b)), Area(a.Subtract(b)), Area(a.Intersect(b))], (x, y) => Math.Abs(x - y) < 0.01);
        Assert.InRange(Area(a.Union(b, blend: 3)), 181, 195);
        Assert.Equal(600, Area(a.Scaled(new(2, 3)).Turned(31).Moved(new(100, -7))), 0.5);
        Assert.Equal(0, Area(a.Intersect(b.Moved(new(50, 0)))));
        Assert.True(new Sphere(new(5, 0, 0), 1).Turned(new(0, 0, 90)).Moved(new(0, 0, 3)).Distance(new(0, 5, 3)) < -0.99);
    }

    [Fact]
    public void A_dragged_shape_leaves_a_continuous_groove()
    {
        var terrain = new Terrain3D();
        terrain.Fill(Box.Centered(new(0.1, 0.2, 0.3), new(4, 5, 6)).Dragged(new(40, 20, 0)), 1);
        Assert.Equal((4 * 5 + 40 * 5 + 20 * 4) * 6, Soup.Of(terrain, new MeshOptions { MaxFeatureAngle = 160 }).Volume, 0.1);

        var flat = new Terrain2D();
        flat.Fill(new Circle(new(0, 5.2), 2).Union(new Circle(new(0, -5.2), 2)).Dragged(new(50, 0)), 1);
        Assert.Equal(2, Soup.Of(flat).Pieces);
        Assert.Equal(2 * (50 * 4 + 4 * Math.PI), Soup.Of(flat).Area, 1.5);
    }

    [Fact]
    public void Sine_and_cosine_agree_with_the_runtimes()
    {
        for (double degrees = -800; degrees < 800; degrees += 7.3)
        {
            Assert.Equal(Math.Sin(degrees * Math.PI / 180), Scalar.SinCos(degrees).Sin, 1e-14);
            Assert.Equal(Math.Cos(degrees * Math.PI / 180), Scalar.SinCos(degrees).Cos, 1e-14);
        }
    }

    private static Terrain2D TwoLayers()
    {
        var terrain = new Terrain2D();
        terrain.Fill(new Box2(new(-10, -4), new(20, 8)), 1);
        terrain.Paint(new Box2(new(-20, 0.3), new(40, 8)), 2);
        return terrain;
    }

    private sealed class Formula(Func<Double3, double> distance) : IShape3D
    {
        public Bounds3 Bounds => new(Double3.All(-12), Double3.All(12));

        public double Distance(Double3 point) => distance(point);
    }
}
