namespace Isocarve;

/// <summary>Finds where two chunks of one layout differ.</summary>
internal static class ChunkComparison
{
    /// <summary>Whether a row has the same voxels, and the same crossings on the edges that start in it.</summary>
    public static bool SameRow(this Chunk chunk, Chunk other, int row) =>
        chunk.Samples.Differences(other.Samples, row) == 0 && chunk.Samples.Blocks[row] == other.Samples.Blocks[row]
        && chunk.Crossings.SameRow(other.Crossings, row);

    /// <summary>The range of whole rows that holds every difference.</summary>
    public static VoxelRange Differences(this Chunk chunk, Chunk other)
    {
        var layout = chunk.Layout;
        var range = VoxelRange.None;
        if (chunk.IsUniform && other.IsUniform)
            return chunk == other ? range : layout.Samples;

        for (int row = 0; row < layout.Rows && chunk != other; row++)
        {
            int y = row % layout.Side;
            int z = row / layout.Side;
            if (!chunk.SameRow(other, row))
                range = range.Union(new(new(0, y, z), new(layout.Size, y, z)));
        }

        return range;
    }

    /// <summary>Whether the solid has the same form within a range of samples, whatever its materials.</summary>
    public static bool SameShape(this Chunk chunk, Chunk other, VoxelRange range)
    {
        var layout = chunk.Layout;
        for (int row = layout.Row(range.Min.Y, range.Min.Z); row <= layout.Row(range.Max.Y, range.Max.Z); row++)
        {
            if (chunk.Samples.Solid[row] != other.Samples.Solid[row] || chunk.Samples.Blocks[row] != other.Samples.Blocks[row])
                return false;
        }

        var comparer = new SurfaceComparer(other);
        chunk.VisitEdges(range, default, ref comparer);
        return !comparer.Differs;
    }

    private struct SurfaceComparer(Chunk other) : IEdgeVisitor
    {
        public bool Differs;

        public void Visit(Int3 start, int axis, in Edge edge) => Differs = Differs || (edge.IsSurface && other.EdgeAt(start, axis).Crossing != edge.Crossing);
    }
}
