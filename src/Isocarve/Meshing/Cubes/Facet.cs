using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>
/// A triangle that can be tested against another. Its corners lie on the <see cref="Lattice"/> and within a few voxels of the other's,
/// so a product of three differences fits in a double, and no test needs a tolerance.
/// </summary>
internal readonly struct Facet
{
    private const int AllCorners = 0b111;

    public readonly Float3 Min, Max, A, B, C;

    /// <summary>The normal, as long as twice the area.</summary>
    private readonly Double3 area;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Facet(Float3 a, Float3 b, Float3 c)
    {
        A = a;
        B = b;
        C = c;
        area = ((Double3)(b - a)).Cross(c - a);
        Min = Float3.Min(a, Float3.Min(b, c));
        Max = Float3.Max(a, Float3.Max(b, c));
    }

    public bool IsFlat => area.Is(default);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsNear(Float3 min, Float3 max) => (max.AxesUnder(Min) | Max.AxesUnder(min)) == 0;

    /// <summary>Whether the two meet anywhere but at the corners and edges that they share.</summary>
    public bool Clashes(in Facet other)
    {
        int shared = CornersAmong(other);
        var heights = HeightsOf(other);
        if (Bits.Count((ulong)shared) > 1)
        {
            // Two triangles on one edge can only meet again by being folded flat against each other.
            return heights.Is(default) && area.Dot(other.area) < 0;
        }

        if (AreAllOnOneSide(heights, other.CornersAmong(this)))
            return false;

        var ownHeights = other.HeightsOf(this);
        return !AreAllOnOneSide(ownHeights, shared) && (IsMetBy(other, heights) || other.IsMetBy(this, ownHeights));
    }

    /// <summary>A bit for each corner that is at a point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int CornersAt(Float3 point) => (A.Is(point) ? 1 : 0) | (B.Is(point) ? 2 : 0) | (C.Is(point) ? 4 : 0);

    /// <summary>Whether all three heights have one sign, leaving out those of shared corners.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool AreAllOnOneSide(Double3 heights, int shared)
    {
        int above = (heights.X > 0 ? 1 : 0) | (heights.Y > 0 ? 2 : 0) | (heights.Z > 0 ? 4 : 0);
        int below = (heights.X < 0 ? 1 : 0) | (heights.Y < 0 ? 2 : 0) | (heights.Z < 0 ? 4 : 0);
        return ((above | shared) == AllCorners) | ((below | shared) == AllCorners);
    }

    /// <summary>A bit for each corner that another has too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int CornersAmong(in Facet other) => CornersAt(other.A) | CornersAt(other.B) | CornersAt(other.C);

    /// <summary>How far another's corners lie in front of this one's plane, in some unit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Double3 HeightsOf(in Facet other) => new(area.Dot(other.A - A), area.Dot(other.B - A), area.Dot(other.C - A));

    /// <summary>Whether an edge of another passes through this one, or a corner of it touches this one.</summary>
    private bool IsMetBy(in Facet other, Double3 heights) =>
        IsMetBy(other.A, heights.X, other.B, heights.Y) || IsMetBy(other.B, heights.Y, other.C, heights.Z) || IsMetBy(other.C, heights.Z, other.A, heights.X);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsMetBy(Float3 start, double startHeight, Float3 end, double endHeight)
    {
        if (startHeight == 0)
            return CornersAt(start) == 0 && IsOnLine(start, area);
        return startHeight * endHeight < 0 && IsOnLine(start, end - start);
    }

    /// <summary>Whether a line passes through it: then the line passes all three edges on the same hand.</summary>
    private bool IsOnLine(Float3 start, Double3 way)
    {
        Double3 a = A - start;
        Double3 b = B - start;
        Double3 c = C - start;
        double first = way.Dot(a.Cross(b));
        double second = way.Dot(b.Cross(c));
        double third = way.Dot(c.Cross(a));
        return (Scalar.Min(first, Scalar.Min(second, third)) >= 0) | (Scalar.Max(first, Scalar.Max(second, third)) <= 0);
    }
}
