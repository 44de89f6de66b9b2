namespace Isocarve;

/// <summary>A cell that <see cref="CubeMesher"/> has worked out.</summary>
/// <param name="Place">Its place in the chunk, by <see cref="SolvedCells.PlaceOf"/>.</param>
/// <param name="Indices">How many codes its triangles have. See <see cref="CubeTable"/>.</param>
/// <param name="Vertices">How many vertices it has that are not crossings.</param>
/// <param name="NearEdges">A bit for each stream in which it has a vertex that the next cell along X does not share.</param>
internal readonly record struct SolvedCell(ushort Place, ushort Indices, ushort Vertices, byte NearEdges);

/// <summary>
/// The triangles of a chunk's cells that are not plain, in the order of the cells. They name crossings by their edges and not by
/// number, so they stay right when an edit elsewhere in the chunk renumbers those.
/// </summary>
internal sealed class SolvedCells
{
    /// <summary>A place after that of every cell.</summary>
    public const int End = 1 << 15;

    /// <summary>How many numbers past a cell's last code may be read, and past its last index written.</summary>
    public const int Slack = 24;

    public Buffer<SolvedCell> Cells = new();

    /// <summary>Holds the cells' own vertices, and their codes as its indices.</summary>
    public TerrainMesh Parts { get; } = new();

    public static int PlaceOf(int x, int y, int z) => x | (y << 5) | (z << 10);

    /// <summary>The place of the first cell in the same row.</summary>
    public static int RowOf(int place) => place & ~31;

    public void Clear()
    {
        Cells.Count = 0;
        Parts.Reset(default);
    }

    /// <summary>Adds another list's cells from a cursor up to a place, but for the stale ones, and moves the cursor past them.</summary>
    public void Keep(SolvedCells source, ref SolvedCursor cursor, int end, CellSet stale)
    {
        var cells = source.Cells.Span;
        var runStart = cursor;
        var next = cursor;
        while (next.Cell < cells.Length && cells[next.Cell].Place < end)
        {
            var cell = cells[next.Cell];
            bool isStale = Bits.Has(stale.CellsIn((cell.Place >> 5) & 31, cell.Place >> 10), cell.Place & 31);
            if (isStale)
                AddRun(source, runStart, next);
            next.Pass(cell);
            if (isStale)
                runStart = next;
        }

        AddRun(source, runStart, next);
        cursor = next;
    }

    /// <summary>Puts a cell at <see cref="End"/> after the last, and room after the last code, so that a reader need not look out for either.</summary>
    public void Finish()
    {
        Cells.Reserve(1);
        Cells.Items[Cells.Count] = new(End, 0, 0, 0);
        Parts.IndexBuffer.Reserve(Slack);
    }

    /// <summary>Makes as much room as another list has.</summary>
    public void MatchRoom(SolvedCells other)
    {
        Cells.MatchRoom(other.Cells);
        Parts.PositionBuffer.MatchRoom(other.Parts.PositionBuffer);
        Parts.NormalBuffer.MatchRoom(other.Parts.NormalBuffer);
        Parts.MaterialBuffer.MatchRoom(other.Parts.MaterialBuffer);
        Parts.IndexBuffer.MatchRoom(other.Parts.IndexBuffer);
    }

    private void AddRun(SolvedCells source, SolvedCursor start, SolvedCursor end)
    {
        if (start.Cell == end.Cell)
            return;

        Cells.Add(source.Cells.Span[start.Cell..end.Cell]);
        Parts.AddVertices(source.Parts, start.Vertex, end.Vertex - start.Vertex);
        Parts.IndexBuffer.Add(source.Parts.Indices[start.Index..end.Index]);
    }
}

/// <summary>A place in <see cref="SolvedCells"/>: the next cell, and where its codes and vertices start.</summary>
internal struct SolvedCursor
{
    public int Cell, Index, Vertex;

    public void Pass(SolvedCell cell)
    {
        Cell++;
        Index += cell.Indices;
        Vertex += cell.Vertices;
    }
}
