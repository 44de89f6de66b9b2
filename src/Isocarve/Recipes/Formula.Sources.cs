namespace Isocarve;

public sealed partial class Formula
{
    /// <summary>No width or step is smaller. It is the smallest voxel.</summary>
    private const double Smallest = 1e-6;

    private const int MaxOctaves = 16;

    /// <summary>The point's X.</summary>
    public static Formula X { get; } = new(new Coordinate(OperationKind.X));

    /// <summary>The point's height. <c>Y.Below(height)</c> is the ground under a height.</summary>
    public static Formula Y { get; } = new(new Coordinate(OperationKind.Y));

    /// <summary>The point's Z, which is 0 in 2D.</summary>
    public static Formula Z { get; } = new(new Coordinate(OperationKind.Z));

    /// <summary>Rolling noise around 0. It is mostly within 0.6 of that, and never past 1.4.</summary>
    /// <param name="width">About how far apart its largest features are.</param>
    /// <param name="seed">Tells it from the recipe's other noises. Two with the same settings are the same.</param>
    /// <param name="flat">Whether it ignores Y, as a height does. That is much quicker.</param>
    /// <param name="octaves">How many sizes of feature are added up, each half the last, from 1 to 16.</param>
    /// <param name="gain">How strong each size is beside the last, from 0 to 1.</param>
    public static Formula Fractal(double width, int seed = 0, bool flat = false, int octaves = 4, double gain = 0.5) =>
        Octaves(OperationKind.Fractal, width, seed, flat, octaves, gain);

    /// <summary>Noise with sharp crests and smooth valleys, from 0 to 1.</summary>
    /// <inheritdoc cref="Fractal"/>
    public static Formula Ridged(double width, int seed = 0, bool flat = false, int octaves = 4, double gain = 0.5) =>
        Octaves(OperationKind.Ridged, width, seed, flat, octaves, gain);

    /// <summary>The distance to the nearest of some scattered points, as a share of their spacing, from 0 to 1.</summary>
    /// <param name="width">About how far apart the points are.</param>
    /// <param name="seed">Tells it from the recipe's other noises.</param>
    /// <param name="flat">Whether it ignores Y.</param>
    /// <param name="borders">Gives how much further the second nearest is instead. That is 0 on a net of cracks between the points.</param>
    public static Formula Cellular(double width, int seed = 0, bool flat = false, bool borders = false) =>
        new(new CellularNoise(Number(width, Smallest), seed, flat, borders), Place(flat));

    /// <summary>A shape's distance, and so the shape as a solid. Its creases stay sharp.</summary>
    public static Formula Of(IShape3D shape) => new(new ShapeDistance(Guard.NotNull(shape), dimensions: 3), X, Y, Z);

    /// <summary>The same for a 2D shape, which in 3D runs along Z for ever.</summary>
    public static Formula Of(IShape2D shape) => new(new ShapeDistance(Shapes.Lift(shape), dimensions: 2), X, Y);

    /// <summary>A smooth surface through a grid of heights, which are copied. Past its borders, they go on unchanged.</summary>
    /// <param name="heights">X runs fastest, then Z.</param>
    /// <param name="size">How many there are along X and along Z.</param>
    /// <param name="spacing">The width of the square that each is the middle of.</param>
    /// <param name="corner">The X and Z at which the first square starts.</param>
    public static Formula Heightmap(ReadOnlySpan<float> heights, Int2 size, double spacing = 1, Double2 corner = default)
    {
        if (heights.Length != HeightGrid.CheckedCount(size))
            throw new ArgumentException($"There are {heights.Length} heights, and the size needs {size.X * size.Y}.", nameof(heights));

        double perSquare = 1 / Number(spacing, Smallest);
        var across = (X - Number(corner.X)) * perSquare - 0.5;
        var down = (Z - Number(corner.Y)) * perSquare - 0.5;
        return new(new HeightGrid(heights.ToArray(), size), across, down);
    }

    /// <summary>The game's own heights, asked for in batches. They must depend on the place alone.</summary>
    /// <param name="heights">The function.</param>
    /// <param name="bound">Gives limits that hold over a rectangle, so that air and rock are skipped. Limits that do not hold leave holes.</param>
    public static Formula FromHeights(HeightFunction heights, Func<Bounds2, ValueRange>? bound = null) =>
        new(new OwnFunction(Guard.NotNull(heights), bound), Place(flat: true));

    /// <summary>The game's own densities, asked for in batches. They must depend on the point alone. <c>Above(0)</c> makes a solid of them.</summary>
    /// <param name="densities">The function.</param>
    /// <param name="bound">Gives limits that hold over a box, so that air and rock are skipped. Limits that do not hold leave holes.</param>
    public static Formula FromDensities(DensityFunction densities, Func<Bounds3, ValueRange>? bound = null) =>
        new(new OwnFunction(Guard.NotNull(densities), bound), Place(flat: false));

    private static Formula[] Place(bool flat) => flat ? [X, Z] : [X, Y, Z];

    private static Formula Octaves(OperationKind kind, double width, int seed, bool flat, int octaves, double gain)
    {
        Guard.InRange(octaves, 1, MaxOctaves);
        Guard.InRange(gain, 0, 1);
        return new(new OctaveNoise(kind, Number(width, Smallest), seed, flat, octaves, Number(gain)), Place(flat));
    }
}
