namespace Isocarve;

/// <summary>Where a scheduler's viewers are, in voxels. Small moves are ignored, so that what depends on them is seldom worked out again.</summary>
internal sealed class Viewers(ChunkLayout layout, double voxelSize)
{
    private Buffer<Double3> settled = new() { Items = [default], Count = 1 };

    /// <summary>How far a viewer may be from its <see cref="Settled"/> place.</summary>
    public double Slack { get; } = layout.Size / 4.0;

    public ReadOnlySpan<Double3> Settled => settled.Span;

    /// <summary>Counts the changes to <see cref="Settled"/>.</summary>
    public long Version { get; private set; }

    /// <summary>To the box between a range's samples.</summary>
    public static double SquaredDistance(Double3 point, VoxelRange range)
    {
        double x = Scalar.Clamp(point.X, range.Min.X + 0.5, range.Max.X + 0.5) - point.X;
        double y = Scalar.Clamp(point.Y, range.Min.Y + 0.5, range.Max.Y + 0.5) - point.Y;
        double z = Scalar.Clamp(point.Z, range.Min.Z + 0.5, range.Max.Z + 0.5) - point.Z;
        return x * x + y * y + z * z;
    }

    /// <summary>Takes places in world units. Until they are <paramref name="inUse"/>, any move counts.</summary>
    public void Move(ReadOnlySpan<Double3> places, bool inUse)
    {
        bool isSame = inUse && places.Length == settled.Count;
        for (int i = 0; i < places.Length && isSame; i++)
            isSame = (InVoxels(places[i]) - settled[i]).Length <= Slack;
        if (isSame)
            return;

        settled.Count = 0;
        foreach (var place in places)
            settled.Add(InVoxels(place));
        Version++;
    }

    public double DistanceTo(VoxelRange range)
    {
        double least = double.PositiveInfinity;
        foreach (var viewer in Settled)
            least = Scalar.Min(least, SquaredDistance(viewer, range));
        return Math.Sqrt(least);
    }

    /// <summary>What chunks are put in order by: the squared distance from the nearest viewer to the middle.</summary>
    public double Rank(NodeKey node)
    {
        var range = node.Voxels(layout);
        var middle = (range.Min.ToDouble() + range.Max.ToDouble()) * 0.5;
        double least = double.MaxValue;
        foreach (var viewer in Settled)
            least = Scalar.Min(least, (middle - viewer).Dot(middle - viewer));
        return least;
    }

    private Double3 InVoxels(Double3 place) =>
        ((layout.Dimensions == 3 ? place : place with { Z = 0 }) / voxelSize).Clamp(-4.0 * Limits.Coordinate, 4.0 * Limits.Coordinate);
}
