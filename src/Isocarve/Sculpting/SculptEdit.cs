namespace Isocarve;

/// <summary>
/// Writes reshaped <see cref="Clay"/> to the terrain. A crossing moves as far as the distances' zero moved on its edge. So a weak stroke
/// changes little, and an edge keeps the detail that the distances could not hold.
/// </summary>
/// <param name="clay">The distances.</param>
/// <param name="terrain">What they were measured in.</param>
/// <param name="keepsDetail">If not, a crossing that moves at all goes exactly where the new distances say.</param>
internal readonly struct SculptEdit(Clay clay, Terrain terrain, bool keepsDetail) : IChunkEdit
{
    /// <summary>An edge's own detail fades as it moves, and is gone after this many voxels.</summary>
    private const double DetailLife = 0.04;

    /// <summary>A crossing that moves by less than this many voxels can still be part of a sharp crease.</summary>
    private const double CreaseLife = 0.02;

    public ChunkEffect Preview(Int3 origin, Chunk before, out Voxel fill)
    {
        fill = default;
        return ChunkEffect.Partial;
    }

    public ulong EditRow(ref RowWriter row)
    {
        ulong touched = 0;
        var before = clay.Before.Values;
        var after = clay.After;
        ulong solid = row.Samples.Solid[row.Row];
        for (int x = row.MinX, index = clay.Before.IndexOf(row.Place(x)); x <= row.MaxX; x++, index++)
        {
            if (after[index] == before[index])
                continue;

            touched |= 1UL << x;
            bool isSolid = Bits.Has(solid, x);
            if (isSolid == (after[index] < 0))
                continue;

            var old = row.Samples[row.Row, x];
            if (!old.IsBlock && !terrain.IsProtected(old.Material))
                row.Set(x, isSolid ? default : new(NewMaterial(index, row.Place(x))));
        }

        return touched;
    }

    public Edge EditEdge(ref EdgeChange change)
    {
        var old = change.Before;
        bool hasSameEnds = old.Start == change.Start && old.End == change.End;
        if (old.IsCrossed && (terrain.IsProtected(old.Start.Material) || terrain.IsProtected(old.End.Material)))
            return hasSameEnds ? old : change.With(old.Crossing);

        bool startIsSolid = change.Start.IsSolid;
        if (startIsSolid == change.End.IsSolid)
            return hasSameEnds ? old : change.With(MaterialBorders.Between(terrain.Grid, change));

        // A wall of the bounds, or a voxel that was not allowed to change, is no zero of the distances.
        int start = clay.Before.IndexOf(change.Place);
        int end = clay.Before.IndexOf(change.EndPlace);
        bool isMeasured = clay.Before.IsInBand(start) && clay.Before.IsInBand(end);
        if (!isMeasured || (clay.After[start] < 0) != startIsSolid || (clay.After[end] < 0) == startIsSolid)
            return change.Wall is { } wall ? change.With(wall) : change.Fallback(soft: true);

        if (!hasSameEnds || change.Wall == old.Crossing)
        {
            var (position, normal) = clay.Before.ZeroOf(clay.After, start, change.Axis);
            return WithSkin(change, Crossing.At(position, normal, soft: true));
        }

        var moved = Move(change, start);
        if (old.Skin.Exists)
            return change.With(moved, Skin.Between(old.Skin.Material, old.Skin.Border, moved, startIsSolid));
        return WithSkin(change, moved);
    }

    private byte NewMaterial(int index, Int3 place) =>
        clay.Before.OnlyMaterial != 0 ? clay.Before.OnlyMaterial : MaterialBorders.MaterialAt(terrain, place, clay.Before.MaterialNear(index));

    /// <summary>Where the surface shows several materials, their borders go on to it as they were.</summary>
    private Edge WithSkin(in EdgeChange change, Crossing surface)
    {
        if (terrain.Dimensions == 2 || clay.Before.OnlyMaterial == (change.Start.Material | change.End.Material))
            return change.With(surface);
        return change.With(surface, MaterialBorders.SkinUnder(terrain, change, surface));
    }

    private Crossing Move(in EdgeChange change, int start)
    {
        var kept = change.Before.Crossing;
        int axis = change.Axis;
        var (now, normalNow) = clay.Before.ZeroOf(clay.After, start, axis);
        var (was, normalWas) = clay.Before.ZeroOf(clay.Before.Values, start, axis);

        // Turning counts as moving. Otherwise a held brush could turn a normal a little with each stroke, without end.
        double movement = Math.Abs(now - was) + (normalNow - normalWas).Length;
        double detail = keepsDetail ? Scalar.Max(1 - movement / DetailLife, 0) : 0;
        var normal = normalNow + (kept.Normal - normalWas) * detail;
        return Crossing.At(now + (kept.Position - was) * detail, normal[axis] > 0 ? normal : normalNow, kept.IsSoft || movement > CreaseLife);
    }
}
