namespace Isocarve;

/// <summary>A terrain's palette and protected materials, as they were at one time.</summary>
internal sealed class Materials(MaterialInfo[] palette, MaterialSet locked)
{
    public MaterialInfo[] Palette => palette;

    public MaterialSet Protected => locked;

    public static Materials Of(Terrain terrain) => new([.. terrain.Palette.Entries], terrain.Protected);

    public static Materials Read(ref ByteReader reader)
    {
        var palette = new MaterialInfo[reader.Byte()];
        for (int i = 0; i < palette.Length; i++)
            palette[i] = new(reader.Text(Isocarve.Palette.MaxNameLength), reader.Count(0xFFFFFF, "a color"));

        var locked = MaterialSet.Of(reader.Bytes(reader.Byte()).ToArray());
        return locked.Contains(0) ? throw ByteReader.Invalid($"The data is damaged: empty space is listed as protected.") : new(palette, locked);
    }

    public ByteWriter Write(ByteWriter writer)
    {
        writer.Byte(palette.Length);
        foreach (var entry in palette)
            writer.Text(entry.Name).Count(entry.Color);

        byte[] numbers = [.. Enumerable.Range(1, byte.MaxValue).Select(material => (byte)material).Where(locked.Contains)];
        return writer.Byte(numbers.Length).Bytes(numbers);
    }

    public bool AreThoseOf(Terrain terrain) => locked == terrain.Protected && terrain.Palette.Entries.SequenceEqual(palette);

    public void GiveTo(Terrain terrain)
    {
        terrain.Palette.Reset(palette);
        terrain.Protected = locked;
    }
}
