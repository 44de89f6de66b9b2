#if NET
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Isocarve;

/// <summary>
/// For 128-bit vectors: NEON, SSE and WebAssembly. The streams fill two registers, so four corners of a cell's triangles are some lanes
/// picked from one, and the other lanes from the other.
/// </summary>
internal unsafe struct VectorStreams : IStreams
{
    private const int Group = 4;
    private const int GroupsInCase = CubeTable.CaseSize / Group;

    /// <summary>For each case of the table, the picks for its codes. The array is pinned, and lives as long as the program.</summary>
    private static readonly Picks[] Table = MakeTable();
    private static readonly Picks* Cases = (Picks*)Unsafe.AsPointer(ref Table[0]);

    private Vector128<int> low, high;

    public static bool IsSupported => Vector128.IsHardwareAccelerated;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Start(int* first, int nextY, int nextZ)
    {
        low = Vector128.Create(first[0], first[nextY], first[nextZ], first[nextY + nextZ]);
        high = Vector128.Create(first[1], first[nextZ + 1], first[2], first[nextY + 2]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void WritePlain(nint solid, byte* codes, int count, int* advances, int* output)
    {
        // Hardly any case has over four triangles, and writing that many always saves a branch that cannot be predicted.
        var picks = Cases + solid * GroupsInCase;
        CrossingsOf(picks[0]).Store(output);
        CrossingsOf(picks[1]).Store(output + Group);
        CrossingsOf(picks[2]).Store(output + 2 * Group);
        if (count > 3 * Group)
            CrossingsOf(picks[3]).Store(output + 3 * Group);

        low += Vector128.Load(advances);
        high += Vector128.Load(advances + Group);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void WriteSolved(int* codes, int count, int nearEdges, int shift, int* output)
    {
        for (int i = 0; i < count; i += Group)
        {
            var four = Vector128.Load(codes + i);
            var isCrossing = Vector128.LessThan(four, Vector128.Create(CubeTable.OwnVertices));
            Vector128.ConditionalSelect(isCrossing, CrossingsOf(Picks.For(four)), four + Vector128.Create(shift)).Store(output + i);
        }

        var moving = Vector128.Create(nearEdges);
        low += Vector128.Min(moving & Vector128.Create(1, 2, 4, 8), Vector128<int>.One);
        high += Vector128.Min(moving & Vector128.Create(16, 32, 64, 128), Vector128<int>.One);
    }

    private static Picks[] MakeTable()
    {
        var table = GC.AllocateArray<Picks>(Cube.Cases * GroupsInCase, pinned: true);
        for (int group = 0; group < table.Length; group++)
        {
            var codes = CubeTable.Corners.AsSpan(group * Group, Group);
            table[group] = Picks.For(Vector128.Create(codes[0], codes[1], codes[2], codes[3]));
        }

        return table;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly Vector128<int> CrossingsOf(in Picks picks) => (Shuffles.Pick(low, picks.FromLow) | Shuffles.Pick(high, picks.FromHigh)) + picks.Seconds;

    /// <summary>Four codes as the bytes to pick from each register, and 1 for each that wants its stream's second vertex.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly record struct Picks(Vector128<byte> FromLow, Vector128<byte> FromHigh, Vector128<int> Seconds)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Picks For(Vector128<int> codes)
        {
            // Lane n is the bytes 4n to 4n + 3. Setting all the bits of an index makes it pick zero.
            var bytes = (codes & Vector128.Create(Group - 1)) * Vector128.Create(0x04040404) + Vector128.Create(0x03020100);
            var isLow = Vector128.Equals(codes & Vector128.Create(Group), Vector128<int>.Zero);
            return new((bytes | ~isLow).AsByte(), (bytes | isLow).AsByte(), codes >> 3);
        }
    }
}
#endif
