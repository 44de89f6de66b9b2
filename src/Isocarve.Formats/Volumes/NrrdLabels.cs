using System.Globalization;
using System.Text.RegularExpressions;

namespace Isocarve.Formats;

/// <summary>Reads a label map, in which each whole number above 0 is a part. 3D Slicer's segmentations also name, colour and layer them.</summary>
internal static partial class NrrdLabels
{
    /// <summary>Labels come in patches: at least this share of them equal the next in their row.</summary>
    private const double LeastFlat = 0.6;

    /// <summary>More values than this are a coarse gradient if nearly every step is to the next value up or down.</summary>
    private const int FewValues = 8;
    private const double MostGradual = 0.9;

    /// <summary>Each sample's material, which it adds to a list. It is null if the volume is no label map.</summary>
    public static byte[]? TryRead(NrrdHeader header, NrrdSamples samples, List<MaterialInfo> materials, ReadOptions options)
    {
        var segments = Segments(header);
        if (segments.Count == 0 && header.Layers == 1 && !LooksLikeLabels(samples, header.Samples))
            return null;

        var numbers = new Dictionary<(int Layer, double Value), byte>();
        byte NumberOf(int layer, double value, MaterialInfo material)
        {
            if (numbers.Count == byte.MaxValue)
                throw Refusal.Of($"The volume has more labels than the limit of 255 materials.");

            bool isTaken = materials.Exists(known => known.Name == material.Name);
            materials.Add(isTaken ? material with { Name = $"{material.Name}_{materials.Count + 1}" } : material);
            return numbers[(layer, value)] = (byte)materials.Count;
        }

        foreach (var (layer, value, material) in segments)
            NumberOf(layer, value, material);

        // Where layers overlap the later one shows, as a tumour does in its organ.
        var labels = new byte[header.Samples];
        for (int layer = 0; layer < header.Layers; layer++)
        {
            for (int i = 0; i < labels.Length; i++)
            {
                double value = samples[header.IndexOf(i, layer)];
                if (value > 0)
                    labels[i] = numbers.TryGetValue((layer, value), out byte known) ? known : NumberOf(layer, value, Unnamed(value));
            }
        }

        if (segments.Count == 0)
            options.Warning?.Invoke($"The samples look like {materials.Count} labels, so each is a material. Give an iso value to read them as densities.");
        return labels;
    }

    private static MaterialInfo Unnamed(double value) => new(FormattableString.Invariant($"label_{value}"), -1);

    [GeneratedRegex("^Segment([0-9]{1,6})_")]
    private static partial Regex SegmentKey();

    /// <summary>Older files have no label values, and a layer for each segment.</summary>
    private static List<(int Layer, double Value, MaterialInfo Material)> Segments(NrrdHeader header)
    {
        var segments = new List<(int, double, MaterialInfo)>();
        var found = header.Keys.Keys.Select(key => SegmentKey().Match(key)).Where(match => match.Success);
        foreach (int segment in found.Select(match => int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture)).Distinct().Order())
        {
            string Text(string key) => header.Keys.GetValueOrDefault($"Segment{segment}_{key}", "");
            double value = NrrdSamples.ParseNumber(Text("LabelValue")) ?? 1;
            int layer = (int)(NrrdSamples.ParseNumber(Text("Layer")) ?? (Text("LabelValue") == "" ? segment : 0));
            var shares = Array.ConvertAll(Text("Color").Split(' ', StringSplitOptions.RemoveEmptyEntries), NrrdSamples.ParseNumber);
            int color = shares is [{ } red, { } green, { } blue] ? Colors.FromShares(new(red, green, blue)) : -1;
            string name = Text("Name")[..Math.Min(Text("Name").Length, Palette.MaxNameLength - 4)];
            segments.Add((layer, value, new(name == "" ? Unnamed(value).Name : name, color)));
        }

        return [.. segments.DistinctBy(segment => (segment.Item1, segment.Item2))];
    }

    private static bool LooksLikeLabels(NrrdSamples samples, int count)
    {
        var values = new HashSet<double>();
        var steps = new Dictionary<(double, double), int>();
        int labelled = 0;
        int flat = 0;
        double last = 0;
        for (int i = 0; i < count; i++)
        {
            double value = samples[i];
            labelled += value != 0 ? 1 : 0;
            flat += value != 0 && value == last ? 1 : 0;
            if (i > 0 && value == last)
                continue;
            if (!(value >= 0) || value != Math.Floor(value) || (values.Add(value) && values.Count > 1 + byte.MaxValue))
                return false;

            steps[(last, value)] = steps.GetValueOrDefault((last, value)) + 1;
            last = value;
        }

        var ranks = values.Order().ToList();
        double gradual = steps.Where(step => Math.Abs(ranks.IndexOf(step.Key.Item1) - ranks.IndexOf(step.Key.Item2)) == 1).Sum(step => step.Value);
        bool isGradient = values.Count > FewValues && gradual > MostGradual * steps.Values.Sum();
        return values.Contains(0) && values.Count > 2 && flat >= LeastFlat * labelled && !isGradient;
    }
}
