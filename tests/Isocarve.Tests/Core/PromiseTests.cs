using System.Numerics;

namespace Isocarve.Tests;

/// <summary>The promises of docs/geometry.md, over seeded sequences of every kind of edit.</summary>
public class PromiseTests
{
    private const int Seeds = 8, Edits = 40;

    public static MatrixTheoryData<int, MeshStyle> Cases => new([2, 3], Enum.GetValues<MeshStyle>());

    [Theory, MemberData(nameof(Cases))]
    public void Meshes_are_closed_and_untangled_and_have_no_flat_triangle(int dimensions, MeshStyle style)
    {
        for (int seed = 0; seed < Seeds * (dimensions == 2 ? 5 : 2); seed++)
        {
            bool blocks = seed % 2 == 0;
            var soup = Soup.Of(RandomEdits.Build(dimensions, seed, Edits, blocks: blocks), Solid(style));
            soup.AssertClosed(mayPinch: blocks || style == MeshStyle.Blocks);
            Assert.True(soup.Volume > 0);
            if (dimensions == 2)
                Assert.Equal(0, soup.Where(t => t.Part == MeshPart.Surface).FacingDown);
            else
                Assert.Equal(0, soup.Crossings);
        }
    }

    [Theory, MemberData(nameof(Cases))]
    public void Chunk_size_changes_neither_the_hash_nor_the_shape(int dimensions, MeshStyle style)
    {
        for (int seed = 0; seed < Seeds / 2; seed++)
        {
            var small = RandomEdits.Build(dimensions, seed, Edits, 8);
            var expected = Soup.Of(small, Solid(style));
            foreach (int size in new[] { 16, 32 })
            {
                var large = RandomEdits.Build(dimensions, seed, Edits, size);
                var actual = Soup.Of(large, Solid(style));
                Assert.Equal(small.ComputeHash(), large.ComputeHash());
                Assert.Equal(expected.Volume, actual.Volume, 1e-6);

                // Only the merged interior of a 2D surface is cut up differently.
                bool Compared(Triangle t) => dimensions == 3 || t.Part == MeshPart.Wall;
                Assert.True(expected.Triangles.Where(Compared).ToHashSet().SetEquals(actual.Triangles.Where(Compared)));
            }
        }
    }

    [Theory, MemberData(nameof(Cases))]
    public void Vertices_have_the_same_normals_wherever_chunk_borders_fall(int dimensions, MeshStyle style)
    {
        HashSet<(Double3, Vector3)> Vertices(int seed, int size) =>
        [
            .. Soup.Meshes(RandomEdits.Build(dimensions, seed, Edits, size), Solid(style)).Values
                .SelectMany(mesh => mesh.Indices.ToArray().Select(i => (mesh.Origin + mesh.Positions[i], mesh.Normals[i])))
                .Where(vertex => dimensions == 3 || vertex.Item2.Z == 0),
        ];

        for (int seed = 0; seed < 3; seed++)
        {
            var vertices = Vertices(seed, 8);
            Assert.True(vertices.SetEquals(Vertices(seed, 32)));
            Assert.All(vertices, vertex => Assert.Equal(1, vertex.Item2.Length(), 1e-5));
        }
    }

    [Theory, MemberData(nameof(Cases))]
    public void Remeshing_the_reported_chunks_gives_a_full_rebuild(int dimensions, MeshStyle style)
    {
        for (int seed = 0; seed < (dimensions == 2 ? Seeds : 3); seed++)
        {
            var terrain = RandomEdits.NewTerrain(dimensions);
            var edits = new RandomEdits(seed);
            var kept = new Dictionary<ChunkKey, string>();
            for (int i = 0; i < Edits; i++)
            {
                ChunkKey[] reported = [.. edits.Apply(terrain).Chunks];
                Assert.Equal(reported, terrain.TakeDirtyChunks().ToArray());
                Assert.Distinct(reported);
                Array.ForEach(reported, key => kept.Remove(key));
                foreach (var (key, mesh) in Soup.Meshes(terrain, Solid(style), reported))
                    kept[key] = Soup.Fingerprint(mesh);
                Assert.Equal(Soup.Meshes(terrain, Solid(style)).ToDictionary(pair => pair.Key, pair => Soup.Fingerprint(pair.Value)), kept);
            }
        }
    }

    [Theory, MemberData(nameof(Cases))]
    public void Painting_leaves_the_shape_as_it_was(int dimensions, MeshStyle style)
    {
        for (int seed = 0; seed < Seeds; seed++)
        {
            var terrain = RandomEdits.Build(dimensions, seed, Edits);
            var before = Soup.Of(terrain, Solid(style));
            var edits = new RandomEdits(seed + 100);
            for (int i = 0; i < 10; i++)
                edits.Paint(terrain);

            // Junctions are rounded to 1/32768 of a voxel.
            var after = Soup.Of(terrain, Solid(style));
            Assert.Equal(before.Volume, after.Volume, 0.005);
            Assert.Equal(before.Area, after.Area, 0.01);
        }
    }

    [Theory, InlineData(2), InlineData(3)]
    public void Filling_never_shrinks_and_carving_never_grows_along_an_edge(int dimensions)
    {
        for (int seed = 0; seed < Seeds; seed++)
        {
            var terrain = RandomEdits.Build(dimensions, seed, Edits, blocks: false);
            var edits = new RandomEdits(seed + 200, 6);
            for (int i = 0; i < 6; i++)
            {
                var before = SolidLengths(terrain);
                _ = (terrain, i % 2 == 0) switch
                {
                    (Terrain2D flat, true) => flat.Fill(edits.Shape2D(), edits.Material()),
                    (Terrain2D flat, false) => flat.Carve(edits.Shape2D()),
                    (_, true) => ((Terrain3D)terrain).Fill(edits.Shape3D(), edits.Material()),
                    _ => ((Terrain3D)terrain).Carve(edits.Shape3D()),
                };
                Assert.DoesNotContain(SolidLengths(terrain).Zip(before), pair => i % 2 == 0 ? pair.First < pair.Second : pair.First > pair.Second);
            }
        }
    }

    [Theory, InlineData(2), InlineData(3)]
    public void Threads_mesh_one_terrain_to_the_same_bits(int dimensions)
    {
        var terrain = RandomEdits.Build(dimensions, 1, Edits);
        var expected = Soup.Meshes(terrain);
        Parallel.ForEach(expected, new() { MaxDegreeOfParallelism = 4 }, pair =>
            Assert.Equal(Soup.Fingerprint(pair.Value), Soup.Fingerprint(Soup.Meshes(terrain, keys: [pair.Key])[pair.Key])));
    }

    [Theory, InlineData(MeshStyle.Sharp), InlineData(MeshStyle.Smooth), InlineData(MeshStyle.Midpoint), InlineData(MeshStyle.Blocks)]
    public void Shapes_far_from_the_origin_give_the_same_chunk_meshes(MeshStyle style)
    {
        string[] Meshes(Double3 at)
        {
            var terrain = new Terrain3D();
            terrain.Fill(new Sphere(at + new Double3(0.25, 0.375, -0.125), 11.3), 1);
            terrain.Carve(Box.Centered(at + new Double3(7, 7, 1), new(9, 9, 9), new(10, 20, 30)));
            var flat = new Terrain2D();
            flat.Fill(new Circle(at.XY + new Double2(0.25, 0.375), 11.3), 1);
            var meshes = Soup.Meshes(terrain, Solid(style)).Values.Concat(Soup.Meshes(flat, Solid(style)).Values);
            return [.. meshes.Select(Soup.Fingerprint)];
        }

        Assert.Equal(Meshes(default), Meshes(new(-6455808, 2400, 1920960)));
    }

    [Theory, InlineData(31), InlineData(31.5), InlineData(32), InlineData(-0.5)]
    public void A_dig_at_a_chunk_border_reports_exactly_the_meshes_that_change(double x)
    {
        Terrain3D solid = new();
        Terrain2D flat = new();
        solid.Fill(new Box(new(-40, -9, -9), new(110, 19.3, 40)), 1);
        flat.Fill(new Box2(new(-40, -9), new(110, 19.3)), 1);
        foreach (var terrain in new Terrain[] { solid, flat })
        {
            var before = Soup.Meshes(terrain);
            var report = terrain == solid ? solid.Carve(new Sphere(new(x, 10, 12), 2.2)) : flat.Carve(new Circle(new(x, 10), 2.2));
            var changed = Soup.Meshes(terrain).Where(pair => Soup.Fingerprint(pair.Value) != Soup.Fingerprint(before[pair.Key]));
            Assert.Equal(changed.Select(pair => pair.Key).ToHashSet(), [.. report.Chunks]);
        }
    }

    private static MeshOptions Solid(MeshStyle style) => new() { Style = style, Depth = 2, BackCap = true };

    private static List<double> SolidLengths(Terrain terrain)
    {
        var lengths = new List<double>();
        for (int i = 0; i < (terrain.Dimensions == 2 ? 24 * 24 : 24 * 24 * 24); i++)
        {
            for (int axis = 0; axis < terrain.Dimensions; axis++)
            {
                var edge = terrain.Grid.EdgeAt(new(i % 24 - 12, i / 24 % 24 - 12, terrain.Dimensions == 2 ? 0 : i / 576 - 12), axis);
                lengths.Add(!edge.IsSurface ? edge.Start.IsSolid ? 1 : 0 : edge.Start.IsSolid ? edge.Crossing.Position : 1 - edge.Crossing.Position);
            }
        }

        return lengths;
    }
}
