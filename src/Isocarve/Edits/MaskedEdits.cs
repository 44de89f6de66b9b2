namespace Isocarve;

/// <summary>Empties the samples that a plane of bits marks in each chunk, or all the others.</summary>
internal struct EraseEdit(ChunkLayout layout, Func<ChunkKey, ulong[]> marksOf, bool keepsMarked) : IChunkEdit
{
    private ulong[] marks = layout.EmptyPlane;

    public ChunkEffect Preview(Int3 origin, Chunk before, out Voxel fill)
    {
        marks = marksOf(layout.Owner(origin));
        fill = default;
        if (marks != layout.FullPlane)
            return ChunkEffect.Partial;
        return keepsMarked ? ChunkEffect.None : ChunkEffect.Uniform;
    }

    public readonly ulong EditRow(ref RowWriter row)
    {
        ulong erased = (keepsMarked ? ~marks[row.Row] : marks[row.Row]) & row.Samples.Solid[row.Row] & row.Mask;
        row.Write(erased, default);
        return erased;
    }

    public readonly Edge EditEdge(ref EdgeChange change) => change.Fallback(soft: true);
}

/// <summary>Replaces samples with those of one chunk, in its neighbours too where they share them.</summary>
/// <param name="source">The chunk.</param>
/// <param name="corner">The place of its first sample.</param>
/// <param name="hasSharpSides">Whether the sides where it is cut off are a box with corners, rather than a seam that later chunks will mend.</param>
internal readonly struct PasteEdit(Chunk source, Int3 corner, bool hasSharpSides = false) : IChunkEdit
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
        var edge = within ? source.EdgeAt(start, change.Axis) : default;
        if (within && edge.Start == change.Start && edge.End == change.End)
            return edge;

        return hasSharpSides && change.Wall is { } wall ? change.With(wall) : change.Fallback(soft: !hasSharpSides);
    }
}
