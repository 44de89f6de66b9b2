using System.Runtime.InteropServices;

namespace Isocarve.Tests;

public class ShortCutTests
{
    [Theory]
    [InlineData(MeshStyle.Sharp, 135)]
    [InlineData(MeshStyle.Sharp, 175)]
    [InlineData(MeshStyle.Smooth, 135)]
    [InlineData(MeshStyle.Midpoint, 135)]
    public void Plain_squares_give_the_bits_of_the_general_routine(MeshStyle style, double angle)
    {
        var options = new MeshOptions { Style = style, MaxFeatureAngle = angle };
        for (int seed = 0; seed < 25; seed++)
        {
            var terrain = RandomEdits.Build(2, seed, 2 + seed);
            Assert.True(Bytes(terrain, options, general: true).SequenceEqual(Bytes(terrain, options, general: false)), $"seed {seed}");
        }
    }

    [Fact]
    public void Rough_cells_are_after_any_edits_what_a_fresh_look_finds()
    {
        for (int seed = 0; seed < 25; seed++)
        {
            foreach (var chunk in RandomEdits.Build(3, seed, 20).Grid.Chunks.Values)
            {
                var (fresh, size) = (new Roughness(chunk.Layout), chunk.Layout.Size);
                fresh.UpdateAll(chunk);
                uint[] Cells(CellSet marks) => [.. Enumerable.Range(0, size * size).Select(row => marks.CellsIn(row % size, row / size))];
                Assert.Equal(Cells(fresh.Rough), Cells(chunk.Roughness.Rough));
                Assert.Equal(Cells(fresh.FlatSided), Cells(chunk.Roughness.FlatSided));
            }
        }
    }

    private static List<byte> Bytes(Terrain terrain, MeshOptions options, bool general)
    {
        var rules = new MeshRules(options) { AvoidsShortCuts = general };
        var (flat, mesh, bytes) = (new ChunkMesher2D(rules), new TerrainMesh(), new List<byte>());
        foreach (var key in terrain.GetChunks())
        {
            mesh.Reset(default);
            flat.Begin(mesh, options, voxelSize: 1);
            flat.Add(terrain.Grid, key, default, terrain.Grid.Layout.Cells.Size);
            bytes.AddRange(MemoryMarshal.AsBytes(mesh.Positions));
            bytes.AddRange(MemoryMarshal.AsBytes(mesh.Normals));
            bytes.AddRange(MemoryMarshal.AsBytes(mesh.Indices));
            bytes.AddRange(mesh.Materials);
        }

        return bytes;
    }
}
