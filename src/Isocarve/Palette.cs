using System.Globalization;

namespace Isocarve;

/// <summary>What a material is called and looks like in exported files and in the editor. Meshing ignores it.</summary>
/// <param name="Name">Any text of up to <see cref="Palette.MaxNameLength"/> characters.</param>
/// <param name="Color">The sRGB colour, as 0xRRGGBB.</param>
public readonly record struct MaterialInfo(string Name, int Color)
{
    /// <summary>The colour's red, from 0 to 255.</summary>
    public byte Red => (byte)(Color >> 16);

    /// <summary>The colour's green.</summary>
    public byte Green => (byte)(Color >> 8);

    /// <summary>The colour's blue.</summary>
    public byte Blue => (byte)Color;
}

/// <summary>Names and colours for a terrain's materials. A material needs no entry to be used.</summary>
public sealed class Palette
{
    private static readonly int[] DefaultColors = [0x8A8F98, 0xD9C27E, 0x5D9B4A, 0xB5523B, 0x7A5A3C, 0x4A7FB5, 0xE8ECF0, 0x8E5FA8];

    private readonly List<MaterialInfo> entries = [];

    internal Palette()
    {
    }

    /// <summary>The most characters in a material's name.</summary>
    public static int MaxNameLength => 256;

    /// <summary>The highest material that has been given an entry.</summary>
    public int Count => entries.Count;

    internal IEnumerable<MaterialInfo> Entries => entries;

    /// <summary>The entry of a material from 1 to 255. One that was never set has a name and colour made from its number.</summary>
    public MaterialInfo this[byte material]
    {
        get => Guard.Material(material) <= Count
            ? entries[material - 1]
            : new("material" + material.ToString(CultureInfo.InvariantCulture), DefaultColors[(material - 1) % DefaultColors.Length]);
        set
        {
            if (Guard.NotNull(value.Name, "name").Length > MaxNameLength)
                throw Guard.OutOfRange("name", $"A material's name has {value.Name.Length} characters, over the limit of {MaxNameLength}.");
            Guard.InRange(value.Color, 0, 0xFFFFFF, "color");
            while (Count < Guard.Material(material))
                entries.Add(this[(byte)(Count + 1)]);
            entries[material - 1] = value;
        }
    }

    /// <summary>The first material with a name, or 0 if there is none.</summary>
    public byte Find(string name) => (byte)(entries.FindIndex(entry => entry.Name == name) + 1);

    /// <summary>Names the next material, and returns its number.</summary>
    public byte Add(string name, int color)
    {
        if (Count == byte.MaxValue)
            throw Guard.OutOfRange(nameof(name), $"There is no room for another material: the limit is 255.");
        this[(byte)(Count + 1)] = new(name, color);
        return (byte)Count;
    }

    internal void Reset(MaterialInfo[] materials)
    {
        entries.Clear();
        entries.AddRange(materials);
    }
}
