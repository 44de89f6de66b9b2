using System.Runtime.CompilerServices;
using static Isocarve.GradientNoise;

namespace Isocarve;

/// <summary>For each lane, a square of <see cref="GradientNoise"/>'s lattice and the slopes at its corners.</summary>
internal struct FlatCells
{
    public Doubles X, Y;
    public Slope BottomLeft, BottomRight, TopLeft, TopRight;
    public bool IsFilled;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Fill(uint seed, Doubles x, Doubles y)
    {
        X = x;
        Y = y;
        IsFilled = true;
        var corner = Simd.Word(seed) + Simd.LowBits(x) * StepX + Simd.LowBits(y) * StepY;
        BottomLeft.Fill(corner);
        BottomRight.Fill(corner + Simd.Word(StepX));
        TopLeft.Fill(corner + Simd.Word(StepY));
        TopRight.Fill(corner + Simd.Word(unchecked(StepX + StepY)));
    }

    public struct Slope
    {
        private Doubles alongX, alongY;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Fill(Words corner)
        {
            var hash = GradientNoise.Mix(corner);
            alongX = Simd.SignedByte(hash, BitX);
            alongY = Simd.SignedByte(hash, BitY);
        }

        /// <summary>How far it has risen at an offset from its corner.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly Doubles At(Doubles x, Doubles y) => alongX * x + alongY * y;
    }
}

/// <summary>The same for a cube.</summary>
internal struct SolidCells
{
    public Doubles X, Y, Z;
    public Face Back, Front;
    public bool IsFilled;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Fill(uint seed, Doubles x, Doubles y, Doubles z)
    {
        X = x;
        Y = y;
        Z = z;
        IsFilled = true;
        var corner = Simd.Word(seed) + Simd.LowBits(x) * StepX + Simd.LowBits(y) * StepY + Simd.LowBits(z) * StepZ;
        Back.Fill(corner);
        Front.Fill(corner + Simd.Word(StepZ));
    }

    public struct Face
    {
        public Slope BottomLeft, BottomRight, TopLeft, TopRight;

        [MethodImpl(MethodImplOptions.NoInlining | Compile.AtOnce)]
        public void Fill(Words corner)
        {
            BottomLeft.Fill(corner);
            BottomRight.Fill(corner + Simd.Word(StepX));
            TopLeft.Fill(corner + Simd.Word(StepY));
            TopRight.Fill(corner + Simd.Word(unchecked(StepX + StepY)));
        }
    }

    public struct Slope
    {
        private Doubles alongX, alongY, alongZ;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Fill(Words corner)
        {
            var hash = GradientNoise.Mix(corner);
            alongX = Simd.SignedByte(hash, BitX);
            alongY = Simd.SignedByte(hash, BitY);
            alongZ = Simd.SignedByte(hash, BitZ);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly Doubles At(Doubles x, Doubles y, Doubles z) => alongX * x + alongY * y + alongZ * z;
    }
}
