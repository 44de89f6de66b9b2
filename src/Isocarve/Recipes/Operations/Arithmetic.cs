namespace Isocarve;

// Rounding never swaps the order of two numbers, so the same steps on the ends of a range give a range that needs no slack.

/// <summary>X, Y or Z. Whoever evaluates a formula supplies it.</summary>
internal sealed record Coordinate(OperationKind Kind) : Operation(Kind)
{
    public override void Evaluate(Inputs<Doubles[]> inputs, ulong wanted, Doubles[] results)
    {
    }

    public override ValueRange RangeOf(Inputs<ValueRange> inputs) => ValueRange.Everything;
}

internal sealed record Constant(double Value) : Operation(OperationKind.Constant)
{
    public override void Evaluate(Inputs<Doubles[]> inputs, ulong wanted, Doubles[] results) => results.Fill(Value);

    public override ValueRange RangeOf(Inputs<ValueRange> inputs) => new(Value, Value);

    public override void WriteSettings(ByteWriter writer) => writer.Number(Value);
}

/// <summary>A number that depends on the world. It runs as a <see cref="Constant"/>.</summary>
internal abstract record WorldConstant(OperationKind Kind) : Operation(Kind)
{
    public override void Evaluate(Inputs<Doubles[]> inputs, ulong wanted, Doubles[] results) => throw new InvalidOperationException();

    public override ValueRange RangeOf(Inputs<ValueRange> inputs) => ValueRange.Everything;
}

/// <summary>1 in a 3D world, and 0 in a 2D one.</summary>
internal sealed record HasZ() : WorldConstant(OperationKind.HasZ)
{
    public override Operation InWorld(RecipeWorld world) => new Constant(world.Dimensions - 2);
}

/// <summary>How deep under the ground the level of detail keeps caves of a spacing. See <see cref="GroundSampler.CaveReach"/>.</summary>
internal sealed record CaveReach(double Spacing) : WorldConstant(OperationKind.CaveReach)
{
    /// <summary>Stands in for infinity, which would give NaN in a blend.</summary>
    private const double Endless = 1e30;

    public override Operation InWorld(RecipeWorld world) =>
        new Constant(Scalar.Clamp(GroundSampler.CaveReach(Spacing, world.VoxelSize, world.Level), -Endless, Endless));

    public override void WriteSettings(ByteWriter writer) => writer.Number(Spacing);
}

internal sealed record Add() : Operation(OperationKind.Add)
{
    public override void Evaluate(Inputs<Doubles[]> inputs, ulong wanted, Doubles[] results)
    {
        var (a, b, _) = inputs;
        for (int i = 0; i < results.Length; i++)
            results[i] = a[i] + b[i];
    }

    public override ValueRange RangeOf(Inputs<ValueRange> inputs) => inputs.A.Plus(inputs.B);
}

internal sealed record Subtract() : Operation(OperationKind.Subtract)
{
    public override void Evaluate(Inputs<Doubles[]> inputs, ulong wanted, Doubles[] results)
    {
        var (a, b, _) = inputs;
        for (int i = 0; i < results.Length; i++)
            results[i] = a[i] - b[i];
    }

    public override ValueRange RangeOf(Inputs<ValueRange> inputs) => inputs.A.Plus(inputs.B.Negated());
}

internal sealed record Multiply() : Operation(OperationKind.Multiply)
{
    public override void Evaluate(Inputs<Doubles[]> inputs, ulong wanted, Doubles[] results)
    {
        var (a, b, _) = inputs;
        for (int i = 0; i < results.Length; i++)
            results[i] = a[i] * b[i];
    }

    public override ValueRange RangeOf(Inputs<ValueRange> inputs) =>
        inputs.A.Times(inputs.B.Min).OrEverything().Union(inputs.A.Times(inputs.B.Max).OrEverything());
}

internal sealed record Negate() : Operation(OperationKind.Negate)
{
    public override void Evaluate(Inputs<Doubles[]> inputs, ulong wanted, Doubles[] results)
    {
        var values = inputs.A;
        for (int i = 0; i < results.Length; i++)
            results[i] = -values[i];
    }

    public override ValueRange RangeOf(Inputs<ValueRange> inputs) => inputs.A.Negated();
}

internal sealed record Absolute() : Operation(OperationKind.Abs)
{
    public override void Evaluate(Inputs<Doubles[]> inputs, ulong wanted, Doubles[] results)
    {
        var values = inputs.A;
        for (int i = 0; i < results.Length; i++)
            results[i] = Simd.Abs(values[i]);
    }

    public override ValueRange RangeOf(Inputs<ValueRange> inputs) => inputs.A.Abs();
}

/// <summary>It gives 0 for a negative number.</summary>
internal sealed record SquareRoot() : Operation(OperationKind.Sqrt)
{
    public override void Evaluate(Inputs<Doubles[]> inputs, ulong wanted, Doubles[] results)
    {
        var values = inputs.A;
        for (ulong vectors = Batch.WantedVectors(wanted); vectors != 0;)
        {
            int i = Bits.Pop(ref vectors);
            results[i] = Simd.Sqrt(Simd.Max(values[i], Simd.Of(0)));
        }
    }

    public override ValueRange RangeOf(Inputs<ValueRange> inputs) => new(Math.Sqrt(Math.Max(inputs.A.Min, 0)), Math.Sqrt(Math.Max(inputs.A.Max, 0)));
}
