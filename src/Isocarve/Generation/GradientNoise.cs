using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>
/// Seeded gradient noise, mostly from -1 to 1, with features one unit apart. Each lattice point has a random slope, and the slopes of a
/// cell's corners are blended. Released worlds depend on every bit of it.
/// </summary>
internal static class GradientNoise
{
    /// <summary>What a lattice point's hash gains with a step along each axis.</summary>
    public const uint StepX = 0x9E3779B1, StepY = 0x85EBCA77, StepZ = 0x27D4EB2F;

    /// <summary>Where a slope's signed bytes lie in the mixed hash.</summary>
    public const int BitX = 24, BitY = 16, BitZ = 8;

    /// <summary>Takes a blend of the slopes' bytes to the noise's value.</summary>
    public const double Scale = 1.4 / 128;

    /// <summary>The most that each axis can add to the value: the steepest slope, over half a cell.</summary>
    public const double ReachPerAxis = 0.7;

    /// <param name="seed">Chooses the slopes.</param>
    /// <param name="x">The points' first coordinates.</param>
    /// <param name="y">Their second.</param>
    /// <param name="cells">The cells of the last call with this seed. Most of the work is finding the slopes, and nearby points share them.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Doubles At(uint seed, Doubles x, Doubles y, ref FlatCells cells)
    {
        var cellX = Simd.Floor(x);
        var cellY = Simd.Floor(y);
        if (!(cells.IsFilled & (cellX == cells.X) & (cellY == cells.Y)))
            cells.Fill(seed, cellX, cellY);

        x -= cellX;
        y -= cellY;
        var fromRight = x - Simd.Of(1);
        var fromTop = y - Simd.Of(1);
        var across = Fade(x);
        var bottomLeft = cells.BottomLeft.At(x, y);
        var topLeft = cells.TopLeft.At(x, fromTop);
        var bottom = bottomLeft + (cells.BottomRight.At(fromRight, y) - bottomLeft) * across;
        var top = topLeft + (cells.TopRight.At(fromRight, fromTop) - topLeft) * across;
        return (bottom + (top - bottom) * Fade(y)) * Scale;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Doubles At(uint seed, Doubles x, Doubles y, Doubles z, ref SolidCells cells)
    {
        var cellX = Simd.Floor(x);
        var cellY = Simd.Floor(y);
        var cellZ = Simd.Floor(z);
        if (!(cells.IsFilled & (cellX == cells.X) & (cellY == cells.Y) & (cellZ == cells.Z)))
            cells.Fill(seed, cellX, cellY, cellZ);

        x -= cellX;
        y -= cellY;
        z -= cellZ;
        var across = Fade(x);
        var up = Fade(y);
        var back = Blend(ref cells.Back, x, y, z, across, up);
        var front = Blend(ref cells.Front, x, y, z - Simd.Of(1), across, up);
        return Batch.Lerp(back, front, Fade(z)) * Scale;
    }

    /// <summary>Returns a coordinate's lattice cell, and leaves its fraction.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Words Split(ref Doubles coordinate)
    {
        var cell = Simd.Floor(coordinate);
        coordinate -= cell;
        return Simd.LowBits(cell);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Words Mix(Words hash)
    {
        hash = (hash ^ (hash >>> 16)) * 0x7FEB352Du;
        return (hash ^ (hash >>> 15)) * 0x846CA68Bu;
    }

    /// <summary>Rises from 0 to 1, and is level at both ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Doubles Fade(Doubles t) => t * t * t * (t * (t * 6 - Simd.Of(15)) + Simd.Of(10));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Doubles Blend(ref SolidCells.Face face, Doubles x, Doubles y, Doubles z, Doubles across, Doubles up)
    {
        var fromRight = x - Simd.Of(1);
        var fromTop = y - Simd.Of(1);
        var bottom = Batch.Lerp(face.BottomLeft.At(x, y, z), face.BottomRight.At(fromRight, y, z), across);
        var top = Batch.Lerp(face.TopLeft.At(x, fromTop, z), face.TopRight.At(fromRight, fromTop, z), across);
        return Batch.Lerp(bottom, top, up);
    }
}
