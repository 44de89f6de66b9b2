#if NET
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Isocarve;

/// <summary>Eight vectors, with a register for each axis. It needs AVX2, and gives the same bits as <see cref="Floats"/>.</summary>
internal readonly unsafe record struct Lanes(Vector256<float> X, Vector256<float> Y, Vector256<float> Z)
{
    public const int Count = 8;

    public Vector256<float> SquaredLength => X * X + Y * Y + Z * Z;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes operator *(Lanes lanes, Vector256<float> scale) => new(lanes.X * scale, lanes.Y * scale, lanes.Z * scale);

    /// <summary>The points some way along the edges that start at samples.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes OnEdges(Vector256<int> x, Vector256<int> y, Vector256<int> z, Vector256<int> axis, Vector256<float> along) => new(
        Vector256.ConvertToSingle(x) + Vector256.Create(0.5f) + (along & Is(axis, 0)),
        Vector256.ConvertToSingle(y) + Vector256.Create(0.5f) + (along & Is(axis, 1)),
        Vector256.ConvertToSingle(z) + Vector256.Create(0.5f) + (along & Is(axis, 2)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<float> Along(Vector256<int> axis) => X & Is(axis, 0) | Y & Is(axis, 1) | Z & Is(axis, 2);

    /// <summary>Writes the vectors one after another. Each value first moves to the lane that it has in one of the three stores.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(float* target)
    {
        const byte Second = 0b10010010, Third = 0b00100100;
        var x = Avx2.PermuteVar8x32(X, Vector256.Create(0, 3, 6, 1, 4, 7, 2, 5));
        var y = Avx2.PermuteVar8x32(Y, Vector256.Create(5, 0, 3, 6, 1, 4, 7, 2));
        var z = Avx2.PermuteVar8x32(Z, Vector256.Create(2, 5, 0, 3, 6, 1, 4, 7));
        Avx.Blend(Avx.Blend(x, y, Second), z, Third).Store(target);
        Avx.Blend(Avx.Blend(z, x, Second), y, Third).Store(target + 8);
        Avx.Blend(Avx.Blend(y, z, Second), x, Third).Store(target + 16);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Is(Vector256<int> axis, int which) => Vector256.Equals(axis, Vector256.Create(which)).AsSingle();
}
#endif
