using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>Counting and finding the bits of a row: one instruction each on .NET, a few multiplications elsewhere.</summary>
internal static class Bits
{
    /// <summary>The lowest <paramref name="count"/> bits, for a count from 0 to 63.</summary>
    public static ulong Below(int count) => (1UL << count) - 1;

    public static bool Has(ulong row, int bit) => ((row >> bit) & 1) != 0;

#if NET
    public static int Count(ulong row) => System.Numerics.BitOperations.PopCount(row);

    public static int Lowest(ulong row) => System.Numerics.BitOperations.TrailingZeroCount(row);

    public static int Highest(ulong row) => 63 - System.Numerics.BitOperations.LeadingZeroCount(row);

    /// <summary>The number of a word's only bit, or 64 for none. Unlike <see cref="Lowest"/>, it takes no branch on older processors.</summary>
    public static int NumberOf(ulong bit) => Count(bit - 1);
#else
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Count(ulong row)
    {
        row -= (row >> 1) & 0x5555555555555555;
        row = (row & 0x3333333333333333) + ((row >> 2) & 0x3333333333333333);
        return (int)((((row + (row >> 4)) & 0x0F0F0F0F0F0F0F0F) * 0x0101010101010101) >> 56);
    }

    /// <summary>The number of a word's only bit is its exponent as a double.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int NumberOf(ulong bit) => (int)((BitConverter.DoubleToInt64Bits((long)bit) >> 52) & 0x7FF) - 1023;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Lowest(ulong row) => row == 0 ? 64 : NumberOf(row & (0 - row));

    public static int Highest(ulong row)
    {
        for (int shift = 1; shift < 64; shift *= 2)
            row |= row >> shift;
        return Count(row) - 1;
    }
#endif

    /// <summary>One bit of each of up to 64 rows.</summary>
    public static ulong Column(ulong[] rows, int bit)
    {
        ulong column = 0;
        for (int y = 0; y < rows.Length; y++)
            column |= ((rows[y] >> bit) & 1) << y;
        return column;
    }

    /// <summary>Clears the lowest set bit and returns its number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Pop(ref ulong row)
    {
        int bit = Lowest(row);
        row &= row - 1;
        return bit;
    }

    /// <summary>Folds a value into a hash, with the SplitMix64 finaliser.</summary>
    public static ulong Mix(ulong hash, ulong value)
    {
        hash = (hash ^ value) + 0x9E3779B97F4A7C15;
        hash = (hash ^ (hash >> 30)) * 0xBF58476D1CE4E5B9;
        hash = (hash ^ (hash >> 27)) * 0x94D049BB133111EB;
        return hash ^ (hash >> 31);
    }

    public static ulong Mix(ulong hash, Int3 place) => Mix(Mix(hash, (uint)place.X | ((ulong)(uint)place.Y << 32)), (uint)place.Z);
}
