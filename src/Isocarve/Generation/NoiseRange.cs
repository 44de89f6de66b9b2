using static Isocarve.GradientNoise;

namespace Isocarve;

/// <summary>
/// Bounds <see cref="GradientNoise"/> over a box, by taking its steps with ranges in place of numbers. It uses the real slopes of the
/// cells that the box is in, which is several times as tight as the steepest slope that the noise could have.
/// </summary>
internal static class NoiseRange
{
    /// <summary>Over a box of more than this many cells a side, the steps would give no better than the noise's whole range.</summary>
    private const double WidestBox = 0.5;

    /// <summary>Beyond this, a cell's number and the next are not both exact.</summary>
    private const double FurthestCell = 1e15;

    public static ValueRange Over(uint seed, ValueRange x, ValueRange y) => Over(seed, x, y, default, 2 * ReachPerAxis);

    public static ValueRange Over(uint seed, ValueRange x, ValueRange y, ValueRange z) => Over(seed, x, y, z, 3 * ReachPerAxis);

    /// <summary>The flat noise is the solid one at a Z of 0.</summary>
    private static ValueRange Over(uint seed, ValueRange x, ValueRange y, ValueRange z, double reach)
    {
        if (!IsSmall(x) || !IsSmall(y) || !IsSmall(z))
            return new ValueRange(-reach, reach).Loosened();

        var range = new ValueRange(reach, -reach);
        for (double cellZ = Math.Floor(z.Min); cellZ <= z.Max; cellZ++)
        {
            for (double cellY = Math.Floor(y.Min); cellY <= y.Max; cellY++)
            {
                for (double cellX = Math.Floor(x.Min); cellX <= x.Max; cellX++)
                {
                    uint corner = seed + (uint)(long)cellX * StepX + (uint)(long)cellY * StepY + (uint)(long)cellZ * StepZ;
                    range = range.Union(InCell(corner, Within(x, cellX), Within(y, cellY), Within(z, cellZ)));
                }
            }
        }

        return range.Clamped(-reach, reach).Loosened(reach);
    }

    private static bool IsSmall(ValueRange range) => range.Max - range.Min <= WidestBox && Math.Abs(range.Min) < FurthestCell;

    private static ValueRange Within(ValueRange range, double cell) => range.Plus(-cell).Clamped(0, 1);

    private static ValueRange InCell(uint corner, ValueRange x, ValueRange y, ValueRange z)
    {
        var back = Layer(corner, x, y, z);
        var blend = z.Max == 0 ? back : back.Lerp(Layer(corner + StepZ, x, y, z.Plus(-1)), Faded(z));
        return blend.Times(Scale);
    }

    private static ValueRange Layer(uint corner, ValueRange x, ValueRange y, ValueRange z) =>
        Row(corner, x, y, z).Lerp(Row(corner + StepY, x, y.Plus(-1), z), Faded(y));

    private static ValueRange Row(uint corner, ValueRange x, ValueRange y, ValueRange z) =>
        Slope(corner, x, y, z).Lerp(Slope(corner + StepX, x.Plus(-1), y, z), Faded(x));

    private static ValueRange Slope(uint corner, ValueRange x, ValueRange y, ValueRange z)
    {
        var hash = Mix(Simd.Word(corner));
        var alongX = x.Times(Simd.First(Simd.SignedByte(hash, BitX)));
        var alongY = y.Times(Simd.First(Simd.SignedByte(hash, BitY)));
        var alongZ = z.Times(Simd.First(Simd.SignedByte(hash, BitZ)));
        return alongX.Plus(alongY).Plus(alongZ);
    }

    private static ValueRange Faded(ValueRange t) => new(Simd.First(Fade(Simd.Of(t.Min))), Simd.First(Fade(Simd.Of(t.Max))));
}
