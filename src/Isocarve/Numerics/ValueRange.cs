namespace Isocarve;

/// <summary>Limits that some values are sure to keep within. Either may be infinite.</summary>
/// <param name="Min">No value is lower.</param>
/// <param name="Max">No value is higher.</param>
public readonly record struct ValueRange(double Min, double Max)
{
    /// <summary>Far more than the rounding of a few dozen steps, as a share of the values' size.</summary>
    private const double Slack = 1e-9;

    internal static ValueRange Everything => new(double.NegativeInfinity, double.PositiveInfinity);

    internal bool IsFinite => double.IsFinite(Min) && double.IsFinite(Max);

    internal static ValueRange Between(double a, double b) => a < b ? new(a, b) : new(b, a);

    /// <summary>The lowest and highest of some numbers. It is everything if one of them is not a number.</summary>
    internal static ValueRange Of(ReadOnlySpan<double> values)
    {
        double least = double.PositiveInfinity;
        double most = double.NegativeInfinity;
        bool hasNaN = false;
        foreach (double value in values)
        {
            least = Scalar.Min(least, value);
            most = Scalar.Max(most, value);
            hasNaN |= double.IsNaN(value);
        }

        return hasNaN ? Everything : new(least, most);
    }

    internal ValueRange Plus(ValueRange other) => new(Min + other.Min, Max + other.Max);

    internal ValueRange Plus(double offset) => new(Min + offset, Max + offset);

    internal ValueRange Negated() => new(-Max, -Min);

    internal ValueRange Times(double factor) => Between(Min * factor, Max * factor);

    internal ValueRange Over(double divisor) => Between(Min / divisor, Max / divisor);

    internal ValueRange Abs() => new(Math.Max(Math.Max(Min, -Max), 0), Math.Max(-Min, Max));

    internal ValueRange Clamped(double low, double high) => new(Scalar.Clamp(Min, low, high), Scalar.Clamp(Max, low, high));

    internal ValueRange Union(ValueRange other) => new(Math.Min(Min, other.Min), Math.Max(Max, other.Max));

    /// <summary>The range of a blend from this to another, by a fraction from 0 to 1. It is linear in the fraction, so the ends decide.</summary>
    internal ValueRange Lerp(ValueRange other, ValueRange fraction) => new(
        Math.Min(Scalar.Lerp(Min, other.Min, fraction.Min), Scalar.Lerp(Min, other.Min, fraction.Max)),
        Math.Max(Scalar.Lerp(Max, other.Max, fraction.Min), Scalar.Lerp(Max, other.Max, fraction.Max)));

    /// <summary>Leaves room for rounding, in a range that was not worked out by the same steps as its values.</summary>
    internal ValueRange Loosened(double size) => new(Min - Slack * size, Max + Slack * size);

    /// <inheritdoc cref="Loosened(double)"/>
    internal ValueRange Loosened() => Loosened(Math.Max(Math.Abs(Min), Math.Abs(Max)));

    /// <summary>Infinity less infinity, or times zero, gives NaN, which says nothing.</summary>
    internal ValueRange OrEverything() => Min <= Max ? this : Everything;
}
