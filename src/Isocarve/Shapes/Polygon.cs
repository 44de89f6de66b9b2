namespace Isocarve;

/// <summary>A polygon, convex or not, wound either way. Where it crosses itself, whatever it winds around is inside.</summary>
public sealed class Polygon : IShape2D, IMetricShape
{
    private readonly Double2[] points;

    /// <summary>A polygon through three or more points. The last is joined to the first.</summary>
    public Polygon(params IEnumerable<Double2> points)
    {
        this.points = [.. Guard.NotNull(points)];
        if (this.points.Length < 3)
            throw Guard.OutOfRange(nameof(points), $"A polygon needs at least 3 points, but has {this.points.Length}.");

        var bounds = new Bounds2(this.points[0], this.points[0]).Flat;
        foreach (var point in this.points)
            bounds = bounds.Union(new Bounds2(Guard.Finite(point, nameof(points)), point).Flat);
        Bounds = bounds.XY;
    }

    /// <summary>The corners, in order.</summary>
    public IReadOnlyList<Double2> Points => points;

    /// <inheritdoc/>
    public Bounds2 Bounds { get; }

    /// <inheritdoc/>
    public double Distance(Double2 point)
    {
        double nearest = double.PositiveInfinity;
        int winding = 0;
        var from = points[^1];
        foreach (var to in points)
        {
            var gap = Capsule.FromSegment((point - from).WithZ(0), (to - from).WithZ(0));
            nearest = Scalar.Min(nearest, gap.Dot(gap));

            bool rises = to.Y > point.Y;
            if (rises != from.Y > point.Y && rises == (to - from).Cross(point - from) > 0)
                winding += rises ? 1 : -1;
            from = to;
        }

        return winding == 0 ? Math.Sqrt(nearest) : -Math.Sqrt(nearest);
    }
}
