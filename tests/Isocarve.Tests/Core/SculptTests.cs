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

    private static Terrain3D Ground()
    {
        var terrain = new Terrain3D();
        terrain.Fill(new Box(new(-24, -20, -24), new(48, 20.3, 48)), 1);
        return terrain;
    }

    private static double Top(Terrain3D terrain) => Soup.Meshes(terrain).Values.Max(mesh => mesh.Origin.Y + mesh.Positions.ToArray().Max(p => p.Y));
}
