using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Isocarve;

/// <summary>Packs a batch of positions and normals, to the same bits as <see cref="Crossing.At"/>.</summary>
internal sealed class CrossingPacker
{
    /// <summary>What each of a crossing's three numbers is worth beside the one before.</summary>
    private const double Field = 1 << 16;

    /// <summary>Adding this to a whole number leaves it in the lowest bits of the double.</summary>
    private const double ToBits = 1L << 52;

    private readonly Doubles[] packed = Batch.New();

    /// <summary>The normals by axis, of any length, pointing to the side of the edges' ends. Z stays 0 in 2D.</summary>
    public Doubles[][] Normals { get; } = [Batch.New(), Batch.New(), Batch.New()];

    /// <summary>Writes the wanted crossings. One whose normal has no usable length faces along its edge.</summary>
    public void Pack(Doubles[] positions, int axis, bool soft, ulong wanted, PackedCrossing[] crossings)
    {
        ulong usable = PackAll(positions, soft);
        var all = MemoryMarshal.Cast<Doubles, PackedCrossing>(packed.AsSpan());

        // Most often the wanted ones are the first so many.
        int leading = Bits.Lowest(~wanted);
        all[..leading].CopyTo(crossings);
        for (ulong rest = wanted & ~Batch.First(leading); rest != 0;)
        {
            int i = Bits.Pop(ref rest);
            crossings[i] = all[i];
        }

        for (ulong rest = wanted & ~usable; rest != 0;)
        {
            int i = Bits.Pop(ref rest);
            crossings[i] = new(Crossing.At(Simd.First(Batch.Saturate(Simd.Of(positions.Scalars()[i]))), Double3.Along(axis, 1), soft));
        }
    }

    /// <summary>A size with the sign of another number, in 16-bit two's complement. Testing the product keeps a size of 0 from becoming 65,536.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Doubles Signed(Doubles size, Doubles sign) => Simd.IfLess(size * sign, Simd.Of(0), Simd.Of(Field) - size, size);

    /// <summary>Returns the normals that have a usable length.</summary>
    [MethodImpl(Compile.AtOnce)]
    private ulong PackAll(Doubles[] positions, bool soft)
    {
        var xs = Normals[0];
        var ys = Normals[1];
        var zs = Normals[2];
        var zero = Simd.Of(0);
        var half = Simd.Of(0.5);
        var whole = Simd.Of(Octahedral.Scale);
        var start = Simd.Of(ToBits + (soft ? Crossing.Steps : 0));
        ulong usable = 0;
        for (int i = 0; i < positions.Length; i++)
        {
            var position = Simd.Min(Simd.Max(positions[i], Simd.Of(Crossing.Margin)), Simd.Of(1 - Crossing.Margin));
            var step = Simd.Floor(position * Crossing.Steps + half);

            var x = xs[i];
            var y = ys[i];
            var z = zs[i];
            var square = x * x + y * y + z * z;
            usable |= (Simd.Less(zero, square) & Simd.Less(square, Simd.Of(double.MaxValue))) << (i * Simd.Width);

            var scale = whole / (Simd.Abs(x) + Simd.Abs(y) + Simd.Abs(z));
            var u = Simd.Floor(Simd.Abs(x) * scale + half);
            var v = Simd.Min(Simd.Floor(Simd.Abs(y) * scale + half), whole - u);
            var fold = Simd.IfLess(z, zero, whole - u - v, zero);
            packed[i] = start + step + Signed(u + fold, x) * Field + Signed(v + fold, y) * (Field * Field);
        }

        return usable;
    }
}

/// <summary>A crossing in the lowest six bytes of a word, which is how vector code can write it.</summary>
internal readonly struct PackedCrossing(Crossing crossing)
{
    private readonly long bits = crossing.Packed | ((long)(ushort)crossing.U << 16) | ((long)(ushort)crossing.V << 32);

    public Crossing Crossing
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new((ushort)bits, (short)(bits >> 16), (short)(bits >> 32));
    }
}
