namespace Isocarve;

/// <summary>Columns of solid that stand on one layer of voxels, each as high as its entry in an array.</summary>
internal readonly struct HeightOverlay(DenseView<float> heights, Voxel voxel) : IOverlay, ISampledField
{
    private readonly int floor = heights.Range.Min.Y;

    public VoxelRange Range { get; } = heights.Range.Grown(new(0, int.MaxValue / 4, 0));

    public double this[Int3 sample] => sample.Y - floor + 0.5 - heights[sample with { Y = floor }];

    /// <summary>Checks the heights, and returns the range that they fill.</summary>
    public static VoxelRange Measure(ReadOnlySpan<float> heights, Int2 size, Int3 corner)
    {
        double top = 0;
        double faces = 0;
        for (int i = 0; i < heights.Length; i++)
        {
            (int x, int z) = (i % size.X, i / size.X);
            double height = float.IsFinite(heights[i]) ? heights[i] : throw Guard.OutOfRange(nameof(heights), $"The height at ({x}, {z}) is {heights[i]}.");
            faces += 2 + Math.Abs(height - (x > 0 ? heights[i - 1] : 0)) + Math.Abs(height - (z > 0 ? heights[i - size.X] : 0));
            top = Scalar.Max(top, height);
        }

        if (faces > Limits.ImportedFaces || top > (1 << 16))
        {
            throw Guard.OutOfRange(
                nameof(heights), $"The heights reach {top:G6} and have {faces:G3} faces, over the limit of 65,536 or of {Limits.ImportedFaces:N0}.");
        }

        return VoxelRange.At(corner, new(size.X, (int)top + 1, size.Y));
    }

    public ChunkEffect Preview(VoxelRange samples, out Voxel fill)
    {
        var columns = samples.Intersect(Range);
        double least = double.PositiveInfinity;
        double most = double.NegativeInfinity;
        for (int z = columns.Min.Z; z <= columns.Max.Z; z++)
        {
            for (int x = columns.Min.X; x <= columns.Max.X; x++)
            {
                least = Scalar.Min(least, heights[new(x, floor, z)]);
                most = Scalar.Max(most, heights[new(x, floor, z)]);
            }
        }

        fill = voxel;
        return samples.Min.Y - floor + 0.5 >= most ? ChunkEffect.None
            : columns == samples && samples.Min.Y >= floor && samples.Max.Y - floor + 0.5 < least ? ChunkEffect.Uniform : ChunkEffect.Partial;
    }

    public Voxel At(Int3 place) => Stands(place) && this[place] < 0 ? voxel : default;

    public Edge EdgeAt(Int3 start, int axis, Voxel first, Voxel second) =>
        new(first, second, Stands(start) && Stands(start + Int3.Along(axis)) ? SampledCrossing.On(this, start, axis) : Crossing.Midpoint(axis));

    private bool Stands(Int3 place) => place.Y >= floor && Range.Contains(place);
}
