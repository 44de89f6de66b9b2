using System.Numerics;
using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>A point or direction in 2D.</summary>
/// <param name="X">Right.</param>
/// <param name="Y">Up.</param>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
public readonly record struct Double2(double X, double Y)
{
    /// <summary>The distance from the origin.</summary>
    public double Length => Math.Sqrt(Dot(this));

    /// <summary>Widens an engine's vector.</summary>
    public static implicit operator Double2(Vector2 value) => new(value.X, value.Y);

    /// <summary>Rounds to single precision.</summary>
    public static explicit operator Vector2(Double2 value) => new((float)value.X, (float)value.Y);

    /// <summary>Adds two vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Double2 operator +(Double2 a, Double2 b) => new(a.X + b.X, a.Y + b.Y);

    /// <summary>Subtracts two vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Double2 operator -(Double2 a, Double2 b) => new(a.X - b.X, a.Y - b.Y);

    /// <summary>Reverses a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Double2 operator -(Double2 a) => new(-a.X, -a.Y);

    /// <summary>Scales a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Double2 operator *(Double2 a, double scale) => new(a.X * scale, a.Y * scale);

    /// <summary>Scales a vector.</summary>
    public static Double2 operator *(double scale, Double2 a) => a * scale;

    /// <summary>Divides a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Double2 operator /(Double2 a, double divisor) => new(a.X / divisor, a.Y / divisor);

    /// <summary>The dot product.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Dot(Double2 other) => X * other.X + Y * other.Y;

    /// <summary>Positive when <paramref name="other"/> points to the left of this vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Cross(Double2 other) => X * other.Y - Y * other.X;

    /// <summary>The same direction with length 1. Zero stays zero.</summary>
    public Double2 Normalized() => WithZ(0).Normalized().XY;

    /// <summary>The same point in 3D, for calls that serve both dimensions.</summary>
    public Double3 WithZ(double z) => new(X, Y, z);

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"({X}, {Y})");
}
