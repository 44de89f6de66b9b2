namespace Isocarve.Tests;

public class SharpMeshTests
{
    [Fact]
    public void An_off_grid_box_is_exact_with_flat_faces()
    {
        var box = new Box(new(-5.869, -3.628, -2.874), new(12.032, 7.864, 6.001));
        var terrain = Filled(box);
        var soup = Soup.Of(terrain);
        Assert.Equal(12.032 * 7.864 * 6.001, soup.Volume, 0.01);
        Assert.Equal(8, soup.Points.Count(p => ((p - box.Center).Abs() - box.Size * 0.5).Length < 1e-4));
        AssertFlatShaded(terrain, 1e-6);
    }

    [Fact]
    public void Turned_boxes_keep_straight_creases_and_do_not_pass_through_themselves()
    {
        for (int seed = 0; seed < 40; seed++)
        {
            var random = new RandomEdits(seed, 1);
            var box = Box.Centered(random.Point(), new(12.3, 8.7, 6.6), random.Degrees());
            var soup = Soup.Of(Filled(box));
            soup.AssertClosed();
            Assert.Equal(0, soup.Crossings);
            Assert.Equal(12.3 * 8.7 * 6.6, soup.Volume, 0.1);
            Assert.All(soup.Points, p => Assert.InRange(box.Distance(p), -0.05, 0.002));
        }
    }

    [Fact]
    public void A_turned_hollow_keeps_its_concave_creases()
    {
        var terrain = Filled(Box.Centered(default, Double3.All(30)));
        terrain.Carve(Box.Centered(new(0.2, 0.1, 0.4), new(12.3, 8.7, 6.6), new(20, 35, 50)));
        Assert.Equal(27000 - 12.3 * 8.7 * 6.6, Soup.Of(terrain).Volume, 0.2);
    }

    [Fact]
    public void A_cylinder_and_a_cube_less_a_sphere_keep_their_rims()
    {
        Double3 centre = new(0.327, 0.102, 0.36);
        IShape3D[] shapes = [new Cylinder(new(-4.96, -4.297, -5.531), new(3.323, 5.195, 4.541), 8),
            Box.Centered(centre, Double3.All(30)).Subtract(new Sphere(centre + Double3.All(13), 12))];
        foreach (var shape in shapes)
        {
            var soup = Soup.Of(Filled(shape));
            soup.AssertClosed();
            Assert.InRange(soup.Triangles.Max(t => Math.Abs(shape.Distance(t.Centre))), 0, 0.1);
        }
    }

    [Theory, InlineData(3), InlineData(3.4), InlineData(12)]
    public void A_sphere_gains_no_crease(double radius)
    {
        for (int seed = 0; seed < 20; seed++)
            AssertSameInBothStyles(Filled(new Sphere(new RandomEdits(seed, 1).Point(), radius)));
    }

    [Fact]
    public void Noise_sprouts_no_spikes()
    {
        var random = new Random(1);
        float[] values =
            [.. Enumerable.Range(0, 12 * 12 * 12).Select(i => new[] { i % 12, i / 12 % 12, i / 144 }.Any(c => c is 0 or 11) ? 0 : random.NextSingle())];
        var terrain = new Terrain3D();
        terrain.LoadField(ScalarField.Densities(values, new Int3(12, 12, 12)), 1);
        AssertSameInBothStyles(terrain);
    }

    [Fact]
    public void Thin_slanted_plates_and_rods_hold_together()
    {
        Assert.Equal(1, Soup.Of(Filled(Box.Centered(new(0.5, 0.55, 0), new(20, 0.4, 9), new(0, 0, 45)))).Pieces);
        Assert.Equal(1, Soup.Of(Filled(new Capsule(new(-9.5, -9.45, 0.5), new(9.5, 9.55, 0.5), 0.3))).Pieces);
    }

    [Fact]
    public void A_painted_border_follows_the_brush_on_a_curved_surface()
    {
        var terrain = Filled(new Sphere(new(0.2, 0.3, 0.1), 14));
        var brush = new Sphere(new(6, 10, 7), 7.3);
        terrain.Paint(brush, 2);
        var border = Soup.Of(terrain).Where(t => t.Material == 2).Unmatched.ToArray();
        Assert.NotEmpty(border);
        Assert.All(border, edge => Assert.InRange(brush.Distance(edge.From), -0.125, 0.125));
    }

    [Fact]
    public void Digging_through_layers_shows_level_strata()
    {
        var terrain = Filled(new Box(new(-20, -20, -20), new(40, 20, 40)));
        terrain.Paint(new Box(new(-30, -7.8, -30), new(60, 4.4, 60)), 2);
        terrain.Carve(new Sphere(new(0.3, 3, 0.2), 13));
        var border = Soup.Of(terrain).Where(t => t.Material == 2).Unmatched.ToArray();
        Assert.NotEmpty(border);
        Assert.All(border, edge => Assert.InRange(Math.Min(Math.Abs(edge.From.Y + 7.8), Math.Abs(edge.From.Y + 3.4)), 0, 0.08));
    }

    [Theory, InlineData(2), InlineData(3)]
    public void Materials_1_and_7_side_by_side_produce_no_other_number(int dimensions)
    {
        Terrain2D flat = new();
        Terrain3D solid = new();
        foreach (var (x, material) in new[] { (10.0, (byte)1), (16.0, (byte)7) })
        {
            flat.Fill(new Circle(new(x, 10), 5), material);
            solid.Fill(new Sphere(new(x, 10, 10), 5), material);
        }

        var mesh = Soup.Meshes(dimensions == 2 ? flat : solid).Single().Value;
        Assert.Equal<byte>([1, 7], mesh.Materials.ToArray().Distinct().Order());
        Assert.Equal<byte>([1, 7], mesh.Ranges.ToArray().Select(range => range.Material));
        foreach (var range in mesh.Ranges)
            Assert.All(mesh.Indices.Slice(range.Start, range.Count).ToArray(), vertex => Assert.Equal(range.Material, mesh.Materials[vertex]));
    }

    [Fact]
    public void Blended_materials_leave_triangles_whole()
    {
        var terrain = Filled(new Sphere(new(16, 16, 16), 9.1));
        int plain = Soup.Of(terrain).Triangles.Count;
        terrain.Paint(new Sphere(new(22, 20, 16), 6), 2);
        var mesh = Soup.Meshes(terrain, new() { BlendMaterials = true }).Single().Value;
        Assert.Equal(plain, mesh.Indices.Length / 3);
        Assert.Contains(mesh.Indices.ToArray().Chunk(3), t => mesh.Materials[t[0]] != mesh.Materials[t[1]]);
    }

    [Fact]
    public void Blocks_have_flat_normals()
    {
        var terrain = new Terrain3D();
        terrain.Fill(new Sphere(default, 5), 1, VoxelShape.Block);
        AssertFlatShaded(terrain, 0);
    }

    private static Terrain3D Filled(IShape3D shape)
    {
        var terrain = new Terrain3D();
        terrain.Fill(shape, 1);
        return terrain;
    }

    private static void AssertSameInBothStyles(Terrain3D terrain) => Assert.Equal(
        Soup.Meshes(terrain, new() { Style = MeshStyle.Smooth }).Values.Select(Soup.Fingerprint), Soup.Meshes(terrain).Values.Select(Soup.Fingerprint));

    private static void AssertFlatShaded(Terrain3D terrain, double tolerance)
    {
        foreach (var mesh in Soup.Meshes(terrain).Values)
        {
            var triangles = Soup.Of(mesh).Triangles;
            for (int i = 0; i < mesh.Indices.Length; i++)
                Assert.Equal(1, triangles[i / 3].Cross.Normalized().Dot(mesh.Normals[mesh.Indices[i]]), tolerance + 1e-12);
        }
    }
}
