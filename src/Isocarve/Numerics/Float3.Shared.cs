using System.Runtime.CompilerServices;

namespace Isocarve;

// What the vector form and its portable twin both build on their own operations.
internal readonly partial struct Float3
{
    /// <summary>Shorter than this, a sum of unit vectors is only their rounding.</summary>
    private const double LeastSquaredLength = 1e-20;

    public double Length => Math.Sqrt(Dot(this));

    public double SquaredLength => Dot(this);

    /// <summary>The least of the three.</summary>
    public double Least => Scalar.Min(X, Scalar.Min(Y, Z));

    /// <summary>The greatest of the three.</summary>
    public double Most => Scalar.Max(X, Scalar.Max(Y, Z));

    public double this[int axis] => axis == 0 ? X : axis == 1 ? Y : Z;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static implicit operator Double3(Float3 value) => new(value.X, value.Y, value.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static explicit operator Float3(Double3 value) => new(value.X, value.Y, value.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static explicit operator Float3(Int3 value) => new(value.X, value.Y, value.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Float3 operator *(Float3 a, double scale) => a * All(scale);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Float3 operator /(Float3 a, double divisor) => a / All(divisor);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Float3 Lerp(Float3 a, Float3 b, double share) => a + (b - a) * share;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Is(Float3 other) => AxesEqualTo(other) == 0b111;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Float3 Clamp(double low, double high) => Max(All(low), Min(All(high), this));

    /// <summary>The same direction with length 1. It must not be zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Float3 Unit() => this / DotAll(this).Sqrt();

    /// <summary>The same direction with length 1, or another if it is too short to have one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Float3 UnitOr(Float3 other) => Dot(this) > LeastSquaredLength ? Unit() : other;
}
