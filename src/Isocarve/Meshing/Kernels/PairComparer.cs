namespace Isocarve;

/// <summary>
/// Compares floats with a level two at a time, as the halves of a word, for runtimes without vectors. Magnitudes are in the order of their
/// bits, so an addition carries into the sign's place for those from a threshold on.
/// </summary>
internal unsafe struct PairComparer
{
    private const ulong Both = (1UL << 32) | 1;
    private const ulong Signs = Both << 31;
    private const ulong LeastExponent = Both << 23;

    private readonly ulong toThreshold, wantedSigns;

    /// <summary>Only infinity and NaN have so large an exponent that adding 1 to it carries into the sign.</summary>
    private ulong overflows;

    public PairComparer(float level)
    {
        int magnitude = BitConverter.SingleToInt32Bits(level) & int.MaxValue;
        int threshold = level > 0 ? magnitude : magnitude + 1;
        toThreshold = Signs - Both * (ulong)threshold;
        wantedSigns = level > 0 ? Signs : 0;
    }

    public readonly bool AllFinite => (overflows & Signs) == 0;

    /// <summary>A bit for each of up to 32 values that is at or above a positive level, or below any other.</summary>
    public ulong Compare(float* values, int count)
    {
        // It works from the last pair to the first. The even values gather in the low half, and the odd ones in the high half.
        ulong found = 0;
        ulong seen = 0;
        ulong pair = count % 2 == 0 ? *(ulong*)(values + count - 2) : *(uint*)(values + count - 1);
        for (ulong* next = (ulong*)values + (count - 1) / 2 - 1; ; pair = *next--)
        {
            ulong magnitudes = pair & ~Signs;
            ulong beyond = (magnitudes + toThreshold) & (pair ^ wantedSigns);
            seen |= magnitudes + LeastExponent;
            found = (found << 2) | ((beyond >> 31) & Both);
            if (next < values)
                break;
        }

        overflows |= seen;
        return (uint)(found | (found >> 31));
    }
}
