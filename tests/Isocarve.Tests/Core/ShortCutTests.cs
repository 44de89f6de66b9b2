using System.Runtime.InteropServices;

namespace Isocarve.Tests;

public class ShortCutTests
{
    [Theory]
    [InlineData(2, MeshStyle.Sharp, 135)]
    [InlineData(2, MeshStyle.Sharp, 175)]
    [InlineData(2, MeshStyle.Smooth, 135)]
    [InlineData(2, MeshStyle.Midpoint, 135)]
    [InlineData(3, MeshStyle.Sharp, 135)]
    [InlineData(3, MeshStyle.Sharp, 170)]
    public void Short_cuts_give_the_bits_of_the_general_routines(int dimensions, MeshStyle style, double angle)
    {
        var options = new MeshOptions { Style = style, MaxFeatureAngle = angle };
        for (int seed = 0; seed < 25; seed++)
        {
            var terrain = RandomEdits.Build(dimensions, seed, 2 + seed);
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
                uint[] Cells(Roughness marks) => [.. Enumerable.Range(0, size * size).Select(row => marks.CellsIn(row % size, row / size))];
                Assert.Equal(Cells(fresh), Cells(chunk.Roughness));
            }
        }
    }

    private static List<byte> Bytes(Terrain terrain, MeshOptions options, bool general)
    {
        var rules = new MeshRules(options) { AvoidsShortCuts = general };
        var (flat, solid, mesh, bytes) = (new ChunkMesher2D(rules), new ChunkMesher3D(rules), new TerrainMesh(), new List<byte>());
        foreach (var key in terrain.GetChunks())
        {
            mesh.Reset(default);
            flat.Begin(mesh, options);
            if (terrain.Dimensions == 2)
                flat.Add(terrain.Grid, key, default, terrain.Grid.Layout.Cells.Size);
            else
                solid.Build(terrain.Grid, key, mesh);
            bytes.AddRange(MemoryMarshal.AsBytes(mesh.Positions));
            bytes.AddRange(MemoryMarshal.AsBytes(mesh.Normals));
            bytes.AddRange(MemoryMarshal.AsBytes(mesh.Indices));
            bytes.AddRange(mesh.Materials);
        }

        return bytes;
    }
}
