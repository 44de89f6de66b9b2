using static System.FormattableString;

namespace Isocarve.Formats;

/// <summary>Reads an NRRD volume, as densities or as labels.</summary>
internal static class NrrdReader
{
    /// <summary>Air is -1,000 in a CT scan, with noise down to -1,024. Scanners pad the corners with far less, such as -2,000 or -3,024.</summary>
    private const double LowestTissue = -1024;

    /// <summary>Padding stands at least this far from every other value.</summary>
    private const double PaddingGap = 200;

    public static Terrain Read(Source source, ReadOptions options)
    {
        byte[] file = Source.AsUtf8(source.ReadBytes());
        var header = new NrrdHeader(file);
        var axes = new NrrdAxes(header, options);
        using var samples = new NrrdSamples(header, file, source);
        var named = new List<MaterialInfo>();
        byte[]? labels = options.Iso is null ? NrrdLabels.TryRead(header, samples, named, options) : null;
        float[] densities = labels is null ? Densities(header, samples, options) : Array.ConvertAll(labels, label => label == 0 ? -1f : 1f);
        options.Progress?.Invoke(0.3);

        var (values, materials) = axes.Resample(densities, labels);
        options.Progress?.Invoke(0.5);

        var terrain = new Terrain3D(options.Settings(axes.VoxelSize));
        Colors.AddAll(terrain.Palette, labels is null ? [new("solid", 0xD9C27E)] : named);
        var field = ScalarField.Densities(values, axes.Size, iso: 0);
        if (!(materials is null ? terrain.LoadField(field, material: 1) : terrain.LoadField(field, materials)).Changed)
            options.Warning?.Invoke("No sample reaches the iso value, so the terrain is empty.");
        return terrain;
    }

    /// <summary>The samples less the iso value, taken in doubles and scaled to fit floats. NaN is empty. Of layers, the highest counts.</summary>
    private static float[] Densities(NrrdHeader header, NrrdSamples samples, ReadOptions options)
    {
        int count = header.Samples * header.Layers;
        var (low, high) = RangeOf(samples, count, above: double.NegativeInfinity);
        double iso = options.Iso ?? PickIso(samples, count, low, high, options);
        double range = high > low ? high / 2 - low / 2 : 1;
        var field = new float[header.Samples];
        for (int i = 0; i < field.Length; i++)
        {
            double value = samples[header.IndexOf(i, 0)];
            for (int layer = 1; layer < header.Layers; layer++)
                value = Math.Max(value, samples[header.IndexOf(i, layer)]);

            float above = (float)Math.Clamp((value / 2 - iso / 2) / range, -1, 1);
            field[i] = value >= iso ? above : float.IsNaN(above) ? -1 : Math.Min(above, -1e-30f);
        }

        return field;
    }

    private static (double Low, double High) RangeOf(NrrdSamples samples, int count, double above)
    {
        var range = (Low: double.MaxValue, High: double.MinValue);
        for (int i = 0; i < count; i++)
        {
            double value = samples[i];
            if (double.IsFinite(value) && value > above)
                range = (Math.Min(range.Low, value), Math.Max(range.High, value));
        }

        return range;
    }

    private static double PickIso(NrrdSamples samples, int count, double low, double high, ReadOptions options)
    {
        // A volume of zeros holds nothing.
        if (low == 0 && high == 0)
            return 1;

        double next = low < LowestTissue ? RangeOf(samples, count, above: low).Low : low;
        bool isPadded = next - low >= PaddingGap && next < high;
        double iso = Otsu(samples, count, isPadded ? next : low, high);
        string padding = isPadded ? " The lowest is taken for the scanner's padding." : "";
        options.Warning?.Invoke(Invariant($"No iso value was given, so {iso} is used. The samples run from {low:G6} to {high:G6}.{padding}"));
        return iso;
    }

    /// <summary>Halfway between the means of the two classes in a range that are furthest apart (Otsu, 1979), to a few digits.</summary>
    private static double Otsu(NrrdSamples samples, int count, double low, double high)
    {
        var counts = new double[256];
        var sums = new double[256];
        for (int i = 0; i < count && high > low; i++)
        {
            double share = (samples[i] / 2 - low / 2) / (high / 2 - low / 2);
            if (share is not (>= 0 and <= 1))
                continue;

            counts[(int)(share * 255)]++;
            sums[(int)(share * 255)] += share;
        }

        (double Spread, double Share) best = (0, 0);
        for (int split = 1; split < 256; split++)
        {
            double below = counts[..split].Sum();
            double above = counts[split..].Sum();
            double lower = sums[..split].Sum() / below;
            double upper = sums[split..].Sum() / above;
            double spread = below * above * (upper - lower) * (upper - lower);
            best = spread > best.Spread ? (spread, (lower + upper) / 2) : best;
        }

        double iso = low * (1 - best.Share) + high * best.Share;
        double rounded = NrrdSamples.ParseNumber(Invariant($"{iso:G6}")) ?? iso;
        return Math.Abs(rounded - iso) < (high - low) / 1000 ? rounded : iso;
    }
}
