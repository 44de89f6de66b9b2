using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>A ball.</summary>
/// <param name="center">Its centre, in world units.</param>
/// <param name="radius">Its radius, 0 or more.</param>
public readonly struct Sphere(Double3 center, double radius) : IShape3D, IMetricShape
{
    /// <summary>The centre.</summary>
    public Double3 Center { get; } = Guard.Finite(center);

    /// <summary>The radius.</summary>
    public double Radius { get; } = Guard.NotNegative(radius);

    /// <inheritdoc/>
    public Bounds3 Bounds => Bounds3.Around(Center, Double3.All(Radius));

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Distance(Double3 point)
    {
        // Spelled out, since Mono copies a vector through memory at every step.
        double x = point.X - Center.X;
        double y = point.Y - Center.Y;
        double z = point.Z - Center.Z;
        return Math.Sqrt(x * x + y * y + z * z) - Radius;
    }
}

/// <summary>A disc.</summary>
/// <param name="center">Its centre, in world units.</param>
/// <param name="radius">Its radius, 0 or more.</param>
public readonly struct Circle(Double2 center, double radius) : IShape2D, IMetricShape
{
    /// <summary>The centre.</summary>
    public Double2 Center { get; } = Guard.Finite(center);

    /// <summary>The radius.</summary>
    public double Radius { get; } = Guard.NotNegative(radius);

    /// <inheritdoc/>
    public Bounds2 Bounds => Bounds3.Around(Center.WithZ(0), Double3.All(Radius)).XY;

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Distance(Double2 point) => (point - Center).Length - Radius;
}
