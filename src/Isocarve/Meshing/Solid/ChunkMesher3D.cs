using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>
/// Meshes a 3D chunk. <see cref="ChunkVertices"/> turns the round crossings into vertices, and <see cref="CellSolver"/> works out the
/// cells that are not plain. One pass over the rows then writes those and the table's cells together. Blocks' faces come last.
/// </summary>
internal sealed class ChunkMesher3D
{
    private readonly MeshRules rules;
    private readonly ChunkVertices vertices;
    private readonly CellSolver solver;
    private readonly ChunkBlocks blocks;

    public ChunkMesher3D(MeshRules rules)
    {
        this.rules = rules;
        vertices = new(rules);
        solver = new(rules, vertices);
        blocks = new(rules);
    }

    /// <summary>How many of the last mesh's vertices, at its start, are crossings. No two of those are at one place.</summary>
    public int SharedVertices { get; private set; }

    public void Build(ChunkGrid grid, ChunkKey key, TerrainMesh mesh, LevelBorder border = default)
    {
        SharedVertices = 0;
        var chunk = grid[key];
        if (chunk.IsUniform)
            return;

        byte onlyMaterial = rules.IsFar && !chunk.Crossings.Skins.IsEmpty ? (byte)0 : chunk.Samples.OnlyMaterial;
        if (rules.Style != MeshStyle.Blocks && chunk.Samples.MayHaveRound)
        {
            vertices.Add(chunk, mesh);
            SharedVertices = mesh.VertexCount;
            bool blocksMayDiffer = chunk.Samples.HasBlocks && onlyMaterial != vertices.OnlyMaterial;
            onlyMaterial = blocksMayDiffer ? (byte)0 : vertices.OnlyMaterial;

            // With several materials, the sorter is told each row's as it is written, which saves it looking at most triangles.
            bool notesMaterials = !chunk.Samples.HasBlocks && onlyMaterial == 0 && !rules.ShapeOnly;
            AddTriangles(chunk, solver.Solve(grid, key), mesh, notesMaterials);
        }

        if (rules.Style == MeshStyle.Blocks || chunk.Samples.HasBlocks)
            blocks.Emit(grid, key, border, mesh);
        mesh.EndPart(MeshPart.Surface, rules.ShapeOnly ? (byte)1 : onlyMaterial);
    }

    private void AddTriangles(Chunk chunk, SolvedCells solved, TerrainMesh mesh, bool notesMaterials)
    {
        var cursor = new SolvedCursor { Vertex = mesh.VertexCount };
        mesh.AddVertices(solved.Parts, 0, solved.Parts.VertexCount);
        if (notesMaterials)
            mesh.Sorter.Reset();
        for (int z = 0; z < chunk.Layout.Size; z++)
            AddLayer(chunk, z, solved, ref cursor, mesh, notesMaterials);
    }

    /// <summary>A method of its own, which leaves the table's loop enough registers.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void AddLayer(Chunk chunk, int z, SolvedCells solved, ref SolvedCursor cursor, TerrainMesh mesh, bool notesMaterials)
    {
        var layout = chunk.Layout;
        for (ulong rows = vertices.CutRows(z); rows != 0;)
        {
            int y = Bits.Pop(ref rows);
            int row = layout.Row(y, z);
            var corners = CellRow.Of(chunk.Samples.Solid, row, layout.Side);
            ulong cells = corners.Cut & layout.CellMask;
            if (chunk.Samples.HasBlocks)
                cells &= corners.Without(CellRow.Of(chunk.Samples.Blocks, row, layout.Side)).Any;
            if (cells == 0)
                continue;

            var start = new RowStart(vertices.FirstVertex, 3 * row, NextY: 3, NextZ: 3 * layout.Side);
            if (SolvedCells.RowOf(solved.Cells[cursor.Cell].Place) == SolvedCells.PlaceOf(0, y, z))
                TableKernel.Emit(corners, cells, start, solved, ref cursor, ref mesh.IndexBuffer);
            else
                TableKernel.Emit(corners, cells, start, ref mesh.IndexBuffer);
            if (notesMaterials)
                mesh.Sorter.Note(mesh, vertices.MaterialAround(row));
        }
    }
}
