namespace Isocarve;

/// <summary>Applies an edit to one chunk: first the samples, then the crossings of the edges they touch. The old chunk is only read.</summary>
internal sealed class ChunkRewriter(ChunkLayout layout, WorldBounds bounds)
{
    private readonly ulong[] touched = new ulong[layout.Rows];
    private Chunk before = layout.Empty, after = layout.Empty;
    private Int3 origin;
    private VoxelRange changed;

    /// <summary>Writes the edited chunk to <paramref name="result"/>, and returns the range of samples in which it differs.</summary>
    public VoxelRange Rewrite<TEdit>(ref TEdit edit, Chunk source, Int3 chunkOrigin, VoxelRange range, Chunk result)
        where TEdit : struct, IChunkEdit
    {
        (before, after, origin, changed) = (source, result, chunkOrigin, VoxelRange.None);
        var touchedRange = EditSamples(ref edit, range);
        if (touchedRange.IsEmpty)
            return changed;

        after.Samples.Compact();
        EditCrossings(ref edit, touchedRange);
        if (!changed.IsEmpty && layout.Dimensions == 3)
        {
            before.RoughRows.CopyTo(after.RoughRows, 0);
            Roughness.Mark(after, changed.Grown(layout.One).Intersect(layout.Cells));
        }

        return changed;
    }

    private static void Include(ref VoxelRange range, ulong mask, int y, int z)
    {
        if (mask != 0)
            range = range.Union(new(new(Bits.Lowest(mask), y, z), new(Bits.Highest(mask), y, z)));
    }

    private VoxelRange EditSamples<TEdit>(ref TEdit edit, VoxelRange range) where TEdit : struct, IChunkEdit
    {
        var touchedRange = VoxelRange.None;
        Array.Clear(touched, 0, touched.Length);
        after.Samples.CopyFrom(before.Samples, keepSpare: true);
        for (int z = range.Min.Z; z <= range.Max.Z; z++)
        {
            for (int y = range.Min.Y; y <= range.Max.Y; y++)
            {
                var row = new RowWriter(after.Samples, layout.Row(y, z), origin + new Int3(0, y, z), range.Min.X, range.Max.X);
                Include(ref touchedRange, touched[row.Row] = edit.EditRow(ref row), y, z);
                Include(ref changed, row.Flush(), y, z);
            }
        }

        return touchedRange;
    }

    private void EditCrossings<TEdit>(ref TEdit edit, VoxelRange range) where TEdit : struct, IChunkEdit
    {
        // An edge belongs to the row of its first sample, so the rows just before the touched ones change too.
        int firstY = Math.Max(range.Min.Y - 1, 0), endY = range.Max.Y + 1;
        after.Crossings.Clear();
        for (int z = 0; z < layout.Layers; z++)
        {
            if (z < range.Min.Z - 1 || z > range.Max.Z)
            {
                after.Crossings.AddRows(before.Crossings, 0, layout.Side, z);
                continue;
            }

            after.Crossings.AddRows(before.Crossings, 0, firstY, z);
            for (int y = firstY; y < endY; y++)
            {
                after.Crossings.BeginRow(y, z);
                int oldIndex = before.Crossings.RowStart(y, z);
                for (int axis = 0; axis < layout.Dimensions; axis++)
                    oldIndex += EditEdges(ref edit, y, z, axis, oldIndex);
            }

            after.Crossings.AddRows(before.Crossings, endY, layout.Side, z);
        }

        after.Crossings.Finish();
    }

    /// <summary>Rebuilds a row's crossings along one axis, and returns how many it had.</summary>
    private int EditEdges<TEdit>(ref TEdit edit, int y, int z, int axis, int oldIndex) where TEdit : struct, IChunkEdit
    {
        ulong had = before.Samples.CrossedEdges(y, z, axis), has = after.Samples.CrossedEdges(y, z, axis);
        if (has == 0)
            return Bits.Count(had);

        int row = layout.Row(y, z), endRow = row + (axis == 0 ? 0 : axis == 1 ? 1 : layout.Side), endShift = axis == 0 ? 1 : 0;
        ulong starts = touched[row], ends = touched[endRow] >> endShift, differing = 0;
        for (ulong remaining = has; remaining != 0;)
        {
            int x = Bits.Pop(ref remaining), index = oldIndex + Bits.Count(had & Bits.Below(x));
            var (crossing, skin) = Bits.Has(had, x) ? (before.Crossings.All[index], before.Crossings.SkinAt(index)) : default;
            if (Bits.Has(starts | ends, x))
            {
                var change = new EdgeChange
                {
                    Place = origin + new Int3(x, y, z),
                    Axis = axis,
                    Before = new(before.Samples[row, x], before.Samples[endRow, x + endShift], crossing, skin),
                    Start = after.Samples[row, x],
                    End = after.Samples[endRow, x + endShift],
                    TouchedStart = Bits.Has(starts, x),
                    TouchedEnd = Bits.Has(ends, x),
                };
                var edge = Resolve(ref edit, ref change);
                differing |= edge.Crossing != crossing || edge.Skin != skin ? 1UL << x : 0;
                (crossing, skin) = (edge.Crossing, edge.Skin);
            }

            after.Crossings.Add(crossing, skin);
        }

        Include(ref changed, differing, y, z);
        return Bits.Count(had);
    }

    private Edge Resolve<TEdit>(ref TEdit edit, ref EdgeChange change) where TEdit : struct, IChunkEdit
    {
        if (change.Start.IsBlock || change.End.IsBlock)
            return change.With(Crossing.Midpoint(change.Axis));

        change.Wall = bounds.WallOn(change.Place, change.Axis);
        var edge = edit.EditEdge(change);
        bool solidStart = change.Start.IsSolid;
        if (change.Wall is { } wall && (solidStart ? edge.Crossing.Step >= wall.Step : edge.Crossing.Step <= wall.Step))
            return change.With(wall, edge.Skin.Exists ? Skin.Between(edge.Skin.Material, edge.Skin.Border, wall, solidStart) : default);
        return edge;
    }
}
