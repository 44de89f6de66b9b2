#if !NET
using System.Numerics;
using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>
/// The twin of the vector form, for runtimes that have no vector instructions. Each result is rounded to a float as it is stored. A sum,
/// product, quotient or root of floats that is worked out as a double and then rounded is the float's own.
/// </summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly partial struct Float3(double x, double y, double z)
{
    private readonly float x = (float)x, y = (float)y, z = (float)z;

    public double X => x;

    public double Y => y;

    public double Z => z;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Float3 operator +(Float3 a, Float3 b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Float3 operator -(Float3 a, Float3 b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Float3 operator -(Float3 a) => new(Negate(a.X), Negate(a.Y), Negate(a.Z));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Float3 operator *(Float3 a, Float3 b) => new(a.X * b.X, a.Y * b.Y, a.Z * b.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Float3 operator /(Float3 a, Float3 b) => new(a.X / b.X, a.Y / b.Y, a.Z / b.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Float3 All(double value) => new(value, value, value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Float3 Min(Float3 a, Float3 b) => new(Scalar.Min(a.X, b.X), Scalar.Min(a.Y, b.Y), Scalar.Min(a.Z, b.Z));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Float3 Max(Float3 a, Float3 b) => new(Scalar.Max(a.X, b.X), Scalar.Max(a.Y, b.Y), Scalar.Max(a.Z, b.Z));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Float3 Unfold(int u, int v)
    {
        Octahedral.Unfold(u, v, out int alongX, out int alongY, out int alongZ);
        return new(alongX, alongY, alongZ);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Float3 DotAll(Float3 other) => All(Dot(other));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Dot(Float3 other) => (float)((float)((float)(x * other.x) + (float)(y * other.y)) + (float)(z * other.z));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Float3 Cross(Float3 other) => new(
        (float)(y * other.z) - (float)(z * other.y), (float)(z * other.x) - (float)(x * other.z), (float)(x * other.y) - (float)(y * other.x));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Float3 Sqrt() => new(Math.Sqrt(x), Math.Sqrt(y), Math.Sqrt(z));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Float3 Floor() => new(Math.Floor(X), Math.Floor(Y), Math.Floor(Z));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Float3 Abs() => new(Math.Abs(X), Math.Abs(Y), Math.Abs(Z));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int AxesEqualTo(Float3 other) => (x == other.x ? 1 : 0) | (y == other.y ? 2 : 0) | (z == other.z ? 4 : 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int AxesUnder(Float3 other) => (x < other.x ? 1 : 0) | (y < other.y ? 2 : 0) | (z < other.z ? 4 : 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector3 ToVector3() => new(x, y, z);

    /// <summary>As zero minus the value, which Mono would shorten to a change of sign, and so make a negative zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Negate(double value) => value == 0 ? 0 : -value;
}
#endif
