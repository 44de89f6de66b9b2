using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>
/// Finds the cells of a 3D chunk that the table cannot give, and has <see cref="CubeMesher"/> solve them: those with a crease, several
/// materials, an ambiguous face, or both blocks and round voxels. What it solved the last time is kept wherever nothing has changed.
/// </summary>
internal sealed class CellSolver(MeshRules rules, ChunkVertices vertices)
{
    /// <summary>Enough cells to keep the processor on one step for a while, and few enough for their cubes to stay in its cache.</summary>
    private const int BatchSize = 64;

    private readonly CubeMesher cubes = new(rules);
    private readonly SolvedCache cache = new();
    private Buffer<Waiting> waiting = new();
    private Buffer<CubeCell> waitingCubes = new();
    private SolvedCells solved = new();
    private (SolvedCells Cells, CellSet Stale)? kept;
    private SolvedCursor keptCursor;
    private Chunk chunk = ChunkLayout.Of(3, 32).Empty;
    private Int3 origin;

    /// <summary>Solves a chunk whose vertices have just been made. The result is valid until the next call.</summary>
    public SolvedCells Solve(ChunkGrid grid, ChunkKey key)
    {
        chunk = grid[key];
        origin = grid.Layout.Origin(key);
        kept = cache.Find(grid, key);
        keptCursor = default;
        waiting.Count = 0;
        cubes.Pool.Begin(grid);
        solved.Clear();
        for (int z = 0; z < grid.Layout.Size; z++)
        {
            FindInLayer(z);
            if (waiting.Count >= BatchSize)
                SolveWaiting();
        }

        SolveWaiting();
        KeepUpTo(SolvedCells.End);
        solved.Finish();
        var result = solved;
        solved = cache.Exchange(grid, key, solved);
        return result;
    }

    private void FindInLayer(int z)
    {
        var solid = chunk.Samples.Solid;
        int side = chunk.Layout.Side;
        ulong cellMask = chunk.Layout.CellMask;
        var stale = kept?.Stale;

        // In most rows of fresh ground, only an ambiguous face can keep a cell from the table.
        bool mayMix = chunk.Samples.HasBlocks || vertices.OnlyMaterial == 0;
        ulong doubtful = mayMix ? cellMask : rules.RoughRows(chunk, z);
        for (ulong rows = vertices.CutRows(z) & (stale?.RowsIn(z) ?? cellMask); rows != 0;)
        {
            int y = Bits.Pop(ref rows);
            var corners = CellRow.Of(solid, y + z * side, side);
            if (Bits.Has(doubtful, y) || (corners.Ambiguous & cellMask) != 0)
                FindInRow(y, z, stale?.CellsIn(y, z) ?? cellMask);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void FindInRow(int y, int z, ulong wanted)
    {
        var layout = chunk.Layout;
        int row = layout.Row(y, z);
        var corners = CellRow.Of(chunk.Samples.Solid, row, layout.Side);
        var blocks = chunk.Samples.HasBlocks ? CellRow.Of(chunk.Samples.Blocks, row, layout.Side) : default;
        ulong cut = corners.Cut & corners.Without(blocks).Any & wanted;
        ulong notPlain = corners.Ambiguous | blocks.Any | rules.RoughCells(chunk, y, z);
        byte rowMaterial = rules.ShapeOnly ? (byte)1 : vertices.MaterialAround(row);

        // A cell that is not plain is solved whatever its materials. Any other is solved only to cut it at a border between materials.
        bool mayHaveBorders = rowMaterial == 0 && !rules.BlendMaterials;
        for (ulong cells = mayHaveBorders ? cut : cut & notPlain; cells != 0;)
        {
            int x = Bits.Pop(ref cells);
            byte material = rowMaterial;
            if (material == 0)
                material = vertices.ReadMaterials(row, x, Cube.CutEdges(corners.CornersAt(x)) & ~Cube.CutEdges(blocks.CornersAt(x)), cubes.Materials);
            if (material == 0 || Bits.Has(notPlain, x))
                waiting.Add(new Waiting((byte)x, (byte)y, (byte)z, material));
        }
    }

    /// <summary>Takes many cells through each step in turn, which keeps that step's code and branches fresh in the processor.</summary>
    private void SolveWaiting()
    {
        cubes.Pool.Trim();
        waitingCubes.Count = 0;
        foreach (var cell in waiting.Span)
            waitingCubes.Add(cubes.Pool.CubeAt(origin + cell.Local));

        cubes.PlaceFeatures(waitingCubes.Span);
        for (int i = 0; i < waiting.Count; i++)
            SolveCell(waitingCubes.Items[i], waiting[i].Local, waiting[i].Material);
        waiting.Count = 0;
    }

    private void SolveCell(CubeCell cube, Int3 local, byte material)
    {
        int place = SolvedCells.PlaceOf(local.X, local.Y, local.Z);
        KeepUpTo(place);
        if (material == 0)
            vertices.ReadMaterials(chunk.Layout.Row(local.Y, local.Z), local.X, cube.RoundEdges, cubes.Materials);

        var parts = solved.Parts;
        int firstVertex = parts.VertexCount;
        int firstIndex = parts.IndexBuffer.Count;
        cubes.AddCodes(cube, material, (Float3)local + Cube.Centre, parts);

        int indexCount = parts.IndexBuffer.Count - firstIndex;
        int vertexCount = parts.VertexCount - firstVertex;
        solved.Cells.Add(new SolvedCell((ushort)place, (ushort)indexCount, (ushort)vertexCount, (byte)CubeTable.NearStreams(cube.RoundEdges)));
    }

    private void KeepUpTo(int place)
    {
        if (kept is var (cells, stale))
            solved.Keep(cells, ref keptCursor, place, stale);
    }

    /// <summary>A cell to be solved, and the material of all its round surface, or 0.</summary>
    private readonly record struct Waiting(byte X, byte Y, byte Z, byte Material)
    {
        public Int3 Local => new(X, Y, Z);
    }
}
