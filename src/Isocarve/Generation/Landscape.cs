namespace Isocarve;

/// <summary>One layer of a <see cref="Landscape"/>'s ground.</summary>
/// <param name="Material">From 1 to 255.</param>
/// <param name="Thickness">In world units. The last layer goes down for ever, whatever it says.</param>
public readonly record struct Layer(byte Material, double Thickness);

/// <summary>
/// Endless seeded hills with caves and layers, for 2D or 3D. Any part can be generated on its own, in any order, and gives the
/// same bits on every runtime. Lengths are world units.
/// </summary>
public sealed record Landscape : ITerrainGenerator
{
    private readonly Layer[] layers = [new(1, 0)];

    /// <summary>Chooses one of many landscapes.</summary>
    public int Seed { get; init; }

    /// <summary>The average height of the ground. The default is 0.</summary>
    public double Level { get; init => field = Guard.Finite(value, "level"); }

    /// <summary>About how far hills rise above the level and valleys sink below it. The default is 12, and 0 is flat.</summary>
    public double HillHeight { get; init => field = Guard.NotNegative(value, "hillHeight"); } = 12;

    /// <summary>About how far apart the largest hills are. The default is 64.</summary>
    public double HillWidth { get; init => field = Guard.InRange(value, 1e-6, 1e12, "hillWidth"); } = 64;

    /// <summary>How many sizes of hill are added up, each half the last, from 1 to 12. The default is 4.</summary>
    public int Octaves { get; init => field = (int)Guard.InRange(value, 1, 12, "octaves"); } = 4;

    /// <summary>How wide the winding caves are, from 0 (none, the default) to 1.</summary>
    public double Caves { get; init => field = Guard.InRange(value, 0, 1, "caves"); }

    /// <summary>About how far apart caves are. The default is 32.</summary>
    public double CaveSpacing { get; init => field = Guard.InRange(value, 1e-6, 1e12, "caveSpacing"); } = 32;

    /// <summary>The materials from the hills' surface downwards. The default is material 1 throughout.</summary>
    public IReadOnlyList<Layer> Layers
    {
        get => layers;
        init
        {
            layers = [.. Guard.NotNull(value, nameof(layers))];
            Guard.InRange(layers.Length, 1, 255, "The number of layers");
            foreach (var layer in layers)
            {
                Guard.Material(layer.Material, "material");
                Guard.NotNegative(layer.Thickness, "thickness");
            }
        }
    }

    /// <summary>The height of the hills at a place, ignoring caves. In 2D, leave <paramref name="z"/> at 0.</summary>
    public double HeightAt(double x, double z = 0)
    {
        double sum = 0, amplitude = HillHeight;
        (x, z) = (x / HillWidth, z / HillWidth);
        for (int octave = 0; octave < Octaves && amplitude > 0; octave++)
        {
            // The offsets keep the octaves' lattices apart, and 2D off the line where the noise is weakest.
            (x, z) = (x + 0.37, z + 0.41);
            sum += amplitude * GradientNoise.At(SeedFor(octave), x, z);
            (x, z, amplitude) = (2 * x, 2 * z, amplitude * 0.45);
        }

        return Level + sum;
    }

    void ITerrainGenerator.Generate(Terrain terrain, Bounds3 region) => terrain.WriteLandscape(this, terrain.World.Clip(region, nameof(region)));

    /// <summary>Positive in a cave, and roughly the distance to its wall. Caves run where two noises are both near zero, or in 2D one.</summary>
    internal double CaveDepth(Double3 point, int dimensions)
    {
        if (Caves == 0)
            return double.NegativeInfinity;

        point = point / CaveSpacing + Double3.All(0.31);
        double a = GradientNoise.At(SeedFor(-1), point), b = dimensions == 3 ? GradientNoise.At(SeedFor(-2), point + Double3.All(0.5)) : 0;
        return (Caves * (dimensions == 3 ? 0.35 : 0.2) - Math.Sqrt(a * a + b * b)) * CaveSpacing;
    }

    /// <summary>The layer at a depth under the hills, and the depths at which it starts and ends.</summary>
    internal (byte Material, double Top, double Bottom) LayerAt(double depth)
    {
        double top = 0;
        for (int i = 0; i < layers.Length - 1; i++)
        {
            double bottom = top + layers[i].Thickness;
            if (depth < bottom && bottom > 0)
                return (layers[i].Material, top, bottom);
            top = bottom;
        }

        return (layers[^1].Material, top, double.PositiveInfinity);
    }

    private uint SeedFor(int purpose) => (uint)Bits.Mix((uint)Seed, (ulong)purpose << 32);
}
