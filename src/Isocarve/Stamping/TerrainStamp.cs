namespace Isocarve;

/// <summary>Lays one terrain over another. On the same grid it copies voxels and crossings exactly; otherwise it samples the source's surface.</summary>
internal static class TerrainStamp
{
    public static EditReport Apply(Terrain target, Terrain source, Double3 position, Double3 rotation, double scale)
    {
        var turn = Rotation.FromDegrees(Guard.Finite(rotation));
        double size = source.Settings.VoxelSize * Guard.Positive(scale), voxelSize = target.Settings.VoxelSize;
        var (summary, offset) = (source.Summarize(), Guard.Finite(position) / voxelSize);
        if (summary.FilledVoxels == 0)
            return default;

        var (map, added) = MatchMaterials(target.Palette, source, summary);
        var (layout, affected) = (target.Grid.Layout, MaterialSet.All.Without(target.Protected));
        var whole = Int3.Floor(offset.Clamp(int.MinValue / 4, int.MaxValue / 4) + Double3.All(0.5));
        EditReport report;
        if (turn == Rotation.Identity && Math.Abs(size / voxelSize - 1) < 1e-12 && (offset - whole.ToDouble()).Length < WorldBounds.Tolerance)
        {
            // The work follows the source's chunks, so the box around them may be of any size.
            var range = target.World.ClipSparse(new VoxelRange(summary.Min, summary.Max - layout.One).Moved(whole), nameof(position));
            report = target.Runner.Run(
                new OverlayEdit<CopiedOverlay>(new(source.Grid, whole, map), layout, affected), range, Holders(target.Grid, source.Grid, whole));
        }
        else
        {
            var box = new Bounds3(summary.Min.ToDouble(), summary.Max.ToDouble()).Grown(layout.One.ToDouble() * 1.5);
            var range = target.World.Clip(Bounds3.Around(turn.Apply(box.Center * size) + position, turn.Enclose(box.HalfSize * size)), nameof(source));
            report = target.Runner.Run(new OverlayEdit<ResampledOverlay>(new(source, turn, offset, voxelSize / size, map), layout, affected), range);
        }

        added.ForEach(entry => target.Palette.Add(entry.Name, entry.Color));
        return report;
    }

    private static HashSet<ChunkKey> Holders(ChunkGrid target, ChunkGrid source, Int3 offset)
    {
        var keys = new HashSet<ChunkKey>();
        foreach (var key in source.SortedKeys())
        {
            foreach (var holder in target.Holders(source.Layout.Cells.Moved(source.Layout.Origin(key) + offset)))
                keys.Add(holder);
        }

        return keys;
    }

    /// <summary>A material goes to the one of the same name, or else to a new one, or if there is no room, to the one nearest in colour.</summary>
    private static (byte[] Map, List<MaterialInfo> Added) MatchMaterials(Palette palette, Terrain source, TerrainSummary summary)
    {
        byte[] map = [.. Enumerable.Range(0, 256).Select(material => (byte)material)];
        var skins = source.Grid.Chunks.Values.SelectMany(chunk => chunk.Crossings.Skins.ToArray()).Select(placed => placed.Skin.Material).ToHashSet();
        var known = Enumerable.Range(1, palette.Count).Select(material => palette[(byte)material]).ToList();
        foreach (byte material in map[1..(source.Palette.Count + 1)].Where(material => summary.VoxelsOf(material) > 0 || skins.Contains(material)))
        {
            var entry = source.Palette[material];
            int index = known.ElementAtOrDefault(material - 1).Name == entry.Name ? material - 1 : known.FindIndex(other => other.Name == entry.Name);
            if (index < 0 && known.Count < byte.MaxValue)
                known.Insert(index = known.Count, entry);
            map[material] = (byte)(1 + (index >= 0 ? index : Enumerable.Range(0, known.Count).OrderBy(i => ColorGap(known[i].Color, entry.Color)).First()));
        }

        return (map, known.GetRange(palette.Count, known.Count - palette.Count));
    }

    private static int ColorGap(int a, int b) => Enumerable.Range(0, 3).Sum(channel => Math.Abs((a >> 8 * channel & 255) - (b >> 8 * channel & 255)));
}
