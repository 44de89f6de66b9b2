namespace Isocarve;

/// <summary>A shape made from others. One class serves both dimensions, since a 2D shape is a 3D one that ignores Z.</summary>
internal abstract class DerivedShape(Bounds3 bounds, bool isMetric) : IShape3D, IShape2D, IDerivedShape
{
    public Bounds3 Bounds => bounds;

    public bool IsMetric => isMetric;

    Bounds2 IShape2D.Bounds => bounds.XY;

    public abstract double Distance(Double3 point);

    double IShape2D.Distance(Double2 point) => Distance(point.WithZ(0));
}

internal sealed class LiftedShape(IShape2D shape) : DerivedShape(shape.Bounds.Flat, Metric<IShape2D>.Is(shape))
{
    public IShape2D Shape => shape;

    public override double Distance(Double3 point) => shape.Distance(point.XY);
}

internal enum Combination : byte
{
    Union,
    Subtract,
    Intersect,
}

internal sealed class CombinedShape(Combination kind, IShape3D first, IShape3D second, double blend)
    : DerivedShape(BoundsOf(kind, first.Bounds, second.Bounds, blend), Metric<IShape3D>.Is(first) && Metric<IShape3D>.Is(second))
{
    public Combination Kind => kind;

    public IShape3D First => first;

    public IShape3D Second => second;

    public double Blend => blend;

    public override double Distance(Double3 point)
    {
        double a = first.Distance(point);
        double b = second.Distance(point);
        if (kind != Combination.Union)
            return Math.Max(a, kind == Combination.Subtract ? -b : b);

        // The quadratic smooth minimum: it leaves both shapes as they are where their distances differ by more than the blend.
        double overlap = blend - Math.Abs(a - b);
        return overlap > 0 ? Math.Min(a, b) - overlap * overlap / (4 * blend) : Math.Min(a, b);
    }

    private static Bounds3 BoundsOf(Combination kind, Bounds3 a, Bounds3 b, double blend) => kind switch
    {
        Combination.Union => a.Union(b).Grown(Double3.All(blend / 2)),
        Combination.Subtract => a,
        _ => a.Intersect(b),
    };
}

/// <summary>A shape scaled along each axis, then turned, both about the origin, then moved.</summary>
internal sealed class PlacedShape(IShape3D shape, Double3 scale, Double3 degrees, Double3 offset)
    : DerivedShape(BoundsOf(shape.Bounds, scale, Rotation.FromDegrees(degrees), offset), Metric<IShape3D>.Is(shape))
{
    private readonly Rotation rotation = Rotation.FromDegrees(degrees);
    private readonly double leastScale = Math.Min(scale.X, Math.Min(scale.Y, scale.Z));

    public IShape3D Shape => shape;

    public Double3 Scale => scale;

    /// <summary>How far its distances can fall short of the true ones, as a factor.</summary>
    public double Stretch => Math.Max(scale.X, Math.Max(scale.Y, scale.Z)) / leastScale;

    public Double3 Degrees => degrees;

    public Double3 Offset => offset;

    public override double Distance(Double3 point)
    {
        var local = rotation.Undo(point - offset);
        return shape.Distance(new(local.X / scale.X, local.Y / scale.Y, local.Z / scale.Z)) * leastScale;
    }

    private static Bounds3 BoundsOf(Bounds3 inner, Double3 scale, Rotation rotation, Double3 offset) =>
        Bounds3.Around(rotation.Apply(Times(inner.Center, scale)) + offset, rotation.Enclose(Times(inner.HalfSize, scale)));

    private static Double3 Times(Double3 a, Double3 b) => new(a.X * b.X, a.Y * b.Y, a.Z * b.Z);
}

/// <summary>Everything that a shape passes through as it moves by <paramref name="travel"/>.</summary>
internal sealed class DraggedShape(IShape3D shape, Double3 travel)
    : DerivedShape(shape.Bounds.Union(shape.Bounds.Moved(travel)), Metric<IShape3D>.Is(shape))
{
    private const double Golden = 0.6180339887498949;

    // Along a line, a convex shape's distance has one minimum. Any other shape is searched a short stretch at a time.
    private readonly int stretches = IsConvex(shape) ? 1 : (int)Scalar.Clamp(8 * travel.Length / (shape.Bounds.HalfSize.Length + 1e-9), 2, 1024);

    public IShape3D Shape => shape;

    public Double3 Travel => travel;

    public int Stretches => stretches;

    public override double Distance(Double3 point)
    {
        double least = double.PositiveInfinity;
        double stretch = travel.Length / stretches;
        double from = shape.Distance(point);
        for (int i = 0; i < stretches; i++)
        {
            double to = At(point, (i + 1.0) / stretches);
            least = Math.Min(least, Math.Min(from, to));
            if (!IsMetric || (from + to - stretch) / 2 < least)
                least = Math.Min(least, LeastBetween(point, (double)i / stretches, (i + 1.0) / stretches));
            from = to;
        }

        return least;
    }

    private static bool IsConvex(object shape) => shape switch
    {
        PlacedShape placed => IsConvex(placed.Shape),
        LiftedShape lifted => IsConvex(lifted.Shape),
        _ => shape is Sphere or Circle or Box or Box2 or Capsule or Capsule2 or Cylinder,
    };

    private double At(Double3 point, double fraction) => shape.Distance(point - travel * fraction);

    /// <summary>Golden-section search, fine enough that the gradient of its result is a usable normal.</summary>
    private double LeastBetween(Double3 point, double low, double high)
    {
        double left = high - Golden * (high - low);
        double right = low + Golden * (high - low);
        double atLeft = At(point, left);
        double atRight = At(point, right);
        for (int step = 0; step < 48; step++)
        {
            if (atLeft < atRight)
            {
                high = right;
                right = left;
                atRight = atLeft;
                left = high - Golden * (high - low);
                atLeft = At(point, left);
            }
            else
            {
                low = left;
                left = right;
                atLeft = atRight;
                right = low + Golden * (high - low);
                atRight = At(point, right);
            }
        }

        return Math.Min(atLeft, atRight);
    }
}
