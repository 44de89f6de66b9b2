using System.Globalization;
using System.Text;

namespace Isocarve.Formats;

/// <summary>What the text formats share.</summary>
internal static class TextOutput
{
    public static StreamWriter Open(Stream stream) => new(stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true) { NewLine = "\n" };

    /// <summary>Enough decimals to keep neighbouring points of the vertices' lattice well apart.</summary>
    public static int DecimalsFor(Terrain terrain) => Math.Clamp((int)Math.Ceiling(6 - Math.Log10(terrain.Settings.VoxelSize)), 0, 15);

    /// <summary>Writes a number the same way in every locale, without an exponent or trailing zeros.</summary>
    public static void WriteNumber(this TextWriter writer, double value, int decimals)
    {
        Span<char> text = stackalloc char[64];
        ReadOnlySpan<char> format = ['F', (char)('0' + decimals / 10), (char)('0' + decimals % 10)];
        value.TryFormat(text, out int length, format, CultureInfo.InvariantCulture);
        var number = decimals == 0 ? text[..length] : text[..length].TrimEnd('0').TrimEnd('.');
        writer.Write(number is "-0" ? "0" : number);
    }

    /// <summary>Replaces what XML cannot hold at all. The XML writer escapes the rest.</summary>
    public static string XmlSafe(string text) => string.Concat(text.EnumerateRunes().Select(rune =>
        (Rune.IsControl(rune) && rune.Value is not ('\n' or '\r' or '\t')) || rune.Value is 0xFFFE or 0xFFFF ? "_" : rune.ToString()));
}
