namespace Isocarve;

/// <summary>Carries edited chunks up a level: the parent takes every second sample, and the crossing of whichever half of an edge has one.</summary>
internal sealed class ChunkFolder(ChunkLayout layout)
{
    /// <summary>A thing that the next level loses is kept until it is this many times its own size away. That is about 0.6 degrees.</summary>
    private const double SizesAway = 96;

    /// <summary>Fewer lost samples than this are a bump on the ground, and not a thing.</summary>
    private const int LeastLost = 4;

    private const ulong EvenBits = 0x5555_5555_5555_5555;

    private readonly FarChunkBuilder builder = new(layout);

    /// <summary>The edited ones among the 4 × 4 × 4 chunks that hold a sample of the parent: its children, and those that touch them.</summary>
    private readonly Chunk?[] children = new Chunk?[64];
    private readonly ulong[] nearKept = new ulong[layout.Rows];

    private int Half => layout.Size / 2;

    /// <summary>Returns the parent with the edited chunks laid over it, or the same object if they change nothing.</summary>
    public Chunk Fold(NodeKey parent, Chunk before, IReadOnlyDictionary<ChunkKey, Chunk> edited)
    {
        before.Samples.Solid.CopyTo(builder.Solid, 0);
        int number = 0;
        foreach (var key in parent.AroundChildren)
        {
            children[number] = edited.GetValueOrDefault(key);
            if (children[number] is { } child)
                TakeSamples(child, new Int3(number % 4 - 1, number / 4 % 4 - 1, number / 16 - 1) * Half);
            number++;
        }

        bool isSame = builder.Solid.AsSpan().SequenceEqual(before.Samples.Solid);
        foreach (ref var edge in builder.ListEdges())
        {
            var old = before.EdgeAt(edge.Start, edge.Axis);
            if (!TryTakeCrossing(ref edge))
                KeepOrMakeUp(ref edge, old);
            isSame &= edge.Crossing == old.Crossing && edge.Material == old.SurfaceMaterial;
        }

        Array.Clear(children, 0, children.Length);
        return isSame ? before : builder.Finish();
    }

    /// <summary>
    /// How near a viewer must be, in voxels, to miss what the next level loses of a chunk: the solid samples that are more than one of
    /// its cells from any that it keeps. That is a wall or a tower, whose size is taken as that of a square of as many samples.
    /// </summary>
    public float MissedWithin(Chunk chunk, int level)
    {
        if (chunk.IsUniform)
            return 0;

        var solid = chunk.Samples.Solid;
        Array.Clear(nearKept, 0, nearKept.Length);
        for (int z = 0; z < layout.Side; z += 2)
        {
            for (int y = 0; y < layout.Side; y += 2)
                MarkNear(solid[layout.Row(y, z)] & EvenBits, y, z);
        }

        // The top and bottom samples are left out. The ground of the next chunk often just reaches them, and that is not lost.
        int lost = 0;
        for (int z = 0; z < layout.Side; z++)
        {
            for (int row = layout.Row(1, z); row < layout.Row(layout.Size, z); row++)
                lost += Bits.Count(solid[row] & ~nearKept[row]);
        }

        return lost < LeastLost ? 0 : (float)(Math.Sqrt(lost) * (1 << level) * SizesAway);
    }

    /// <summary>Packs every second bit of a row together.</summary>
    private static ulong EverySecond(ulong row)
    {
        row &= EvenBits;
        row = (row | (row >> 1)) & 0x3333_3333_3333_3333;
        row = (row | (row >> 2)) & 0x0F0F_0F0F_0F0F_0F0F;
        row = (row | (row >> 4)) & 0x00FF_00FF_00FF_00FF;
        row = (row | (row >> 8)) & 0x0000_FFFF_0000_FFFF;
        return (row | (row >> 16)) & 0xFFFF_FFFF;
    }

    /// <summary>An edge that leaves the edited chunks can have gained a surface, where they have a cave that far ground leaves out.</summary>
    private static void KeepOrMakeUp(ref FarEdge edge, Edge old)
    {
        bool isKept = old.IsSurface && old.Start.IsSolid == edge.StartIsSolid;
        edge.Crossing = isKept ? old.Crossing : Crossing.Midpoint(edge.Axis, soft: true);
        edge.Material = isKept ? old.SurfaceMaterial : TransitionCell.MadeUpMaterial;
    }

    private void MarkNear(ulong kept, int y, int z)
    {
        ulong near = kept | (kept << 1) | (kept << 2) | (kept >> 1) | (kept >> 2);
        for (int layer = Math.Max(z - 2, 0); layer <= Math.Min(z + 2, layout.Size) && kept != 0; layer++)
        {
            for (int level = Math.Max(y - 2, 0); level <= Math.Min(y + 2, layout.Size); level++)
                nearKept[layout.Row(level, layer)] |= near;
        }
    }

    /// <param name="child">An edited chunk.</param>
    /// <param name="corner">Where its first sample lies in the parent.</param>
    private void TakeSamples(Chunk child, Int3 corner)
    {
        var range = new VoxelRange(corner, corner + layout.One * Half).Intersect(layout.Samples);
        for (int z = range.Min.Z; z <= range.Max.Z; z++)
        {
            for (int y = range.Min.Y; y <= range.Max.Y; y++)
            {
                ulong taken = EverySecond(child.Samples.Solid[layout.Row(2 * (y - corner.Y), 2 * (z - corner.Z))]);
                taken = corner.X < 0 ? taken >> -corner.X : taken << corner.X;
                ref ulong row = ref builder.Solid[layout.Row(y, z)];
                row = (row & ~range.RowMask) | (taken & range.RowMask);
            }
        }
    }

    /// <summary>An edge on the side of a child is in the next child too.</summary>
    private bool TryTakeCrossing(ref FarEdge edge)
    {
        var end = edge.Start + Int3.Along(edge.Axis);
        var last = new ChunkKey(edge.Start.X / Half, edge.Start.Y / Half, edge.Start.Z / Half);
        var first = new ChunkKey((end.X + Half - 1) / Half - 1, (end.Y + Half - 1) / Half - 1, (end.Z + Half - 1) / Half - 1);
        foreach (var (x, y, z) in new KeyRange(first, last))
        {
            if (children[x + 1 + 4 * (y + 1) + 16 * (z + 1)] is not { } child)
                continue;

            var start = (edge.Start - new Int3(x, y, z) * Half) * 2;
            var step = Int3.Along(edge.Axis);
            if (child.Samples.IsSolid(start) != edge.StartIsSolid || child.Samples.IsSolid(start + step * 2) == edge.StartIsSolid)
                continue;

            int half = child.Samples.IsSolid(start + step) == edge.StartIsSolid ? 1 : 0;
            var fine = child.EdgeAt(start + step * half, edge.Axis);
            edge.TakeFromHalf(fine.Crossing, half, fine.SurfaceMaterial);
            return true;
        }

        return false;
    }
}
