using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>
/// A <see cref="Landscape"/>'s hills and caves, for one thread. A call names a slot, which is its vector's place in a batch. That keeps
/// its lattice cells for the next call, whose points are usually near.
/// </summary>
internal sealed unsafe class LandscapeNoise(Landscape landscape, int dimensions)
{
    /// <summary>These keep the octaves' lattices apart, and 2D off the line where the noise is weakest.</summary>
    private const double ShiftX = 0.37, ShiftZ = 0.41, CaveShift = 0.31;

    /// <summary>The height of each size of hill, as a share of the last.</summary>
    private const double Gain = 0.45;

    private readonly int octaves = landscape.Octaves;
    private readonly uint[] seeds = [.. Enumerable.Range(0, landscape.Octaves).Select(octave => SeedFor(landscape, octave))];
    private readonly uint firstCaveSeed = SeedFor(landscape, -1), secondCaveSeed = SeedFor(landscape, -2);
    private readonly double caveWidth = landscape.Caves * (dimensions == 3 ? 0.35 : 0.2);
    private readonly FlatCells[] hillCells = new FlatCells[Batch.Vectors * landscape.Octaves];
    private readonly SolidCells[] caveCells = new SolidCells[landscape.Caves > 0 ? 2 * Batch.Vectors : 0];

    public static double HeightAt(Landscape landscape, double x, double z)
    {
        uint* seeds = stackalloc uint[landscape.Octaves];
        var cells = stackalloc FlatCells[landscape.Octaves];
        for (int octave = 0; octave < landscape.Octaves; octave++)
        {
            seeds[octave] = SeedFor(landscape, octave);
            cells[octave].IsFilled = false;
        }

        return Simd.First(HeightsAt(landscape, Simd.Of(x), Simd.Of(z), seeds, cells));
    }

    public Doubles HeightsAt(int slot, Doubles x, Doubles z)
    {
        // A single lane is nearer to the one just before it than to the one in its slot of the last batch.
        fixed (uint* allSeeds = &seeds[0])
        fixed (FlatCells* cells = &hillCells[Simd.Width == 1 ? 0 : slot * octaves])
            return HeightsAt(landscape, x, z, allSeeds, cells);
    }

    /// <summary>Bounds the heights over a rectangle, by the same steps.</summary>
    public ValueRange HeightsOver(ValueRange x, ValueRange z)
    {
        var sum = default(ValueRange);
        double amplitude = landscape.HillHeight;
        x = x.Over(landscape.HillWidth);
        z = z.Over(landscape.HillWidth);
        foreach (uint seed in seeds)
        {
            x = x.Plus(ShiftX);
            z = z.Plus(ShiftZ);
            sum = sum.Plus(NoiseRange.Over(seed, x, z).Times(amplitude));
            x = x.Times(2);
            z = z.Times(2);
            amplitude *= Gain;
        }

        return sum.Plus(landscape.Level).OrEverything();
    }

    /// <summary>
    /// Positive in a cave, and roughly the distance to its wall. Caves run where two noises are both near zero, or in 2D one.
    /// A result below <paramref name="matters"/> may be too high, but is still below it.
    /// </summary>
    [MethodImpl(Compile.AtOnce)]
    public Doubles CaveDepth(int slot, Doubles x, Doubles y, Doubles z, Doubles matters)
    {
        var spacing = Simd.Of(landscape.CaveSpacing);
        x = x / spacing + Simd.Of(CaveShift);
        y = y / spacing + Simd.Of(CaveShift);
        z = z / spacing + Simd.Of(CaveShift);
        var first = CaveNoise(firstCaveSeed, x, y, z, ref caveCells[2 * slot]);

        // The second noise can only take a point further from the cave, and most are too far already.
        var depth = (Simd.Of(caveWidth) - Simd.Abs(first)) * spacing;
        if (dimensions == 2 || Simd.Less(depth, matters) == Bits.Below(Simd.Width))
            return depth;

        var half = Simd.Of(0.5);
        var second = CaveNoise(secondCaveSeed, x + half, y + half, z + half, ref caveCells[2 * slot + 1]);
        return (Simd.Of(caveWidth) - Simd.Sqrt(first * first + second * second)) * spacing;
    }

    // These two are large, and the compiler gives up on the small steps inside them if it also inlines them into a loop.
    [MethodImpl(MethodImplOptions.NoInlining | Compile.AtOnce)]
    private static Doubles CaveNoise(uint seed, Doubles x, Doubles y, Doubles z, ref SolidCells cells) => GradientNoise.At(seed, x, y, z, ref cells);

    [MethodImpl(MethodImplOptions.NoInlining | Compile.AtOnce)]
    private static Doubles HeightsAt(Landscape landscape, Doubles x, Doubles z, uint* seeds, FlatCells* cells)
    {
        var sum = Simd.Of(0);
        double amplitude = landscape.HillHeight;
        x /= landscape.HillWidth;
        z /= landscape.HillWidth;
        for (int octave = 0; octave < landscape.Octaves && amplitude > 0; octave++)
        {
            x += Simd.Of(ShiftX);
            z += Simd.Of(ShiftZ);
            sum += amplitude * GradientNoise.At(seeds[octave], x, z, ref cells[octave]);
            x += x;
            z += z;
            amplitude *= Gain;
        }

        return Simd.Of(landscape.Level) + sum;
    }

    private static uint SeedFor(Landscape landscape, int purpose) => (uint)Bits.Mix((uint)landscape.Seed, (ulong)purpose << 32);
}
