namespace Isocarve;

/// <summary>
/// Gives a stamp's materials their numbers in the terrain. One goes to the material of the same name, or else to a number that nothing
/// uses, or if there is none, to the nearest in colour. One without a name keeps its number.
/// </summary>
internal sealed class MaterialMatcher
{
    private readonly Terrain target;
    private readonly List<(byte Material, MaterialInfo Entry)> added = [];
    private MaterialSet? taken;

    public MaterialMatcher(Terrain target, Terrain source)
    {
        this.target = target;
        target.Grid.Pager?.RestoreMaterials();
        var used = Census.MaterialsOf(source.Grid);
        for (int material = 1; material <= source.Palette.Count; material++)
        {
            if (used.Contains((byte)material))
                Map[material] = Match((byte)material, source.Palette[(byte)material], used, source.Palette.Count);
        }
    }

    public byte[] Map { get; } = SameNumbers();

    public static byte[] SameNumbers() => [.. Enumerable.Range(0, 256).Select(material => (byte)material)];

    /// <summary>Names the new materials, once the stamp has succeeded.</summary>
    public void AddToPalette()
    {
        foreach (var (material, entry) in added)
            target.Palette[material] = entry;
    }

    private static int ColorGap(int a, int b) =>
        Enumerable.Range(0, 3).Sum(channel => Math.Abs(((a >> (8 * channel)) & 255) - ((b >> (8 * channel)) & 255)));

    private byte Match(byte material, MaterialInfo entry, MaterialSet usedBySource, int namedInSource)
    {
        var palette = target.Palette;
        if (material <= palette.Count && palette[material].Name == entry.Name)
            return material;
        byte known = palette.Find(entry.Name);
        if (known != 0)
            return known;

        byte earlier = added.Find(other => other.Entry.Name == entry.Name).Material;
        if (earlier != 0)
            return earlier;

        taken ??= target.MaterialsInUse();
        for (int free = Math.Max(palette.Count, added.LastOrDefault().Material) + 1; free <= byte.MaxValue; free++)
        {
            if (taken.Value.Contains((byte)free) || (free > namedInSource && usedBySource.Contains((byte)free)))
                continue;

            added.Add(((byte)free, entry));
            return (byte)free;
        }

        var named = Enumerable.Range(1, palette.Count).Select(number => (Material: (byte)number, Entry: palette[(byte)number])).Concat(added);
        return named.OrderBy(other => ColorGap(other.Entry.Color, entry.Color)).Select(other => other.Material).DefaultIfEmpty(material).First();
    }
}
