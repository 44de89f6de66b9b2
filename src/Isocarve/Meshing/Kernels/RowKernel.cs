#if NET
using System.Runtime.Intrinsics;
#endif

namespace Isocarve;

internal static class RowKernel
{
    /// <summary>A bit for each number but the last that differs from the next.</summary>
    public static ulong Rises(ReadOnlySpan<ushort> numbers)
    {
        ulong same = 0;
        int i = 0;
#if NET
        for (; Vector128.IsHardwareAccelerated && i + 8 < numbers.Length; i += 8)
            same |= (ulong)Vector128.Equals(Vector128.Create(numbers[i..]), Vector128.Create(numbers[(i + 1)..])).ExtractMostSignificantBits() << i;
#endif
        for (; i + 1 < numbers.Length; i++)
            same |= numbers[i] == numbers[i + 1] ? 1UL << i : 0;
        return ~same & Bits.Below(i);
    }
}
