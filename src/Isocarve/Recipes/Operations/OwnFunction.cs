namespace Isocarve;

/// <summary>Writes a height for each place, whose X and Y are the world's X and Z. Several threads may call it at once.</summary>
public delegate void HeightFunction(ReadOnlySpan<Double2> places, Span<double> heights);

/// <summary>Writes a density for each point in world units. Several threads may call it at once.</summary>
public delegate void DensityFunction(ReadOnlySpan<Double3> points, Span<double> densities);

/// <summary>A function of the game's own. The inputs of a height are X and Z, and those of a density X, Y and Z.</summary>
/// <param name="Function">A <see cref="HeightFunction"/> or a <see cref="DensityFunction"/>.</param>
/// <param name="Bound">Gives its range over a <see cref="Bounds2"/> or a <see cref="Bounds3"/>.</param>
internal sealed record OwnFunction(Delegate Function, Delegate? Bound) : Operation(OperationKind.Function)
{
    public override bool IsPlain => false;

    public override bool HasBytes => false;

    public override double Cost => 4;

    public override void Evaluate(Inputs<Doubles[]> inputs, ulong wanted, Doubles[] results)
    {
        Span<Double3> points = stackalloc Double3[Bits.Count(wanted)];
        var a = inputs.A.Scalars();
        var b = inputs.B.Scalars();
        var c = (Function is DensityFunction ? inputs.C : inputs.B).Scalars();
        ulong rest = wanted;
        foreach (ref var point in points)
        {
            int i = Bits.Pop(ref rest);
            point = new(a[i], b[i], c[i]);
        }

        // A value that the function leaves unwritten is caught along with NaN.
        Span<double> values = stackalloc double[points.Length];
        values.Fill(double.NaN);
        Call(points, values);

        var scalars = results.Scalars();
        for (int i = 0; i < points.Length; i++)
            scalars[Bits.Pop(ref wanted)] = double.IsFinite(values[i]) ? values[i] : throw NotFinite(points[i], values[i]);
    }

    public override ValueRange RangeOf(Inputs<ValueRange> inputs)
    {
        var (a, b, c) = inputs;
        if (Bound is null || !a.IsFinite || !b.IsFinite || !c.IsFinite)
            return ValueRange.Everything;

        var range = CallBound(new(new(a.Min, b.Min, c.Min), new(a.Max, b.Max, c.Max)));
        return range.Min <= range.Max
            ? range
            : throw new GroundFunctionException(FormattableString.Invariant($"A bound gave the range from {range.Min} to {range.Max}."));
    }

    public override void WriteSettings(ByteWriter writer) =>
        throw new InvalidOperationException("A recipe has no bytes if it holds a function of the game's own.");

    private void Call(ReadOnlySpan<Double3> points, Span<double> values)
    {
        try
        {
            if (Function is DensityFunction density)
            {
                density(points, values);
                return;
            }

            Span<Double2> places = stackalloc Double2[points.Length];
            for (int i = 0; i < points.Length; i++)
                places[i] = points[i].XY;
            ((HeightFunction)Function)(places, values);
        }
        catch (Exception thrown)
        {
            throw new GroundFunctionException($"The function threw: {thrown.Message}", thrown);
        }
    }

    private ValueRange CallBound(Bounds3 box)
    {
        try
        {
            return Bound is Func<Bounds2, ValueRange> overRectangle ? overRectangle(box.XY) : ((Func<Bounds3, ValueRange>)Bound!)(box);
        }
        catch (Exception thrown)
        {
            throw new GroundFunctionException($"The bound threw: {thrown.Message}", thrown);
        }
    }

    private GroundFunctionException NotFinite(Double3 point, double value) => new(FormattableString.Invariant(
        $"The function gave {value} at {(Function is DensityFunction ? point : (object)point.XY)}. It must write a finite number for each place."));
}
