#if NET
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Isocarve;

/// <summary>
/// A place or direction within a few cells, in one vector register. Floats hold the lattice of <see cref="Crossing.Steps"/> exactly
/// there. Scalars are doubles, which every runtime rounds alike without casts. The portable twin gives the same bits.
/// </summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly partial struct Float3(Vector128<float> lanes)
{
    private const int ThreeLanes = 0b0111;

    /// <summary>The fourth lane holds nothing that counts.</summary>
    private readonly Vector128<float> lanes = lanes;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Float3(double x, double y, double z) : this(Vector128.Create((float)x, (float)y, (float)z, 0))
    {
    }

    public double X => lanes.ToScalar();

    public double Y => lanes.GetElement(1);

    public double Z => lanes.GetElement(2);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Float3 operator +(Float3 a, Float3 b) => new(a.lanes + b.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Float3 operator -(Float3 a, Float3 b) => new(a.lanes - b.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Float3 operator -(Float3 a) => new(Vector128<float>.Zero - a.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Float3 operator *(Float3 a, Float3 b) => new(a.lanes * b.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Float3 operator /(Float3 a, Float3 b) => new(a.lanes / b.lanes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Float3 All(double value) => new(Vector128.Create((float)value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Float3 All(int value) => new(Vector128.ConvertToSingle(Vector128.Create(value)));

    /// <summary>The lesser of each pair, or the second if neither is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Float3 Min(Float3 a, Float3 b) =>
        new(Sse.IsSupported ? Sse.Min(a.lanes, b.lanes) : Vector128.ConditionalSelect(Vector128.LessThan(a.lanes, b.lanes), a.lanes, b.lanes));

    /// <summary>The greater of each pair, or the second if neither is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Float3 Max(Float3 a, Float3 b) =>
        new(Sse.IsSupported ? Sse.Max(a.lanes, b.lanes) : Vector128.ConditionalSelect(Vector128.GreaterThan(a.lanes, b.lanes), a.lanes, b.lanes));

    /// <summary>A direction from its octahedral coordinates, as <see cref="Octahedral.Unfold"/> gives it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Float3 Unfold(int u, int v)
    {
        var folded = Vector128.ConvertToSingle(Vector128.CreateScalar(u).WithElement(1, v));
        var size = Vector128.Abs(folded);
        var z = Vector128.Create((float)Octahedral.Scale) - Spread(size, 0) - Spread(size, 1);
        var fold = Min(new(z), default).lanes;

        // Adding zero turns a negative zero positive, as integers have it.
        var xy = ((size + fold) ^ (size ^ folded)) + Vector128<float>.Zero;
        return new(Vector128.ConditionalSelect(Vector128.Create(-1, -1, 0, 0).AsSingle(), xy, z));
    }

    /// <summary>The dot product in every lane, which saves a trip through a scalar when it is to scale a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Float3 DotAll(Float3 other)
    {
        var products = lanes * other.lanes;
        return new(Spread(products, 0) + Spread(products, 1) + Spread(products, 2));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Dot(Float3 other)
    {
        var products = lanes * other.lanes;
        return (products + Spread(products, 1) + Spread(products, 2)).ToScalar();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Float3 Cross(Float3 other) => new(Turn(lanes * Turn(other.lanes) - Turn(lanes) * other.lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Float3 Sqrt() => new(Vector128.Sqrt(lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Float3 Floor() => new(Vector128.Floor(lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Float3 Abs() => new(Vector128.Abs(lanes));

    /// <summary>A bit for each axis on which the two are equal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int AxesEqualTo(Float3 other) => (int)Vector128.Equals(lanes, other.lanes).ExtractMostSignificantBits() & ThreeLanes;

    /// <summary>A bit for each axis on which this is the lesser.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int AxesUnder(Float3 other) => (int)Vector128.LessThan(lanes, other.lanes).ExtractMostSignificantBits() & ThreeLanes;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector3 ToVector3() => lanes.AsVector3();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> Spread(Vector128<float> v, int lane) => lane == 0 ? Vector128.Shuffle(v, Vector128.Create(0, 0, 0, 0))
        : lane == 1 ? Vector128.Shuffle(v, Vector128.Create(1, 1, 1, 1))
        : Vector128.Shuffle(v, Vector128.Create(2, 2, 2, 2));

    /// <summary>Y, Z and X in place of X, Y and Z.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> Turn(Vector128<float> v) => Vector128.Shuffle(v, Vector128.Create(1, 2, 0, 3));
}
#endif
