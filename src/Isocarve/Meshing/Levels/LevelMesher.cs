using System.Numerics;
using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>
/// Meshes a chunk of any level so that it meets its neighbours. All but the cells at a change of level are meshed the usual way.
/// Those that touch the finer level are <see cref="TransitionCell"/>s.
/// </summary>
internal sealed class LevelMesher
{
    private readonly ChunkMesher3D near, far;
    private readonly CellOutline nearCells, farCells;
    private readonly TransitionCell transitions;
    private readonly OutlineFiller filler;
    private readonly TerrainMesh whole = new();
    private Buffer<int> moved = new();

    public LevelMesher(ChunkMesher3D near, MeshOptions options)
    {
        var farRules = MeshRules.Far(options);
        this.near = near;
        far = new(farRules);
        nearCells = new(new(options));
        farCells = new(farRules);
        transitions = new(new(farRules));
        filler = new(farRules);
    }

    /// <summary>Adds the triangles, in voxels from the chunk's origin.</summary>
    /// <param name="grid">The chunk's level.</param>
    /// <param name="finer">The level below, if the border has any of it.</param>
    /// <param name="node">The chunk.</param>
    /// <param name="border">Where it meets other levels.</param>
    /// <param name="mesh">Takes the triangles.</param>
    public void Build(ChunkGrid grid, ChunkGrid? finer, NodeKey node, LevelBorder border, TerrainMesh mesh)
    {
        var cells = node.Level == 0 ? nearCells : farCells;
        var chunk = grid[node.Key];
        bool hasBlocks = !chunk.IsUniform && (cells.Rules.Style == MeshStyle.Blocks || chunk.Samples.HasBlocks);
        (node.Level == 0 ? near : far).Build(grid, node.Key, mesh, border);
        if (border.Finer != 0)
        {
            // Blocks' faces have already been left out of the cells at the border.
            if (!hasBlocks)
                DropCellsTouching(border.Finer, grid.Layout.Size, mesh);
            transitions.Begin(grid, node.Key, finer!, node.Level == 1 ? nearCells : farCells, border.Finer);
            AddTransitions(border.Finer, grid.Layout.Size, mesh);
        }

        if (border.Coarser != 0 && hasBlocks)
            AddBlockCells(grid, node.Key, border.Coarser, cells, mesh);
        if (border.Finer != 0 || (border.Coarser != 0 && hasBlocks))
        {
            mesh.RangeBuffer.Count = 0;
            mesh.EndPart(MeshPart.Surface, onlyMaterial: 0);
        }

        ToVoxels(mesh.PositionBuffer.Span, node.Level);
    }

    /// <summary>A chunk's first sample is half a cell from its origin, and in the world it is half a voxel from there.</summary>
    [MethodImpl(Compile.AtOnce)]
    public static void ToVoxels(Span<Vector3> positions, int level)
    {
        double cell = 1 << level;
        for (int i = 0; i < positions.Length && level > 0; i++)
            positions[i] = (Vector3)(((Double3)positions[i] - Double3.All(0.5)) * cell + Double3.All(0.5));
    }

    /// <summary>No feature of a far chunk leaves its cell, so a triangle's middle tells which cell made it.</summary>
    [MethodImpl(Compile.AtOnce)]
    private void DropCellsTouching(uint places, int size, TerrainMesh mesh)
    {
        whole.Reset(mesh.Origin);
        whole.SwapWith(mesh);
        moved.Reset(whole.VertexCount).Fill(-1);
        var positions = whole.Positions;
        var indices = whole.Indices;
        for (int i = 0; i < indices.Length; i += 3)
        {
            var middle = ((Double3)positions[indices[i]] + positions[indices[i + 1]] + positions[indices[i + 2]]) / 3;
            if ((places & LevelBorder.TouchedByCell(Int3.Floor(middle - Double3.All(0.5)), size)) == 0)
                mesh.CopyTriangle(whole, i, moved.Span);
        }
    }

    [MethodImpl(Compile.AtOnce)]
    private void AddTransitions(uint finer, int size, TerrainMesh mesh)
    {
        for (int z = 0; z < size; z++)
        {
            for (int y = 0; y < size; y++)
            {
                for (ulong row = LevelBorder.CellsTouching(finer, y, z, size); row != 0;)
                {
                    var cell = new Int3(Bits.Pop(ref row), y, z);
                    filler.Fill(transitions.Trace(cell), cell.Sample, mesh);
                }
            }
        }
    }

    /// <summary>A block's face spans four cells. Beside a coarser level each cell draws its own quarter, so the mesh ends at the chunk's side.</summary>
    private static void AddBlockCells(ChunkGrid grid, ChunkKey key, uint coarser, CellOutline cells, TerrainMesh mesh)
    {
        var layout = grid.Layout;
        var samples = grid[key].Samples;
        var blocks = cells.Rules.Style == MeshStyle.Blocks ? samples.Solid : samples.Blocks;
        cells.Begin(grid);
        for (int z = 0; z < layout.Size; z++)
        {
            for (int y = 0; y < layout.Size; y++)
            {
                // The cells with a round voxel have been drawn already.
                var corners = CellRow.Of(samples.Solid, layout.Row(y, z), layout.Side);
                ulong hasRound = corners.Without(CellRow.Of(blocks, layout.Row(y, z), layout.Side)).Any;
                for (ulong row = corners.Cut & ~hasRound & LevelBorder.CellsTouching(coarser, y, z, layout.Size); row != 0;)
                {
                    var cell = new Int3(Bits.Pop(ref row), y, z);
                    cells.AddTriangles(layout.Origin(key) + cell, cell.Sample, mesh);
                }
            }
        }
    }
}
