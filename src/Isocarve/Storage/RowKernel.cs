#if NET
using System.Runtime.Intrinsics;
#endif

namespace Isocarve;

internal static unsafe class RowKernel
{
    /// <summary>A bit for each number but the last that differs from the next.</summary>
    public static ulong Rises(ReadOnlySpan<ushort> numbers)
    {
        ulong same = 0;
        int i = 0;
        fixed (ushort* all = numbers)
        {
#if NET
            for (; Vector128.IsHardwareAccelerated && i + Vector128<ushort>.Count < numbers.Length; i += Vector128<ushort>.Count)
                same |= (ulong)Vector128.Equals(Vector128.Load(all + i), Vector128.Load(all + i + 1)).ExtractMostSignificantBits() << i;
#endif
            for (; i + 1 < numbers.Length; i++)
                same |= all[i] == all[i + 1] ? 1UL << i : 0;
        }

        return ~same & Bits.Below(i);
    }
}
