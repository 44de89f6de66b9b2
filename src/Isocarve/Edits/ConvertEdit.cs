namespace Isocarve;

/// <summary>Turns the solid voxels inside a shape into blocks, or blocks into round voxels, keeping their materials.</summary>
internal readonly struct ConvertEdit<TShape>(Stencil<TShape> stencil, VoxelShape shape, MaterialSet affected, ChunkGrid grid)
    : IChunkEdit, ISampledField where TShape : IShape3D
{
    public VoxelRange Range => new VoxelRange(default, default).Grown(new(int.MaxValue, int.MaxValue, grid.Layout.One.Z * int.MaxValue));

    public double this[Int3 sample] => grid.VoxelAt(sample).IsSolid ? -1 : 1;

    public ChunkEffect Preview(Int3 origin, Chunk before, out Voxel fill)
    {
        var old = before.Samples[0, 0];
        fill = affected.Contains(old.Material) ? new(old.Material, shape) : old;
        int side = stencil.Classify(origin);
        return side > 0 || (before.IsUniform && fill == old) ? ChunkEffect.None
            : side < 0 && before.IsUniform ? ChunkEffect.Uniform : ChunkEffect.Partial;
    }

    public ulong EditRow(ref RowWriter row)
    {
        ulong blocks = row.Samples.Blocks[row.Row];
        ulong changing = affected.Select(row.Samples, row.Row, stencil.Cover(row) & (shape == VoxelShape.Block ? ~blocks : blocks));
        for (ulong remaining = changing; remaining != 0;)
        {
            int x = Bits.Pop(ref remaining);
            row.Set(x, new(row.Samples.MaterialAt(row.Row, x), shape));
        }

        return changing;
    }

    // Only voxels that have just become round get here. Their crossings stay at the midpoints, but lose their square normals.
    public Edge EditEdge(ref EdgeChange change) =>
        change.With(change.Before.IsSurface ? SampledCrossing.On(this, change.Place, change.Axis) : Crossing.Midpoint(change.Axis, soft: true));
}
