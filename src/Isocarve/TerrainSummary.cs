namespace Isocarve;

/// <summary>How much a terrain holds, and where.</summary>
public sealed class TerrainSummary
{
    private readonly long[] counts = new long[256];

    internal TerrainSummary(ChunkGrid grid)
    {
        var filled = Census.Count(grid, counts);
        FilledVoxels = counts.Sum();
        (Min, Max) = filled.IsEmpty ? default : (filled.Min, filled.Max + grid.Layout.One);
    }

    /// <summary>The number of solid voxels.</summary>
    public long FilledVoxels { get; }

    /// <summary>The lowest corner of the box around the solid voxels, in voxels. Z is 0 in 2D.</summary>
    public Int3 Min { get; }

    /// <summary>The highest corner of that box: one past the last solid voxel. Z is 0 in 2D.</summary>
    public Int3 Max { get; }

    /// <summary>The number of voxels of a material from 1 to 255.</summary>
    public long VoxelsOf(byte material) => counts[Guard.Material(material)];
}
