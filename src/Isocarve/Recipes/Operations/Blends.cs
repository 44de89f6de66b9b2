namespace Isocarve;

/// <summary>The lesser of two values, which is the union of two solids. Within <paramref name="Blend"/> of each other, it is less still.</summary>
internal sealed record Least(double Blend) : Operation(OperationKind.Least)
{
    public override void Evaluate(Inputs<Doubles[]> inputs, ulong wanted, Doubles[] results)
    {
        var (a, b, _) = inputs;
        for (int i = 0; i < results.Length; i++)
            results[i] = Of(a[i], b[i]);
    }

    /// <summary>It never falls as either input rises.</summary>
    public override ValueRange RangeOf(Inputs<ValueRange> inputs)
    {
        double least = Simd.First(Of(Simd.Of(inputs.A.Min), Simd.Of(inputs.B.Min)));
        double most = Simd.First(Of(Simd.Of(inputs.A.Max), Simd.Of(inputs.B.Max)));
        return new ValueRange(least, most).Loosened(Blend);
    }

    public override void WriteSettings(ByteWriter writer) => writer.Number(Blend);

    /// <summary>The quadratic smooth minimum, as in <see cref="CombinedShape"/>.</summary>
    private Doubles Of(Doubles a, Doubles b)
    {
        if (Blend == 0)
            return Simd.Min(a, b);

        var overlap = Simd.Max(Simd.Of(Blend) - Simd.Abs(a - b), Simd.Of(0));
        return Simd.Min(a, b) - overlap * overlap / (4 * Blend);
    }
}

/// <summary>Goes from the first input to the second as the third goes from 0 to 1.</summary>
internal sealed record Mix() : Operation(OperationKind.Mix)
{
    public override void Evaluate(Inputs<Doubles[]> inputs, ulong wanted, Doubles[] results)
    {
        var (from, to, share) = inputs;
        for (int i = 0; i < results.Length; i++)
            results[i] = Batch.Lerp(from[i], to[i], Batch.Saturate(share[i]));
    }

    public override ValueRange RangeOf(Inputs<ValueRange> inputs) =>
        inputs.A.Lerp(inputs.B, inputs.C.Clamped(0, 1)).Loosened(inputs.A.Union(inputs.B).Abs().Max);
}

/// <summary>The angle in degrees, from 0 to 180, between an axis and a vector. Its inputs are the vector's parts along and across the axis.</summary>
internal sealed record Angle() : Operation(OperationKind.Angle)
{
    public override void Evaluate(Inputs<Doubles[]> inputs, ulong wanted, Doubles[] results)
    {
        var (along, across, _) = inputs;
        for (int i = 0; i < results.Length; i++)
        {
            if (!Batch.Wants(wanted, i))
                continue;

            // Turning the vector back by 45 degrees brings its tangent between -1 and 1. One of no length counts as along the axis.
            var run = Simd.Abs(along[i]);
            var rise = Simd.Abs(across[i]);
            var tangent = Simd.IfLess(Simd.Of(0), rise + run, (rise - run) / (rise + run), Simd.Of(-1));
            var degrees = Simd.Min(Simd.Max(Simd.Of(45) + ArcTangent(tangent), Simd.Of(0)), Simd.Of(90));
            results[i] = Simd.IfLess(along[i], Simd.Of(0), Simd.Of(180) - degrees, degrees);
        }
    }

    public override ValueRange RangeOf(Inputs<ValueRange> inputs) => new(0, 180);

    /// <summary>In degrees, to a thousandth of one. Halving the angle twice lets three terms of the series do.</summary>
    private static Doubles ArcTangent(Doubles tangent)
    {
        var one = Simd.Of(1);
        tangent /= one + Simd.Sqrt(one + tangent * tangent);
        tangent /= one + Simd.Sqrt(one + tangent * tangent);
        var square = tangent * tangent;
        return tangent * (one - square * (Simd.Of(1.0 / 3) - square * 0.2)) * (4 * 180 / Math.PI);
    }
}
