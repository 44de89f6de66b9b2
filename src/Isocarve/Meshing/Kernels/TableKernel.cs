using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>Where to find the first vertex of each of a row's streams.</summary>
/// <param name="Firsts">The first vertex along each axis of each sample row.</param>
/// <param name="At">The place in it of the row's lowest sample row.</param>
/// <param name="NextY">How far on the next row along Y is.</param>
/// <param name="NextZ">How far on the next row along Z is.</param>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly record struct RowStart(int[] Firsts, int At, int NextY, int NextZ);

/// <summary>
/// Writes the triangles of a row of cells. It keeps the next vertex of each of the row's eight streams of edges, as Flying Edges does
/// (Schroeder et al. 2015), and turns each cell's codes (see <see cref="CubeTable"/>) into vertices with those.
/// </summary>
internal static unsafe class TableKernel
{
    /// <summary>Writes cells from the table until one is ambiguous, and returns those that are left.</summary>
    /// <param name="corners">Which samples are solid.</param>
    /// <param name="cells">All the cut cells of the row.</param>
    /// <param name="start">The vertices that the row starts with.</param>
    /// <param name="indices">Takes the triangles.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Emit(in CellRow corners, ulong cells, in RowStart start, ref Buffer<int> indices)
    {
#if NET
        if (WideStreams.IsSupported)
            return Emit<WideStreams>(corners, cells, start, ref indices);
        if (VectorStreams.IsSupported)
            return Emit<VectorStreams>(corners, cells, start, ref indices);
#endif
        return Emit<PortableStreams>(corners, cells, start, ref indices);
    }

    /// <summary>Writes the row that the next solved cell is in. Its other cells come from the table.</summary>
    /// <param name="corners">Which samples are solid.</param>
    /// <param name="cells">The cells of the row that have round edges.</param>
    /// <param name="start">The vertices that the row starts with.</param>
    /// <param name="solved">The solved cells.</param>
    /// <param name="cursor">The next of those, with its first vertex as numbered in the mesh.</param>
    /// <param name="indices">Takes the triangles.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Emit(in CellRow corners, ulong cells, in RowStart start, SolvedCells solved, ref SolvedCursor cursor, ref Buffer<int> indices)
    {
#if NET
        if (WideStreams.IsSupported)
        {
            Emit<WideStreams>(corners, cells, start, solved, ref cursor, ref indices);
            return;
        }

        if (VectorStreams.IsSupported)
        {
            Emit<VectorStreams>(corners, cells, start, solved, ref cursor, ref indices);
            return;
        }
#endif
        Emit<PortableStreams>(corners, cells, start, solved, ref cursor, ref indices);
    }

    /// <summary>The first of those two, with a chosen kind of streams.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static ulong Emit<TStreams>(in CellRow row, ulong cells, in RowStart start, ref Buffer<int> indices) where TStreams : struct, IStreams
    {
        // Growing comes first, or the streams would be kept in memory to outlast that call.
        indices.Reserve(Bits.Count(cells) * CubeTable.CaseSize);
        var corners = row;
        var streams = default(TStreams);
        fixed (int* first = &start.Firsts[start.At])
            streams.Start(first, start.NextY, start.NextZ);

        fixed (int* items = indices.Items, advances = CubeTable.Advances)
        fixed (byte* table = CubeTable.Corners)
        {
            int* output = items + indices.Count;
            for (; cells != 0; cells &= cells - 1)
            {
                nint solid = corners.CornersAt(Bits.Lowest(cells));
                byte* codes = table + solid * CubeTable.CaseSize;
                int count = codes[CubeTable.CaseSize - 1];
                if (count == 0)
                    break;

                streams.WritePlain(solid, codes, count, advances + solid * CellRow.Streams, output);
                output += count;
            }

            indices.Count = (int)(output - items);
        }

        return cells;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Emit<TStreams>(in CellRow row, ulong cells, in RowStart start, SolvedCells solved, ref SolvedCursor cursor, ref Buffer<int> indices)
        where TStreams : struct, IStreams
    {
        // Growing comes first, or the streams would be kept in memory to outlast that call.
        indices.Reserve(Bits.Count(cells) * CubeTable.CaseSize + solved.Parts.IndexBuffer.Count - cursor.Index + SolvedCells.Slack);
        var corners = row;
        var streams = default(TStreams);
        fixed (int* first = &start.Firsts[start.At])
            streams.Start(first, start.NextY, start.NextZ);

        fixed (int* items = indices.Items, advances = CubeTable.Advances, allCodes = solved.Parts.IndexBuffer.Items)
        fixed (byte* table = CubeTable.Corners)
        fixed (SolvedCell* list = solved.Cells.Items)
        {
            int* output = items + indices.Count;
            int* solvedCodes = allCodes + cursor.Index;
            var cell = list + cursor.Cell;
            int shift = cursor.Vertex - CubeTable.OwnVertices;
            for (int rowPlace = SolvedCells.RowOf(cell->Place); cells != 0; cells &= cells - 1)
            {
                int x = Bits.Lowest(cells);
                if (cell->Place == rowPlace + x)
                {
                    streams.WriteSolved(solvedCodes, cell->Indices, cell->NearEdges, shift, output);
                    output += cell->Indices;
                    solvedCodes += cell->Indices;
                    shift += cell->Vertices;
                    cell++;
                    continue;
                }

                nint solid = corners.CornersAt(x);
                byte* codes = table + solid * CubeTable.CaseSize;
                int count = codes[CubeTable.CaseSize - 1];
                streams.WritePlain(solid, codes, count, advances + solid * CellRow.Streams, output);
                output += count;
            }

            indices.Count = (int)(output - items);
            cursor = new() { Cell = (int)(cell - list), Index = (int)(solvedCodes - allCodes), Vertex = shift + CubeTable.OwnVertices };
        }
    }
}
