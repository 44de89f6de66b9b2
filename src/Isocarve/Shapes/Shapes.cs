namespace Isocarve;

/// <summary>Makes new shapes from others. Each call allocates a small object: keep the result to use it again.</summary>
public static class Shapes
{
    private static Double3 One => Double3.All(1);

    /// <summary>Everything in either shape. A <paramref name="blend"/> above 0 rounds the joint over about that distance.</summary>
    public static IShape3D Union(this IShape3D shape, IShape3D other, double blend = 0) => Combine(Combination.Union, shape, other, blend);

    /// <summary>Everything in the first shape but not in the other.</summary>
    public static IShape3D Subtract(this IShape3D shape, IShape3D other) => Combine(Combination.Subtract, shape, other);

    /// <summary>Everything in both shapes.</summary>
    public static IShape3D Intersect(this IShape3D shape, IShape3D other) => Combine(Combination.Intersect, shape, other);

    /// <summary>The shape, moved.</summary>
    public static IShape3D Moved(this IShape3D shape, Double3 offset) => Place(shape, One, default, offset);

    /// <summary>The shape turned about the origin: about the fixed X, then Y, then Z axes.</summary>
    public static IShape3D Turned(this IShape3D shape, Double3 degrees) => Place(shape, One, degrees, default);

    /// <summary>The shape scaled about the origin, by a factor above 0 along each axis.</summary>
    public static IShape3D Scaled(this IShape3D shape, Double3 scale) => Place(shape, scale, default, default);

    /// <summary>A stroke: everything that the shape passes through as it moves by <paramref name="travel"/>.</summary>
    public static IShape3D Dragged(this IShape3D shape, Double3 travel) => shape is Sphere sphere
        ? new Capsule(sphere.Center, sphere.Center + Guard.Finite(travel), sphere.Radius)
        : new DraggedShape(Guard.NotNull(shape), Guard.Finite(travel));

    /// <inheritdoc cref="Union(IShape3D, IShape3D, double)"/>
    public static IShape2D Union(this IShape2D shape, IShape2D other, double blend = 0) =>
        Combine(Combination.Union, Lift(shape), Lift(other), blend);

    /// <inheritdoc cref="Subtract(IShape3D, IShape3D)"/>
    public static IShape2D Subtract(this IShape2D shape, IShape2D other) => Combine(Combination.Subtract, Lift(shape), Lift(other));

    /// <inheritdoc cref="Intersect(IShape3D, IShape3D)"/>
    public static IShape2D Intersect(this IShape2D shape, IShape2D other) => Combine(Combination.Intersect, Lift(shape), Lift(other));

    /// <inheritdoc cref="Moved(IShape3D, Double3)"/>
    public static IShape2D Moved(this IShape2D shape, Double2 offset) => Place(Lift(shape), One, default, offset.WithZ(0));

    /// <summary>The shape turned counter-clockwise about the origin.</summary>
    public static IShape2D Turned(this IShape2D shape, double degrees) => Place(Lift(shape), One, new(0, 0, degrees), default);

    /// <inheritdoc cref="Scaled(IShape3D, Double3)"/>
    public static IShape2D Scaled(this IShape2D shape, Double2 scale) => Place(Lift(shape), scale.WithZ(scale.X), default, default);

    /// <inheritdoc cref="Dragged(IShape3D, Double3)"/>
    public static IShape2D Dragged(this IShape2D shape, Double2 travel) => shape is Circle circle
        ? new Capsule2(circle.Center, circle.Center + Guard.Finite(travel), circle.Radius)
        : new DraggedShape(Lift(shape), Guard.Finite(travel).WithZ(0));

    internal static DerivedShape Lift(IShape2D shape) => shape as DerivedShape ?? new LiftedShape(Guard.NotNull(shape));

    internal static CombinedShape Combine(Combination kind, IShape3D shape, IShape3D other, double blend = 0) =>
        new(kind, Guard.NotNull(shape), Guard.NotNull(other), Guard.NotNegative(blend));

    internal static PlacedShape Place(IShape3D shape, Double3 scale, Double3 degrees, Double3 offset)
    {
        for (int axis = 0; axis < 3; axis++)
            Guard.Positive(scale[axis], nameof(scale));
        return new(Guard.NotNull(shape), scale, Guard.Finite(degrees), Guard.Finite(offset));
    }
}
