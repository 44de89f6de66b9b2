namespace Isocarve;

/// <summary>Looks for the triangle that is nearest in some sense. Points are relative to the first sample of a cell.</summary>
internal interface ITriangleSearch
{
    /// <summary>Where the search starts, in cells.</summary>
    Double3 Start { get; }

    /// <summary>The distance to beat.</summary>
    double Best { get; set; }

    /// <summary>Whether anything in a cell, grown by a margin, can beat it.</summary>
    bool MayReach(Double3 start, double margin);

    /// <summary>The distance to a triangle, with the weights of its second and third corners at that point. A miss is NaN.</summary>
    double Measure(Double3 start, Double3 a, Double3 b, Double3 c, out Double2 weights);
}

/// <summary>Along a ray, by the test of Möller and Trumbore (1997). A ray through an edge hits the triangles on both sides.</summary>
internal struct RaySearch(Double3 start, Double3 direction, double length, bool frontOnly) : ITriangleSearch
{
    /// <summary>A point this many cells from a triangle, on either side, is on it.</summary>
    public const double OnSurface = 10 * WorldBounds.Tolerance;

    /// <summary>How far past a triangle's side a ray still hits it, as a share of its height. It keeps rays from slipping between two.</summary>
    private const double Slack = 1e-9;

    /// <summary>A triangle that shows a ray less than this, as twice an area in cells, is edge on, and the division is mostly rounding.</summary>
    private const double LeastFacing = 1e-13;

    public readonly Double3 Start => start;

    public double Best { get; set; } = length;

    /// <summary>Narrows a stretch of a ray to the part inside a box.</summary>
    public static bool Clip(Double3 start, Double3 direction, in Bounds3 box, ref double from, ref double to) =>
        Clip(start.X, direction.X, box.Min.X, box.Max.X, ref from, ref to) && Clip(start.Y, direction.Y, box.Min.Y, box.Max.Y, ref from, ref to)
        && Clip(start.Z, direction.Z, box.Min.Z, box.Max.Z, ref from, ref to);

    public readonly bool MayReach(Double3 start, double margin)
    {
        double from = 0;
        double to = Best;
        return Clip(start, direction, new(Double3.All(-margin), Double3.All(1 + margin)), ref from, ref to);
    }

    public readonly double Measure(Double3 start, Double3 a, Double3 b, Double3 c, out Double2 weights)
    {
        var ab = b - a;
        var ac = c - a;
        var offset = start - a;
        var across = direction.Cross(ac);
        var up = offset.Cross(ab);
        double facing = ab.Dot(across);
        double distance = ac.Dot(up) / facing;
        weights = new(offset.Dot(across) / facing, direction.Dot(up) / facing);
        bool inside = weights is { X: >= -Slack, Y: >= -Slack } && weights.X + weights.Y <= 1 + Slack;
        bool faces = (frontOnly ? facing : Math.Abs(facing)) > LeastFacing;
        return inside && faces && distance >= -OnSurface ? Scalar.Max(distance, 0) : double.NaN;
    }

    private static bool Clip(double start, double direction, double low, double high, ref double from, ref double to)
    {
        if (direction == 0)
            return start >= low && start <= high;

        double first = (low - start) / direction;
        double second = (high - start) / direction;
        from = Scalar.Max(from, Scalar.Min(first, second));
        to = Scalar.Min(to, Scalar.Max(first, second));
        return from <= to;
    }
}

/// <summary>From a point in every direction.</summary>
internal struct PointSearch(Double3 start, double radius) : ITriangleSearch
{
    public readonly Double3 Start => start;

    public double Best { get; set; } = radius;

    public readonly bool MayReach(Double3 start, double margin) => (start - start.Clamp(-margin, 1 + margin)).Length <= Best;

    public readonly double Measure(Double3 start, Double3 a, Double3 b, Double3 c, out Double2 weights)
    {
        var ab = b - a;
        var ac = c - a;
        var offset = start - a;
        var normal = ab.Cross(ac);
        weights = new Double2(offset.Cross(ac).Dot(normal), ab.Cross(offset).Dot(normal)) / normal.Dot(normal);
        if (weights is { X: >= 0, Y: >= 0 } && weights.X + weights.Y <= 1)
            return (offset - ab * weights.X - ac * weights.Y).Length;

        // Beside the triangle, the nearest point is on one of its three sides.
        double onThird = Share(start - b, c - b);
        ReadOnlySpan<Double2> onSides = stackalloc Double2[] { new(Share(offset, ab), 0), new(0, Share(offset, ac)), new(1 - onThird, onThird) };
        double least = double.PositiveInfinity;
        foreach (var side in onSides)
        {
            double distance = (offset - ab * side.X - ac * side.Y).Length;
            if (distance < least)
            {
                least = distance;
                weights = side;
            }
        }

        return least;
    }

    private static double Share(Double3 point, Double3 side) => Scalar.Clamp(point.Dot(side) / side.Dot(side), 0, 1);
}
