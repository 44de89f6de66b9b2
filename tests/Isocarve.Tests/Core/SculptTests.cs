namespace Isocarve.Tests;

public class SculptTests
{
    [Theory, InlineData(0.3, 0), InlineData(0.5, 0), InlineData(0.1, 17)]
    public void A_thousand_smooth_strokes_leave_flat_ground_flat(double level, double tilt)
    {
        var ground = Box.Centered(new(0, level - 20, 0), new(80, 40, 80), new(tilt / 2, 0, tilt));
        var flatGround = Box2.Centered(new(0, level - 20), new(80, 40), tilt);
        Terrain3D solid = new();
        Terrain2D flat = new();
        solid.Fill(ground, 1);
        flat.Fill(flatGround, 1);
        var random = new RandomEdits(1, 3);
        for (int stroke = 0; stroke < 1000; stroke++)
        {
            solid.Smooth(new(random.Point(), 3));
            flat.Smooth(new(random.Point().XY, 5));
        }

        Assert.All(Soup.Of(solid).Points.Where(p => p.Length < 12), p => Assert.Equal(0, ground.Distance(p), 0.005));
        Assert.All(Soup.Of(flat).Unmatched.Where(e => e.From.Length < 12), e => Assert.Equal(0, flatGround.Distance(e.From.XY), 0.005));
    }

    [Fact]
    public void Smoothing_wears_down_a_bump()
    {
        var terrain = Ground();
        terrain.Fill(new Sphere(default, 3), 1);
        double height = Top(terrain);
        for (int stroke = 0; stroke < 20; stroke++)
        {
            terrain.Smooth(new(default, 8));
            Assert.InRange(Top(terrain), 0.3, height - 1e-3);
            height = Top(terrain);
        }

        Assert.InRange(height, 0.3, 1);
        Soup.Of(terrain).AssertClosed();
    }

    [Theory, InlineData(0.01), InlineData(-0.01), InlineData(0.4), InlineData(-2.5)]
    public void Growing_adds_up_in_steps_of_any_size(double step)
    {
        int strokes = Math.Min((int)(2.5 / Math.Abs(step)), 100);
        Terrain3D solid = new();
        Terrain2D flat = new();
        solid.Fill(new Sphere(new(0.2, 0.1, 0.4), 8), 1);
        flat.Fill(new Circle(new(0.2, 0.1), 8), 1);
        for (int stroke = 0; stroke < strokes; stroke++)
        {
            solid.Grow(new(default, 13, falloff: 0), step);
            flat.Grow(new(default, 13, falloff: 0), step);
        }

        Assert.Equal(8 + strokes * step, Math.Cbrt(Soup.Of(solid).Volume * 3 / 4 / Math.PI), 0.1);
        Assert.Equal(8 + strokes * step, Math.Sqrt(Soup.Of(flat).Area / Math.PI), 0.1);
    }

    [Fact]
    public void Strength_and_falloff_scale_a_stroke()
    {
        var terrain = Ground();
        terrain.Grow(new(default, 10, strength: 0.25, falloff: 0.5), 0.2);
        var points = Soup.Of(terrain).Points.Where(p => p.Y > 0 && p.Length < 12).ToArray();
        Assert.All(points.Where(p => p.Length < 4.5), p => Assert.Equal(0.35, p.Y, 1e-3));
        Assert.All(points.Where(p => p.Length is > 7 and < 8), p => Assert.InRange(p.Y, 0.31, 0.34));
        Assert.All(points.Where(p => p.Length > 10.2), p => Assert.Equal(0.3, p.Y, 1e-4));
    }

    [Fact]
    public void Flattening_reaches_its_plane()
    {
        var terrain = Ground();
        terrain.Fill(new Sphere(new(2, 0, 0), 3), 1);
        terrain.Carve(new Sphere(new(-3, 0, 1), 2.5));
        Double3 point = new(0, 1.2, 0), normal = new Double3(0.2, 1, 0).Normalized();
        terrain.Flatten(new(default, 12, falloff: 0.3), point, normal);
        Assert.All(Soup.Of(terrain).Points.Where(p => p.Length < 7), p => Assert.Equal(0, normal.Dot(p - point), 2e-3));
    }

    [Fact]
    public void A_dragged_brush_digs_an_even_groove()
    {
        var terrain = Ground();
        terrain.Grow(new Brush(new(-10, 0, 0.5), 5).Dragged(new(20, 0, 0)), -1);
        Assert.All(Soup.Of(terrain).Points.Where(p => Math.Abs(p.X) < 10 && p.Z == 0.5 && p.Y > -5), p => Assert.Equal(-0.7, p.Y, 1e-3));
    }

    [Fact]
    public void Brushes_leave_blocks_alone_and_ground_does_not_climb_them()
    {
        var terrain = Ground();
        terrain.Fill(new Box(new(-2, -2, -2), new(4, 6, 4)), 2, VoxelShape.Block);
        for (int stroke = 0; stroke < 20; stroke++)
            terrain.Smooth(new(default, 9));
        Assert.Equal(0.3, Soup.Of(terrain).Where(t => t.Material == 1).Points.Max(p => p.Y), 2e-3);

        terrain.Grow(new(default, 9), -1);
        terrain.Flatten(new(default, 9), new(0, -1, 0), new(0, 1, 0));
        Assert.Equal(4 * 6 * 4, terrain.Summarize().VoxelsOf(2));
        Assert.Equal(new Voxel(2, VoxelShape.Block), terrain.GetVoxel(new(1, 3, 1)));
    }

    [Fact]
    public void Brushes_keep_a_bounded_maps_walls_upright()
    {
        var terrain = new Terrain2D(bounds: new(new(0, 0), new(20, 20)));
        terrain.Fill(new Box2(new(-5, -5), new(30, 10.3)), 1);
        terrain.Smooth(new(new(0, 5), 6));
        terrain.Grow(new(new(10, 5), 40, falloff: 0), 2);
        Assert.Equal(20 * 7.3, Soup.Of(terrain).Area, 0.01);
    }

    [Fact]
    public void Crossings_equally_near_a_sample_do_not_make_sculpting_depend_on_the_chunk_size()
    {
        ulong Hash(int chunkSize, Double3 shift)
        {
            var terrain = new Terrain3D(new() { ChunkSize = chunkSize });
            terrain.Fill(new Sphere(new Double3(-4.5, -1.5, 1) + shift, 3.5), 1);
            terrain.Flatten(new(new Double3(-3.5, 0.5, -1) + shift, 5.5), new Double3(3.5, -4, -2.5) + shift, new(-3, -5, -2.5));
            return terrain.ComputeHash();
        }

        for (int shift = 0; shift < 8; shift++)
            Assert.Equal(Hash(32, new(shift, -shift, 2 * shift)), Hash(8, new(shift, -shift, 2 * shift)));
    }

    [Theory, InlineData(1.1, 0), InlineData(2, 0), InlineData(2.4, 20)]
    public void Smoothing_leaves_a_thin_flat_roof_where_it_is(double thickness, double tilt)
    {
        var roof = Box.Centered(new(0, 0.3, 0), new(40, thickness, 40), new(0, 0, tilt));
        var terrain = new Terrain3D();
        terrain.Fill(roof, 1);
        ulong before = terrain.ComputeHash();
        for (int stroke = 0; stroke < 20; stroke++)
            terrain.Smooth(new(default, 8));
        Assert.Equal(before, terrain.ComputeHash());
    }

    [Theory, InlineData("grow"), InlineData("erode"), InlineData("flatten")]
    public void A_held_brush_leaves_no_teeth(string tool)
    {
        var terrain = Ground();
        var brush = new Brush(new(0.3, 0, 0.2), 8);
        for (int stroke = 0; stroke < 100; stroke++)
            _ = tool == "flatten" ? terrain.Flatten(brush, new(0, 3, 0), new(0, 1, 0)) : terrain.Grow(brush, tool == "grow" ? 0.3 : -0.3);

        // The brush is round, so the height may depend on the distance from its centre alone.
        var probe = new Probe3D(terrain);
        double Height(double radius, double angle) =>
            probe.Raycast(new(0.3 + radius * Math.Cos(angle), 20, 0.2 + radius * Math.Sin(angle)), new(0, -1, 0), 40, out var hit) ? hit.Point.Y : double.NaN;
        Assert.InRange(Math.Abs(Height(0, 0)), 2.9, 8);
        for (double radius = 5; radius < 9; radius += 0.5)
        {
            double[] ring = [.. Enumerable.Range(0, 90).Select(step => Height(radius, step * Math.Tau / 90))];
            Assert.InRange(ring.Max() - ring.Min(), 0, 0.35);
        }
    }

    [Fact]
    public void Smoothing_keeps_a_border_between_materials_straight()
    {
        var terrain = Ground();
        terrain.Fill(new Sphere(new(-2, -1, 0), 5), 1);
        terrain.Carve(new Sphere(new(5, 2, 3), 4));
        var half = Box.Centered(new(0, 0, 33.3), new(120, 80, 60), new(0, 25, 0));
        terrain.Paint(half, 2);
        for (int stroke = 0; stroke < 10; stroke++)
            terrain.Smooth(new(default, 12));

        var soup = Soup.Of(terrain);
        var border = soup.Where(t => t.Material == 1).Points.Intersect(soup.Where(t => t.Material == 2).Points).Where(p => p.Length < 12).ToList();
        Assert.True(border.Count > 20);
        Assert.All(border, p => Assert.Equal(0, half.Distance(p), 0.1));
    }

    [Fact]
    public void A_ramp_is_an_even_slope_that_is_level_across()
    {
        var terrain = Ground();
        terrain.Ramp(new Brush(new(-12, -2, 0), 6, falloff: 0.3).Dragged(new(24, 6, 0)));
        var probe = new Probe3D(terrain);
        for (int x = -9; x <= 9; x++)
        {
            Assert.True(probe.Raycast(new(x, 20, x % 2), new(0, -1, 0), 40, out var hit));
            Assert.Equal(1 + x / 4.0, hit.Point.Y, 0.01);
        }

        Assert.Throws<ArgumentOutOfRangeException>(() => terrain.Ramp(new Brush(default, 3).Dragged(new(0, 5, 0))));
    }

    [Fact]
    public void Roughening_raises_and_lowers_within_the_brush()
    {
        var terrain = Ground();
        terrain.Roughen(new(default, 14), height: 1.5, size: 5, seed: 3);
        var points = Soup.Of(terrain).Points.Where(p => p.Length < 18).ToList();
        Assert.InRange(points.Max(p => p.Y), 0.7, 2);
        Assert.InRange(points.Min(p => p.Y), -1.4, -0.1);
        Assert.All(points.Where(p => p.Length > 15), p => Assert.Equal(0.3, p.Y, 1e-4));
    }

    [Fact]
    public void Painting_the_surface_follows_slope_and_height_and_moves_nothing()
    {
        var terrain = new Terrain3D();
        terrain.Fill(new Sphere(default, 16), 1);
        double volume = Soup.Of(terrain).Volume;
        terrain.PaintSurface(new(default, 20), 2, new() { MaxSlope = 60 });
        terrain.PaintSurface(new(default, 20), 3, new() { MaxHeight = -10 });
        var soup = Soup.Of(terrain);
        Assert.Equal(8, soup.Where(t => t.Material == 2).Points.Min(p => p.Y), 0.6);
        Assert.Equal(8, soup.Where(t => t.Material == 1).Points.Max(p => p.Y), 0.6);
        Assert.Equal(-10, soup.Where(t => t.Material == 3).Points.Max(p => p.Y), 0.1);
        Assert.Equal(1, terrain.GetVoxel(new(0, 12, 0)).Material);
        Assert.Equal(1, soup.Volume / volume, 1e-3);
    }

    [Fact]
    public void The_new_brushes_give_the_same_bits_from_bytes_and_scenes_and_can_be_undone()
    {
        var brush = new Brush(new(-4, 0, 1), 6).Dragged(new(9, 3, 0));
        var terrain = Ground();
        ulong before = terrain.ComputeHash();
        var peer = (Terrain3D)terrain.Copy(chunkSize: 8);
        using var history = new TerrainHistory(terrain);
        terrain.Ramp(brush);
        terrain.PaintSurface(brush, 2, new() { MinSlope = 25, MinHeight = 1 });
        terrain.Roughen(brush, 1, 4, 9);
        TerrainEdit[] edits =
            [TerrainEdit.Ramp(brush), TerrainEdit.PaintSurface(brush, 2, new() { MinSlope = 25, MinHeight = 1 }), TerrainEdit.Roughen(brush, 1, 4, 9)];
        foreach (var edit in edits)
            peer.Apply(TerrainEdit.FromBytes(edit.ToBytes()));

        const string Stroke = """ "center": [-4, 0, 1], "radius": 6, "drag": [9, 3, 0] """;
        string scene = $$"""
            { "dimensions": 3, "materials": [{ "name": "a" }, { "name": "b" }], "edits": [
              { "op": "fill", "shape": "box", "center": [0, -9.85, 0], "size": [48, 20.3, 48], "material": "a" }, { "op": "ramp", {{Stroke}} },
              { "op": "paintSurface", "material": "b", "minSlope": 25, "minHeight": 1, {{Stroke}} },
              { "op": "roughen", "height": 1, "size": 4, "seed": 9, {{Stroke}} }] }
            """;
        Assert.Equal(terrain.ComputeHash(), peer.ComputeHash());
        Assert.Equal(terrain.ComputeHash(), Formats.TerrainFile.Read(new MemoryStream(System.Text.Encoding.UTF8.GetBytes(scene)), ".json").ComputeHash());
        history.Undo();
        Assert.Equal(before, terrain.ComputeHash());
    }

    private static Terrain3D Ground()
    {
        var terrain = new Terrain3D();
        terrain.Fill(new Box(new(-24, -20, -24), new(48, 20.3, 48)), 1);
        return terrain;
    }

    private static double Top(Terrain3D terrain) => Soup.Meshes(terrain).Values.Max(mesh => mesh.Origin.Y + mesh.Positions.ToArray().Max(p => p.Y));
}
