using System.Runtime.CompilerServices;
#if NET
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
#endif

namespace Isocarve;

/// <summary>Arithmetic that gives the same bits on every runtime, which <see cref="Math"/>'s trigonometry does not.</summary>
internal static class Scalar
{
    // Math.Max and Math.Clamp pay for rules about NaN and negative zero that the inner loops do not need.
#if NET
    // SSE has the very same rule as the comparison, without its branch.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Max(double a, double b) =>
        Sse2.IsSupported ? Sse2.MaxScalar(Vector128.CreateScalarUnsafe(a), Vector128.CreateScalarUnsafe(b)).ToScalar() : a > b ? a : b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Min(double a, double b) =>
        Sse2.IsSupported ? Sse2.MinScalar(Vector128.CreateScalarUnsafe(a), Vector128.CreateScalarUnsafe(b)).ToScalar() : a < b ? a : b;
#else
    public static double Max(double a, double b) => a > b ? a : b;

    public static double Min(double a, double b) => a < b ? a : b;
#endif

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Clamp(double value, double low, double high) => Max(low, Min(high, value));

    public static double Lerp(double a, double b, double fraction) => a + (b - a) * fraction;

    public static double Cos(double degrees) => SinCos(degrees).Cos;

    /// <summary>Exact at multiples of 90 degrees, and within a few ulps elsewhere.</summary>
    public static (double Sin, double Cos) SinCos(double degrees)
    {
        degrees %= 360;
        double quarters = Math.Round(degrees / 90);
        double x = (degrees - 90 * quarters) * (Math.PI / 180);

        // Taylor series in Horner form. Nine terms reach double precision up to 45 degrees.
        double sin = 1;
        double cos = 1;
        for (int term = 18; term > 0; term -= 2)
        {
            sin = 1 - sin * x * x / (term * (term + 1));
            cos = 1 - cos * x * x / (term * (term - 1));
        }

        sin *= x;
        return ((int)quarters & 3) switch
        {
            0 => (sin, cos),
            1 => (cos, -sin),
            2 => (-sin, -cos),
            _ => (-cos, sin),
        };
    }
}
