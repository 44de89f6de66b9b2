namespace Isocarve;

/// <summary>Lays one terrain over another. On the same grid it copies voxels and crossings exactly; otherwise it samples the source's surface.</summary>
internal static class TerrainStamp
{
    /// <summary>Two voxel sizes this near in ratio are the same but for rounding.</summary>
    private const double SameSize = 1e-12;

    public static EditReport Apply(Terrain target, Terrain source, Double3 position, Double3 rotation, double scale)
    {
        var turn = Rotation.FromDegrees(Guard.Finite(rotation));
        double size = source.Settings.VoxelSize * Guard.Positive(scale);
        double voxelSize = target.Settings.VoxelSize;
        var offset = Guard.Finite(position) / voxelSize;
        var summary = source.Summarize();
        if (summary.FilledVoxels == 0)
            return default;

        var materials = new MaterialMatcher(target, source);
        var whole = Int3.Floor(offset.Clamp(int.MinValue / 4, int.MaxValue / 4) + Double3.All(0.5));
        EditReport report;
        if (GridTurn.KeepsGrid(turn) && Math.Abs(size / voxelSize - 1) < SameSize && (offset - whole.ToDouble()).Length < WorldBounds.Tolerance)
        {
            report = Copy(target, source, new(turn, whole), materials.Map);
        }
        else
        {
            var overlay = new ResampledOverlay(source, turn, offset, voxelSize / size, materials.Map);
            report = target.Overlay(overlay, target.World.Clip(BoundsOf(summary, source, position, rotation, scale), nameof(source)));
        }

        materials.AddToPalette();
        return report;
    }

    /// <summary>A box that holds all that a stamp can change, in world units.</summary>
    public static Bounds3 BoundsOf(TerrainSummary summary, Terrain source, Double3 position, Double3 rotation, double scale)
    {
        var turn = Rotation.FromDegrees(rotation);
        double size = source.Settings.VoxelSize * scale;
        var box = new Bounds3(summary.Min.ToDouble(), summary.Max.ToDouble()).Grown(source.Grid.Layout.One.ToDouble() * 1.5);
        return Bounds3.Around(turn.Apply(box.Center * size) + position, turn.Enclose(box.HalfSize * size));
    }

    /// <summary>Copies exactly. The work follows the source's chunks, so the box around them may be of any size.</summary>
    public static EditReport Copy(Terrain target, Terrain source, GridTurn turn, byte[] map)
    {
        var summary = source.Summarize();
        if (summary.FilledVoxels == 0)
            return default;

        var layout = source.Grid.Layout;
        var range = target.World.ClipSparse(turn.Apply(new VoxelRange(summary.Min, summary.Max - layout.One)), "position");
        var keys = new HashSet<ChunkKey>();
        foreach (var key in source.Grid.SortedKeys())
        {
            foreach (var holder in target.Grid.Holders(turn.Apply(layout.Cells.Moved(layout.Origin(key)))))
                keys.Add(holder);
        }

        var affected = MaterialSet.All.Without(target.Protected);
        return target.Runner.Run(new OverlayEdit<CopiedOverlay>(new(source.Grid, turn, map), target.Grid.Layout, affected), range, keys);
    }
}
