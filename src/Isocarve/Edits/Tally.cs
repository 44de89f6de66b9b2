namespace Isocarve;

/// <summary>Counts the voxels that change material.</summary>
internal sealed class Tally
{
    private int highest;

    /// <summary>Counts the edits, so that a report can tell whether these are still its numbers.</summary>
    public long Turn { get; private set; }

    public long[] Removed { get; } = new long[256];

    public long[] Added { get; } = new long[256];

    /// <summary>Material 0 is air.</summary>
    public bool HasRemovedSolid => Added[0] > 0;

    public void Clear()
    {
        Array.Clear(Removed, 0, highest + 1);
        Array.Clear(Added, 0, highest + 1);
        highest = 0;
        Turn++;
    }

    public void Compare(Chunk before, Chunk after, VoxelRange changed)
    {
        var layout = before.Layout;
        var own = changed.Intersect(before.Layout.Cells);
        if (before.IsUniform && after.IsUniform)
        {
            Move(before.Samples.OnlyMaterial, after.Samples.OnlyMaterial, layout.Size * layout.Size * layout.Cells.Size.Z);
            return;
        }

        for (int z = own.Min.Z; z <= own.Max.Z; z++)
        {
            for (int row = layout.Row(own.Min.Y, z); row <= layout.Row(own.Max.Y, z); row++)
            {
                for (ulong rest = before.Samples.Differences(after.Samples, row) & layout.CellMask; rest != 0;)
                {
                    byte was = before.Samples.MaterialAt(row, Bits.Lowest(rest));
                    byte now = after.Samples.MaterialAt(row, Bits.Lowest(rest));
                    ulong alike = rest & before.Samples.Holding(row, was) & after.Samples.Holding(row, now);
                    Move(was, now, Bits.Count(alike));
                    rest &= ~alike;
                }
            }
        }
    }

    private void Move(byte was, byte now, int voxels)
    {
        if (was == now)
            return;

        Removed[was] += voxels;
        Added[now] += voxels;
        highest = Math.Max(highest, Math.Max(was, now));
    }
}
