namespace Isocarve;

/// <summary>Keeps the points of an outline further apart than Box2D's least length, which is 0.005 world units whatever the voxel size.</summary>
internal readonly struct ChainSpacing(double voxelSize)
{
    /// <summary>With room for rounding to floats.</summary>
    private const double LeastInWorld = 0.0052;

    /// <summary>In voxels.</summary>
    private const double LargestSpeck = 0.25;

    /// <summary>In voxels.</summary>
    public double Least { get; } = LeastInWorld / voxelSize;

    /// <summary>
    /// Moves the points that are kept to the front, and returns how many they are. An open chain keeps both its ends. A speck or a needle
    /// becomes the smallest triangle that will do, unless voxels are so small that it would reach other outlines.
    /// </summary>
    public int Thin(Span<Double2> points, bool isLoop)
    {
        double area = 0;
        for (int i = 2; i < points.Length && isLoop; i++)
            area += (points[i - 1] - points[0]).Cross(points[i] - points[0]);

        int kept = DropCrowded(points, isLoop);
        if (!isLoop || kept >= 3 || points.Length < 3 || Least > LargestSpeck)
            return kept;

        if (kept == 1)
            points[1] = points[0] + new Double2(Least, 0);
        var along = (points[1] - points[0]).Normalized();
        points[2] = (points[0] + points[1]) / 2 + new Double2(-along.Y, along.X) * (area < 0 ? -Least : Least);
        return 3;
    }

    /// <summary>
    /// Where a chain's end on a chunk's side goes. One that is near a corner or another end is moved away from the sample between them.
    /// If voxels are too small for that, it is rounded to a lattice along the side, so any two either meet or are far enough apart.
    /// The next chunk has the same ends on that side, and does the same.
    /// </summary>
    public Double2 PlaceEnd(Double2 end, ReadOnlySpan<Double2> allEnds, int chunkSize)
    {
        double pitch = Crossing.Margin;
        while (pitch <= Least && pitch < chunkSize)
            pitch *= 2;

        bool isUpright = end.X == 0.5 || end.X == chunkSize + 0.5;
        double along = (isUpright ? end.Y : end.X) - 0.5;
        bool isCrowded = along < 2 * pitch || along > chunkSize - 2 * pitch;
        foreach (var other in allEnds)
            isCrowded |= other != end && (isUpright ? other.X == end.X : other.Y == end.Y) && (other - end).Length < 2 * pitch;
        if (!isCrowded)
            return end;

        // Two ends around a corner are the diagonal of this apart.
        double clearance = 0.75 * pitch;
        double sample = Math.Floor(along);
        double placed = clearance < 0.5 ? Scalar.Clamp(along, sample + clearance, sample + 1 - clearance) : Math.Floor(along / pitch + 0.5) * pitch;
        return isUpright ? end with { Y = placed + 0.5 } : end with { X = placed + 0.5 };
    }

    /// <summary>A ghost vertex only gives a direction, so one that is too near its end is moved out along that.</summary>
    public Double2 PlaceGhost(Double2 ghost, Double2 end, Double2 placedEnd) =>
        (ghost - placedEnd).Length > Least && end == placedEnd ? ghost : placedEnd + (ghost - end).Normalized() * Math.Max((ghost - end).Length, 2 * Least);

    private int DropCrowded(Span<Double2> points, bool isLoop)
    {
        var last = isLoop ? points[0] : points[^1];
        int kept = 1;
        for (int i = 1; i < (isLoop ? points.Length : points.Length - 1); i++)
        {
            if ((points[i] - points[kept - 1]).Length > Least)
                points[kept++] = points[i];
        }

        while (kept > 1 && (points[kept - 1] - last).Length <= Least)
            kept--;
        if (!isLoop)
            points[kept++] = last;
        return kept;
    }
}
