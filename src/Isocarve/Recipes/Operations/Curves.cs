namespace Isocarve;

/// <summary>Stairs: level at each multiple of a step, with an eased rise over the last share of the way to the next.</summary>
internal sealed record Terraces(double Step, double Riser) : Operation(OperationKind.Terraces)
{
    public override void Evaluate(Inputs<Doubles[]> inputs, ulong wanted, Doubles[] results)
    {
        var values = inputs.A;
        for (int i = 0; i < results.Length; i++)
            results[i] = Of(values[i]);
    }

    /// <summary>Stairs only go up.</summary>
    public override ValueRange RangeOf(Inputs<ValueRange> inputs) =>
        new ValueRange(Simd.First(Of(Simd.Of(inputs.A.Min))), Simd.First(Of(Simd.Of(inputs.A.Max)))).Loosened();

    public override void WriteSettings(ByteWriter writer) => writer.Number(Step).Number(Riser);

    private Doubles Of(Doubles value)
    {
        var steps = value / Step;
        var below = Simd.Floor(steps);
        var risen = Batch.Saturate((steps - below - Simd.Of(1 - Riser)) / Riser);
        return (below + Curve.Ease(risen)) * Step;
    }
}

/// <summary>Maps a value through points, in straight or eased pieces. It is level before the first and after the last.</summary>
internal sealed record Curve(Double2[] Points, bool IsEased) : Operation(OperationKind.Curve)
{
    public const int MaxPoints = 64;

    public override double Cost => 0.1 * Points.Length;

    /// <summary>Rises from 0 to 1, and is level at both ends.</summary>
    public static Doubles Ease(Doubles t) => t * t * (Simd.Of(3) - t * 2);

    public bool Equals(Curve? other) => other is not null && IsEased == other.IsEased && Points.SequenceEqual(other.Points);

    public override int GetHashCode() => Points.Aggregate(0, HashCode.Combine);

    public override void Evaluate(Inputs<Doubles[]> inputs, ulong wanted, Doubles[] results)
    {
        var values = inputs.A;
        for (int i = 0; i < results.Length; i++)
        {
            if (Batch.Wants(wanted, i))
                results[i] = Of(values[i]);
        }
    }

    /// <summary>It can only turn at a point.</summary>
    public override ValueRange RangeOf(Inputs<ValueRange> inputs)
    {
        var (from, to) = inputs.A;
        var range = ValueRange.Between(Simd.First(Of(Simd.Of(from))), Simd.First(Of(Simd.Of(to))));
        double size = 0;
        foreach (var (x, y) in Points)
        {
            size = Math.Max(size, Math.Abs(y));
            if (x > from && x < to)
                range = range.Union(new(y, y));
        }

        return range.Loosened(size);
    }

    public override void WriteSettings(ByteWriter writer)
    {
        writer.Byte(IsEased ? 1 : 0).Count(Points.Length);
        foreach (var (x, y) in Points)
            writer.Number(x).Number(y);
    }

    /// <summary>Each piece adds as much of its rise as the value has passed.</summary>
    private Doubles Of(Doubles value)
    {
        var sum = Simd.Of(Points[0].Y);
        for (int i = 1; i < Points.Length; i++)
        {
            var piece = Points[i] - Points[i - 1];
            var passed = Batch.Saturate((value - Simd.Of(Points[i - 1].X)) / piece.X);
            sum += (IsEased ? Ease(passed) : passed) * piece.Y;
        }

        return sum;
    }
}
