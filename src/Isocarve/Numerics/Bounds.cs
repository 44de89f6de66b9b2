namespace Isocarve;

/// <summary>An axis-aligned box in world units.</summary>
/// <param name="Min">The lowest corner.</param>
/// <param name="Max">The highest corner.</param>
public readonly record struct Bounds3(Double3 Min, Double3 Max)
{
    internal Double3 Center => (Min + Max) * 0.5;

    internal Double3 HalfSize => (Max - Min) * 0.5;

    internal Bounds2 XY => new(Min.XY, Max.XY);

    internal static Bounds3 Around(Double3 center, Double3 halfSize) => new(center - halfSize, center + halfSize);

    internal static Bounds3 Between(Double3 a, Double3 b) => new(Double3.Min(a, b), Double3.Max(a, b));

    internal Bounds3 Grown(Double3 margin) => new(Min - margin, Max + margin);

    internal Bounds3 Moved(Double3 offset) => new(Min + offset, Max + offset);

    internal Bounds3 Union(Bounds3 other) => new(Double3.Min(Min, other.Min), Double3.Max(Max, other.Max));

    /// <summary>The overlap. Where there is none, <see cref="Min"/> exceeds <see cref="Max"/> on some axis.</summary>
    internal Bounds3 Intersect(Bounds3 other) => new(Double3.Max(Min, other.Min), Double3.Min(Max, other.Max));
}

/// <summary>An axis-aligned rectangle in world units.</summary>
/// <param name="Min">The lowest corner.</param>
/// <param name="Max">The highest corner.</param>
public readonly record struct Bounds2(Double2 Min, Double2 Max)
{
    internal Bounds3 Flat => new(Min.WithZ(0), Max.WithZ(0));
}
