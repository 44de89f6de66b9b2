#if NET
using System.Numerics;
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
            if (Lanes.IsSupported && rowLength >= 8)
                return PackVector(first, words);
#endif
            return PackPortable(first, words);
        }
    }

    public bool PackPortable(float* row, Span<ulong> words)
    {
        var pairs = new PairComparer(iso);
        ulong flip = solidAbove == (iso > 0) ? 0 : ulong.MaxValue;
        for (int word = 0, first = 0; word < words.Length; word++)
        {
            int count = Math.Min(rowLength - first, 64);
            ulong beyond = pairs.Compare(row + first, Math.Min(count, 32));
            if (count > 32)
                beyond |= pairs.Compare(row + first + 32, count - 32) << 32;
            words[word] = beyond ^ (flip >> (64 - count));

            first += step;
            if (first == rowWords * step)
            {
                first = 0;
                row += rowLength;
            }
        }

        return pairs.AllFinite;
    }

#if NET
    /// <summary>A bit for each value at or above a level. A finite value less itself is zero, so <paramref name="residue"/> stays clear.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Eight(float* values, Vector<float> level, ref Vector<float> residue)
    {
        var first = Vector.Load(values);
        residue |= first - first;
        if (Vector<float>.Count == 8)
            return Vector.GreaterThanOrEqual(first, level).AsVector256().ExtractMostSignificantBits();

        var second = Vector.Load(values + 4);
        residue |= second - second;
        uint low = Vector.GreaterThanOrEqual(first, level).AsVector128().ExtractMostSignificantBits();
        uint high = Vector.GreaterThanOrEqual(second, level).AsVector128().ExtractMostSignificantBits();
        return low | (high << 4);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong ThirtyTwo(float* values, Vector<float> level, ref Vector<float> residue)
    {
        // An x64 processor's own prefetching stops at the end of each page, so these two cache lines are asked for a page ahead.
        const int Page = 4096 / sizeof(float), CacheLine = 64 / sizeof(float);
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(values + Page);
            Sse.Prefetch0(values + Page + CacheLine);
        }

        // A residue of its own does not wait for the last call's.
        var own = Vector<float>.Zero;
        ulong above = Eight(values, level, ref own);
        above |= Eight(values + 8, level, ref own) << 8;
        above |= Eight(values + 16, level, ref own) << 16;
        above |= Eight(values + 24, level, ref own) << 24;
        residue |= own;
        return above;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool PackVector(float* row, Span<ulong> words)
    {
        var level = new Vector<float>(iso);
        var residue = Vector<float>.Zero;
        int lastStart = (rowWords - 1) * step;
        int lastCount = rowLength - lastStart;
        ulong flip = solidAbove ? 0 : ulong.MaxValue;
        for (int word = 0; word < words.Length; row += rowLength)
        {
            float* values = row;
            for (; values < row + lastStart; values += step)
                words[word++] = (ThirtyTwo(values, level, ref residue) | (ThirtyTwo(values + 32, level, ref residue) << 32)) ^ flip;

            // The row's last eight overlap those before, rather than read past its end.
            ulong above = (Eight(values + lastCount - 8, level, ref residue) << 56) >> (64 - lastCount);
            if (lastCount >= 32)
                above |= ThirtyTwo(values, level, ref residue);
            for (int x = lastCount >= 32 ? 32 : 0; x < lastCount - 8; x += 8)
                above |= Eight(values + x, level, ref residue) << x;
            words[word++] = above ^ (flip >> (64 - lastCount));
        }

        return Vector.AsVectorInt32(residue) == Vector<int>.Zero;
    }
#endif
}
