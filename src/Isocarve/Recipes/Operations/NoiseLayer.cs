using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>One layer of an <see cref="OctaveNoise"/>, for one thread. It keeps the lattice cells that each vector of a batch was last in.</summary>
/// <param name="seed">Chooses its slopes, and where its lattice lies.</param>
/// <param name="perWidth">Its cells in a world unit.</param>
/// <param name="share">How much it counts.</param>
/// <param name="isFlat">Whether it has two inputs rather than three.</param>
internal sealed class NoiseLayer(uint seed, double perWidth, double share, bool isFlat)
{
    /// <summary>The solid noise could pass the flat one's reach only if every slope of a cell conspired. Cutting it off there tightens its range.</summary>
    private const double Reach = 2 * GradientNoise.ReachPerAxis;

    /// <summary>The noise is 0 at every lattice point, so each layer's lattice is shifted by its own part of a cell.</summary>
    private readonly Double3 shift = new Double3((byte)seed + 0.5, (byte)(seed >> 8) + 0.5, (byte)(seed >> 16) + 0.5) / 256;
    private readonly FlatCells[] flatCells = new FlatCells[isFlat ? Batch.Vectors : 0];
    private readonly SolidCells[] solidCells = new SolidCells[isFlat ? 0 : Batch.Vectors];

    public double Share => share;

    /// <summary>Writes the vectors that have a bit.</summary>
    public void Evaluate(Inputs<Doubles[]> inputs, ulong vectors, Doubles[] results)
    {
        if (isFlat)
            EvaluateFlat(inputs.A, inputs.B, vectors, results);
        else
            EvaluateSolid(inputs.A, inputs.B, inputs.C, vectors, results);
    }

    public ValueRange RangeOf(Inputs<ValueRange> inputs)
    {
        var x = inputs.A.Times(perWidth).Plus(shift.X);
        var y = inputs.B.Times(perWidth).Plus(shift.Y);
        var z = inputs.C.Times(perWidth).Plus(shift.Z);
        return isFlat ? NoiseRange.Over(seed, x, y) : NoiseRange.Over(seed, x, y, z).Clamped(-Reach, Reach);
    }

    [MethodImpl(MethodImplOptions.NoInlining | Compile.AtOnce)]
    private void EvaluateFlat(Doubles[] x, Doubles[] y, ulong vectors, Doubles[] results)
    {
        while (vectors != 0)
        {
            int i = Bits.Pop(ref vectors);
            results[i] = GradientNoise.At(seed, x[i] * perWidth + Simd.Of(shift.X), y[i] * perWidth + Simd.Of(shift.Y), ref flatCells[i]);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining | Compile.AtOnce)]
    private void EvaluateSolid(Doubles[] x, Doubles[] y, Doubles[] z, ulong vectors, Doubles[] results)
    {
        while (vectors != 0)
        {
            int i = Bits.Pop(ref vectors);
            var across = x[i] * perWidth + Simd.Of(shift.X);
            var up = y[i] * perWidth + Simd.Of(shift.Y);
            var along = z[i] * perWidth + Simd.Of(shift.Z);
            results[i] = Simd.Min(Simd.Max(GradientNoise.At(seed, across, up, along, ref solidCells[i]), Simd.Of(-Reach)), Simd.Of(Reach));
        }
    }
}
