namespace Isocarve.Formats;

/// <summary>How a file becomes a terrain. Each format ignores the options that are not meant for it.</summary>
public sealed record ReadOptions
{
    /// <summary>The terrain's chunk size: 8, 16 or 32, the default.</summary>
    public int? ChunkSize { get; init => field = value is { } size ? new TerrainSettings { ChunkSize = size }.ChunkSize : null; }

    /// <summary>.vox: makes round voxels rather than blocks.</summary>
    public bool Round { get; init; }

    /// <summary>.png: swaps solid and empty.</summary>
    public bool Invert { get; init; }

    /// <summary>.png: this colour, as 0xRRGGBB, is empty and every other is solid.</summary>
    public int? Background { get; init; }

    /// <summary>Images: the most materials to make from their colours, from 1 to 255. The default is 16.</summary>
    public int Colors
    {
        get;
        init => field = value is >= 1 and <= 255 ? value : throw new ArgumentOutOfRangeException(nameof(Colors), "colors must be from 1 to 255.");
    } = 16;

    /// <summary>Is told how much of the work is done, from 0 to 1.</summary>
    public Action<double>? Progress { get; init; }

    internal TerrainSettings Settings(double voxelSize = 1) => new() { VoxelSize = voxelSize, ChunkSize = ChunkSize ?? 32 };
}
