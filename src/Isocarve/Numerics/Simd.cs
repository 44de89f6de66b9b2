#if NET
global using Doubles = System.Numerics.Vector<double>;
global using Words = System.Numerics.Vector<uint>;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Isocarve;

/// <summary>
/// Arithmetic on as many doubles as the processor takes at once. In the portable build <c>Doubles</c> is one double and <c>Words</c> one
/// uint, so code that is written with these serves both, and gives the same bits. Each word lies in the low half of its double's lane.
/// </summary>
internal static class Simd
{
    public static int Width => Doubles.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Doubles Of(double value) => new(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Words Word(uint value) => new(value);

    public static double First(Doubles values) => values[0];

    /// <summary>The same memory, a number at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<double> Scalars(this Doubles[] vectors) => MemoryMarshal.Cast<Doubles, double>(vectors.AsSpan());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Doubles Floor(Doubles values) => Vector.Floor(values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Doubles Sqrt(Doubles values) => Vector.SquareRoot(values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Doubles Abs(Doubles values) => Vector.Abs(values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Doubles IfLess(Doubles a, Doubles b, Doubles then, Doubles otherwise) => Vector.ConditionalSelect(Vector.LessThan(a, b), then, otherwise);

    // Vector.Min and Vector.Max treat NaN and negative zero differently from one processor and runtime to the next.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Doubles Min(Doubles a, Doubles b) => IfLess(a, b, a, b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Doubles Max(Doubles a, Doubles b) => IfLess(b, a, a, b);

    /// <summary>A bit for each lane in which <paramref name="a"/> is the smaller.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Less(Doubles a, Doubles b)
    {
        var less = Vector.LessThan(a, b);
        return Width switch
        {
            2 => less.AsVector128().ExtractMostSignificantBits(),
            4 => less.AsVector256().ExtractMostSignificantBits(),
            _ => less.AsVector512().ExtractMostSignificantBits(),
        };
    }

    /// <summary>The low 32 bits of whole numbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Words LowBits(Doubles whole)
    {
        // Adding 1.5 × 2^84 rounds to a multiple of 2^32, and adding 1.5 × 2^52 leaves what remains in the lowest bits.
        const double ToWhole = 1.5 * (1L << 52);
        const double ToHighBits = ToWhole * (1L << 32);
        var high = whole + Of(ToHighBits) - Of(ToHighBits);
        return Vector.AsVectorUInt32(whole - high + Of(ToWhole));
    }

    /// <summary>The signed byte of each word that starts at a bit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Doubles SignedByte(Words words, int bit)
    {
        // The byte stays where it is, under the exponent that makes its lowest bit worth 1. Flipping its sign bit adds 128.
        var zero = new Vector<ulong>(((ulong)(1023 + 52 - bit) << 52) | (0x80UL << bit));
        var placed = (Vector.AsVectorUInt64(words) & new Vector<ulong>(0xFFUL << bit)) ^ zero;
        return Vector.AsVectorDouble(placed) - Vector.AsVectorDouble(zero);
    }
}
#endif
