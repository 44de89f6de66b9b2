namespace Isocarve;

/// <summary>A caller's pinned array, laid over a range of voxels with X running fastest, then Y.</summary>
internal readonly unsafe struct DenseView<T>(T* values, VoxelRange range) where T : unmanaged
{
    private readonly Int3 size = range.Size;

    public VoxelRange Range => range;

    public bool Exists => values != null;

    public T this[Int3 voxel] => values[voxel.X - range.Min.X + size.X * (voxel.Y - range.Min.Y + size.Y * (voxel.Z - range.Min.Z))];
}

/// <summary>Replaces a range of voxels with a scalar field's solid. Each solid voxel has its entry in <paramref name="materials"/>, if given.</summary>
internal readonly struct FieldEdit(DenseView<float> values, float iso, bool solidAbove, DenseView<byte> materials, byte material)
    : IChunkEdit, ISampledField
{
    public VoxelRange Range => values.Range;

    public double this[Int3 sample] => solidAbove ? (double)iso - values[sample] : (double)values[sample] - iso;

    public ChunkEffect Preview(Int3 origin, Chunk before, out Voxel fill)
    {
        fill = default;
        return ChunkEffect.Partial;
    }

    public ulong EditRow(ref RowWriter row)
    {
        for (int x = row.MinX; x <= row.MaxX; x++)
            row.Set(x, new(MaterialAt(row.Place(x))));
        return row.Mask;
    }

    public Edge EditEdge(ref EdgeChange change)
    {
        if (!Range.Contains(change.Place) || !Range.Contains(change.EndPlace) || MaterialAt(change.Place) != change.Start.Material
            || MaterialAt(change.EndPlace) != change.End.Material)
        {
            return change.Fallback(soft: false);
        }

        return change.With(IsSolid(change.Place) != IsSolid(change.EndPlace)
            ? SampledCrossing.On(this, change.Place, change.Axis)
            : SampledCrossing.On(new MaterialMask(materials, change.Start.Material), change.Place, change.Axis));
    }

    private bool IsSolid(Int3 voxel) => (values[voxel] >= iso) == solidAbove;

    private byte MaterialAt(Int3 voxel) => !IsSolid(voxel) ? (byte)0 : materials.Exists ? materials[voxel] : material;
}

/// <summary>Sets voxels from an array of materials. A 0 leaves its voxel as it is, unless <paramref name="zeroErases"/> is set.</summary>
internal readonly struct VoxelsEdit(DenseView<byte> materials, VoxelShape shape, bool zeroErases) : IChunkEdit
{
    public ChunkEffect Preview(Int3 origin, Chunk before, out Voxel fill)
    {
        fill = default;
        return ChunkEffect.Partial;
    }

    public ulong EditRow(ref RowWriter row)
    {
        ulong touched = 0;
        for (int x = row.MinX; x <= row.MaxX; x++)
        {
            byte material = materials[row.Place(x)];
            if (material == 0 && !zeroErases)
                continue;
            row.Set(x, new(material, shape));
            touched |= 1UL << x;
        }

        return touched;
    }

    public Edge EditEdge(ref EdgeChange change)
    {
        var edge = change.Fallback(soft: true);
        if (edge.Crossing != Crossing.Midpoint(change.Axis, soft: true) || edge == change.Before || zeroErases)
            return edge;

        // New round voxels take their normals from the voxels around them, so that they shade smoothly.
        var mask = new MaterialMask(materials, edge.IsSurface ? (byte)0 : change.TouchedStart ? change.Start.Material : change.End.Material, padded: true);
        return change.With(SampledCrossing.On(mask, change.Place, change.Axis));
    }
}

/// <summary>A field that is -1 where an array holds one material and 1 elsewhere. Padding surrounds the array with material 0.</summary>
internal readonly struct MaterialMask(DenseView<byte> materials, byte material, bool padded = false) : ISampledField
{
    public VoxelRange Range => padded ? materials.Range.Grown(new(2, 2, 2)) : materials.Range;

    public double this[Int3 sample] => (materials.Range.Contains(sample) ? materials[sample] : 0) == material ? -1 : 1;
}
