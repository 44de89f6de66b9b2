#if NET
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Isocarve;

/// <summary>With AVX2 the streams fit one register, and a cell's triangles are permutations of it.</summary>
internal unsafe struct WideStreams : IStreams
{
    private Vector256<int> next;

    public static bool IsSupported => Avx2.IsSupported;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Start(int* first, int nextY, int nextZ) =>
        next = Vector256.Create(first[0], first[nextY], first[nextZ], first[nextY + nextZ], first[1], first[nextZ + 1], first[2], first[nextY + 2]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void WritePlain(nint solid, byte* codes, int count, int* advances, int* output)
    {
        // All 16 lanes are stored, and the next cell overwrites those that were not corners.
        CrossingsOf(Avx2.ConvertToVector256Int32(codes)).Store(output);
        CrossingsOf(Avx2.ConvertToVector256Int32(codes + 8)).Store(output + 8);
        next += Vector256.Load(advances);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void WriteSolved(int* codes, int count, int nearEdges, int shift, int* output)
    {
        // Few cells have more than three vectors of codes, and writing that many always saves a branch that cannot be predicted.
        var shifts = Vector256.Create(shift);
        VerticesOf(Vector256.Load(codes), shifts).Store(output);
        VerticesOf(Vector256.Load(codes + 8), shifts).Store(output + 8);
        VerticesOf(Vector256.Load(codes + 16), shifts).Store(output + 16);
        for (int i = SolvedCells.Slack; i < count; i += 8)
            VerticesOf(Vector256.Load(codes + i), shifts).Store(output + i);

        next += Avx2.ShiftRightLogicalVariable(Vector256.Create(nearEdges), Vector256.Create(0u, 1, 2, 3, 4, 5, 6, 7)) & Vector256<int>.One;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly Vector256<int> VerticesOf(Vector256<int> codes, Vector256<int> shifts) =>
        Vector256.ConditionalSelect(Vector256.LessThan(codes, Vector256.Create(CubeTable.OwnVertices)), CrossingsOf(codes), codes + shifts);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly Vector256<int> CrossingsOf(Vector256<int> codes) => Avx2.PermuteVar8x32(next, codes) + (codes >> 3);
}
#endif
