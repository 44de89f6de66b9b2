namespace Isocarve;

/// <summary>A cylinder with flat ends.</summary>
public readonly struct Cylinder : IShape3D, IMetricShape
{
    private readonly Double3 axis;
    private readonly double length;

    /// <summary>A cylinder between the centres of its two ends, which must differ.</summary>
    public Cylinder(Double3 from, Double3 to, double radius)
    {
        From = Guard.Finite(from);
        To = Guard.Finite(to);
        Radius = Guard.NotNegative(radius);
        length = (to - from).Length;
        axis = length > 0 ? (to - from) / length : throw Guard.OutOfRange(nameof(to), $"from and to must differ, but both are {to}.");
    }

    /// <summary>The centre of one end.</summary>
    public Double3 From { get; }

    /// <summary>The centre of the other end.</summary>
    public Double3 To { get; }

    /// <summary>The radius.</summary>
    public double Radius { get; }

    /// <inheritdoc/>
    public Bounds3 Bounds => Bounds3.Between(From, To).Grown(new Double3(Rim(axis.X), Rim(axis.Y), Rim(axis.Z)));

    /// <inheritdoc/>
    public double Distance(Double3 point)
    {
        var offset = point - From;
        double along = offset.Dot(axis);
        return Scalar.Max((offset - axis * along).Length - Radius, Scalar.Max(-along, along - length));
    }

    private double Rim(double cosine) => Radius * Math.Sqrt(Math.Max(0, 1 - cosine * cosine));
}
