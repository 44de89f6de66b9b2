using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>The eight streams of edges in a row of cube cells (see <see cref="CellRow"/>), each numbered on from a first number.</summary>
internal unsafe struct RowEdges
{
    public CellRow Solid;

    private fixed ulong edges[CellRow.Streams];
    private fixed int firsts[CellRow.Streams];

    /// <summary>The crossed edges of a chunk's row, numbered as its crossings are.</summary>
    public RowEdges(Chunk chunk, int y, int z)
    {
        var samples = chunk.Samples;
        Solid = CellRow.Of(samples.Solid, chunk.Layout.Row(y, z), chunk.Layout.Side);
        for (int row = 0; row < 4; row++)
        {
            int rowY = y + (row & 1), rowZ = z + (row >> 1), index = chunk.Crossings.RowStart(rowY, rowZ);
            var (alongX, alongY, alongZ) = samples.CrossedEdges(rowY, rowZ);
            Set(row, alongX, index);
            if ((row & 1) == 0)
                Set(4 + row / 2, alongY, index + Bits.Count(alongX));
            if (row < 2)
                Set(6 + row, alongZ, index + Bits.Count(alongX) + Bits.Count(alongY));
        }
    }

    public void Set(int stream, ulong streamEdges, int first)
    {
        edges[stream] = streamEdges;
        firsts[stream] = first;
    }

    /// <summary>The number of an edge of cell x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly int IndexOf(int x, int edge)
    {
        int stream = CellRow.StreamOf(edge);
        return firsts[stream] + Bits.Count(edges[stream] & Bits.Below(x + (Cube.StartOf(edge) & 1)));
    }

    /// <summary>Writes the number of each cut edge of cell x at that edge's place.</summary>
    public readonly void Number(int x, int[] numbers)
    {
        for (ulong cut = Cube.CutEdges(Solid.CornersAt(x)); cut != 0;)
        {
            int edge = Bits.Pop(ref cut);
            numbers[edge] = IndexOf(x, edge);
        }
    }
}
