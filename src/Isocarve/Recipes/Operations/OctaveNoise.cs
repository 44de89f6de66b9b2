namespace Isocarve;

/// <summary>
/// Fractal or ridged noise: layers of <see cref="GradientNoise"/>, each half as wide as the last. A flat one's inputs are X and Z, and
/// a solid one's X, Y and Z.
/// </summary>
internal sealed record OctaveNoise(OperationKind Kind, double Width, int Seed, bool IsFlat, int Octaves, double Gain) : Operation(Kind)
{
    /// <summary>A ridge must be this many times lower than the highest before the next layer's ridges start to fade on it.</summary>
    private const double RidgeWeight = 2;

    public override bool IsPlain => false;

    public override double Cost => Octaves * (IsFlat ? 1 : 2);

    /// <summary>These exist only while it runs.</summary>
    private NoiseLayer[] Layers { get; init; } = [];

    private Doubles[] Noise { get; init; } = [];

    private Doubles[] Weights { get; init; } = [];

    public static int SeedInWorld(int own, int world) => (int)Bits.Mix(Bits.Mix(0, (uint)world), (uint)own);

    public override Operation InWorld(RecipeWorld world)
    {
        // The layers' shares add up to 1.
        double share = 1 / Enumerable.Range(0, Octaves).Aggregate(0.0, (sum, _) => 1 + Gain * sum);
        var layers = new NoiseLayer[Octaves];
        for (int octave = 0; octave < Octaves; octave++)
        {
            layers[octave] = new((uint)SeedInWorld(octave, SeedInWorld(Seed, world.Seed)), (1 << octave) / Width, share, IsFlat);
            share *= Gain;
        }

        return this with { Layers = layers, Noise = Batch.New(), Weights = Batch.New() };
    }

    public override void Evaluate(Inputs<Doubles[]> inputs, ulong wanted, Doubles[] results)
    {
        ulong vectors = Batch.WantedVectors(wanted);
        var noise = Noise;
        bool isFirst = true;
        foreach (var layer in Layers)
        {
            layer.Evaluate(inputs, vectors, noise);
            if (Kind == OperationKind.Ridged)
                Sharpen(noise, isFirst);

            var share = Simd.Of(layer.Share);
            for (ulong rest = vectors; rest != 0;)
            {
                int i = Bits.Pop(ref rest);
                results[i] = isFirst ? noise[i] * share : results[i] + noise[i] * share;
            }

            isFirst = false;
        }
    }

    /// <summary>The same steps, with ranges in place of numbers.</summary>
    public override ValueRange RangeOf(Inputs<ValueRange> inputs)
    {
        var sum = default(ValueRange);
        var weight = new ValueRange(1, 1);
        foreach (var layer in Layers)
        {
            var noise = layer.RangeOf(inputs);
            if (Kind == OperationKind.Ridged)
            {
                var crest = noise.Abs().Negated().Plus(1).Clamped(0, 1);
                noise = new(crest.Min * crest.Min * weight.Min, crest.Max * crest.Max * weight.Max);
                weight = noise.Times(RidgeWeight).Clamped(0, 1);
            }

            sum = sum.Plus(noise.Times(layer.Share));
        }

        return sum;
    }

    public override void WriteSettings(ByteWriter writer) => writer.Number(Width).Integer(Seed).Byte(IsFlat ? 1 : 0).Byte(Octaves).Number(Gain);

    /// <summary>A crest runs where the noise is 0. Finer ones grow only on the coarser, which leaves the valleys smooth.</summary>
    private void Sharpen(Doubles[] noise, bool isFirst)
    {
        var weights = Weights;
        for (int i = 0; i < noise.Length; i++)
        {
            var crest = Batch.Saturate(Simd.Of(1) - Simd.Abs(noise[i]));
            noise[i] = isFirst ? crest * crest : crest * crest * weights[i];
            weights[i] = Batch.Saturate(noise[i] * RidgeWeight);
        }
    }
}
