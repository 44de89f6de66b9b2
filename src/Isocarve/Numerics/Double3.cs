using System.Numerics;
using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>A point or direction in 3D. Doubles keep a position exact far from the origin.</summary>
/// <param name="X">Right.</param>
/// <param name="Y">Up.</param>
/// <param name="Z">Towards the viewer.</param>
// Mono inlines nothing that calls a constructor which it does not inline too. Other small structs of the inner loops do the same.
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
public readonly record struct Double3(double X, double Y, double Z)
{
    /// <summary>The distance from the origin.</summary>
    public double Length => Math.Sqrt(Dot(this));

    /// <summary>The same point in 2D, without its Z.</summary>
    public Double2 XY => new(X, Y);

    internal double this[int axis] => axis == 0 ? X : axis == 1 ? Y : Z;

    /// <summary>Widens an engine's vector.</summary>
    public static implicit operator Double3(Vector3 value) => new(value.X, value.Y, value.Z);

    /// <summary>Rounds to single precision.</summary>
    public static explicit operator Vector3(Double3 value) => new((float)value.X, (float)value.Y, (float)value.Z);

    /// <summary>Adds two vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Double3 operator +(Double3 a, Double3 b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    /// <summary>Subtracts two vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Double3 operator -(Double3 a, Double3 b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    /// <summary>Reverses a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Double3 operator -(Double3 a) => new(-a.X, -a.Y, -a.Z);

    /// <summary>Scales a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Double3 operator *(Double3 a, double scale) => new(a.X * scale, a.Y * scale, a.Z * scale);

    /// <summary>Scales a vector.</summary>
    public static Double3 operator *(double scale, Double3 a) => a * scale;

    /// <summary>Divides a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Double3 operator /(Double3 a, double divisor) => new(a.X / divisor, a.Y / divisor, a.Z / divisor);

    /// <summary>The dot product.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Dot(Double3 other) => X * other.X + Y * other.Y + Z * other.Z;

    /// <summary>The right-handed cross product.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Double3 Cross(Double3 other) => new(Y * other.Z - Z * other.Y, Z * other.X - X * other.Z, X * other.Y - Y * other.X);

    /// <summary>The same direction with length 1. Zero stays zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Double3 Normalized()
    {
        double length = Length;
        return length > 0 ? this * (1 / length) : default;
    }

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"({X}, {Y}, {Z})");

    internal static Double3 All(double value) => new(value, value, value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static Double3 Along(int axis, double length) => new(axis == 0 ? length : 0, axis == 1 ? length : 0, axis == 2 ? length : 0);

    internal static Double3 Min(Double3 a, Double3 b) => new(Math.Min(a.X, b.X), Math.Min(a.Y, b.Y), Math.Min(a.Z, b.Z));

    internal static Double3 Max(Double3 a, Double3 b) => new(Math.Max(a.X, b.X), Math.Max(a.Y, b.Y), Math.Max(a.Z, b.Z));

    internal static Double3 Lerp(Double3 a, Double3 b, double fraction) => a + (b - a) * fraction;

    /// <summary>Whether the two are equal, for numbers. It is quicker than the operator, which also has to find NaN equal to itself.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal bool Is(Double3 other) => (X == other.X) & (Y == other.Y) & (Z == other.Z);

    internal Double3 Abs() => new(Math.Abs(X), Math.Abs(Y), Math.Abs(Z));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Double3 Clamp(double low, double high) => new(Scalar.Clamp(X, low, high), Scalar.Clamp(Y, low, high), Scalar.Clamp(Z, low, high));
}
