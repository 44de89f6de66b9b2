#if NET
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
#endif

namespace Isocarve;

/// <summary>Packs which of a field's samples are solid into words, reading the values once and in order.</summary>
/// <param name="rowLength">The samples in a row.</param>
/// <param name="rowWords">The words that each row gets.</param>
/// <param name="step">How many samples on each word starts: 64, or 63 for words that overlap by one.</param>
/// <param name="iso">The value at which the surface lies.</param>
/// <param name="solidAbove">Which side of it is solid.</param>
internal readonly unsafe struct SignKernel(int rowLength, int rowWords, int step, float iso, bool solidAbove)
{
    /// <summary>Packs as many rows as there are words for. Returns whether all the values were finite.</summary>
    public bool Pack(ReadOnlySpan<float> values, Span<ulong> words)
    {
        fixed (float* first = values)
        {
#if NET
            if (Vector256.IsHardwareAccelerated && rowLength >= 8)
                return PackVector(first, words);
#endif
            return PackPortable(first, words);
        }
    }

    public bool PackPortable(float* row, Span<ulong> words)
    {
        var pairs = new PairComparer(iso);
        ulong flip = solidAbove == iso > 0 ? 0 : ulong.MaxValue;
        for (int word = 0, first = 0; word < words.Length; word++)
        {
            int count = Math.Min(rowLength - first, 64);
            ulong beyond = pairs.Compare(row + first, Math.Min(count, 32)) | (count > 32 ? pairs.Compare(row + first + 32, count - 32) << 32 : 0);
            words[word] = beyond ^ flip >> 64 - count;
            if ((first += step) == rowWords * step)
            {
                first = 0;
                row += rowLength;
            }
        }

        return pairs.AllFinite;
    }

#if NET
    /// <summary>A finite value less itself is zero, so <paramref name="residue"/> stays clear.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Eight(float* values, Vector256<float> level, ref Vector256<float> residue)
    {
        var eight = Vector256.Load(values);
        residue |= eight - eight;
        return Vector256.GreaterThanOrEqual(eight, level).ExtractMostSignificantBits();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong ThirtyTwo(float* values, Vector256<float> level, ref Vector256<float> residue)
    {
        // The processor's own prefetching stops at the end of each page.
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(values + 1024);
            Sse.Prefetch0(values + 1040);
        }

        var own = Vector256<float>.Zero;
        ulong above = Eight(values, level, ref own) | Eight(values + 8, level, ref own) << 8
            | Eight(values + 16, level, ref own) << 16 | Eight(values + 24, level, ref own) << 24;
        residue |= own;
        return above;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool PackVector(float* row, Span<ulong> words)
    {
        Vector256<float> level = Vector256.Create(iso), residue = Vector256<float>.Zero;
        int last = (rowWords - 1) * step, count = rowLength - last;
        ulong flip = solidAbove ? 0 : ulong.MaxValue;
        for (int word = 0; word < words.Length; row += rowLength)
        {
            float* values = row;
            for (; values < row + last; values += step)
                words[word++] = (ThirtyTwo(values, level, ref residue) | ThirtyTwo(values + 32, level, ref residue) << 32) ^ flip;

            // The last vector overlaps the one before, rather than read past the row.
            ulong above = Eight(values + count - 8, level, ref residue) << 56 >> 64 - count;
            above |= count >= 32 ? ThirtyTwo(values, level, ref residue) : 0;
            for (int x = count >= 32 ? 32 : 0; x < count - 8; x += 8)
                above |= Eight(values + x, level, ref residue) << x;
            words[word++] = above ^ flip >> 64 - count;
        }

        return residue.AsInt32() == Vector256<int>.Zero;
    }
#endif

    /// <summary>
    /// Compares floats with a level two at a time, as the halves of a word. Magnitudes are in the order of their bits, so an addition
    /// carries into the sign's place for those from a threshold on.
    /// </summary>
    private struct PairComparer(float level)
    {
        private const ulong Both = 1UL << 32 | 1, Signs = Both << 31, LeastExponent = Both << 23;

        private readonly ulong toThreshold = Signs - Both * (ulong)((BitConverter.SingleToInt32Bits(level) & int.MaxValue) + (level > 0 ? 0 : 1));
        private readonly ulong wantedSigns = level > 0 ? Signs : 0;
        private ulong overflows;

        public readonly bool AllFinite => (overflows & Signs) == 0;

        /// <summary>A bit for each of up to 32 values that is at or above a positive level, or below any other.</summary>
        public ulong Compare(float* values, int count)
        {
            ulong found = 0, seen = 0, pair = (count & 1) == 0 ? *(ulong*)(values + count - 2) : *(uint*)(values + count - 1);
            for (ulong* next = (ulong*)values + (count - 1 >> 1) - 1; ; pair = *next--)
            {
                seen |= (pair & ~Signs) + LeastExponent;
                found = found << 2 | ((pair & ~Signs) + toThreshold & (pair ^ wantedSigns)) >> 31 & Both;
                if (next < values)
                    break;
            }

            overflows |= seen;
            return (uint)(found | found >> 31);
        }
    }
}
