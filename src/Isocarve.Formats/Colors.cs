using System.Drawing;
using System.Globalization;

namespace Isocarve.Formats;

/// <summary>Colours as text.</summary>
public static class Colors
{
    /// <summary>Reads "#rrggbb" or "#rgb", with or without the "#", or a CSS name such as "white", as 0xRRGGBB.</summary>
    public static bool TryParse(string text, out int color)
    {
        ArgumentNullException.ThrowIfNull(text);
        string digits = text.StartsWith('#') ? text[1..] : text;
        digits = digits.Length == 3 ? string.Concat(digits.Select(digit => $"{digit}{digit}")) : digits;
        if (digits.Length == 6 && int.TryParse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out color))
            return true;

        var named = Color.FromName(text.Replace("grey", "gray", StringComparison.OrdinalIgnoreCase));
        color = named.ToArgb() & 0xFFFFFF;
        return named is { IsKnownColor: true, IsSystemColor: false, A: 255 };
    }

    /// <summary>Writes 0xRRGGBB as "#rrggbb".</summary>
    public static string ToHex(int color) => "#" + color.ToString("x6", CultureInfo.InvariantCulture);

    /// <summary>Red, green and blue, each from 0 to 255.</summary>
    internal static Double3 Channels(int color) => new((color >> 16) & 255, (color >> 8) & 255, color & 255);

    internal static int FromChannels(Double3 channels) => ((int)(channels.X + 0.5) << 16) | ((int)(channels.Y + 0.5) << 8) | (int)(channels.Z + 0.5);

    /// <summary>Takes red, green and blue from 0 to 1. What is outside that, or NaN, is cut off.</summary>
    internal static int FromShares(Double3 shares)
    {
        static double Channel(double share) => share > 0 ? 255 * Math.Min(share, 1) : 0;
        return FromChannels(new(Channel(shares.X), Channel(shares.Y), Channel(shares.Z)));
    }

    /// <summary>Adds materials to a palette. One whose colour is -1 gets the palette's default for its number.</summary>
    internal static void AddAll(Palette palette, IEnumerable<MaterialInfo> materials)
    {
        foreach (var (name, color) in materials)
            palette.Add(name, color < 0 ? palette[(byte)(palette.Count + 1)].Color : color);
    }

    /// <summary>The palette entry for a material that is known only by its colour.</summary>
    internal static MaterialInfo Material(int color) => new("color_" + ToHex(color)[1..], color);
}
