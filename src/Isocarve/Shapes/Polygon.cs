namespace Isocarve;

/// <summary>A polygon, convex or not, wound either way, with any holes. Where it crosses itself, whatever it winds around is inside.</summary>
public sealed class Polygon : IShape2D, IMetricShape
{
    private readonly SegmentTree sides;

    /// <summary>A polygon through three or more points. The last is joined to the first.</summary>
    public Polygon(params IEnumerable<Double2> points) : this(points, [])
    {
    }

    /// <inheritdoc cref="Polygon(IEnumerable{Double2})"/>
    /// <remarks>Before C# 13, only an array can stand for a list of arguments.</remarks>
    public Polygon(params Double2[] points) : this(points, [])
    {
    }

    private Polygon(IEnumerable<Double2> points, IEnumerable<IEnumerable<Double2>> holes)
    {
        var outer = Ring(points, nameof(points));
        Double2[][] inner = [.. Guard.NotNull(holes).Select(hole => Ring(hole, nameof(holes)))];
        bool turnsLeft = TwiceArea(outer) > 0;
        foreach (var hole in inner.Where(hole => (TwiceArea(hole) > 0) == turnsLeft))
            Array.Reverse(hole);
        Points = outer;
        Holes = inner;
        sides = new([outer, .. inner]);
    }

    /// <summary>The corners, in order.</summary>
    public IReadOnlyList<Double2> Points { get; }

    /// <summary>The corners of each hole, wound the other way.</summary>
    public IReadOnlyList<IReadOnlyList<Double2>> Holes { get; }

    /// <inheritdoc/>
    public Bounds2 Bounds => sides.Bounds;

    /// <summary>A polygon with holes, which lie inside it and apart from each other.</summary>
    public static Polygon WithHoles(IEnumerable<Double2> points, IEnumerable<IEnumerable<Double2>> holes) => new(points, holes);

    /// <inheritdoc/>
    public double Distance(Double2 point) => Contains(point) ? -sides.Distance(point) : sides.Distance(point);

    /// <summary>Positive for a counter-clockwise ring.</summary>
    internal static double TwiceArea(Double2[] ring)
    {
        double sum = 0;
        for (int i = 2; i < ring.Length; i++)
            sum += (ring[i - 1] - ring[0]).Cross(ring[i] - ring[0]);
        return sum;
    }

    internal bool Contains(Double2 point) => sides.Winding(point) != 0;

    private static Double2[] Ring(IEnumerable<Double2> points, string name)
    {
        Double2[] ring = [.. Guard.NotNull(points, name).Select(point => Guard.Finite(point, name))];
        return ring.Length >= 3 ? ring : throw Guard.OutOfRange(name, $"A polygon needs at least 3 points, but has {ring.Length}.");
    }
}
