using System.Runtime.CompilerServices;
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
    public static ulong Emit(in CellRow corners, ulong cells, ref int first, int nextY, int nextZ, ref Buffer<int> indices)
    {
#if NET
        if (Avx2.IsSupported)
            return EmitVector(corners, cells, ref first, nextY, nextZ, ref indices);
#endif
        return EmitPortable(corners, cells, ref first, nextY, nextZ, ref indices);
    }

    public static ulong EmitPortable(in CellRow corners, ulong cells, ref int first, int nextY, int nextZ, ref Buffer<int> indices)
    {
        Streams streams;
        fixed (int* row = &first)
            streams = new(row, nextY, nextZ);
        indices.Reserve(Bits.Count(cells) * CubeTable.CaseSize);
        fixed (int* start = indices.Items, advances = CubeTable.Advances)
        fixed (byte* table = CubeTable.Corners)
        {
            int* output = start + indices.Count, next = (int*)&streams;
            for (; cells != 0; cells &= cells - 1)
            {
                int solid = corners.CornersAt(Bits.Lowest(cells));
                byte* entry = table + solid * CubeTable.CaseSize, end = entry + entry[CubeTable.CaseSize - 1];
                if (entry == end)
                    break;

                for (; entry < end; entry += 3, output += 3)
                {
                    output[0] = next[entry[0] & 7] + (entry[0] >> 3);
                    output[1] = next[entry[1] & 7] + (entry[1] >> 3);
                    output[2] = next[entry[2] & 7] + (entry[2] >> 3);
                }

                var advance = (Streams*)(advances + solid * CellRow.Streams);
                streams.Near += advance->Near;
                streams.Far += advance->Far;
                streams.AlongY += advance->AlongY;
                streams.AlongZ += advance->AlongZ;
            }

            indices.Count = (int)(output - start);
        }

        return cells;
    }

#if NET
    private static ulong EmitVector(in CellRow row, ulong cells, ref int first, int nextY, int nextZ, ref Buffer<int> indices)
    {
        Vector256<int> next;
        fixed (int* at = &first)
            next = Vector256.Create(at[0], at[nextY], at[nextZ], at[nextY + nextZ], at[1], at[nextZ + 1], at[2], at[nextY + 2]);
        var corners = row;
        indices.Reserve(Bits.Count(cells) * CubeTable.CaseSize);
        fixed (int* start = indices.Items, advances = CubeTable.Advances)
        fixed (byte* table = CubeTable.Corners)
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
                next += Vector256.Load(advances + solid * CellRow.Streams);
                output += count;
            }

            indices.Count = (int)(output - start);
        }

        return cells;
    }
#endif

    /// <summary>The eight streams' vertices two to a word, so that four additions advance them.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private struct Streams(int* first, int nextY, int nextZ)
    {
        public long Near = (uint)first[0] | (long)first[nextY] << 32, Far = (uint)first[nextZ] | (long)first[nextY + nextZ] << 32;
        public long AlongY = (uint)first[1] | (long)first[nextZ + 1] << 32, AlongZ = (uint)first[2] | (long)first[nextY + 2] << 32;
    }
}
