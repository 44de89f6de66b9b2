namespace Isocarve;

/// <summary>Everything within a radius of a line segment: a sphere dragged from one point to another.</summary>
/// <param name="from">One end of the segment.</param>
/// <param name="to">The other end.</param>
/// <param name="radius">The radius, 0 or more.</param>
public readonly struct Capsule(Double3 from, Double3 to, double radius) : IShape3D, IMetricShape
{
    /// <summary>One end of the segment.</summary>
    public Double3 From { get; } = Guard.Finite(from);

    /// <summary>The other end.</summary>
    public Double3 To { get; } = Guard.Finite(to);

    /// <summary>The radius.</summary>
    public double Radius { get; } = Guard.NotNegative(radius);

    /// <inheritdoc/>
    public Bounds3 Bounds => Bounds3.Between(From, To).Grown(Double3.All(Radius));

    /// <inheritdoc/>
    public double Distance(Double3 point) => FromSegment(point - From, To - From).Length - Radius;

    /// <summary>The shortest vector to a point from the segment between the origin and <paramref name="segment"/>.</summary>
    internal static Double3 FromSegment(Double3 point, Double3 segment)
    {
        double along = point.Dot(segment);
        double squared = segment.Dot(segment);
        return along <= 0 ? point : along >= squared ? point - segment : point - segment * (along / squared);
    }
}

/// <summary>Everything within a radius of a line segment: a circle dragged from one point to another.</summary>
/// <param name="from">One end of the segment.</param>
/// <param name="to">The other end.</param>
/// <param name="radius">The radius, 0 or more.</param>
public readonly struct Capsule2(Double2 from, Double2 to, double radius) : IShape2D, IMetricShape
{
    private readonly Capsule solid = new(from.WithZ(0), to.WithZ(0), radius);

    /// <summary>One end of the segment.</summary>
    public Double2 From => solid.From.XY;

    /// <summary>The other end.</summary>
    public Double2 To => solid.To.XY;

    /// <summary>The radius.</summary>
    public double Radius => solid.Radius;

    /// <inheritdoc/>
    public Bounds2 Bounds => solid.Bounds.XY;

    /// <inheritdoc/>
    public double Distance(Double2 point) => solid.Distance(point.WithZ(0));
}
