namespace Isocarve;

/// <summary>A generator that can be asked about any sample or edge, without making a chunk.</summary>
internal interface IGround
{
    MaterialSet UsedMaterials { get; }

    /// <summary>All that decides its bits, by name, for a store to check. A function of the game's own is left out.</summary>
    IEnumerable<(string Name, string Value)> Describe();

    /// <summary>Makes a sampler for a level of detail. Above 0, it leaves out the caves that cannot be seen from so far.</summary>
    GroundSampler NewSampler(int dimensions, double voxelSize, int level = 0);
}

/// <summary>
/// Answers for one <see cref="IGround"/> on one thread, in batches. Most ground is mostly a height, so samples and edges stand on
/// <see cref="Columns"/>, and whatever ignores Y is worked out once for each. No answer depends on what else is asked with it.
/// </summary>
internal abstract class GroundSampler(int dimensions, double voxelSize)
{
    public int Dimensions => dimensions;

    public double VoxelSize => voxelSize;

    public Columns Columns { get; } = new();

    public virtual VoxelShape Shape => VoxelShape.Round;

    /// <summary>While set, every solid sample is given material 1, which is quicker.</summary>
    public bool IgnoresMaterials { get; set; }

    /// <summary>How deep under the ground a level keeps the caves of some spacing. It is infinite for all, and negative for none.</summary>
    public static double CaveReach(double spacing, double voxelSize, int level)
    {
        // A view along a winding cave ends after about its spacing, and a mouth is about an eighth of that wide.
        const double CellsForInsides = 32, CellsForMouths = 8;
        double cells = spacing / (voxelSize * (1 << level));
        if (level == 0 || cells >= CellsForInsides)
            return double.PositiveInfinity;
        return cells >= CellsForMouths ? spacing / 4 : double.NegativeInfinity;
    }

    /// <summary>Starts on the samples of a box in world units. Returns whether its range alone shows that they hold one material.</summary>
    public abstract bool Enter(Bounds3 box, out byte material);

    /// <summary>Is called when <see cref="Columns"/> has new places, which lie in the box.</summary>
    public abstract void TakeColumns();

    /// <summary>Whether all the columns are sure to hold one material over a range of heights.</summary>
    public abstract bool IsUniform(ValueRange heights, out byte material);

    /// <summary>Chooses the 64 columns, from one on, that the next samples stand on.</summary>
    public abstract void StandOn(int firstColumn);

    /// <summary>Sorts a batch of samples at some heights by material, and leaves out the empty ones.</summary>
    public abstract void FindMaterials(Doubles[] y, ulong wanted, ref Buffer<MaterialGroup> found);

    /// <summary>Gives a batch of edges their crossings, and any skins.</summary>
    public abstract void FindCrossings(EdgeBatch edges);

    /// <summary>A voxel's sample in world units. Z is 0 in 2D.</summary>
    public Double3 World(Int3 place) => (dimensions == 3 ? place.Sample : place.Sample with { Z = 0 }) * voxelSize;
}

/// <summary>The samples of a batch that hold one material.</summary>
internal readonly record struct MaterialGroup(byte Material, ulong Samples);

/// <summary>The places, in world units, of some upright lines of samples.</summary>
internal sealed class Columns
{
    /// <summary>The 33 × 33 columns of the largest chunk, in whole batches.</summary>
    public const int Capacity = 18 * Batch.Size;

    public double[] X { get; } = new double[Capacity];

    public double[] Z { get; } = new double[Capacity];

    public int Count { get; set; }

    /// <summary>Returns whether the column was in that very place before.</summary>
    public bool Add(Double3 point)
    {
        bool isSame = (X[Count] == point.X) & (Z[Count] == point.Z);
        X[Count] = point.X;
        Z[Count] = point.Z;
        Count++;
        return isSame;
    }
}
