using System.Runtime.CompilerServices;
#if NET
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
#endif

namespace Isocarve;

/// <summary>The next vertex of each of the eight streams of a row of cells. See <see cref="CellRow"/> and <see cref="TableKernel"/>.</summary>
internal unsafe interface IStreams
{
    void Start(int* first, int nextY, int nextZ);

    /// <summary>Writes a case of the table, and moves on to the next cell. It may write as many as <see cref="CubeTable.CaseSize"/> numbers.</summary>
    void WritePlain(byte* codes, int count, int* advances, int* output);

    /// <summary>Writes a solved cell, and moves on to the next.</summary>
    /// <param name="codes">Its codes.</param>
    /// <param name="count">How many there are.</param>
    /// <param name="nearEdges">A bit for each stream that moves on.</param>
    /// <param name="shift">What to add to the code of one of its own vertices.</param>
    /// <param name="output">Takes the vertices.</param>
    void WriteSolved(int* codes, int count, int nearEdges, int shift, int* output);
}

internal unsafe struct PortableStreams : IStreams
{
    private fixed int next[CellRow.Streams];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Start(int* first, int nextY, int nextZ)
    {
        next[0] = first[0];
        next[1] = first[nextY];
        next[2] = first[nextZ];
        next[3] = first[nextY + nextZ];
        next[4] = first[1];
        next[5] = first[nextZ + 1];
        next[6] = first[2];
        next[7] = first[nextY + 2];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void WritePlain(byte* codes, int count, int* advances, int* output)
    {
        fixed (int* vertices = next)
        {
            for (byte* end = codes + count; codes < end; codes += 3, output += 3)
            {
                output[0] = vertices[codes[0] & 7] + (codes[0] >> 3);
                output[1] = vertices[codes[1] & 7] + (codes[1] >> 3);
                output[2] = vertices[codes[2] & 7] + (codes[2] >> 3);
            }

            // Two streams to a word, so that four additions advance them.
            ((long*)vertices)[0] += ((long*)advances)[0];
            ((long*)vertices)[1] += ((long*)advances)[1];
            ((long*)vertices)[2] += ((long*)advances)[2];
            ((long*)vertices)[3] += ((long*)advances)[3];
        }
    }

    public void WriteSolved(int* codes, int count, int nearEdges, int shift, int* output)
    {
        fixed (int* vertices = next)
        {
            for (int* end = codes + count; codes < end; codes++, output++)
            {
                int isCrossing = (*codes - CubeTable.OwnVertices) >> 31;
                int crossing = vertices[*codes & 7] + (*codes >> 3);
                *output = (crossing & isCrossing) | ((*codes + shift) & ~isCrossing);
            }

            for (int stream = 0; stream < CellRow.Streams; stream++)
                vertices[stream] += (nearEdges >> stream) & 1;
        }
    }
}

#if NET
/// <summary>With AVX2 the streams fit one register, and a cell's triangles are permutations of it.</summary>
internal unsafe struct VectorStreams : IStreams
{
    private Vector256<int> next;

    public static bool IsSupported => Avx2.IsSupported;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Start(int* first, int nextY, int nextZ) =>
        next = Vector256.Create(first[0], first[nextY], first[nextZ], first[nextY + nextZ], first[1], first[nextZ + 1], first[2], first[nextY + 2]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void WritePlain(byte* codes, int count, int* advances, int* output)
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
