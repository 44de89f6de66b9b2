using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>Applies an edit to one chunk: first the samples, then the crossings of the edges they touch. The old chunk is only read.</summary>
internal sealed class ChunkRewriter(ChunkLayout layout, WorldBounds bounds)
{
    private readonly ulong[] touched = new ulong[layout.Rows];

    /// <summary>For each row and axis, the edges that were given a crossing of a wide ball.</summary>
    private readonly ulong[] ballEdges = new ulong[3 * layout.Rows];
    private Chunk before = layout.Empty, after = layout.Empty;
    private Int3 origin;
    private SampleSpread changed;
    private EdgeChange change;

    /// <summary>Writes the edited chunk to <paramref name="result"/>, and returns the range of samples in which it differs.</summary>
    public VoxelRange Rewrite<TEdit>(ref TEdit edit, Chunk source, Int3 chunkOrigin, VoxelRange range, Chunk result)
        where TEdit : struct, IChunkEdit
    {
        before = source;
        after = result;
        origin = chunkOrigin;
        changed = default;
        var touchedRange = EditSamples(ref edit, range);
        if (touchedRange.IsEmpty)
            return changed.Range;

        after.Samples.Compact();
        ClearBallEdges(touchedRange);
        EditCrossings(ref edit, touchedRange);
        if (!changed.Range.IsEmpty && layout.Dimensions == 3)
            NoteChange(changed.Range);
        return changed.Range;
    }

    /// <summary>Leaves the mesher its notes: which cells are rough, and which it has to solve again.</summary>
    private void NoteChange(VoxelRange samples)
    {
        var cells = (samples with { Min = samples.Min - layout.One }).Intersect(layout.Cells);
        after.Revisions.Follow(before.Revisions, samples, before.Roughness.FlatSided.IsAnyIn(cells));
        after.Roughness.CopyFrom(before.Roughness);
        after.Roughness.Update(after, cells, touched, ballEdges);

        // The exact cells only pay where there were creases, whose solving they save. Otherwise their box will do.
        if (before.Roughness.Rough.IsAnyIn(cells))
            after.Revisions.NoteCells(cells, touched);
    }

    /// <summary>Clears the rows of all the cells that have a touched corner.</summary>
    private void ClearBallEdges(VoxelRange touchedRange)
    {
        var rows = touchedRange.Grown(layout.One).Intersect(layout.Samples);
        for (int z = rows.Min.Z; z <= rows.Max.Z; z++)
            Array.Clear(ballEdges, 3 * layout.Row(rows.Min.Y, z), 3 * rows.Size.Y);
    }

    private VoxelRange EditSamples<TEdit>(ref TEdit edit, VoxelRange range) where TEdit : struct, IChunkEdit
    {
        var reached = default(SampleSpread);
        Array.Clear(touched, 0, touched.Length);
        after.Samples.CopyFrom(before.Samples, keepSpare: true);
        for (int z = range.Min.Z; z <= range.Max.Z; z++)
        {
            for (int y = range.Min.Y; y <= range.Max.Y; y++)
            {
                var row = new RowWriter(after.Samples, layout.Row(y, z), origin + new Int3(0, y, z), range.Min.X, range.Max.X);
                touched[row.Row] = edit.EditRow(ref row);
                reached.Include(touched[row.Row], y, z);
                changed.Include(row.Flush(), y, z);
            }
        }

        return reached.Range;
    }

    private void EditCrossings<TEdit>(ref TEdit edit, VoxelRange range) where TEdit : struct, IChunkEdit
    {
        // An edge belongs to the row of its first sample, so the rows just before the touched ones change too.
        int firstY = Math.Max(range.Min.Y - 1, 0);
        int endY = range.Max.Y + 1;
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
        ulong had = before.Samples.CrossedEdges(y, z, axis);
        ulong has = after.Samples.CrossedEdges(y, z, axis);
        ref ulong onWideBall = ref ballEdges[3 * layout.Row(y, z) + axis];
        if (has == 0)
            return Bits.Count(had);

        int row = layout.Row(y, z);

        // An edge ends one bit on in the same row, or at the same bit of the next row or layer.
        int endRow = layout.Row(axis == 1 ? y + 1 : y, axis == 2 ? z + 1 : z);
        int endShift = axis == 0 ? 1 : 0;
        ulong starts = touched[row];
        ulong ends = touched[endRow] >> endShift;
        ulong differing = 0;
        var old = before.Crossings;
        ulong edited = has & (starts | ends);
        for (ulong remaining = has; remaining != 0;)
        {
            int x = Bits.Lowest(remaining);
            int index = oldIndex + Bits.Count(had & Bits.Below(x));
            if (!Bits.Has(edited, x))
            {
                // Edges that the edit leaves alone keep their crossings. Those are copied as a run, up to one that is edited or gone.
                ulong stops = (edited | (had & ~has)) & ~Bits.Below(x);
                ulong beforeFirstStop = ~stops & (stops - 1);
                ulong run = remaining & beforeFirstStop;
                after.Crossings.Add(old, index, Bits.Count(run));
                remaining &= ~run;
                continue;
            }

            remaining &= remaining - 1;
            change.Place = new(origin.X + x, origin.Y + y, origin.Z + z);
            change.Axis = axis;
            change.Before = Bits.Has(had, x)
                ? new(before.Samples[row, x], before.Samples[endRow, x + endShift], old[index], old.SkinAt(index))
                : new(before.Samples[row, x], before.Samples[endRow, x + endShift]);
            change.Start = after.Samples[row, x];
            change.End = after.Samples[endRow, x + endShift];
            change.TouchedStart = Bits.Has(starts, x);
            change.TouchedEnd = Bits.Has(ends, x);
            change.IsOnWideBall = false;

            var edge = Resolve(ref edit);
            onWideBall |= (change.IsOnWideBall ? 1UL : 0) << x;
            bool skinDiffers = (edge.Skin.Exists || change.Before.Skin.Exists) && edge.Skin != change.Before.Skin;
            differing |= skinDiffers || edge.Crossing != change.Before.Crossing ? 1UL << x : 0;
            after.Crossings.Add(edge.Crossing, edge.Skin);
        }

        changed.Include(differing, y, z);
        return Bits.Count(had);
    }

    /// <summary>Asks the edit for an edge, except where a block's face or the terrain's bounds decide.</summary>
    private Edge Resolve<TEdit>(ref TEdit edit) where TEdit : struct, IChunkEdit
    {
        if (change.Start.IsBlock || change.End.IsBlock)
            return change.With(Crossing.Midpoint(change.Axis));

        change.Wall = bounds.WallOn(change.Place, change.Axis);
        var edge = edit.EditEdge(ref change);
        bool solidStart = change.Start.IsSolid;
        if (change.Wall is not { } wall)
            return edge;

        bool reachesWall = solidStart ? edge.Crossing.Step >= wall.Step : edge.Crossing.Step <= wall.Step;
        if (!reachesWall)
            return edge;

        change.IsOnWideBall = false;
        var skin = edge.Skin.Exists ? Skin.Between(edge.Skin.Material, edge.Skin.Border, wall, solidStart) : default;
        return change.With(wall, skin);
    }

    /// <summary>Gathers the range around some of a chunk's samples, as a bit for each place along each axis.</summary>
    private struct SampleSpread
    {
        private ulong xs, ys, zs;

        public readonly VoxelRange Range => xs == 0 ? VoxelRange.None
            : new(new(Bits.Lowest(xs), Bits.Lowest(ys), Bits.Lowest(zs)), new(Bits.Highest(xs), Bits.Highest(ys), Bits.Highest(zs)));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Include(ulong row, int y, int z)
        {
            ulong any = row == 0 ? 0 : 1UL;
            xs |= row;
            ys |= any << y;
            zs |= any << z;
        }
    }
}
