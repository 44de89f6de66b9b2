using System.Numerics;
using System.Runtime.CompilerServices;
#if NET
using System.Runtime.Intrinsics;
#endif

namespace Isocarve;

/// <summary>
/// Turns a chunk's stored crossings into vertices. Each comes with its edge's place in an int:
/// <code>
///   bit 31               24 to 25   16 to 23   8 to 15   0 to 7
///   the start is empty   axis       Z          Y         X
/// </code>
/// </summary>
internal static unsafe class CrossingVertices
{
    /// <summary>How many places past the last <see cref="List"/> may write to.</summary>
    public const int Slack = 4;

    private const int ShiftY = 8, ShiftZ = 16, ShiftAxis = 24, ShiftEmpty = 31;
    private const int CoordinateMask = 0xFF, AxisMask = 3;

    /// <summary>Writes the places of a row's edges along one axis, and returns how many there are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int List(ulong edges, ulong solid, int y, int z, int axis, int* places)
    {
        int count = Bits.Count(edges);
        int row = (y << ShiftY) | (z << ShiftZ) | (axis << ShiftAxis);
#if NET
        // Writing as many as most rows have, whether they exist or not, saves a branch that cannot be predicted. Ground is mostly level.
        int usual = axis == 1 ? Slack : Slack / 2;
        for (int i = 0; i < usual; i++)
            *places++ = Next(ref edges, solid, row);
#endif
        while (edges != 0)
            *places++ = Next(ref edges, solid, row);
        return count;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void Add(ReadOnlySpan<Crossing> crossings, int* places, bool midpoints, TerrainMesh mesh)
    {
        int first = mesh.AddVertices(crossings.Length);
        int done = 0;
        fixed (Crossing* all = crossings)
        fixed (Vector3* positions = mesh.PositionBuffer.Span[first..], normals = mesh.NormalBuffer.Span[first..])
        {
#if NET
            for (; Lanes.IsSupported && done + Lanes.Count <= crossings.Length; done += Lanes.Count)
                PlaceLanes(all + done, Vector.Load(places + done), midpoints, positions + done, normals + done);
#endif
            Place(all + done, places + done, places + crossings.Length, midpoints, positions + done);
            Point(all + done, places + done, places + crossings.Length, normals + done);
            Floats.Normalize(normals + done, normals + crossings.Length);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Next(ref ulong edges, ulong solid, int row)
    {
        ulong edge = edges & (0 - edges);
        edges ^= edge;

        // Taking 1 from no bit at all sets the top one.
        int isEmpty = (int)(((solid & edge) - 1) >> 32) & (1 << ShiftEmpty);
        return row | Bits.NumberOf(edge) | isEmpty;
    }

    /// <summary>Every term and sum is a float exactly.</summary>
    private static void Place(Crossing* crossing, int* place, int* end, bool midpoints, Vector3* position)
    {
        for (; place < end; place++, crossing++, position++)
        {
            int step = midpoints ? Crossing.Steps / 2 : crossing->Step;
            int at = *place;
            position->X = (at & CoordinateMask) + 0.5f;
            position->Y = ((at >> ShiftY) & CoordinateMask) + 0.5f;
            position->Z = ((at >> ShiftZ) & CoordinateMask) + 0.5f;
            ((float*)position)[(at >> ShiftAxis) & AxisMask] += step * (1f / Crossing.Steps);
        }
    }

    /// <summary>A stored normal points towards the edge's end, so it is turned round where the start is the empty one.</summary>
    private static void Point(Crossing* crossing, int* place, int* end, Vector3* normal)
    {
        for (; place < end; place++, crossing++, normal++)
        {
            crossing->Unfold(out int x, out int y, out int z);
            float sign = (*place >> ShiftEmpty) | 1;
            normal->X = x * sign;
            normal->Y = y * sign;
            normal->Z = z * sign;
        }
    }

#if NET
    /// <summary>Does all that <see cref="Place"/>, <see cref="Point"/> and normalising do, for a vector of crossings.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void PlaceLanes(Crossing* crossings, Vector<int> places, bool midpoints, Vector3* positions, Vector3* normals)
    {
        var (packed, folded) = ReadFour(crossings);
        var (morePacked, moreFolded) = Shuffles.HasTwoGroups ? ReadFour(crossings + 4) : default;
        var steps = Shuffles.Join(packed, morePacked) & Lanes.All(Crossing.Steps - 1);
        var along = midpoints ? Lanes.All(0.5f) : Vector.ConvertToSingle(steps) * (1f / Crossing.Steps);
        var mask = Lanes.All(CoordinateMask);
        var voxels = Lanes.Of(places & mask, (places >> ShiftY) & mask, (places >> ShiftZ) & mask);
        voxels.OnEdges((places >> ShiftAxis) & Lanes.All(AxisMask), along).Store(positions);

        var both = Shuffles.Join(folded, moreFolded);
        var normal = Unfold(u: (both << 16) >> 16, v: both >> 16);
        var sign = Vector.ConvertToSingle((places >> ShiftEmpty) | Vector<int>.One);
        (normal * (sign / Vector.SquareRoot(normal.SquaredLength))).Store(normals);
    }

    /// <summary>Four crossings' first numbers, and their two others, a lane each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector128<int> Packed, Vector128<int> Folded) ReadFour(Crossing* crossings)
    {
        // The 24 bytes are read as two vectors that overlap. The first two crossings come from one, and the others from the other.
        const short No = -1;
        var front = Vector128.Load((short*)crossings);
        var back = Vector128.Load((short*)crossings + 4);
        var packed = Vector128.Shuffle(front, Vector128.Create(0, No, 3, No, No, No, No, No))
            | Vector128.Shuffle(back, Vector128.Create(No, No, No, No, 2, No, 5, No));
        var folded = Vector128.Shuffle(front, Vector128.Create(1, 2, 4, 5, No, No, No, No))
            | Vector128.Shuffle(back, Vector128.Create(No, No, No, No, 3, 4, 6, 7));
        return (packed.AsInt32(), folded.AsInt32());
    }

    /// <summary>As <see cref="Octahedral.Unfold"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Unfold(Vector<int> u, Vector<int> v)
    {
        var z = Lanes.All(Octahedral.Scale) - Vector.Abs(u) - Vector.Abs(v);
        var fold = Vector.Min(z, Vector<int>.Zero);
        var x = ((Vector.Abs(u) + fold) ^ (u >> 31)) - (u >> 31);
        var y = ((Vector.Abs(v) + fold) ^ (v >> 31)) - (v >> 31);
        return Lanes.Of(x, y, z);
    }
#endif
}
