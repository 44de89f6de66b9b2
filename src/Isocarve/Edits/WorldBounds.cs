namespace Isocarve;

/// <summary>Converts world units to voxels, and knows which voxels a terrain may fill.</summary>
internal sealed class WorldBounds
{
    /// <summary>A sample this close to a boundary, in voxels, lies on it. It absorbs the rounding of voxel sizes such as 0.1.</summary>
    public const double Tolerance = 1e-7;

    private readonly int dimensions;

    public WorldBounds(int dimensions, double voxelSize, Bounds3? bounds)
    {
        this.dimensions = dimensions;
        VoxelSize = voxelSize;
        Box = bounds is { } box ? Guard.Ordered(box, nameof(bounds)) : null;
        var everywhere = Bounds3.Around(default, Double3.All(int.MaxValue / 4));
        Voxels = ToRange(Box is { } given ? SamplesIn(given).Intersect(everywhere) : everywhere);
    }

    public double VoxelSize { get; }

    public Bounds3? Box { get; }

    /// <summary>The voxels whose samples lie within the bounds.</summary>
    public VoxelRange Voxels { get; }

    /// <summary>If set, only these voxels will be kept, as when a generator makes a chunk. The limits on an edit apply to that part of it.</summary>
    public VoxelRange? Kept { get; set; }

    /// <summary>The voxels that an edit of a box may change. Throws if they are past a limit.</summary>
    public VoxelRange Clip(Bounds3 box, string name) => ClipSamples(SamplesIn(new(NotNaN(box.Min, name), NotNaN(box.Max, name))), name);

    /// <inheritdoc cref="Clip(Bounds3, string)"/>
    public VoxelRange Clip(Int3 corner, Int3 size, string name) =>
        ClipSamples(new(corner.ToDouble(), corner.ToDouble() + size.ToDouble() - Double3.All(1)), name);

    /// <summary>The same for an edit whose work does not follow its box, which may therefore be of any size.</summary>
    public VoxelRange ClipSparse(VoxelRange range, string name)
    {
        range = Box is null ? range : range.Intersect(Voxels);
        if (Kept is { } kept)
            return range.Intersect(kept);

        if (!range.IsEmpty)
            Limits.CheckReach(range.Min.ToDouble(), range.Max.ToDouble(), dimensions, name);
        return range;
    }

    /// <summary>The voxel that holds a point. One on the border between two is in the higher.</summary>
    public Int3 PlaceOf(Double3 point)
    {
        var voxels = Guard.Finite(point) / VoxelSize + Double3.All(Tolerance);
        return ToVoxel(new(Math.Floor(voxels.X), Math.Floor(voxels.Y), Math.Floor(voxels.Z)));
    }

    /// <summary>The box in world units around some cells. Cell c runs from the centre of voxel c to that of the next: from c + 0.5 to c + 1.5.</summary>
    public Bounds3 BoxOfCells(VoxelRange cells)
    {
        var half = new Double3(0.5, 0.5, dimensions == 3 ? 0.5 : 0);
        var low = cells.Min.ToDouble() + half;
        var high = cells.Max.ToDouble() + half * 3;
        return new(low * VoxelSize, high * VoxelSize);
    }

    /// <summary>The crossing with the bounds, for an edge that leaves them.</summary>
    public Crossing? WallOn(Int3 start, int axis)
    {
        if (Box is not { } box || (start[axis] != Voxels.Max[axis] && start[axis] != Voxels.Min[axis] - 1))
            return null;

        double wall = start[axis] == Voxels.Max[axis] ? box.Max[axis] : box.Min[axis];
        return Crossing.At(wall / VoxelSize - start.Sample[axis], Double3.Along(axis, 1), soft: false);
    }

    private static Double3 NotNaN(Double3 corner, string name) =>
        double.IsNaN(corner.Dot(corner)) ? throw Guard.OutOfRange(name, $"The bounds of {name} are not a number.") : corner;

    private VoxelRange ClipSamples(Bounds3 samples, string name)
    {
        if (Box is not null)
            samples = samples.Intersect(new(Voxels.Min.ToDouble(), Voxels.Max.ToDouble()));
        for (int axis = 0; axis < dimensions; axis++)
        {
            if (samples.Min[axis] > samples.Max[axis])
                return VoxelRange.None;
        }

        if (Kept is { } kept && !Limits.AllowsEdit(samples.Min, samples.Max, dimensions))
            return ToRange(samples).Intersect(kept);

        Limits.CheckEdit(samples.Min, samples.Max, dimensions, name);
        return ToRange(samples);
    }

    /// <summary>The first and last voxel whose sample lies in a box, still as doubles so that nothing overflows.</summary>
    private Bounds3 SamplesIn(Bounds3 box)
    {
        var low = box.Min / VoxelSize - Double3.All(0.5 + Tolerance);
        var high = box.Max / VoxelSize - Double3.All(0.5 - Tolerance);
        return new(new(Math.Ceiling(low.X), Math.Ceiling(low.Y), Math.Ceiling(low.Z)), new(Math.Floor(high.X), Math.Floor(high.Y), Math.Floor(high.Z)));
    }

    private VoxelRange ToRange(Bounds3 samples) => new(ToVoxel(samples.Min), ToVoxel(samples.Max));

    private Int3 ToVoxel(Double3 place)
    {
        place = place.Clamp(int.MinValue / 2, int.MaxValue / 2);
        return new((int)place.X, (int)place.Y, dimensions == 3 ? (int)place.Z : 0);
    }
}
