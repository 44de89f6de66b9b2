namespace Isocarve;

/// <summary>The points at which a segment and a triangle come nearest.</summary>
/// <param name="Gap">The way from the triangle's point to the segment's.</param>
/// <param name="Weights">Those of the triangle's second and third corners at its point.</param>
internal readonly record struct Approach(Double3 Gap, Double2 Weights)
{
    /// <summary>They are nearest at an end of the segment, or at a side of the triangle, unless one passes through the other.</summary>
    public static Approach Of(Double3 start, Double3 span, Double3 a, Double3 b, Double3 c)
    {
        var best = FromPoint(start, a, b, c);
        if (span.Is(default))
            return best;

        var normal = (b - a).Cross(c - a);
        double through = normal.Dot(a - start) / normal.Dot(span);
        best = Nearer(best, FromPoint(start + span, a, b, c));
        best = through is > 0 and < 1 ? Nearer(best, FromPoint(start + span * through, a, b, c)) : best;
        best = Nearer(best, FromSide(start, span, a, b, new(0, 0), new(1, 0)));
        best = Nearer(best, FromSide(start, span, b, c, new(1, 0), new(0, 1)));
        return Nearer(best, FromSide(start, span, c, a, new(0, 1), new(0, 0)));
    }

    private static Approach Nearer(Approach a, Approach b) => b.Gap.Dot(b.Gap) < a.Gap.Dot(a.Gap) ? b : a;

    private static Approach FromPoint(Double3 point, Double3 a, Double3 b, Double3 c)
    {
        default(PointSearch).Measure(point, a, b, c, out var weights);
        return new(point - (a + (b - a) * weights.X + (c - a) * weights.Y), weights);
    }

    /// <summary>The side's point that is nearest the segment's line. Where that is past an end of the segment, the end itself is nearer.</summary>
    private static Approach FromSide(Double3 start, Double3 span, Double3 from, Double3 to, Double2 fromWeights, Double2 toWeights)
    {
        var across = span.Cross(to - from);
        double square = across.Dot(across);
        double share = square > 0 ? Scalar.Clamp(span.Cross(start - from).Dot(across) / square, 0, 1) : 0;
        var point = Double3.Lerp(from, to, share);
        return new(-Capsule.FromSegment(point - start, span), fromWeights + (toWeights - fromWeights) * share);
    }
}

/// <summary>For the triangle that is nearest a segment, which runs from the start over a span.</summary>
internal struct SegmentSearch(Double3 start, Double3 span, double radius) : ITriangleSearch
{
    public readonly Double3 Start => start;

    public double Best { get; set; } = radius;

    public readonly bool MayReach(Double3 start, double margin) =>
        Capsule.FromSegment(Double3.All(0.5) - start, span).Length <= Best + (0.5 + margin) * Math.Sqrt(3);

    public readonly double Measure(Double3 start, Double3 a, Double3 b, Double3 c, out Double2 weights)
    {
        var approach = Approach.Of(start, span, a, b, c);
        weights = approach.Weights;
        return approach.Gap.Length;
    }
}

/// <summary>For the first triangle that a capsule meets as it moves. One that it is already moving away from, or along, does not count.</summary>
internal struct SweepSearch(Double3 start, Double3 span, double radius, Double3 direction, double length) : ITriangleSearch
{
    /// <summary>A gap of this many cells is a touch.</summary>
    private const double Touch = 1e-7;

    /// <summary>Closing in by less than this for each cell moved is sliding along, to within rounding.</summary>
    private const double LeastClosing = 1e-7;

    /// <summary>A face takes one step and a corner a few. A graze takes more, and then counts as a hit a hair early.</summary>
    private const int MostSteps = 32;

    public readonly Double3 Start => start;

    public double Best { get; set; } = length;

    public readonly bool MayReach(Double3 start, double margin)
    {
        double from = 0;
        double to = Best;
        var cell = Bounds3.Around(Double3.All(0.5) - span * 0.5, Double3.All(0.5 + margin + radius) + span.Abs() * 0.5);
        return RaySearch.Clip(start, direction, cell, ref from, ref to);
    }

    /// <summary>The gap between two convex shapes is a convex function of the distance moved, so Newton's steps never pass the contact.</summary>
    public readonly double Measure(Double3 start, Double3 a, Double3 b, Double3 c, out Double2 weights)
    {
        double moved = 0;
        weights = default;
        for (int step = 0; step < MostSteps && moved <= Best; step++)
        {
            var approach = Approach.Of(start + direction * moved, span, a, b, c);
            double gap = approach.Gap.Length;
            var away = gap > Touch ? approach.Gap / gap : (b - a).Cross(c - a).Normalized();
            double closing = -direction.Dot(away);
            weights = approach.Weights;
            if (closing < LeastClosing)
                return double.NaN;
            if (gap - radius <= Touch)
                break;
            moved += (gap - radius) / closing;
        }

        return moved;
    }
}
