namespace Isocarve;

/// <summary>The settings that a terrain keeps for life.</summary>
public sealed record TerrainSettings
{
    /// <summary>The width of a voxel in world units, from a millionth to a million. The default is 1.</summary>
    public double VoxelSize { get; init => field = Guard.InRange(value, 1e-6, 1e6, "voxelSize"); } = 1;

    /// <summary>Voxels along a chunk's side: 8, 16 or 32, the default. It changes how meshes are divided, never their shape.</summary>
    public int ChunkSize
    {
        get;
        init => field = value is 8 or 16 or 32 ? value : throw Guard.OutOfRange("chunkSize", $"chunkSize must be 8, 16 or 32, but is {value}.");
    } = 32;
}
