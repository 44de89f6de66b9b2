namespace Isocarve;

/// <summary>Empties the samples that a plane of bits marks in each chunk, or all the others.</summary>
internal struct EraseEdit(ChunkLayout layout, Func<ChunkKey, ulong[]> marksOf, bool keepsMarked) : IChunkEdit
{
    private ulong[] marks = layout.EmptyPlane;

    public ChunkEffect Preview(Int3 origin, Chunk before, out Voxel fill)
    {
        (marks, fill) = (marksOf(layout.Owner(origin)), default);
        return marks != layout.FullPlane ? ChunkEffect.Partial : keepsMarked ? ChunkEffect.None : ChunkEffect.Uniform;
    }

    public readonly ulong EditRow(ref RowWriter row)
    {
        ulong erased = (keepsMarked ? ~marks[row.Row] : marks[row.Row]) & row.Samples.Solid[row.Row] & row.Mask;
        row.Write(erased, default);
        return erased;
    }

    public readonly Edge EditEdge(ref EdgeChange change) => change.Fallback(soft: true);
}

/// <summary>Replaces all the samples of one chunk, in its neighbours too where they share them.</summary>
internal readonly struct PasteEdit(Chunk source, Int3 corner) : IChunkEdit
{
    public ChunkEffect Preview(Int3 origin, Chunk before, out Voxel fill)
    {
        fill = source.Samples[0, 0];
        return source.IsUniform ? ChunkEffect.Uniform : ChunkEffect.Partial;
    }

    public ulong EditRow(ref RowWriter row)
    {
        var (shift, y, z) = row.Place(0) - corner;
        for (ulong rest = row.Mask; rest != 0;)
        {
            var voxel = source.Samples[new Int3(Bits.Lowest(rest) + shift, y, z)];
            ulong alike = source.Samples.Holding(source.Layout.Row(y, z), voxel);
            alike = rest & (shift < 0 ? alike << -shift : alike >> shift);
            row.Write(alike, voxel);
            rest &= ~alike;
        }

        return row.Mask;
    }

    public Edge EditEdge(ref EdgeChange change)
    {
        var start = change.Place - corner;
        bool within = source.Layout.Samples.Contains(start) && source.Layout.Samples.Contains(change.EndPlace - corner);
        return within && source.EdgeAt(start, change.Axis) is var edge && edge.Start == change.Start && edge.End == change.End
            ? edge
            : change.Fallback(soft: true);
    }
}
