namespace Isocarve;

/// <summary>Gives a world's voxels and edges at scattered places, up to 64 at a time, on one thread.</summary>
internal interface IPointSource
{
    void FindVoxels(ReadOnlySpan<Int3> places, Span<Voxel> voxels);

    /// <summary>Finds the edges along an axis that start at some places. Only a surface edge need have its crossing.</summary>
    void FindEdges(ReadOnlySpan<Int3> starts, int axis, Span<Edge> edges);

    /// <summary>Whether a range is sure to hold one voxel throughout.</summary>
    bool IsUniform(VoxelRange range, out Voxel voxel);
}
