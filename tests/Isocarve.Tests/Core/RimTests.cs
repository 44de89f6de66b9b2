namespace Isocarve.Tests;

public class RimTests
{
    private static MeshOptions Rimmed(RimStyle style, double size, double depth = 6) => new() { Depth = depth, BackCap = true, Rim = style, RimSize = size };

    [Theory, InlineData(1), InlineData(0.3)]
    public void A_bevelled_box_has_mitred_corners_and_the_volume_of_two_frustums_and_a_slab(double voxelSize)
    {
        var terrain = new Terrain2D(new() { VoxelSize = voxelSize, ChunkSize = 16 });
        terrain.Fill(Box2.Centered(new(0.3, 0.2), new(20, 12), 25), 1);
        var soup = SimplifyTests.Exported(terrain, Rimmed(RimStyle.Bevel, 2));
        soup.AssertClosed();
        const double Frustum = 2.0 / 6 * (20 * 12 + 4 * 18 * 10 + 16 * 8);
        Assert.Equal(2 * Frustum + 2 * 20 * 12, soup.Volume, 0.3);
        Assert.Equal(16 * 8, Soup.Of(terrain, Rimmed(RimStyle.Bevel, 2)).Where(t => t.Part == MeshPart.Surface).Area, 0.3);
        Assert.InRange(SimplifyTests.Exported(terrain, Rimmed(RimStyle.Bevel, 2) with { Simplify = 0.05 }).Triangles.Count, 28, 80);
    }

    [Fact]
    public void A_round_rim_lies_on_a_torus_and_has_its_normals()
    {
        var terrain = new Terrain2D();
        terrain.Fill(new Circle(default, 20), 1);
        int seen = 0;
        foreach (var mesh in Soup.Meshes(terrain, Rimmed(RimStyle.Round, 2)).Values)
        {
            var rim = mesh.Ranges.ToArray().Single(range => range.Part == MeshPart.Rim);
            foreach (int vertex in mesh.Indices.Slice(rim.Start, rim.Count))
            {
                var point = mesh.Origin + mesh.Positions[vertex];
                var fromAxis = point - (point.XY.Normalized() * 18).WithZ(point.Z > -3 ? -2 : -4);
                Assert.Equal(2, fromAxis.Length, 0.03);
                Assert.InRange(fromAxis.Normalized().Dot(mesh.Normals[vertex]), 0.995, 1.001);
                seen++;
            }
        }

        Assert.InRange(seen, 1000, 100_000);
    }

    [Theory]
    [InlineData(RimStyle.Bevel, 0.3), InlineData(RimStyle.Bevel, 2), InlineData(RimStyle.Round, 1), InlineData(RimStyle.Round, 2.5)]
    [InlineData(RimStyle.Round, 100)]
    public void Any_outline_gives_a_closed_solid_that_does_not_cross_itself(RimStyle style, double size)
    {
        for (int seed = 0; seed < 10; seed++)
        {
            var terrain = RandomEdits.Build(2, seed, edits: 12, blocks: seed % 2 == 0);
            var soup = Soup.Of(terrain, Rimmed(style, size));
            var square = Soup.Of(terrain, Rimmed(RimStyle.None, size));
            soup.AssertClosed(mayPinch: square.PinchedEdges > 0);
            Assert.True(soup.Crossings == 0, $"seed {seed}");
            Assert.InRange(soup.Volume, 0, square.Volume);
            Assert.Equal(soup.Volume, Soup.Of(terrain.Copy(32), Rimmed(style, size)).Volume, 1e-3 * soup.Volume);
        }
    }

    [Fact]
    public void A_field_has_rims_too_and_a_rim_wider_than_a_chunk_is_refused()
    {
        float[] disc = [.. Enumerable.Range(0, 50 * 50).Select(i => (float)new Double2(i % 50 - 25.2, i / 50 - 25.1).Length - 20)];
        var mesh = new TerrainMesh();
        new Mesher(Rimmed(RimStyle.Bevel, 2)).Build(ScalarField.Distances(disc, new Int2(50, 50)), mesh);
        Soup.Of(mesh).AssertClosed();
        Assert.Equal(7054, Soup.Of(mesh).Volume, 15.0);

        var terrain = RandomEdits.Build(2, 0, edits: 12);
        Assert.Contains("limit of 6", Assert.Throws<ArgumentOutOfRangeException>(() => Soup.Of(terrain, Rimmed(RimStyle.Round, 7, depth: 20))).Message);
    }

    [Theory, InlineData(2), InlineData(3)]
    public void An_edit_dirties_every_chunk_whose_rim_or_occlusion_it_changes(int dimensions)
    {
        var options = Rimmed(RimStyle.Round, 2.9) with { AmbientOcclusion = true };
        static string Whole(TerrainMesh mesh) => Soup.Fingerprint(mesh) + string.Join(' ', mesh.Occlusion.ToArray());
        var terrain = RandomEdits.NewTerrain(dimensions);
        var edits = new RandomEdits(3, extent: 10);
        var shown = new Dictionary<ChunkKey, string>();
        for (int step = 0; step < 25; step++)
        {
            edits.Apply(terrain);
            var dirty = terrain.TakeDirtyChunks().ToList();
            dirty.ForEach(key => shown.Remove(key));
            foreach (var (key, mesh) in Soup.Meshes(terrain, options, dirty))
                shown[key] = Whole(mesh);
            Assert.Equal(Soup.Meshes(terrain, options).ToDictionary(pair => pair.Key, pair => Whole(pair.Value)), shown);
        }
    }
}
