using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Isocarve.Formats;

/// <summary>The fields of an NRRD header, as the Teem project's "Definition of NRRD File Format" gives them.</summary>
internal sealed partial class NrrdHeader
{
    public const long MaxSamples = 1 << 29;

    /// <summary>By name, in lower case and without spaces, since "byte skip" and "byteskip" are one field.</summary>
    private readonly Dictionary<string, (string Value, int Line)> fields = [];
    private readonly List<string> listedFiles = [];

    public NrrdHeader(ReadOnlySpan<byte> file)
    {
        if (!file.StartsWith("NRRD"u8))
            throw Refusal.Of($"line 1: This is not an NRRD file.");

        // Old Mac editors end lines with a carriage return alone.
        byte newline = file.IndexOfAny("\r\n"u8) is var first and >= 0 && file[first..] is [(byte)'\r', not (byte)'\n', ..] ? (byte)'\r' : (byte)'\n';
        for (int line = 1; Length < file.Length; line++)
        {
            int end = file[Length..].IndexOf(newline) is var found and >= 0 ? Length + found : file.Length;
            string text = end < 1 << 24
                ? Encoding.UTF8.GetString(file[Length..end]).Trim()
                : throw Refusal.Of($"line {line}: The header is over the limit of 16 MB.");
            Length = Math.Min(end + 1, file.Length);
            if (text.Length == 0)
                break;
            Add(text, line);
        }

        if (Integers("dimension", 1)[0] is var dimension and not 3)
            throw Error("dimension", $"The volume has dimension {dimension}, and only dimension 3 can be read.");
        long[] sizes = Integers("sizes", 3);
        Size = sizes.Min() < 1 ? throw Error("sizes", $"Each size must be at least 1.")
            : (double)sizes[0] * sizes[1] * sizes[2] > MaxSamples ? throw Error("sizes", $"The volume has more samples than the limit of {MaxSamples:N0}.")
            : new((int)sizes[0], (int)sizes[1], (int)sizes[2]);
    }

    /// <summary>Where attached data starts.</summary>
    public int Length { get; }

    public Int3 Size { get; }

    public int Samples => Size.X * Size.Y * Size.Z;

    public string this[string name] => Optional(name) ?? throw Refusal.Of($"The header has no \"{name}\" field.");

    public string? Optional(string name) => fields.TryGetValue(name, out var field) ? field.Value : null;

    public InvalidDataException Error(string name, FormattableString cause) => new($"line {fields[name].Line}: {FormattableString.Invariant(cause)}");

    public long Skip(string name, long least) => Optional(name) is null ? 0
        : Integers(name, 1)[0] is var count && count >= least ? count : throw Error(name, $"A skip must be {least} or more.");

    /// <summary>The distance between samples on each axis. It is negative on one if the file's axes are a mirror image.</summary>
    public double[] Spacing()
    {
        if (Optional("spacedirections") is not null)
        {
            double[] parts = Numbers("spacedirections", 9);
            Double3[] axes = [.. parts.Chunk(3).Select(axis => new Double3(axis[0], axis[1], axis[2]))];
            int flipped = axes[0].Cross(axes[1]).Dot(axes[2]) >= 0 ? -1 : parts[0] < 0 ? 0 : parts[4] < 0 ? 1 : 2;
            return Usable("spacedirections", axes.Select((axis, i) => i == flipped ? -axis.Length : axis.Length));
        }

        if (Optional("spacings") is not null)
            return Usable("spacings", Numbers("spacings", 3));
        if (Optional("axismins") is null || Optional("axismaxs") is null)
            return [1, 1, 1];

        int nodes = (Optional("centers") ?? Optional("centerings"))?.Contains("node", StringComparison.OrdinalIgnoreCase) == true ? 1 : 0;
        return Usable("axismaxs", Numbers("axismaxs", 3).Zip(Numbers("axismins", 3), [Size.X, Size.Y, Size.Z])
            .Select(axis => (axis.First - axis.Second) / Math.Max(axis.Third - nodes, 1)));
    }

    /// <summary>The detached data files in order: one, a list, or a numbered series. There are none if the data is attached.</summary>
    public List<string> DataFiles()
    {
        if (Optional("datafile") is not { } value || IsList)
            return listedFiles;
        if (Series().Match(value) is not { Success: true, Groups: var parts })
            return [value];

        var (first, last, step) = (Whole(parts["first"]), Whole(parts["last"]), Whole(parts["step"]));
        int count = step == 0 ? 0 : (last - first) / step + 1;
        return count is < 1 or > 1 << 16 ? throw Error("datafile", $"The series must have from 1 file to the limit of 65,536.")
            : [.. Enumerable.Range(0, count).Select(i => parts["before"].Value
                + (first + i * step).ToString(CultureInfo.InvariantCulture)
                    .PadLeft(Whole(parts["width"]), parts["width"].Value.StartsWith('0') ? '0' : ' ') + parts["after"].Value)];
    }

    private bool IsList => Optional("datafile")?.Split(' ')[0] == "LIST";

    private static int Whole(Group digits) => digits.Length == 0 ? 0 : int.Parse(digits.Value, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"^(?<before>[^%\s]*)%(?<width>[0-9]{0,2})[diu](?<after>\S*)"
        + @"\s+(?<first>-?[0-9]{1,8})\s+(?<last>-?[0-9]{1,8})\s+(?<step>-?[0-9]{1,8})(\s+[0-9])?$")]
    private static partial Regex Series();

    private void Add(string text, int line)
    {
        int colon = text.IndexOf(':', StringComparison.Ordinal);
        if (IsList)
            listedFiles.Add(text);
        else if (line > 1 && text[0] != '#' && colon < 0)
            throw Refusal.Of($"line {line}: Expected \"field: value\", but found {Refusal.Quote(text)}.");
        else if (line > 1 && text[0] != '#' && !text.AsSpan(colon).StartsWith(":="))
            fields[text[..colon].Replace(" ", "", StringComparison.Ordinal).ToLowerInvariant()] = (text[(colon + 1)..].Trim(), line);
    }

    private double[] Numbers(string name, int count)
    {
        double[] numbers = [.. this[name].Split([' ', '\t', '(', ')', ','], StringSplitOptions.RemoveEmptyEntries)
            .Select(word => NrrdSamples.ParseNumber(word) ?? throw Error(name, $"Expected a number for each dimension, but found {Refusal.Quote(word)}."))];
        return numbers.Length == count ? numbers : throw Error(name, $"Expected {count} numbers for dimension 3, but found {numbers.Length}.");
    }

    private long[] Integers(string name, int count) => Array.ConvertAll(Numbers(name, count), number =>
        number == Math.Floor(number) && Math.Abs(number) < 1e18
            ? (long)number
            : throw Error(name, $"Expected whole numbers within the limit, but found {number}."));

    /// <summary>NaN stands for an unknown spacing.</summary>
    private double[] Usable(string name, IEnumerable<double> spacing) => [.. spacing.Select(value =>
        double.IsNaN(value) ? 1 : Math.Abs(value) is >= 1e-6 and <= 1e6
            ? value
            : throw Error(name, $"A spacing of {value} is past the limits of 1e-6 and 1e6."))];
}
