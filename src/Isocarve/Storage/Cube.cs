using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>
/// How a cube cell's parts are numbered.
/// <code>
///       2 ------- 3        Corner c lies at (c &amp; 1, c >> 1 &amp; 1, c >> 2).
///      /|        /|        Edges 0 to 3 run along X, 4 to 7 along Y and 8 to 11 along Z,
///     6 ------- 7 |          each group in the order of their starting corners.
///     | 0 ------|-1   Y    Face 2a lies at the low end of axis a, and face 2a + 1 at the high end.
///     |/        |/    | X
///     4 ------- 5    Z
/// </code>
/// </summary>
internal static class Cube
{
    public const int Corners = 8;
    public const int Edges = 12;
    public const int Faces = 6;

    /// <summary>The number of ways in which the corners can be solid or empty.</summary>
    public const int Cases = 1 << Corners;

    /// <summary>The unit vector along each axis. Looking one up is quicker than a branch on the axis.</summary>
    public static readonly Float3[] Directions = [new(1, 0, 0), new(0, 1, 0), new(0, 0, 1)];

    /// <summary>Where each edge starts.</summary>
    public static readonly Float3[] EdgeStarts = new Float3[Edges];

    private static readonly Int3[] Neighbours = [new(-1, 0, 0), new(1, 0, 0), new(0, -1, 0), new(0, 1, 0), new(0, 0, -1), new(0, 0, 1)];
    private static readonly byte[] EdgeFaces = new byte[Edges];
    private static readonly byte[] FaceCorners = new byte[4 * Faces];
    private static readonly byte[] FaceSides = new byte[4 * Faces];
    private static readonly ushort[] FaceEdges = new ushort[Faces];
    private static readonly ushort[] Cut = new ushort[Cases];
    private static readonly ushort[] Buried = new ushort[Cases];

    static Cube()
    {
        for (int edge = 0; edge < Edges; edge++)
        {
            EdgeStarts[edge] = (Float3)Offset(StartOf(edge));
            for (int solid = 0; solid < Cases; solid++)
            {
                int start = (solid >> StartOf(edge)) & 1;
                int end = (solid >> EndOf(edge)) & 1;
                Cut[solid] |= (ushort)((start ^ end) << edge);
                Buried[solid] |= (ushort)((start & end) << edge);
            }
        }

        for (int face = 0; face < Faces; face++)
            NumberFace(face);
    }

    public static Float3 Centre => Float3.All(0.5);

    public static int AxisOf(int edge) => edge >> 2;

    /// <summary>An edge's lower corner. The constant is a table: one hex digit for each edge, with edge 0 on the right.</summary>
    public static int StartOf(int edge) => (int)(0x3210_5410_6420 >> (4 * edge)) & 7;

    public static int EndOf(int edge) => StartOf(edge) | (1 << AxisOf(edge));

    public static Float3 MiddleOf(int edge) => EdgeStarts[edge] + Directions[AxisOf(edge)] * 0.5;

    public static Int3 Offset(int corner) => new(corner & 1, (corner >> 1) & 1, corner >> 2);

    /// <summary>The edges with one solid end, given a bit for each solid corner.</summary>
    public static ulong CutEdges(int solid) => Cut[solid];

    /// <summary>The edges with two solid ends.</summary>
    public static ulong BuriedEdges(int solid) => Buried[solid];

    /// <summary>A bit for each edge of a face.</summary>
    public static ulong SidesOf(int face) => FaceEdges[face];

    /// <summary>A bit for each of the two faces that meet at an edge.</summary>
    public static int FacesOf(int edge) => EdgeFaces[edge];

    /// <summary>A face's corners, in the order of a square cell. The number wraps around.</summary>
    public static int CornerOf(int face, int corner) => FaceCorners[4 * face + (corner & 3)];

    /// <summary>A bit for each corner of a face.</summary>
    public static int CornersOf(int face) => (int)(0xF0_0F_CC_33_AA_55 >> (8 * face)) & 0xFF;

    /// <summary>The edge that runs from that corner of a face to the next.</summary>
    public static int SideOf(int face, int side) => FaceSides[4 * face + (side & 3)];

    public static Float3 CentreOf(int face) => Centre + Directions[face >> 1] * ((face & 1) - 0.5);

    /// <summary>The way to the other cube of a face.</summary>
    public static Int3 StepThrough(int face) => Neighbours[face];

    /// <summary>The number that an edge of a face has in the other cube of that face.</summary>
    public static int EdgeAcross(int face, int edge)
    {
        // The two low bits of an edge's number are its place on the two other axes, the lower axis first.
        bool isLowerAxis = (face >> 1) == (AxisOf(edge) == 0 ? 1 : 0);
        return edge ^ (isLowerAxis ? 1 : 2);
    }

    /// <summary>The share of a way from a point in the cube that stays in it, up to 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double ShareInside(Float3 start, Float3 way)
    {
        // The way may pass a face by a hair, so that an axis on which it does not move at all sets no limit.
        const double Hair = 1e-7;
        var toLow = (Float3.All(-Hair) - start) / way;
        var toHigh = (Float3.All(1 + Hair) - start) / way;
        return Scalar.Min(Float3.Max(toLow, toHigh).Least, 1);
    }

    /// <summary>A face across axis a has the axes a + 1 and a + 2 as its X and Y, and a as its Z.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Double3 ToFace(Double3 v, int axis) => axis == 0 ? new(v.Y, v.Z, v.X) : axis == 1 ? new(v.Z, v.X, v.Y) : v;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Double3 FromFace(Double3 v, int axis) => axis == 0 ? new(v.Z, v.X, v.Y) : axis == 1 ? new(v.Y, v.Z, v.X) : v;

    private static void NumberFace(int face)
    {
        int axis = face >> 1;
        int first = (face & 1) << axis;
        int u = 1 << ((axis + 1) % 3);
        int v = 1 << ((axis + 2) % 3);
        int[] corners = [first, first | u, first | u | v, first | v];
        for (int side = 0; side < 4; side++)
        {
            int edge = EdgeBetween(corners[side], corners[(side + 1) & 3]);
            FaceCorners[4 * face + side] = (byte)corners[side];
            FaceSides[4 * face + side] = (byte)edge;
            FaceEdges[face] |= (ushort)(1 << edge);
            EdgeFaces[edge] |= (byte)(1 << face);
        }
    }

    private static int EdgeBetween(int a, int b)
    {
        int edge = 0;
        while (StartOf(edge) != (a & b) || EndOf(edge) != (a | b))
            edge++;
        return edge;
    }
}
