#if NET
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
#endif

namespace Isocarve;

/// <summary>
/// Writes the triangles of a row of plain cells. It keeps the next vertex of each of the row's eight streams of edges, as Flying
/// Edges does (Schroeder et al. 2015). With AVX2 those fit one register, and a case's triangles are two permutations of it.
/// </summary>
internal static unsafe class TableKernel
{
    /// <summary>Writes cells until one is ambiguous, and returns those that are left.</summary>
    /// <param name="corners">Which samples are solid.</param>
    /// <param name="cells">All the cut cells of the row.</param>
    /// <param name="first">The first vertex along each axis of the row's lowest sample row, followed by those of the later rows.</param>
    /// <param name="nextY">How far on in <paramref name="first"/> the next row along Y is.</param>
    /// <param name="nextZ">How far on the next row along Z is.</param>
    /// <param name="indices">Takes the triangles.</param>
    public static ulong Emit(in CellRow corners, ulong cells, ReadOnlySpan<int> first, int nextY, int nextZ, ref Buffer<int> indices)
    {
#if NET
        if (Avx2.IsSupported)
            return EmitVector(corners, cells, first, nextY, nextZ, ref indices);
#endif
        return EmitPortable(corners, cells, first, nextY, nextZ, ref indices);
    }

    public static ulong EmitPortable(in CellRow corners, ulong cells, ReadOnlySpan<int> first, int nextY, int nextZ, ref Buffer<int> indices)
    {
        int* next = stackalloc int[] { first[0], first[nextY], first[nextZ], first[nextY + nextZ], first[1], first[nextZ + 1], first[2], first[nextY + 2] };
        indices.Reserve(Bits.Count(cells) * CubeTable.CaseSize);
        fixed (int* start = indices.Items)
        fixed (byte* table = CubeTable.Corners, advances = CubeTable.Advances)
        {
            int* output = start + indices.Count;
            for (; cells != 0; cells &= cells - 1)
            {
                int solid = corners.CornersAt(Bits.Lowest(cells));
                byte* entry = table + solid * CubeTable.CaseSize, end = entry + entry[CubeTable.CaseSize - 1], advance = advances + solid * CellRow.Streams;
                if (entry == end)
                    break;

                for (; entry < end; entry++)
                    *output++ = next[*entry & 7] + (*entry >> 3);
                for (int stream = 0; stream < CellRow.Streams; stream++)
                    next[stream] += advance[stream];
            }

            indices.Count = (int)(output - start);
        }

        return cells;
    }

#if NET
    private static ulong EmitVector(in CellRow row, ulong cells, ReadOnlySpan<int> first, int nextY, int nextZ, ref Buffer<int> indices)
    {
        var next = Vector256.Create(first[0], first[nextY], first[nextZ], first[nextY + nextZ], first[1], first[nextZ + 1], first[2], first[nextY + 2]);
        var corners = row;
        indices.Reserve(Bits.Count(cells) * CubeTable.CaseSize);
        fixed (int* start = indices.Items)
        fixed (byte* table = CubeTable.Corners, advances = CubeTable.Advances)
        {
            // All 16 lanes are stored, and the next cell overwrites those that were not corners.
            int* output = start + indices.Count;
            for (; cells != 0; cells &= cells - 1)
            {
                int solid = corners.CornersAt(Bits.Lowest(cells));
                byte* entry = table + solid * CubeTable.CaseSize;
                int count = entry[CubeTable.CaseSize - 1];
                if (count == 0)
                    break;

                Vector256<int> low = Avx2.ConvertToVector256Int32(entry), high = Avx2.ConvertToVector256Int32(entry + 8);
                (Avx2.PermuteVar8x32(next, low) + (low >> 3)).Store(output);
                (Avx2.PermuteVar8x32(next, high) + (high >> 3)).Store(output + 8);
                next += Avx2.ConvertToVector256Int32(advances + solid * CellRow.Streams);
                output += count;
            }

            indices.Count = (int)(output - start);
        }

        return cells;
    }
#endif
}
