using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>A solid to fill, carve or paint with. Implement it as a struct and an edit allocates nothing.</summary>
public interface IShape3D
{
    /// <summary>A box that holds the whole shape, in world units.</summary>
    Bounds3 Bounds { get; }

    /// <summary>
    /// Negative inside the shape, zero on its surface and positive outside. It must be continuous and grow at the surface,
    /// whose normal is its gradient. It need not be the true distance.
    /// </summary>
    double Distance(Double3 point);
}

/// <summary>An area to fill, carve or paint with. Implement it as a struct and an edit allocates nothing.</summary>
public interface IShape2D
{
    /// <summary>A rectangle that holds the whole shape, in world units.</summary>
    Bounds2 Bounds { get; }

    /// <inheritdoc cref="IShape3D.Distance"/>
    double Distance(Double2 point);
}

/// <summary>
/// Marks a shape of your own that has no corner or crease, so the sharp style never finds one in it. Without this, a circle or ball under
/// about two voxels in radius turns so fast within a cell that it is given corners.
/// </summary>
public interface IRoundShape;

/// <summary>Marks a shape whose distance never exceeds the true one, so that an edit may skip that many voxels.</summary>
internal interface IMetricShape;

/// <summary>A shape made of others, which is metric when they all are.</summary>
internal interface IDerivedShape
{
    bool IsMetric { get; }
}

internal static class Metric<TShape>
{
    private static readonly bool Marked = typeof(IMetricShape).IsAssignableFrom(typeof(TShape));
    private static readonly bool MarkedRound = typeof(IRoundShape).IsAssignableFrom(typeof(TShape));
    private static readonly bool IsStruct = typeof(TShape).IsValueType;

    /// <summary>Whether the shape is metric, found without boxing a struct.</summary>
    public static bool Is(TShape shape) => Of(shape).IsMetric;

    public static Traits Of(TShape shape) => IsStruct
        ? new(Marked, MarkedRound)
        : new(IsMetric: Guard.NotNull(shape) is IMetricShape or IDerivedShape { IsMetric: true }, IsRound: shape is IRoundShape);
}

/// <summary>A 2D shape seen as a 3D one that ignores Z, so that edits are written once.</summary>
internal readonly struct Flat<TShape>(TShape shape) : IShape3D where TShape : IShape2D
{
    public TShape Shape => shape;

    public Bounds3 Bounds => shape.Bounds.Flat;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Distance(Double3 point) => shape.Distance(point.XY);
}

/// <summary>What is known of a shape beyond its distances. See <see cref="IMetricShape"/> and <see cref="IRoundShape"/>.</summary>
internal readonly record struct Traits(bool IsMetric, bool IsRound);
