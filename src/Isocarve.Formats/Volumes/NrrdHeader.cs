using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Isocarve.Formats;

/// <summary>The fields of an NRRD header, as the Teem project's "Definition of NRRD File Format" gives them.</summary>
internal sealed partial class NrrdHeader
{
    public const long MaxSamples = 1 << 29;

    private static readonly string[] LeftHanded = ["left-anterior-superior", "LAS", "3D-left-handed"];

    /// <summary>The kinds of axis that can be laid out in space. The others hold the parts of one sample, such as its red, green and blue.</summary>
    private static readonly string[] SpatialKinds = ["domain", "space", "time", "list", "stub", "scalar", "none", "???"];

    /// <summary>By name, in lower case and without spaces, since "byte skip" and "byteskip" are one field.</summary>
    private readonly Dictionary<string, (string Value, int Line)> fields = [];
    private readonly List<string> listedFiles = [];

    /// <summary>The axis that lists layers, or -1, and how many samples lie between two layers' samples of one place.</summary>
    private readonly int dimension, layerAxis, layerStride;

    public NrrdHeader(ReadOnlySpan<byte> file)
    {
        if (!file.StartsWith("NRRD"u8))
            throw Refusal.Of($"line 1: This is not an NRRD file.");

        byte newline = Source.NewlineOf(file);
        for (int line = 1; Length < file.Length; line++)
        {
            int end = file[Length..].IndexOf(newline) is var found and >= 0 ? Length + found : file.Length;
            string text = end < (1 << 24)
                ? Encoding.UTF8.GetString(file[Length..end]).Trim()
                : throw Refusal.Of($"line {line}: The header is over the limit of 16 MB.");
            Length = Math.Min(end + 1, file.Length);
            if (text.Length == 0)
                break;
            Add(text, line);
        }

        dimension = Integers("dimension", 1)[0] is var stated and (3 or 4)
            ? (int)stated
            : throw Error("dimension", $"The volume has dimension {this["dimension"]}, and only dimension 3 can be read.");
        long[] sizes = Integers("sizes", dimension);
        if (sizes.Min() < 1)
            throw Error("sizes", $"Each size must be at least 1.");
        if (sizes.Aggregate(1.0, (product, size) => product * size) > MaxSamples)
            throw Error("sizes", $"The volume has more samples than the limit of {MaxSamples:N0}.");

        layerAxis = FindLayerAxis(sizes);
        int[] spatial = Spatial(Array.ConvertAll(sizes, size => (int)size));
        Size = new(spatial[0], spatial[1], spatial[2]);
        Layers = layerAxis < 0 ? 1 : (int)sizes[layerAxis];
        layerStride = spatial.Take(layerAxis).Aggregate(1, (product, size) => product * size);
    }

    /// <summary>The "key:=value" lines.</summary>
    public Dictionary<string, string> Keys { get; } = [];

    /// <summary>How many volumes a segmentation has, for segments that overlap. Any other file has one.</summary>
    public int Layers { get; }

    /// <summary>Where attached data starts.</summary>
    public int Length { get; }

    public Int3 Size { get; }

    public int Samples => Size.X * Size.Y * Size.Z;

    public string this[string name] => Optional(name) ?? throw Refusal.Of($"The header has no \"{name}\" field.");

    public string? Optional(string name) => fields.TryGetValue(name, out var field) ? field.Value : null;

    public InvalidDataException Error(string name, FormattableString cause) => new($"line {fields[name].Line}: {FormattableString.Invariant(cause)}");

    public long Skip(string name, long least) => Optional(name) is null ? 0
        : Integers(name, 1)[0] is var count && count >= least ? count : throw Error(name, $"A skip must be {least} or more.");

    /// <summary>Where the data has one sample of one layer.</summary>
    public int IndexOf(int sample, int layer) => Layers == 1 ? sample : sample % layerStride + layerStride * (layer + Layers * (sample / layerStride));

    /// <summary>The step in a right-handed world from each sample to the next, for each of the three axes.</summary>
    public Double3[] Steps()
    {
        if (Optional("spacedirections") is not { } directions)
        {
            double[] spacing = Spacing();
            return [new(spacing[0], 0, 0), new(0, spacing[1], 0), new(0, 0, spacing[2])];
        }

        double mirror = LeftHanded.Contains(Optional("space"), StringComparer.OrdinalIgnoreCase) ? -1 : 1;
        double[] parts = Numbers("spacedirections", 9, directions.Replace("none", "", StringComparison.OrdinalIgnoreCase));
        Double3[] steps = [.. parts.Chunk(3).Select(step => new Double3(mirror * step[0], step[1], step[2]))];
        Usable("spacedirections", steps.Select(step => step.Length));
        return Array.TrueForAll(parts, double.IsFinite) ? steps : [new(1, 0, 0), new(0, 1, 0), new(0, 0, 1)];
    }

    private double[] Spacing()
    {
        if (Optional("spacings") is not null)
            return Usable("spacings", Spatial(Numbers("spacings", dimension)));
        if (Optional("axismins") is null || Optional("axismaxs") is null)
            return [1, 1, 1];

        int nodes = (Optional("centers") ?? Optional("centerings"))?.Contains("node", StringComparison.OrdinalIgnoreCase) == true ? 1 : 0;
        return Usable("axismaxs", Spatial(Numbers("axismaxs", dimension)).Zip(Spatial(Numbers("axismins", dimension)), [Size.X, Size.Y, Size.Z])
            .Select(axis => (axis.First - axis.Second) / Math.Max(axis.Third - nodes, 1)));
    }

    /// <summary>The detached data files in order: one, a list, or a numbered series. There are none if the data is attached.</summary>
    public List<string> DataFiles()
    {
        if (Optional("datafile") is not { } value || IsList)
            return listedFiles;
        if (Series().Match(value) is not { Success: true, Groups: var parts })
            return [value];

        int first = Whole(parts["first"]);
        int last = Whole(parts["last"]);
        int step = Whole(parts["step"]);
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
        else if (line > 1 && text[0] != '#' && text.AsSpan(colon).StartsWith(":="))
            Keys[text[..colon]] = text[(colon + 2)..].Trim();
        else if (line > 1 && text[0] != '#')
            fields[text[..colon].Replace(" ", "", StringComparison.Ordinal).ToLowerInvariant()] = (text[(colon + 1)..].Trim(), line);
    }

    private T[] Spatial<T>(T[] perAxis) => [.. perAxis.Where((_, axis) => axis != layerAxis)];

    /// <summary>A fourth axis must list a segmentation's layers, or have one sample.</summary>
    private int FindLayerAxis(long[] sizes)
    {
        string[] kinds = (Optional("kinds") ?? "").ToLowerInvariant().Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);
        if (kinds.FirstOrDefault(kind => !SpatialKinds.Contains(kind)) is { } other)
            throw Error("kinds", $"One dimension is of the kind {Refusal.Quote(other)}, and only volumes of single values can be read.");
        if (dimension == 3)
            return -1;

        int list = Array.IndexOf(kinds, "list");
        bool isSegmentation = Keys.Keys.Any(key => key.StartsWith("Segment", StringComparison.Ordinal));
        int axis = list is >= 0 and < 4 && (isSegmentation || sizes[list] == 1) ? list : Array.LastIndexOf(sizes, 1);
        return axis >= 0 ? axis : throw Error("dimension", $"The volume has dimension 4, and only dimension 3 or a layered segmentation can be read.");
    }

    private double[] Numbers(string name, int count, string? text = null)
    {
        double[] numbers = [.. (text ?? this[name]).Split([' ', '\t', '(', ')', ','], StringSplitOptions.RemoveEmptyEntries)
            .Select(word => NrrdSamples.ParseNumber(word) ?? throw Error(name, $"Expected a number for each dimension, but found {Refusal.Quote(word)}."))];
        return numbers.Length == count
            ? numbers
            : throw Error(name, $"Expected {count} numbers for dimension {(dimension == 0 ? 3 : dimension)}, but found {numbers.Length}.");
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
