namespace Isocarve;

/// <summary>The two tangent lines at the ends of a border that crosses a square. Normals point to the right of its direction.</summary>
internal readonly struct Wedge(Double3 fromPoint, Double3 fromNormal, Double3 toPoint, Double3 toNormal)
{
    /// <summary>How far behind a crossing the tip may lie, since a crossing can sit right on the corner.</summary>
    private const double Slack = 1.0 / 256;

    /// <summary>Tangents nearer to parallel than this differ by less than a stored normal's rounding.</summary>
    private const double LeastSine = 1e-6;

    private readonly Double2 from = fromPoint.XY, to = toPoint.XY;
    private readonly Double2 first = fromNormal.XY.Normalized(), second = toNormal.XY.Normalized();

    public double Cosine => first.Dot(second);

    /// <summary>Finds where the tangents meet, unless they are parallel or meet behind either end.</summary>
    public bool TryTip(out Double2 tip)
    {
        double sine = first.Cross(second);
        double ahead = second.Dot(to - from) / sine;
        double behind = -first.Dot(to - from) / sine;
        tip = from + new Double2(-first.Y, first.X) * ahead;
        return Math.Abs(sine) > LeastSine && ahead > -Slack && behind > -Slack;
    }

    /// <summary>How far a ray from inside gets before it passes a tangent, in lengths of <paramref name="direction"/> and at most 2.</summary>
    public double Reach(Double2 origin, Double2 direction) => Scalar.Min(Reach(from - origin, first, direction), Reach(to - origin, second, direction));

    public bool TipLiesIn(in Wedge other) => TryTip(out var tip) && tip is { X: > 0 and < 1, Y: > 0 and < 1 }
        && other.first.Dot(tip - other.from) < -Crossing.Margin && other.second.Dot(tip - other.to) < -Crossing.Margin;

    private static double Reach(Double2 point, Double2 normal, Double2 direction) =>
        normal.Dot(direction) > 0 ? Scalar.Min(normal.Dot(point) / normal.Dot(direction), 2) : 2;
}
