#if NET
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.Wasm;
using System.Runtime.Intrinsics.X86;

namespace Isocarve;

/// <summary>
/// The moves that .NET 8's cross-platform vectors lack, so that the kernels need name no processor. A vector is one group of four lanes,
/// or with AVX2 two.
/// </summary>
internal static class Shuffles
{
    public static bool HasTwoGroups => Vector<float>.Count == 8;

    /// <summary>A vector of one group, or of two if it has room. Otherwise the second must not be worked out, since it may lie past the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<T> Join<T>(Vector128<T> first, Vector128<T> second) => HasTwoGroups ? Vector256.Create(first, second).AsVector() : first.AsVector();

    /// <summary>
    /// Picks bytes by indices under 16. An index of 0xFF picks zero on every processor. .NET 8 picks a byte at a time unless the indices
    /// are constants.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<int> Pick(Vector128<int> source, Vector128<byte> indices)
    {
        if (Ssse3.IsSupported)
            return Ssse3.Shuffle(source.AsByte(), indices).AsInt32();
        if (AdvSimd.Arm64.IsSupported)
            return AdvSimd.Arm64.VectorTableLookup(source.AsByte(), indices).AsInt32();
        if (PackedSimd.IsSupported)
            return PackedSimd.Swizzle(source.AsByte(), indices).AsInt32();
        return Vector128.Shuffle(source.AsByte(), indices).AsInt32();
    }

    /// <summary>Turns four rows of four numbers into their columns, in each group.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Transpose(ref Vector<float> a, ref Vector<float> b, ref Vector<float> c, ref Vector<float> d)
    {
        var lowOfAC = ZipLow(a, c);
        var lowOfBD = ZipLow(b, d);
        var highOfAC = ZipHigh(a, c);
        var highOfBD = ZipHigh(b, d);
        a = ZipLow(lowOfAC, lowOfBD);
        b = ZipHigh(lowOfAC, lowOfBD);
        c = ZipLow(highOfAC, highOfBD);
        d = ZipHigh(highOfAC, highOfBD);
    }

    /// <summary>a0 b0 a1 b1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> ZipLow(Vector<float> a, Vector<float> b)
    {
        if (HasTwoGroups)
            return Avx.UnpackLow(a.AsVector256(), b.AsVector256()).AsVector();
        if (Sse.IsSupported)
            return Sse.UnpackLow(a.AsVector128(), b.AsVector128()).AsVector();
        if (AdvSimd.Arm64.IsSupported)
            return AdvSimd.Arm64.ZipLow(a.AsVector128(), b.AsVector128()).AsVector();

        var fromA = Vector128.Shuffle(a.AsVector128(), Vector128.Create(0, -1, 1, -1));
        var fromB = Vector128.Shuffle(b.AsVector128(), Vector128.Create(-1, 0, -1, 1));
        return (fromA | fromB).AsVector();
    }

    /// <summary>a2 b2 a3 b3.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> ZipHigh(Vector<float> a, Vector<float> b)
    {
        if (HasTwoGroups)
            return Avx.UnpackHigh(a.AsVector256(), b.AsVector256()).AsVector();
        if (Sse.IsSupported)
            return Sse.UnpackHigh(a.AsVector128(), b.AsVector128()).AsVector();
        if (AdvSimd.Arm64.IsSupported)
            return AdvSimd.Arm64.ZipHigh(a.AsVector128(), b.AsVector128()).AsVector();

        var fromA = Vector128.Shuffle(a.AsVector128(), Vector128.Create(2, -1, 3, -1));
        var fromB = Vector128.Shuffle(b.AsVector128(), Vector128.Create(-1, 2, -1, 3));
        return (fromA | fromB).AsVector();
    }
}
#endif
