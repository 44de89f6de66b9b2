#if NET
using System.Runtime.Intrinsics;
#endif

namespace Isocarve;

/// <summary>Packs which of a field's samples are solid into one word for each row.</summary>
internal static unsafe class SignKernel
{
    /// <summary>
    /// Packs <paramref name="count"/> samples, up to 64, of each row into every <paramref name="wordStride"/>-th word.
    /// Returns whether all the values were finite.
    /// </summary>
    public static bool Pack(float* values, int count, int rowStride, float iso, bool solidAbove, Span<ulong> words, int wordStride)
    {
#if NET
        if (Vector256.IsHardwareAccelerated && count >= 8)
            return PackVector(values, count, rowStride, iso, solidAbove, words, wordStride);
#endif
        return PackPortable(values, count, rowStride, iso, solidAbove, words, wordStride);
    }

    /// <summary>Packs whole rows, each starting a new word.</summary>
    public static bool PackRows(float* values, int rowLength, float iso, bool solidAbove, Span<ulong> words)
    {
        bool finite = true;
        for (int whole = rowLength / 64, rest = rowLength % 64; !words.IsEmpty; values += rowLength, words = words[((rowLength + 63) / 64)..])
        {
            finite &= Pack(values, 64, 64, iso, solidAbove, words[..whole], 1);
            finite &= rest == 0 || Pack(values + 64 * whole, rest, 0, iso, solidAbove, words.Slice(whole, 1), 1);
        }

        return finite;
    }

    public static bool PackPortable(float* values, int count, int rowStride, float iso, bool solidAbove, Span<ulong> words, int wordStride)
    {
        // Adding 1 to an exponent of all ones carries into the sign bit.
        uint carries = 0;
        for (int word = 0; word < words.Length; word += wordStride, values += rowStride)
        {
            ulong above = 0;
            for (int x = count - 1; x >= 0; x--)
            {
                above = above << 1 | (values[x] >= iso ? 1UL : 0);
                carries |= (((uint*)values)[x] & 0x7F800000) + 0x00800000;
            }

            words[word] = solidAbove ? above : above ^ ulong.MaxValue >> 64 - count;
        }

        return (int)carries >= 0;
    }

#if NET
    private static bool PackVector(float* values, int count, int rowStride, float iso, bool solidAbove, Span<ulong> words, int wordStride)
    {
        // A finite value less itself is zero. The last vector of a row overlaps the one before, rather than read past the row.
        Vector256<float> level = Vector256.Create(iso), residue = Vector256<float>.Zero;
        ulong flip = solidAbove ? 0 : ulong.MaxValue >> 64 - count;
        for (int word = 0; word < words.Length; word += wordStride, values += rowStride)
        {
            var last = Vector256.Load(values + count - 8);
            ulong above = (ulong)Vector256.GreaterThanOrEqual(last, level).ExtractMostSignificantBits() << count - 8;
            residue |= last - last;
            for (int x = 0; x < count - 8; x += 8)
            {
                var eight = Vector256.Load(values + x);
                above |= (ulong)Vector256.GreaterThanOrEqual(eight, level).ExtractMostSignificantBits() << x;
                residue |= eight - eight;
            }

            words[word] = above ^ flip;
        }

        return residue.AsInt32() == Vector256<int>.Zero;
    }
#endif
}
