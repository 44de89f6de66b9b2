namespace Isocarve;

/// <summary>A solid that knows its own voxels and crossings, to be laid over a terrain. Its answers depend only on the place.</summary>
internal interface IOverlay
{
    /// <summary>Called first for each chunk: whether it has nothing in a range of samples, one voxel throughout, or more.</summary>
    ChunkEffect Preview(VoxelRange samples, out Voxel fill);

    Voxel At(Int3 place);

    /// <summary>The edge between two of its voxels that differ.</summary>
    Edge EdgeAt(Int3 start, int axis, Voxel first, Voxel second);
}

/// <summary>Fills with an overlay, by the same keep-or-replace rule as with a shape. Where it is empty, the terrain stays.</summary>
internal struct OverlayEdit<TOverlay>(TOverlay overlay, ChunkLayout layout, MaterialSet affected) : IChunkEdit where TOverlay : struct, IOverlay
{
    private readonly bool affectsAll = affected == MaterialSet.All;

    public ChunkEffect Preview(Int3 origin, Chunk before, out Voxel fill)
    {
        var effect = overlay.Preview(layout.Samples.Moved(origin), out fill);
        return effect == ChunkEffect.Uniform && !affectsAll && before != layout.Empty ? ChunkEffect.Partial : effect;
    }

    public ulong EditRow(ref RowWriter row)
    {
        ulong covered = 0;
        for (ulong allowed = affectsAll ? row.Mask : affected.Select(row.Samples, row.Row, row.Mask); allowed != 0;)
        {
            int x = Bits.Pop(ref allowed);
            if (overlay.At(row.Place(x)) is not { IsSolid: true } voxel)
                continue;
            row.Set(x, voxel);
            covered |= 1UL << x;
        }

        return covered;
    }

    public Edge EditEdge(ref EdgeChange change)
    {
        bool fromStart = change.TouchedStart;
        if (fromStart && change.TouchedEnd)
            return overlay.EdgeAt(change.Place, change.Axis, change.Start, change.End);

        // The overlay goes on where it may not be written: past the bounds, or into a protected material.
        if (overlay.At(fromStart ? change.EndPlace : change.Place).IsSolid)
            return change.Wall is { } wall ? change.With(wall) : change.With(change.Before.IsCrossed ? change.Before.Crossing : Crossing.Midpoint(change.Axis));

        var own = overlay.EdgeAt(change.Place, change.Axis, fromStart ? change.Start : default, fromStart ? default : change.End);
        var edge = change.With(own.Crossing);
        if (change.Before.IsCrossed)
        {
            var layers = new EdgeLayers(change.Before);
            layers.Replace(affected, (fromStart ? change.Start : change.End).Material, own.Crossing, fromStart);
            edge = layers.Simplify(change, fromStart, allowsSkins: layout.Dimensions == 3);
        }

        return edge.IsSurface && edge.Crossing == own.Crossing && own.Skin.Exists ? own : edge;
    }
}
