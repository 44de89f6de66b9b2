#if !NET
global using Doubles = double;
global using Words = uint;

using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>The twin of Simd.cs with a single lane. Unity's Mono does not speed up the vector types.</summary>
internal static class Simd
{
    public const int Width = 1;

    public static double Of(double value) => value;

    public static uint Word(uint value) => value;

    public static double First(double value) => value;

    public static double[] Scalars(this double[] values) => values;

    public static double Floor(double value) => Math.Floor(value);

    public static double Sqrt(double value) => Math.Sqrt(value);

    public static double Abs(double value) => Math.Abs(value);

    public static double IfLess(double a, double b, double then, double otherwise) => a < b ? then : otherwise;

    public static double Min(double a, double b) => a < b ? a : b;

    public static double Max(double a, double b) => b < a ? a : b;

    public static ulong Less(double a, double b) => a < b ? 1UL : 0;

    /// <summary>A cast gives the same on every runtime only while the number fits, so larger ones go the way of the vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint LowBits(double whole)
    {
        const double ToWhole = 1.5 * (1L << 52);
        const double ToHighBits = ToWhole * (1L << 32);
        if (Math.Abs(whole) < ToWhole)
            return (uint)(long)whole;

        double high = whole + ToHighBits - ToHighBits;
        return (uint)BitConverter.DoubleToInt64Bits(whole - high + ToWhole);
    }

    public static double SignedByte(uint word, int bit) => (sbyte)(word >> bit);
}
#endif
