using System.Numerics;

namespace Isocarve.Tests;

public class LooksTests
{
    [Fact]
    public void Nothing_is_filled_that_was_not_asked_for()
    {
        foreach (var mesh in Soup.Meshes(RandomEdits.Build(3, 1, edits: 8)).Values)
            Assert.Equal(0, mesh.Occlusion.Length + mesh.Tangents.Length + mesh.Blends.Length + mesh.TextureCoordinates.Length);
    }

    [Theory, InlineData(VoxelShape.Round), InlineData(VoxelShape.Block)]
    public void Occlusion_is_nothing_in_the_open_and_half_at_the_foot_of_a_wall(VoxelShape shape)
    {
        var terrain = new Terrain3D(new() { ChunkSize = 8 });
        terrain.Fill(new Box(new(-20, -5, -20), new(40, 5, 40)), 1, shape);
        terrain.Fill(new Box(new(0, -1, -20), new(5, 11, 40)), 1, shape);
        foreach (double? simplify in new double?[] { null, 0 })
        {
            var floor = Vertices(terrain, new() { AmbientOcclusion = true, Simplify = simplify }, (mesh, i) => mesh.Occlusion[i])
                .Where(vertex => vertex.Normal.Y > 0.99 && vertex.Point is { Y: < 1, X: < 0.01, Z: > -15 and < 15 }).ToList();
            Assert.All(floor.Where(vertex => vertex.Point.X <= -3), vertex => Assert.Equal(0, vertex.Value, 1e-4));
            Assert.All(floor.Where(vertex => vertex.Point.X > -0.01), vertex => Assert.Equal(0.5, vertex.Value, 0.03));
            Assert.Contains(floor, vertex => vertex.Point.X is < -1.9 and > -3.1);
            Assert.Contains(floor, vertex => vertex.Point.X > -0.01);
        }
    }

    [Fact]
    public void Occlusion_is_the_same_for_every_chunk_size_and_on_both_sides_of_a_border()
    {
        var terrain = RandomEdits.Build(3, 4, edits: 20);
        var both = new[] { terrain, terrain.Copy(32) }.SelectMany(each => Vertices(each, new() { AmbientOcclusion = true }, (mesh, i) => mesh.Occlusion[i]));
        Assert.All(both.GroupBy(vertex => (vertex.Point, vertex.Normal)), same => Assert.Single(same.Select(vertex => vertex.Value).Distinct()));
        Assert.Contains(both, vertex => vertex.Value > 0.3);
    }

    [Theory, InlineData(MeshSpace.RightHanded), InlineData(MeshSpace.LeftHanded)]
    public void Tangents_point_where_U_grows_and_their_sign_where_V_does(MeshSpace space)
    {
        var terrain = new Terrain3D();
        terrain.Fill(Box.Centered(default, new(12, 9, 14), new(20, 30, 40)), 1);
        terrain.Fill(new Box(new(20, 0, 0), new(2, 2, 2)), 2, VoxelShape.Block);
        foreach (var mesh in Soup.Meshes(terrain, new() { Tangents = true, TextureSize = 4, Space = space, ShortIndices = true }).Values)
        {
            foreach (int[] at in mesh.Indices.ToArray().Chunk(3))
            {
                Double3 first = mesh.Positions[at[1]] - mesh.Positions[at[0]], second = mesh.Positions[at[2]] - mesh.Positions[at[0]];
                Double2 firstStep = mesh.TextureCoordinates[at[1]] - mesh.TextureCoordinates[at[0]];
                Double2 secondStep = mesh.TextureCoordinates[at[2]] - mesh.TextureCoordinates[at[0]];
                if (first.Cross(second).Length < 0.1)
                    continue;

                var alongU = (first * secondStep.Y - second * firstStep.Y) / firstStep.Cross(secondStep);
                var alongV = (second * firstStep.X - first * secondStep.X) / firstStep.Cross(secondStep);
                var tangent = mesh.Tangents[at[0]];
                Double3 direction = new(tangent.X, tangent.Y, tangent.Z), normal = mesh.Normals[at[0]];
                Assert.Equal(1, direction.Dot(alongU.Normalized()), 1e-3);
                Assert.Equal(0, direction.Dot(normal), 1e-5);
                Assert.True(normal.Cross(direction).Dot(alongV) * tangent.W > 0);
            }
        }
    }

    [Fact]
    public void Each_face_of_a_block_shows_the_whole_of_its_tile_upright()
    {
        var terrain = new Terrain3D(new() { ChunkSize = 8, VoxelSize = 0.3 });
        terrain.Fill(new Box(new(-1.5, -0.6, -1.5), new(3, 0.9, 3)), 2, VoxelShape.Block);
        var atlas = new BlockAtlas(4, 2).With(2, top: 1, side: 6, bottom: 3);
        var options = new MeshOptions { Atlas = atlas, MergeBlockFaces = true, Simplify = 0 };
        foreach (var mesh in Soup.Meshes(terrain, options).Values)
        {
            foreach (int[] at in mesh.Indices.ToArray().Chunk(3))
            {
                Double2[] inTiles = [.. at.Select(i => new Double2(4 * mesh.TextureCoordinates[i].X, 2 - 2 * mesh.TextureCoordinates[i].Y))];
                float up = mesh.Normals[at[0]].Y;
                Assert.All(inTiles, place => Assert.Equal(up > 0 ? 1 : up < 0 ? 3 : 6, (int)place.X + 4 * (int)place.Y));
                Assert.Equal(-1, (inTiles[1] - inTiles[0]).Cross(inTiles[2] - inTiles[0]), 0.01);
                if (up == 0)
                    Assert.Equal((mesh.Positions[at[1]].Y - mesh.Positions[at[0]].Y) / 0.3, inTiles[0].Y - inTiles[1].Y, 0.01);
            }
        }

        Assert.Throws<ArgumentOutOfRangeException>(() => atlas.With(1, 8, 0, 0));
    }

    [Fact]
    public void A_triangle_has_one_list_of_materials_and_each_corner_all_its_weight_on_its_own()
    {
        var terrain = RandomEdits.Build(3, 2, edits: 25);
        int mixed = 0;
        foreach (var mesh in Soup.Meshes(terrain, new() { MaterialWeights = true, Simplify = 0.1 }).Values)
        {
            foreach (int[] at in mesh.Indices.ToArray().Chunk(3))
            {
                Assert.Single(at.Select(i => mesh.Blends[i].Materials).Distinct());
                Assert.All(at, i => Assert.Equal(mesh.Materials[i], Vector3.Dot(mesh.Blends[i].Materials, mesh.Blends[i].Weights)));
                mixed += mesh.Materials[at[0]] != mesh.Materials[at[1]] ? 1 : 0;
            }
        }

        Assert.NotEqual(0, mixed);
    }

    private static List<(Double3 Point, Vector3 Normal, float Value)> Vertices(Terrain terrain, MeshOptions options, Func<TerrainMesh, int, float> value) =>
        [.. Soup.Meshes(terrain, options).Values.SelectMany(mesh =>
            mesh.Indices.ToArray().Distinct().Select(i => (mesh.Origin + mesh.Positions[i], mesh.Normals[i], value(mesh, i))))];
}
