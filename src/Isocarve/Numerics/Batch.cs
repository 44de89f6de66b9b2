using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>Generators work on 64 numbers at a time, so that one machine word can say which of them are wanted, or which are solid.</summary>
internal static class Batch
{
    public const int Size = 64;

    public const ulong All = ulong.MaxValue;

    public static int Vectors => Size / Simd.Width;

    public static Doubles[] New() => new Doubles[Vectors];

    /// <summary>The first so many of a batch.</summary>
    public static ulong First(int count) => count >= Size ? All : Bits.Below(count);

    /// <summary>Whether any number of one of a batch's vectors is wanted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Wants(ulong wanted, int vector) => ((wanted >> (vector * Simd.Width)) & ((1UL << Simd.Width) - 1)) != 0;

    /// <summary>A bit for each vector that has a wanted number.</summary>
    public static ulong WantedVectors(ulong wanted)
    {
        if (Simd.Width == 1 || wanted == All)
            return Simd.Width == 1 ? wanted : First(Vectors);

        ulong vectors = 0;
        for (int i = 0; i < Vectors; i++)
            vectors |= (Wants(wanted, i) ? 1UL : 0) << i;
        return vectors;
    }

    public static ulong Below(this Doubles[] values, Doubles[] limits)
    {
        ulong below = 0;
        for (int i = 0; i < values.Length; i++)
            below |= Simd.Less(values[i], limits[i]) << (i * Simd.Width);
        return below;
    }

    public static ulong Below(this Doubles[] values, double limit)
    {
        ulong below = 0;
        for (int i = 0; i < values.Length; i++)
            below |= Simd.Less(values[i], Simd.Of(limit)) << (i * Simd.Width);
        return below;
    }

    public static ulong Above(this Doubles[] values, double limit)
    {
        ulong above = 0;
        for (int i = 0; i < values.Length; i++)
            above |= Simd.Less(Simd.Of(limit), values[i]) << (i * Simd.Width);
        return above;
    }

    public static void Fill(this Doubles[] values, double value)
    {
        for (int i = 0; i < values.Length; i++)
            values[i] = Simd.Of(value);
    }

    /// <summary>Sets each number to another's plus an offset.</summary>
    public static void Set(this Doubles[] values, Doubles[] source, double offset = 0)
    {
        for (int i = 0; i < values.Length; i++)
            values[i] = source[i] + Simd.Of(offset);
    }

    /// <summary>Takes the 64 numbers from an index on.</summary>
    public static void Load(this Doubles[] values, double[] source, int first) => source.AsSpan(first, Size).CopyTo(values.Scalars());

    public static void Store(this Doubles[] values, double[] target, int first) => values.Scalars().CopyTo(target.AsSpan(first, Size));

    /// <summary>Takes the numbers that lie a fixed step after some indices, which are not checked.</summary>
    public static unsafe void Gather(this Doubles[] values, double[] source, int[] indices, int step = 0)
    {
        fixed (double* target = values.Scalars(), first = &source[step])
        fixed (int* index = indices)
        {
            for (nint i = 0; i < Size; i += 4)
            {
                target[i] = first[index[i]];
                target[i + 1] = first[index[i + 1]];
                target[i + 2] = first[index[i + 2]];
                target[i + 3] = first[index[i + 3]];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Doubles Lerp(Doubles a, Doubles b, Doubles fraction) => a + (b - a) * fraction;

    /// <summary>Keeps numbers from 0 to 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Doubles Saturate(Doubles values) => Simd.Min(Simd.Max(values, Simd.Of(0)), Simd.Of(1));
}
