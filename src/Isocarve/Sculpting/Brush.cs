namespace Isocarve;

/// <summary>Where and how strongly a sculpting stroke works, in 3D.</summary>
/// <param name="center">Where the stroke starts, in world units.</param>
/// <param name="radius">How far it reaches.</param>
/// <param name="strength">From 0 to 1: how much of the effect is applied.</param>
/// <param name="falloff">From 0 to 1: the outer share of the radius over which the effect fades to nothing.</param>
public readonly struct Brush(Double3 center, double radius, double strength = 1, double falloff = 0.5)
{
    /// <summary>Where the stroke starts.</summary>
    public Double3 Center { get; } = Guard.Finite(center);

    /// <summary>How far the brush moves during the stroke.</summary>
    public Double3 Travel { get; private init; }

    /// <summary>How far it reaches.</summary>
    public double Radius { get; } = Guard.NotNegative(radius);

    /// <summary>How much of the effect is applied.</summary>
    public double Strength { get; } = Guard.InRange(strength, 0, 1);

    /// <summary>The outer share of the radius over which the effect fades.</summary>
    public double Falloff { get; } = Guard.InRange(falloff, 0, 1);

    internal Bounds3 Bounds => new Capsule(Center, Center + Travel, Radius).Bounds;

    /// <summary>The same brush, working evenly all along a move by <paramref name="travel"/>.</summary>
    public Brush Dragged(Double3 travel) => this with { Travel = Guard.Finite(travel) };

    /// <summary>How far inside the brush a point lies. It is negative outside.</summary>
    internal double DepthAt(Double3 point) => Radius - Capsule.FromSegment(point - Center, Travel).Length;

    /// <summary>Rises smoothly from 0 at the edge to 1 where the falloff ends.</summary>
    internal double FadeAt(double depth)
    {
        double fade = Radius * Falloff;
        if (depth >= fade)
            return 1;

        double share = depth / fade;
        return share * share * (3 - 2 * share);
    }
}

/// <summary>Where and how strongly a sculpting stroke works, in 2D.</summary>
public readonly struct Brush2
{
    /// <inheritdoc cref="Brush(Double3, double, double, double)"/>
    public Brush2(Double2 center, double radius, double strength = 1, double falloff = 0.5) => Solid = new(center.WithZ(0), radius, strength, falloff);

    internal Brush Solid { get; private init; }

    /// <inheritdoc cref="Brush.Dragged"/>
    public Brush2 Dragged(Double2 travel) => this with { Solid = Solid.Dragged(travel.WithZ(0)) };
}
