namespace Isocarve;

/// <summary>One layer of a <see cref="Landscape"/>'s ground.</summary>
/// <param name="Material">From 1 to 255.</param>
/// <param name="Thickness">In world units. The last layer goes down for ever, whatever it says.</param>
public readonly record struct Layer(byte Material, double Thickness);

/// <summary>
/// Endless seeded hills with caves and layers, for 2D or 3D. Any part can be generated on its own, in any order, and gives the
/// same bits on every runtime. Lengths are world units.
/// </summary>
public sealed record Landscape : ITerrainGenerator, IGround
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

    MaterialSet IGround.UsedMaterials => MaterialSet.Of(layers.Select(layer => layer.Material));

    private (int, double, double, double, int, double, double) Settings => (Seed, Level, HillHeight, HillWidth, Octaves, Caves, CaveSpacing);

    /// <summary>The height of the hills at a place, ignoring caves. In 2D, leave <paramref name="z"/> at 0.</summary>
    public double HeightAt(double x, double z = 0) => LandscapeNoise.HeightAt(this, x, z);

    /// <summary>Whether the other has the same settings and layers.</summary>
    public bool Equals(Landscape? other) => other is not null && Settings == other.Settings && layers.SequenceEqual(other.layers);

    /// <inheritdoc/>
    public override int GetHashCode() => layers.Aggregate(Settings.GetHashCode(), HashCode.Combine);

    void ITerrainGenerator.Generate(Terrain terrain, Bounds3 region) => terrain.WriteGround(this, terrain.World.Clip(region, nameof(region)));

    IEnumerable<(string Name, string Value)> IGround.Describe()
    {
        static string Text(double value) => Description.Text(value);
        yield return ("the generator", nameof(Landscape));
        yield return (nameof(Seed), FormattableString.Invariant($"{Seed}"));
        yield return (nameof(Level), Text(Level));
        yield return (nameof(HillHeight), Text(HillHeight));
        yield return (nameof(HillWidth), Text(HillWidth));
        yield return (nameof(Octaves), FormattableString.Invariant($"{Octaves}"));
        yield return (nameof(Caves), Text(Caves));
        yield return (nameof(CaveSpacing), Caves > 0 ? Text(CaveSpacing) : "unused");
        var upper = layers.SkipLast(1).Select(layer => FormattableString.Invariant($"{layer.Material} for {Text(layer.Thickness)}, "));
        yield return (nameof(Layers), string.Concat(upper) + FormattableString.Invariant($"{layers[^1].Material}"));
    }

    GroundSampler IGround.NewSampler(int dimensions, double voxelSize, int level) => new LandscapeSampler(this, dimensions, voxelSize, level);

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
}
