using Jitter2;
using Jitter2.Collision.Shapes;
using Jitter2.Dynamics;
using Jitter2.LinearMath;

namespace Isocarve.Tests;

public class RigidPieceTests
{
    [Fact]
    public void Mass_properties_match_closed_forms()
    {
        var ball = PieceOf(new Sphere(new(900.3, 2, 1), 9));
        Assert.Equal(1, ball.Inertia.YY / (0.4 * 81 * 4 / 3 * Math.PI * 729), 0.02);

        // Turning a box by 30° about Z mixes its moments about X and Y.
        var box = PieceOf(Box.Centered(new(0.2, 0.1, 0.3), new(12, 4, 6), new(0, 0, 30)));
        var (alongX, alongY) = (288 * (16 + 36) / 12.0, 288 * (144 + 36) / 12.0);
        Assert.Equal(1, box.Inertia.XX / (0.75 * alongX + 0.25 * alongY), 0.01);
        Assert.Equal(1, box.Inertia.XY / (Math.Sqrt(3) / 4 * (alongX - alongY)), 0.01);
        Assert.Equal(1, box.Inertia.ZZ / (288 * (144 + 16) / 12.0), 0.01);
        Assert.Equal(0, box.Inertia.XZ, 5.0);

        var flat = new Terrain2D(new() { VoxelSize = 0.5 });
        flat.Fill(new Circle(new(3, 4), 10), 1);
        Assert.Equal(1, new PieceFinder(flat).FindAllLoose()[0].Inertia.ZZ / (Math.PI * 1e4 / 2), 0.005);
    }

    [Fact]
    public void A_crumb_between_two_digs_has_a_positive_volume()
    {
        var terrain = new Terrain3D();
        terrain.Fill(new Sphere(new(4.8, 4.5, 5.7), 1.4), 1);
        terrain.Carve(new Sphere(new(5.6, 4.4, 5.7), 1.6));
        terrain.Carve(new Sphere(new(3.4, 4.5, 5.1), 1.4));
        Assert.True(new PieceFinder(terrain).FindAllLoose().Min(piece => piece.Volume) > 0);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void Every_piece_has_mass_is_cut_into_convex_parts_and_lies_clear_of_the_ground_it_left(int dimensions)
    {
        for (int seed = 0; seed < (dimensions == 2 ? 60 : 14); seed++)
        {
            var terrain = RandomEdits.Build(dimensions, seed, 16, blocks: false);
            if (new PieceFinder(terrain).FindAllLoose().MinBy(found => found.Voxels) is not { } piece)
                continue;

            terrain.Remove(piece);
            var ground = new SurfaceQueries(terrain, null);
            Assert.True(piece.Volume > 0 && piece.Inertia.ZZ > 0);
            Assert.All(Soup.Of(piece.Terrain).Points, point => Assert.False(ground.FindNearest(point, 2, out var hit) && hit.Distance < -0.02, $"{seed}"));
            foreach (var part in piece.GetConvexParts())
            {
                Assert.InRange(part.Points.Count, dimensions + 1, dimensions == 2 ? 8 : 32);
                var faces = FacesOf(part);
                Assert.All(faces.Triangles, face => Assert.True(part.Points.Max(point => (point - face.A).Dot(face.Cross.Normalized())) < 1e-4));
                Assert.True(dimensions == 2 ? faces.FacingDown == 0 : faces.OpenEdges == 0);
            }
        }
    }

    [Fact]
    public void An_arch_dropped_in_Jitter_comes_to_rest_over_a_ridge_that_its_hull_would_hit()
    {
        var arch = PieceOf(new Box(new(-8, 9, -4), new(16, 8, 8)).Subtract(new Box(new(-5, 8, -5), new(10, 6, 10))));
        var parts = arch.GetConvexParts();
        Assert.InRange(parts.Count, 3, 6);
        Assert.Equal(1, parts.Sum(part => FacesOf(part).Volume) / arch.Volume, 0.05);

        using var world = new World();
        foreach (var (height, width) in new[] { (0.01f, 60f), (8f, 4f) })
        {
            var fixture = world.CreateRigidBody();
            fixture.AddShape(new BoxShape(width, height, 60));
            fixture.MotionType = MotionType.Static;
        }

        static JVector Vector(Double3 point) => new((float)point.X, (float)point.Y, (float)point.Z);
        var (body, inertia) = (world.CreateRigidBody(), arch.Inertia);
        foreach (var part in parts)
            body.AddShape(new PointCloudShape([.. part.Points.Select(point => Vector(point - arch.CenterOfMass))]), MassInertiaUpdateMode.Preserve);
        body.SetMassInertia(new JSymmetricMatrix { M11 = (float)inertia.XX, M22 = (float)inertia.YY, M33 = (float)inertia.ZZ }, (float)arch.Volume);
        body.Position = Vector(arch.CenterOfMass);
        for (int step = 0; step < 480; step++)
            world.Step(1 / 120f, multiThread: false);
        Assert.Equal(arch.CenterOfMass.Y - 9, body.Position.Y, 0.1);
    }

    [Fact]
    public void Removing_a_piece_leaves_what_was_filled_there_since()
    {
        var terrain = new Terrain3D();
        terrain.Fill(new Box(default, new(6, 6, 6)), 1);
        var piece = new PieceFinder(terrain).FindAllLoose()[0];
        terrain.Fill(new Box(default, new(2, 2, 2)), 2);
        Assert.Equal(208, terrain.Remove(piece).Removed(1));
        terrain.Fill(new Box(new(3, 3, 3), new(2, 2, 2)), 1);
        terrain.Remove(piece);
        Assert.Equal((8, 8), (terrain.Summarize().VoxelsOf(1), terrain.Summarize().VoxelsOf(2)));
    }

    [Fact]
    public void A_large_2D_island_is_loose_and_a_search_in_streamed_ground_stays_near()
    {
        var flat = new Terrain2D();
        Assert.Single(new PieceFinder(flat).FindLoose(flat.Fill(new Circle(default, 300), 1)));

        var terrain = new Terrain3D();
        using var streamer = new TerrainStreamer(terrain, new Landscape(), new MemoryChunkStore(), new() { Threads = 0 });
        Assert.Empty(new PieceFinder(terrain).FindLoose(terrain.Carve(new Sphere(new(16, new Landscape().HeightAt(16, 16), 16), 4))));
        Assert.All(terrain.Grid.Chunks.Keys, key => Assert.True(Math.Abs(key.X) <= 1 && Math.Abs(key.Z) <= 1, $"{key}"));
    }

    private static Soup FacesOf(ConvexPart part) =>
        new(part.Indices.Chunk(3).Select(at => new Triangle(part.Points[at[0]], part.Points[at[1]], part.Points[at[2]])));

    private static Piece PieceOf(IShape3D shape)
    {
        var terrain = new Terrain3D();
        terrain.Fill(shape, 1);
        return Assert.Single(new PieceFinder(terrain).FindAllLoose());
    }
}
