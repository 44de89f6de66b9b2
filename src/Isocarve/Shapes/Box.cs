namespace Isocarve;

/// <summary>A box in 3D, turned any way.</summary>
public readonly struct Box : IShape3D, IMetricShape
{
    private readonly Rotation axes;

    /// <summary>An axis-aligned box from its lowest corner and its full size.</summary>
    public Box(Double3 corner, Double3 size) : this(Guard.Finite(corner) + Guard.NotNegative(size) * 0.5, size, default)
    {
    }

    private Box(Double3 center, Double3 size, Double3 rotation)
    {
        Center = Guard.Finite(center);
        Size = Guard.NotNegative(size);
        Degrees = Guard.Finite(rotation);
        axes = Rotation.FromDegrees(rotation);
    }

    /// <summary>The centre.</summary>
    public Double3 Center { get; }

    /// <summary>The full width, height and depth, before turning.</summary>
    public Double3 Size { get; }

    /// <summary>How far it is turned about the fixed X, then Y, then Z axes.</summary>
    public Double3 Degrees { get; }

    /// <inheritdoc/>
    public Bounds3 Bounds => Bounds3.Around(Center, axes.Enclose(Size * 0.5));

    /// <summary>A box from its centre and full size, turned by <paramref name="rotation"/> degrees about the fixed X, then Y, then Z axes.</summary>
    public static Box Centered(Double3 center, Double3 size, Double3 rotation = default) => new(center, size, rotation);

    /// <inheritdoc/>
    public double Distance(Double3 point)
    {
        // The furthest face plane, rather than the true distance, keeps each face's normal right up to its edges.
        var beyond = axes.Undo(point - Center).Abs() - Size * 0.5;
        return Scalar.Max(beyond.X, Scalar.Max(beyond.Y, beyond.Z));
    }
}

/// <summary>A rectangle, turned any way.</summary>
public readonly struct Box2 : IShape2D, IMetricShape
{
    private readonly Double2 across;

    /// <summary>An axis-aligned rectangle from its lowest corner and its full size.</summary>
    public Box2(Double2 corner, Double2 size) : this(Guard.Finite(corner) + Guard.Finite(size) * 0.5, size, 0)
    {
    }

    private Box2(Double2 center, Double2 size, double rotation)
    {
        Center = Guard.Finite(center);
        Size = Guard.NotNegative(size.WithZ(0), nameof(size)).XY;
        Degrees = Guard.Finite(rotation);
        var (sin, cos) = Scalar.SinCos(rotation);
        across = new(cos, sin);
    }

    /// <summary>The centre.</summary>
    public Double2 Center { get; }

    /// <summary>The full width and height, before turning.</summary>
    public Double2 Size { get; }

    /// <summary>How far it is turned counter-clockwise.</summary>
    public double Degrees { get; }

    /// <inheritdoc/>
    public Bounds2 Bounds => Box.Centered(Center.WithZ(0), Size.WithZ(0), new(0, 0, Degrees)).Bounds.XY;

    /// <summary>A rectangle from its centre and full size, turned counter-clockwise by <paramref name="rotation"/> degrees.</summary>
    public static Box2 Centered(Double2 center, Double2 size, double rotation = 0) => new(center, size, rotation);

    /// <inheritdoc/>
    public double Distance(Double2 point)
    {
        var offset = point - Center;
        return Scalar.Max(Math.Abs(across.Dot(offset)) - Size.X * 0.5, Math.Abs(across.Cross(offset)) - Size.Y * 0.5);
    }
}
