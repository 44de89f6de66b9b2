using System.Text;
using static System.FormattableString;

namespace Isocarve.Formats;

/// <summary>Reads an NRRD volume. Voxels are cubes, so one with uneven spacing is resampled at its finest.</summary>
internal static class NrrdReader
{
    public static Terrain Read(Source source, ReadOptions options)
    {
        byte[] file = source.ReadBytes();
        var (encoding, mark) = Source.DetectEncoding(file, strict: false);
        file = encoding is not UTF8Encoding ? Encoding.Convert(encoding, Encoding.UTF8, file, mark, file.Length - mark) : mark > 0 ? file[mark..] : file;

        var header = new NrrdHeader(file);
        double[] spacing = header.Spacing();
        float[] field = Densities(header, file, source, options);
        options.Progress?.Invoke(0.3);

        int[] size = [header.Size.X, header.Size.Y, header.Size.Z];
        double voxelSize = VoxelSize(size, spacing, options);
        for (int axis = 0; axis < 3; axis++)
            field = Resample(field, size, axis, spacing[axis] / voxelSize);
        options.Progress?.Invoke(0.5);

        var terrain = new Terrain3D(options.Settings(voxelSize));
        if (!terrain.LoadField(ScalarField.Densities(field, new Int3(size[0], size[1], size[2]), iso: 0), terrain.Palette.Add("solid", 0xD9C27E)).Changed)
            options.Warning?.Invoke("No sample reaches the iso value, so the terrain is empty.");
        return terrain;
    }

    /// <summary>The samples less the iso value, taken in doubles and scaled to fit floats. NaN is empty.</summary>
    private static float[] Densities(NrrdHeader header, byte[] file, Source source, ReadOptions options)
    {
        using var samples = new NrrdSamples(header, file, source);
        double low = double.MaxValue, high = double.MinValue;
        for (int i = 0; i < header.Samples; i++)
            (low, high) = samples[i] is var value && double.IsFinite(value) ? (Math.Min(low, value), Math.Max(high, value)) : (low, high);

        double iso = options.Iso ?? PickIso(samples, header.Samples, low, high), range = high > low ? high / 2 - low / 2 : 1;
        if (options.Iso is null)
            options.Warning?.Invoke(Invariant($"No iso value was given, so {iso} is used. The samples run from {low:G6} to {high:G6}."));

        var field = new float[header.Samples];
        for (int i = 0; i < field.Length; i++)
        {
            float above = (float)Math.Clamp((samples[i] / 2 - iso / 2) / range, -1, 1);
            field[i] = samples[i] >= iso ? above : float.IsNaN(above) ? -1 : Math.Min(above, -1e-30f);
        }

        return field;
    }

    /// <summary>Halfway between the means of the two classes that are furthest apart (Otsu, 1979), to a few digits.</summary>
    private static double PickIso(NrrdSamples samples, int count, double low, double high)
    {
        var (counts, sums) = (new double[256], new double[256]);
        for (int i = 0; i < count && high > low; i++)
        {
            if ((samples[i] / 2 - low / 2) / (high / 2 - low / 2) is var share and >= 0 and <= 1 && (int)(share * 255) is var bin)
                (counts[bin], sums[bin]) = (counts[bin] + 1, sums[bin] + share);
        }

        (double Spread, double Share) best = (0, 0);
        for (int split = 1; split < 256; split++)
        {
            double below = counts[..split].Sum(), above = counts[split..].Sum(), lower = sums[..split].Sum() / below, upper = sums[split..].Sum() / above;
            best = below * above * (upper - lower) * (upper - lower) is var spread && spread > best.Spread ? (spread, (lower + upper) / 2) : best;
        }

        double iso = low * (1 - best.Share) + high * best.Share, rounded = NrrdSamples.ParseNumber(Invariant($"{iso:G6}")) ?? iso;
        return Math.Abs(rounded - iso) < (high - low) / 1000 ? rounded : iso;
    }

    private static double VoxelSize(int[] size, double[] spacing, ReadOptions options)
    {
        double finest = spacing.Min(Math.Abs), voxelSize = finest;
        double most = Math.Min(NrrdHeader.MaxSamples, Math.Max(64.0 * size[0] * size[1] * size[2], 1 << 22));
        while (size.Zip(spacing, (count, step) => Math.Max(Math.Round(count * Math.Abs(step) / voxelSize), 1)).Aggregate((a, b) => a * b) > most)
            voxelSize *= 1.1;
        if (voxelSize != finest)
            options.Warning?.Invoke(Invariant($"Voxels of the finest spacing, {finest:G4}, would be too many, so they are {voxelSize:G4} wide."));
        return voxelSize;
    }

    /// <summary>Stretches a field along one axis by linear interpolation. A negative factor also reverses it.</summary>
    private static float[] Resample(float[] field, int[] size, int axis, double factor)
    {
        int old = size[axis], count = size[axis] = Math.Max((int)Math.Round(old * Math.Abs(factor)), 1), stride = size[..axis].Aggregate(1, (a, b) => a * b);
        if (count == old && factor > 0 && Math.Abs(factor - 1) < 1e-4)
            return field;

        var result = new float[(long)field.Length / old * count];
        for (int line = 0; line < result.Length / stride; line++)
        {
            double place = Math.Clamp((line % count + 0.5) / Math.Abs(factor) - 0.5, 0, old - 1);
            place = factor < 0 ? old - 1 - place : place;
            int first = (line / count * old + (int)place) * stride, second = place == (int)place ? first : first + stride;
            for (int i = 0; i < stride; i++)
                result[line * stride + i] = float.Lerp(field[first + i], field[second + i], (float)(place - (int)place));
        }

        return result;
    }
}
