#if NET
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Isocarve;

/// <summary>As many vectors as the processor takes at once, with a register for each axis. It gives the same bits as <see cref="Floats"/>.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly unsafe record struct Lanes(Vector<float> X, Vector<float> Y, Vector<float> Z)
{
    public static int Count => Vector<float>.Count;

    public static bool IsSupported => Vector.IsHardwareAccelerated && (Count == 4 || (Count == 8 && Avx.IsSupported));

    public Vector<float> SquaredLength
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => X * X + Y * Y + Z * Z;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes operator *(Lanes lanes, Vector<float> scale) => new(lanes.X * scale, lanes.Y * scale, lanes.Z * scale);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<T> All<T>(T value) => new(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Of(Vector<int> x, Vector<int> y, Vector<int> z) =>
        new(Vector.ConvertToSingle(x), Vector.ConvertToSingle(y), Vector.ConvertToSingle(z));

    /// <summary>Takes these as voxels, and gives the points some way along the edges that start at their centres.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes OnEdges(Vector<int> axis, Vector<float> along)
    {
        var half = All(0.5f);
        return new(X + half + (along & Is(axis, 0)), Y + half + (along & Is(axis, 1)), Z + half + (along & Is(axis, 2)));
    }

    /// <summary>Each vector's part along its own axis.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<float> Along(Vector<int> axis) => (X & Is(axis, 0)) | (Y & Is(axis, 1)) | (Z & Is(axis, 2));

    /// <summary>Writes the vectors one after another. All but the last spill a float, which the next overwrites.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(Vector3* target)
    {
        var first = X;
        var second = Y;
        var third = Z;
        var fourth = Z;
        Shuffles.Transpose(ref first, ref second, ref third, ref fourth);
        first.AsVector128().Store((float*)target);
        second.AsVector128().Store((float*)(target + 1));
        third.AsVector128().Store((float*)(target + 2));
        if (!Shuffles.HasTwoGroups)
        {
            target[3] = fourth.AsVector128().AsVector3();
            return;
        }

        fourth.AsVector128().Store((float*)(target + 3));
        first.AsVector256().GetUpper().Store((float*)(target + 4));
        second.AsVector256().GetUpper().Store((float*)(target + 5));
        third.AsVector256().GetUpper().Store((float*)(target + 6));
        target[7] = fourth.AsVector256().GetUpper().AsVector3();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Is(Vector<int> axis, int which) => Vector.Equals(axis, All(which)).As<int, float>();
}
#endif
