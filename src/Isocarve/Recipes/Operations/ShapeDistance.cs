namespace Isocarve;

/// <summary>A shape's distance. Its inputs are X and Y, and for a 3D shape Z.</summary>
internal sealed record ShapeDistance : Operation
{
    private const double BoundsMargin = 1e-9;

    private readonly IShape3D shape;
    private readonly int dimensions;
    private readonly bool isMetric;

    /// <summary>Null for a shape of the game's own, or one too large for an edit.</summary>
    private readonly byte[]? bytes;

    public ShapeDistance(IShape3D shape, int dimensions) : base(OperationKind.Shape)
    {
        this.shape = shape;
        this.dimensions = dimensions;
        isMetric = Metric<IShape3D>.Is(shape);
        bytes = ShapeCodec.TryPack(shape, dimensions);
    }

    public override bool HasBytes => bytes is not null;

    public override double Cost => ShapeCodec.Cost(shape);

    private object Given => shape is LiftedShape lifted ? lifted.Shape : shape;

    public bool Equals(ShapeDistance? other) =>
        other is not null && dimensions == other.dimensions && (bytes is null ? Given.Equals(other.Given) : bytes.AsSpan().SequenceEqual(other.bytes));

    public override int GetHashCode() => (int)Checksum.Of(bytes);

    public override void Evaluate(Inputs<Doubles[]> inputs, ulong wanted, Doubles[] results)
    {
        var x = inputs.A.Scalars();
        var y = inputs.B.Scalars();
        var z = (dimensions == 3 ? inputs.C : inputs.B).Scalars();
        var distances = results.Scalars();
        while (wanted != 0)
        {
            int i = Bits.Pop(ref wanted);
            distances[i] = DistanceAt(new(x[i], y[i], dimensions == 3 ? z[i] : 0));
        }
    }

    public override ValueRange RangeOf(Inputs<ValueRange> inputs)
    {
        var (x, y, z) = inputs;
        var box = new Bounds3(new(x.Min, y.Min, z.Min), new(x.Max, y.Max, z.Max));
        var range = ValueRange.Everything;
        if (isMetric && x.IsFinite && y.IsFinite && z.IsFinite)
        {
            double atCenter = DistanceAt(box.Center);
            double change = box.HalfSize.Length;
            range = new ValueRange(atCenter - change, atCenter + change).Loosened(Math.Abs(atCenter) + change + box.Center.Length);
        }

        // The margin leaves room for rounding in the bounds of a shape that is turned.
        var bounds = shape.Bounds;
        var overlap = box.Intersect(bounds.Grown(Double3.All(BoundsMargin * (bounds.HalfSize.Length + bounds.Center.Length)))).HalfSize;
        bool isApart = overlap.X < 0 || overlap.Y < 0 || (dimensions == 3 && overlap.Z < 0);
        return isApart ? range with { Min = Math.Max(range.Min, 0) } : range;
    }

    public override void WriteSettings(ByteWriter writer) => writer.Byte(dimensions).Bytes(bytes
        ?? throw new InvalidOperationException("A recipe has no bytes if it holds a shape of the game's own, or one of over 128 parts or 4,096 points."));

    private double DistanceAt(Double3 point)
    {
        double distance;
        try
        {
            distance = shape.Distance(point);
        }
        catch (Exception thrown)
        {
            throw new GroundFunctionException($"A shape threw at {point}: {thrown.Message}", thrown);
        }

        return double.IsNaN(distance) ? throw new GroundFunctionException($"A shape's distance at {point} is not a number.") : distance;
    }
}
