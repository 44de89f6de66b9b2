namespace Isocarve;

/// <summary>A triangle by its points, counter-clockwise, in voxels.</summary>
internal readonly record struct Trigon(Double3 A, Double3 B, Double3 C)
{
    /// <summary>An edge must reach this many voxels past a triangle, on both sides, to pass through it. Less is rounding.</summary>
    private const double Graze = 1e-7;

    /// <summary>The normal, as long as twice the area.</summary>
    public Double3 Cross => (B - A).Cross(C - A);

    public Bounds3 Box => new(Lowest(A, Lowest(B, C)), Highest(A, Highest(B, C)));

    /// <summary>The square of the height over the longest side.</summary>
    public double SquaredHeight => Square(Cross) / Scalar.Max(Square(B - A), Scalar.Max(Square(C - B), Square(A - C)));

    public static double Square(Double3 vector) => vector.Dot(vector);

    /// <summary>Quicker than <see cref="Double3.Min"/>, which has to mind NaN.</summary>
    public static Double3 Lowest(Double3 a, Double3 b) => new(Scalar.Min(a.X, b.X), Scalar.Min(a.Y, b.Y), Scalar.Min(a.Z, b.Z));

    public static Double3 Highest(Double3 a, Double3 b) => new(Scalar.Max(a.X, b.X), Scalar.Max(a.Y, b.Y), Scalar.Max(a.Z, b.Z));

    public static double SquaredDistance(Double3 point, Double3 from, Double3 to) => Square(Capsule.FromSegment(point - from, to - from));

    public double SquaredDistance(Double3 point)
    {
        var normal = Cross;
        double least = double.PositiveInfinity;
        if ((B - A).Cross(point - A).Dot(normal) <= 0)
            least = SquaredDistance(point, A, B);
        if ((C - B).Cross(point - B).Dot(normal) <= 0)
            least = Scalar.Min(least, SquaredDistance(point, B, C));
        if ((A - C).Cross(point - C).Dot(normal) <= 0)
            least = Scalar.Min(least, SquaredDistance(point, C, A));
        if (least < double.PositiveInfinity)
            return least;

        double height = normal.Dot(point - A);
        return height * height / Square(normal);
    }

    /// <summary>Whether a side of another triangle passes through this one. Sides that start on it, as at a shared corner, do not.</summary>
    public bool IsPiercedBy(in Trigon other)
    {
        var normal = Cross.Normalized();
        double a = normal.Dot(other.A - A);
        double b = normal.Dot(other.B - A);
        double c = normal.Dot(other.C - A);
        return IsPierced(normal, other.A, a, other.B, b) || IsPierced(normal, other.B, b, other.C, c) || IsPierced(normal, other.C, c, other.A, a);
    }

    private bool IsPierced(Double3 normal, Double3 from, double fromHeight, Double3 to, double toHeight)
    {
        if (Scalar.Min(fromHeight, toHeight) > -Graze || Scalar.Max(fromHeight, toHeight) < Graze)
            return false;

        var hit = Double3.Lerp(from, to, fromHeight / (fromHeight - toHeight));
        return (B - A).Cross(hit - A).Dot(normal) >= 0 && (C - B).Cross(hit - B).Dot(normal) >= 0 && (A - C).Cross(hit - C).Dot(normal) >= 0;
    }
}
