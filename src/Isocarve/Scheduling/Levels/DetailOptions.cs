namespace Isocarve;

/// <summary>How far a <see cref="MeshScheduler"/> with levels of detail sees. Distances are in world units, from the nearest viewer.</summary>
public sealed record DetailOptions
{
    /// <summary>Within this distance, meshes are the full ones. Beyond it, the cell size doubles each time the distance does. The default is 128.</summary>
    public double DetailDistance { get; init => field = Guard.NotNegative(value, "detailDistance"); } = 128;

    /// <summary>No chunk is drawn that is wholly further away than this. It may be infinite. The default is 4,096.</summary>
    public double ViewDistance { get; init => field = Limit(value, "viewDistance"); } = 4096;

    /// <summary>The same for chunks above the viewer. The default is no limit of its own.</summary>
    public double ViewUp { get; init => field = Limit(value, "viewUp"); } = double.PositiveInfinity;

    /// <summary>The same for chunks below the viewer.</summary>
    public double ViewDown { get; init => field = Limit(value, "viewDown"); } = double.PositiveInfinity;

    /// <summary>Also fills <see cref="TerrainMesh.CoarserPositions"/>, for a shader that blends one level into the next.</summary>
    public bool CoarserPositions { get; init; }

    private static double Limit(double distance, string name) => Guard.InRange(distance, 0, double.PositiveInfinity, name);
}
