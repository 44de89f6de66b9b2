namespace Isocarve;

/// <summary>Fills, carves, paints and replaces: inside a shape, the <paramref name="affected"/> materials become <paramref name="voxel"/>.</summary>
/// <param name="stencil">The shape.</param>
/// <param name="voxel">What they become.</param>
/// <param name="affected">The materials that change.</param>
/// <param name="keepsBlocks">Whether blocks stay blocks, as they do when painted.</param>
/// <param name="allowsSkins">Whether a layer thinner than a voxel may be kept under the surface.</param>
internal readonly struct StencilEdit<TShape>(Stencil<TShape> stencil, Voxel voxel, MaterialSet affected, bool keepsBlocks, bool allowsSkins)
    : IChunkEdit where TShape : IShape3D
{
    private readonly bool affectsAll = affected == MaterialSet.All;

    public ChunkEffect Preview(Int3 origin, Chunk before, out Voxel fill)
    {
        var old = before.Samples[0, 0];
        fill = keepsBlocks ? new(voxel.Material, old.Shape) : voxel;
        if (before.IsUniform && (old == fill || !affected.Contains(old.Material)))
            return ChunkEffect.None;

        int side = stencil.Classify(origin);
        if (side > 0)
            return ChunkEffect.None;

        bool replacesAll = side < 0 && (affectsAll || before.IsUniform);
        return replacesAll ? ChunkEffect.Uniform : ChunkEffect.Partial;
    }

    public ulong EditRow(ref RowWriter row)
    {
        ulong covered = stencil.Cover(row);
        if (covered == 0)
            return 0;

        ulong changing = affectsAll ? covered : affected.Select(row.Samples, row.Row, covered);
        ulong blocks = keepsBlocks ? changing & row.Samples.Blocks[row.Row] : 0;
        if (blocks != 0)
            row.Write(blocks, new(voxel.Material, VoxelShape.Block));
        row.Write(changing & ~blocks, voxel);
        return covered;
    }

    public Edge EditEdge(ref EdgeChange change)
    {
        // A block edit only gets here between voxels that it was not allowed to change.
        if (voxel.IsBlock)
            return change.Before;

        bool fromStart = change.TouchedStart;
        if (fromStart && change.TouchedEnd)
        {
            var inside = new EdgeLayers(change.Before);
            inside.ReplaceAll(affected, voxel.Material);
            return inside.Simplify(change, fromStart, allowsSkins);
        }

        var covered = fromStart ? change.Before.Start : change.Before.End;
        bool isAffected = affected.Contains(covered.Material);

        // From a sample that keeps its own material, the edit can only reach past a surface, and only as a skin.
        bool mayReachPast = change.Before.IsSurface && (allowsSkins || covered.Material == voxel.Material);
        if (!isAffected && !mayReachPast)
            return change.Before;

        var exit = Exit(change, fromStart, wholeBlock: covered.IsBlock && isAffected, out bool isClear);
        var edge = change.With(exit);
        if (change.Before.IsCrossed)
        {
            var layers = new EdgeLayers(change.Before);
            layers.Replace(affected, voxel.Material, exit, fromStart);
            edge = layers.Simplify(change, fromStart, allowsSkins);
            isClear &= edge.Crossing == exit;
        }

        // Which way a crossing faces goes by which end is solid, so the ball's are only alike if it leaves all its samples alike.
        change.IsOnWideBall = isClear & affectsAll & stencil.IsWideBall;
        return edge;
    }

    /// <summary>Where the edge leaves the shape. A block goes as a whole, so an exit within it moves out to its face.</summary>
    private Crossing Exit(in EdgeChange change, bool fromStart, bool wholeBlock, out bool isClear)
    {
        var inside = (fromStart ? change.Place : change.EndPlace).Sample;
        var direction = Double3.Along(change.Axis, fromStart ? 1 : -1);
        int step = stencil.FindExit(inside, direction, out isClear);
        if (wholeBlock && step <= Crossing.Steps / 2)
        {
            isClear = false;
            return Crossing.Midpoint(change.Axis);
        }

        var normal = stencil.NormalAtExit(inside, direction, step);
        return fromStart ? Crossing.AtStep(step, normal, stencil.IsRound) : Crossing.AtStep(Crossing.Steps - step, -normal, stencil.IsRound);
    }
}
