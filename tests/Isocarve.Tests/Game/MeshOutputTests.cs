using System.Numerics;

namespace Isocarve.Tests;

public class MeshOutputTests
{
    [Fact]
    public void Short_indices_split_a_checkerboard_of_blocks_and_never_wrap()
    {
        var terrain = new Terrain3D();
        terrain.SetVoxels(default, new(32, 32, 32),
            [.. Enumerable.Range(0, 32768).Select(i => (byte)((i + i / 32 + i / 1024) % 2 * (1 + i / 20000)))], VoxelShape.Block);
        var options = new MeshOptions { TextureSize = 4 };
        var (whole, split) = (Soup.Meshes(terrain, options)[default], Soup.Meshes(terrain, options with { ShortIndices = true })[default]);
        Assert.True(whole.Positions.Length > 300_000 && whole.ShortIndices.IsEmpty);
        Assert.Equal(Soup.Of(whole).Triangles, Soup.Of(split).Triangles);
        foreach (var range in split.Ranges)
        {
            Assert.All(Enumerable.Range(range.Start, range.Count), i => Assert.True(range.BaseVertex + split.ShortIndices[i] == split.Indices[i]
                && split.ShortIndices[i] < ushort.MaxValue && split.TextureCoordinates[split.Indices[i]] == whole.TextureCoordinates[whole.Indices[i]]));
        }
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void Other_spaces_mirror_or_rewind_the_same_mesh(int dimensions)
    {
        var terrain = RandomEdits.Build(dimensions, 2, 10);
        Soup In(MeshSpace space) => Soup.Of(terrain, new MeshOptions { Depth = 2, BackCap = true, Space = space });
        static Double3 Mirror(Double3 point) => point with { Z = 0 - point.Z };
        var plain = In(MeshSpace.RightHanded).Triangles;
        Assert.Equal(plain.Select(t => t with { B = t.C, C = t.B }), In(MeshSpace.Clockwise).Triangles);
        Assert.Equal(plain.Select(t => t with { A = Mirror(t.A), B = Mirror(t.C), C = Mirror(t.B) }), In(MeshSpace.LeftHanded).Triangles);

        var (right, left) = (Soup.Meshes(terrain).First().Value, Soup.Meshes(terrain, new() { Space = MeshSpace.LeftHanded }).First().Value);
        Assert.Equal(right.Normals.ToArray().Select(normal => normal with { Z = -normal.Z }), left.Normals.ToArray());
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void Texture_coordinates_run_on_across_chunks_at_an_even_scale(int dimensions)
    {
        var (terrain, far) = (RandomEdits.NewTerrain(dimensions), new Double3(-1_000_003, 77, 0));
        (terrain as Terrain2D)?.Fill(new Circle(far.XY, 23.3).Subtract(Box2.Centered(far.XY, new(19, 11), 44)), 1);
        (terrain as Terrain3D)?.Fill(new Sphere(far, 11), 1, VoxelShape.Block);
        var seen = new Dictionary<(Double3, Vector3), Vector2>();
        int shared = 0;
        foreach (var mesh in Soup.Meshes(terrain, new() { Depth = 3, TextureSize = 5 }).Values)
        {
            for (int i = 0; i < mesh.Indices.Length; i++)
            {
                int vertex = mesh.Indices[i], next = mesh.Indices[i % 3 == 2 ? i - 2 : i + 1];
                var (position, uv) = (mesh.Positions[vertex], mesh.TextureCoordinates[vertex]);
                Assert.InRange(5 * (mesh.TextureCoordinates[next] - uv).Length() / (mesh.Positions[next] - position).Length(), 0.6, 1.01);
                bool onBorder = dimensions == 3 || position.X is 0.5f or 8.5f || position.Y is 0.5f or 8.5f;
                if (!onBorder || seen.TryAdd((mesh.Origin + position, mesh.Normals[vertex]), uv))
                    continue;

                var jump = uv - seen[(mesh.Origin + position, mesh.Normals[vertex])];
                Assert.Equal(0, (jump - Vector2.Round(jump)).Length(), 1e-4);
                shared += jump == default ? 0 : 1;
            }
        }

        Assert.True(shared > 20);
    }

    [Fact]
    public void Merged_block_faces_cover_the_same_surface_with_fewer_triangles()
    {
        var merged = new MeshOptions { MergeBlockFaces = true };
        for (int seed = 0; seed < 10; seed++)
        {
            var terrain = RandomEdits.Build(3, seed, 12, chunkSize: seed % 2 == 0 ? 8 : 32);
            foreach (var style in (MeshStyle[])[MeshStyle.Blocks, MeshStyle.Sharp])
            {
                var (few, many) = (Soup.Of(terrain, merged with { Style = style }), Soup.Of(terrain, style));
                Assert.Equal(many.Volume, few.Volume, 1e-6);
                Assert.All((int[])[1, 2, 3, 7, 200], material => Assert.Equal(many.AreaOf(material), few.AreaOf(material), 1e-6));
            }
        }

        var box = new Terrain3D();
        box.Fill(new Box(new(1, 1, 1), new(31, 9, 20)), 1, VoxelShape.Block);
        Assert.Equal(12, Soup.Of(box, merged).Triangles.Count);
    }
}
