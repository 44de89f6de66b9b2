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

    private static readonly int[] EdgeFaces = [.. Enumerable.Range(0, Edges).Select(FindFaces)];
    private static readonly ushort[] Cut = [.. Enumerable.Range(0, 256).Select(FindCutEdges)];

    public static int AxisOf(int edge) => edge >> 2;

    public static int StartOf(int edge) => (int)(0x3210_5410_6420 >> 4 * edge) & 7;

    public static int EndOf(int edge) => StartOf(edge) | 1 << AxisOf(edge);

    public static Int3 Offset(int corner) => new(corner & 1, corner >> 1 & 1, corner >> 2);

    /// <summary>The edges with one solid end, given a bit for each solid corner.</summary>
    public static ulong CutEdges(int solid) => Cut[solid];

    public static int EdgeBetween(int a, int b) => Enumerable.Range(0, Edges).First(edge => StartOf(edge) == (a & b) && EndOf(edge) == (a | b));

    /// <summary>A bit for each of the two faces that meet at an edge.</summary>
    public static int FacesOf(int edge) => EdgeFaces[edge];

    /// <summary>A face across axis a has the axes a + 1 and a + 2 as its X and Y, and a as its Z.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Double3 ToFace(Double3 v, int axis) => axis == 0 ? new(v.Y, v.Z, v.X) : axis == 1 ? new(v.Z, v.X, v.Y) : v;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Double3 FromFace(Double3 v, int axis) => axis == 0 ? new(v.Z, v.X, v.Y) : axis == 1 ? new(v.Y, v.Z, v.X) : v;

    private static int FindFaces(int edge)
    {
        int u = (AxisOf(edge) + 1) % 3, v = (AxisOf(edge) + 2) % 3;
        return 1 << 2 * u + (StartOf(edge) >> u & 1) | 1 << 2 * v + (StartOf(edge) >> v & 1);
    }

    private static ushort FindCutEdges(int solid) =>
        (ushort)Enumerable.Range(0, Edges).Sum(edge => ((solid >> StartOf(edge) ^ solid >> EndOf(edge)) & 1) << edge);
}
