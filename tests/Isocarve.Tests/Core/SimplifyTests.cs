using System.Numerics;
using Isocarve.Formats;

namespace Isocarve.Tests;

public class SimplifyTests
{
    [Theory]
    [InlineData(VoxelShape.Round, 1), InlineData(VoxelShape.Block, 1), InlineData(VoxelShape.Round, 0.3), InlineData(VoxelShape.Block, 0.1)]
    public void A_box_over_many_chunks_is_twelve_triangles(VoxelShape shape, double voxelSize)
    {
        var terrain = new Terrain3D(new() { ChunkSize = 8, VoxelSize = voxelSize });
        terrain.Fill(new Box(new Double3(-7.3, 1.2, 0.4) * voxelSize, new Double3(30, 11, 17) * voxelSize), 1, shape);
        var soup = Exported(terrain, new() { Simplify = 0 });
        soup.AssertClosed();
        Assert.Equal(12, soup.Triangles.Count);
        Assert.Equal(30 * 11 * 17, soup.Volume / Math.Pow(voxelSize, 3), 0.1);
    }

    [Theory]
    [InlineData(0, MeshStyle.Sharp), InlineData(0.05, MeshStyle.Sharp), InlineData(0.3, MeshStyle.Sharp), InlineData(2, MeshStyle.Sharp)]
    [InlineData(0.2, MeshStyle.Smooth), InlineData(0, MeshStyle.Midpoint), InlineData(0, MeshStyle.Blocks), InlineData(0.6, MeshStyle.Blocks)]
    public void The_result_is_closed_untangled_and_within_the_tolerance_both_ways(double tolerance, MeshStyle style)
    {
        for (int seed = 0; seed < 5; seed++)
        {
            var terrain = RandomEdits.Build(3, seed, edits: 9, blocks: seed % 2 == 0);
            var full = Soup.Of(terrain, style);
            var options = new MeshOptions { Style = style, Simplify = tolerance };
            foreach (var lean in new[] { Exported(terrain, options), Soup.Of(terrain, options) })
            {
                lean.AssertClosed(mayPinch: true);
                Assert.InRange(lean.PinchedEdges, 0, full.PinchedEdges);
                Assert.InRange(lean.Crossings, 0, full.Crossings);
                Assert.Equal(full.Pieces, lean.Pieces);
                Assert.InRange(lean.Triangles.Count, 4, full.Triangles.Count - 1);
                AssertNear(full, lean, Math.Max(tolerance, 1e-3), seed);
            }
        }
    }

    [Fact]
    public void No_steep_ridge_of_worn_ground_is_cut_off()
    {
        var random = new Random(1);
        var terrain = new Terrain3D();
        terrain.Fill(new Box(default, new(14, 5, 14)), 1);
        for (int i = 0; i < 60; i++)
            terrain.Carve(new Sphere(new(14 * random.NextDouble(), 3 + 4 * random.NextDouble(), 14 * random.NextDouble()), 1 + 2 * random.NextDouble()));

        var lean = Exported(terrain, new() { Simplify = 0.1 });
        foreach (var triangle in Soup.Of(terrain).Triangles.Where(t => t.Centre.Y > 0.01))
        {
            var near = lean.Where(t => (t.Centre - triangle.Centre).Length < 2 + (t.A - t.B).Length + (t.A - t.C).Length);
            for (int corner = 0; corner < 3; corner++)
                Assert.InRange(near.DistanceTo((triangle[corner] + triangle[corner + 1]) / 2), 0, 0.1);
        }
    }

    [Fact]
    public void Corners_stay_and_a_border_between_materials_stays_within_the_tolerance()
    {
        var terrain = new Terrain3D();
        terrain.Fill(new Box(new(-15.2, -4, -15.2), new(30, 4.3, 30)), 1);
        terrain.Paint(new Cylinder(new(0, -1, 0), new(0, 2, 0), 9), 2);
        var lean = Exported(terrain, new() { Simplify = 0.2 });
        var border = lean.Where(t => t.Material == 2).Unmatched.ToList();
        Assert.InRange(border.Count, 14, 40);
        Assert.All(border, edge => Assert.InRange(((edge.From + edge.To) / 2 - new Double3(0, 0.3, 0)).Length, 8.78, 9.01));
        Assert.Equal(8, lean.Points.Count(point => point.Length > 20));
    }

    [Theory, InlineData(2), InlineData(3)]
    public void A_simplified_chunk_meets_neighbours_that_were_meshed_any_other_way(int dimensions)
    {
        for (int seed = 0; seed < 12; seed++)
        {
            var terrain = RandomEdits.Build(dimensions, seed, edits: 14);
            var options = new MeshOptions { Depth = 3, BackCap = true };
            var random = new Random(seed);
            var meshes = terrain.GetChunks().SelectMany(key =>
                Soup.Meshes(terrain, options with { Simplify = random.Next(3) switch { 0 => null, 1 => 0, _ => 0.4 } }, [key]).Values);
            new Soup(meshes.SelectMany(mesh => Soup.Of(mesh).Triangles)).AssertClosed(mayPinch: true);
        }
    }

    [Fact]
    public void A_flat_outline_is_simplified_without_overlapping_itself()
    {
        var terrain = new Terrain2D();
        terrain.Fill(new Circle(default, 30), 1);
        terrain.Carve(new Circle(default, 20));
        terrain.Fill(new Circle(default, 18.7), 2);
        var lean = Exported(terrain, new() { Simplify = 2 });
        Assert.InRange(lean.Triangles.Count, 10, 120);
        Assert.Equal(0, lean.FacingDown);
        Assert.DoesNotContain(lean.Where(t => t.Material == 2).Points, point => lean.Where(t => t.Material == 1).Triangles.Any(t => t.Covers(point)));
    }

    [Fact]
    public void Colliders_and_far_levels_are_simplified_and_stay_closed()
    {
        var terrain = new Terrain3D(new() { ChunkSize = 16 });
        terrain.Fill(new Sphere(new(0.2, 0.1, 0.3), 60), 1);
        (Soup Meshes, Soup Colliders) Drawn(double? simplify)
        {
            List<Triangle> meshes = [], colliders = [];
            var detail = new DetailOptions { DetailDistance = 16, ViewDistance = 1000 };
            using (var scheduler = MeshScheduler.WithLevels(terrain, detail, new() { Simplify = simplify }, threads: 0))
            {
                scheduler.Viewer = new(0, 60, 0);
                scheduler.Finish(update => meshes.AddRange(Soup.Of(update.Mesh).Triangles));
            }

            var (mesher, collider) = (new Mesher(new() { Simplify = simplify }), new CollisionMesh());
            foreach (var key in terrain.GetChunks())
            {
                mesher.Build(terrain, key, collider);
                Double3 At(int vertex) => collider.Origin + collider.Positions[vertex];
                colliders.AddRange(collider.Indices.ToArray().Chunk(3).Select(at => new Triangle(At(at[0]), At(at[1]), At(at[2]))));
            }

            return (new(meshes), new(colliders));
        }

        var (full, lean) = (Drawn(null), Drawn(0.1));
        lean.Meshes.AssertClosed();
        lean.Colliders.AssertClosed();
        Assert.InRange(lean.Meshes.Triangles.Count, 1, full.Meshes.Triangles.Count / 2);
        Assert.InRange(lean.Colliders.Triangles.Count, 1, full.Colliders.Triangles.Count / 2);
    }

    [Fact]
    public void Once_warm_it_allocates_nothing()
    {
        var terrain = RandomEdits.Build(3, 1, edits: 12, chunkSize: 32);
        var options = new MeshOptions { Simplify = 0.1, AmbientOcclusion = true, Tangents = true, MaterialWeights = true };
        var (mesher, mesh, keys) = (new Mesher(options), new TerrainMesh(), terrain.GetChunks());
        long allocated = 0;
        for (int round = 0; round < 8; round++)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            foreach (var key in keys)
                mesher.Build(terrain, key, mesh);
            allocated = GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.Equal(0, allocated);
    }

    [Fact]
    public void Any_indices_give_a_result_and_bad_arguments_are_named()
    {
        var random = new Random(1);
        var simplifier = new MeshSimplifier();
        Vector3[] normals = [.. Enumerable.Repeat(Vector3.UnitZ, 9)];
        for (int round = 0; round < 3000; round++)
        {
            Double3[] points = [.. Enumerable.Range(0, 9).Select(_ => new Double3(random.Next(4), random.Next(4), random.Next(round % 2 + 1)))];
            int faces = random.Next(12);
            int[] indices = [.. Enumerable.Range(0, 3 * faces).Select(_ => random.Next(9))];
            Assert.InRange(simplifier.Simplify(points, normals, indices, new int[faces], round % 3), 0, faces);
        }

        var error = Assert.Throws<ArgumentOutOfRangeException>(() => simplifier.Simplify(new Double3[9], normals, [0, 1, 9], new int[1], 0));
        Assert.Contains("An index", error.Message);
        Assert.Throws<ArgumentOutOfRangeException>(() => new MeshOptions { Simplify = -1 });
    }

    internal static Soup Exported(Terrain terrain, MeshOptions options)
    {
        var mesh = WeldedMesh.Of(terrain, new() { Mesh = options });
        return new(mesh.Faces.SelectMany(pair =>
            pair.Value.Select(face => new Triangle(mesh.PointOf(face.A), mesh.PointOf(face.B), mesh.PointOf(face.C), pair.Key))));
    }

    private static void AssertNear(Soup full, Soup lean, double tolerance, int seed)
    {
        var random = new Random(seed);
        foreach (var (from, to) in new[] { (full, lean), (lean, full) })
        {
            for (int i = 0; i < 60; i++)
            {
                // The furthest points are on edges.
                var triangle = from.Triangles[random.Next(from.Triangles.Count)];
                int corner = random.Next(3);
                var point = Double3.Lerp(triangle[corner], triangle[corner + 1], i % 3 == 0 ? 0 : random.NextDouble());
                Assert.InRange(to.DistanceTo(point), 0, tolerance);
            }
        }
    }
}
