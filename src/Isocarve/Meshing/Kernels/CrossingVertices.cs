using System.Numerics;
using System.Runtime.CompilerServices;
#if NET
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
#endif

namespace Isocarve;

/// <summary>
/// Turns a chunk's stored crossings into vertices. Each comes with its edge's place in an int: a byte each for X, Y, Z and the axis,
/// and the sign bit if the edge's start is empty.
/// </summary>
internal static unsafe class CrossingVertices
{
    /// <summary>How many places past the last <see cref="List"/> may write to.</summary>
    public const int Slack = 4;

    /// <summary>Writes the places of a row's edges along one axis, and returns how many there are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int List(ulong edges, ulong solid, int y, int z, int axis, int* places)
    {
        int count = Bits.Count(edges), row = y << 8 | z << 16 | axis << 24;
#if NET
        // Few rows have more than four, and writing those whether they exist or not saves a branch that cannot be predicted.
        for (int i = 0; i < Slack; i++)
            *places++ = Next(ref edges, solid, row);
#endif
        while (edges != 0)
            *places++ = Next(ref edges, solid, row);
        return count;
    }

    public static void Add(ReadOnlySpan<Crossing> crossings, int* places, bool midpoints, TerrainMesh mesh)
    {
        int first = mesh.AddVertices(crossings.Length), done = 0;
        fixed (Crossing* all = crossings)
        fixed (Vector3* positions = mesh.PositionBuffer.Span[first..], normals = mesh.NormalBuffer.Span[first..])
        {
#if NET
            for (; Avx2.IsSupported && done + Lanes.Count <= crossings.Length; done += Lanes.Count)
                PlaceEight((byte*)(all + done), Vector256.Load(places + done), midpoints, (float*)(positions + done), (float*)(normals + done));
#endif
            Place(all + done, places + done, places + crossings.Length, midpoints, positions + done);
            Point(all + done, places + done, places + crossings.Length, normals + done);
            Floats.Normalize(normals + done, normals + crossings.Length);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Next(ref ulong edges, ulong solid, int row)
    {
        int x = Bits.Pop(ref edges);
        return row | x | (int)(~solid >> x) << 31;
    }

    /// <summary>Every term and sum is a float exactly.</summary>
    private static void Place(Crossing* crossing, int* place, int* end, bool midpoints, Vector3* position)
    {
        for (; place < end; place++, crossing++, position++)
        {
            int step = midpoints ? Crossing.Steps / 2 : crossing->Step, at = *place;
            position->X = (at & 0xFF) + 0.5f;
            position->Y = (at >> 8 & 0xFF) + 0.5f;
            position->Z = (at >> 16 & 0xFF) + 0.5f;
            ((float*)position)[at >> 24 & 3] += step * (1f / Crossing.Steps);
        }
    }

    private static void Point(Crossing* crossing, int* place, int* end, Vector3* normal)
    {
        for (; place < end; place++, crossing++, normal++)
        {
            crossing->Unfold(out int x, out int y, out int z);
            float sign = *place >> 31 | 1;
            normal->X = x * sign;
            normal->Y = y * sign;
            normal->Z = z * sign;
        }
    }

#if NET
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void PlaceEight(byte* crossings, Vector256<int> places, bool midpoints, float* positions, float* normals)
    {
        // Each half of a register takes four crossings of six bytes: two from the first 16 of their bytes, and two from the last 16.
        var front = Vector256.Create(Vector128.Load(crossings), Vector128.Load(crossings + 24));
        var back = Vector256.Create(Vector128.Load(crossings + 8), Vector128.Load(crossings + 32));
        Vector256<int> steps = Pick(front, back, 0x0908070603020100, 0x0D0C0B0A07060504) & Vector256.Create(Crossing.Steps - 1);
        Vector256<int> folded = Pick(front, back, 0x0B0A090805040302, 0x0F0E0D0C09080706), u = folded << 16 >> 16, v = folded >> 16;

        var along = midpoints ? Vector256.Create(0.5f) : Vector256.ConvertToSingle(steps) * (1f / Crossing.Steps);
        var mask = Vector256.Create(0x3F);
        Lanes.OnEdges(places & mask, places >> 8 & mask, places >> 16 & mask, places >> 24 & mask, along).Store(positions);

        // As in Crossing.Unfold.
        Vector256<int> z = Vector256.Create(Crossing.NormalScale) - Vector256.Abs(u) - Vector256.Abs(v), fold = z & z >> 31;
        Vector256<int> x = (Vector256.Abs(u) + fold ^ u >> 31) - (u >> 31), y = (Vector256.Abs(v) + fold ^ v >> 31) - (v >> 31);
        var normal = new Lanes(Vector256.ConvertToSingle(x), Vector256.ConvertToSingle(y), Vector256.ConvertToSingle(z));
        (normal * (Vector256.ConvertToSingle(places >> 31 | Vector256<int>.One) / Vector256.Sqrt(normal.SquaredLength))).Store(normals);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> Pick(Vector256<byte> front, Vector256<byte> back, long frontBytes, long backBytes) => Avx2.UnpackLow(
        Avx2.Shuffle(front, Vector256.Create(frontBytes).AsByte()).AsInt64(), Avx2.Shuffle(back, Vector256.Create(backBytes).AsByte()).AsInt64()).AsInt32();
#endif
}
