namespace Isocarve.Formats;

/// <summary>Reads a picture as ground: a pixel a column, with the picture's top towards -Z.</summary>
internal static class Heightmap
{
    /// <summary>The share that marks a pixel with no height. It is a cliff away from every true one.</summary>
    private const float Missing = -1;

    public static Terrain Read(Picture picture, double height, ReadOptions options)
    {
        float[] values = SharesOf(picture, options);
        foreach (ref float value in values.AsSpan())
            value = value < Missing / 2 ? 0 : (float)(1 + options.Base + height * (options.Invert ? 1 - value : value));
        options.Progress?.Invoke(0.3);

        var terrain = new Terrain3D(options.Settings());
        terrain.FillHeights(values, new(picture.Width, picture.Height), terrain.Palette.Add("ground", 0x5D9B4A));
        return terrain;
    }

    /// <summary>Reads a picture's heights, from 0 to 1, without making any voxel. A pixel with no height has 0.</summary>
    public static Formula ReadFormula(Source source, string name, double spacing, Double2 corner, PackedHeights packing = default)
    {
        bool isRaw = Path.GetExtension(name).Equals(".r16", StringComparison.OrdinalIgnoreCase);
        var picture = isRaw ? Picture.DecodeRaw(source.ReadBytes()) : Picture.Decode(source.ReadBytes());
        float[] shares = SharesOf(picture, new() { Heights = packing });
        foreach (ref float share in shares.AsSpan())
            share = share < Missing / 2 ? 0 : share;
        return Formula.Heightmap(shares, new(picture.Width, picture.Height), spacing, corner);
    }

    private static float[] SharesOf(Picture picture, ReadOptions options)
    {
        // Some programs leave the fourth channel at zero throughout, and mean nothing by it.
        bool hasAlpha = Array.Exists(picture.Pixels, pixel => pixel.Opacity >= 0.5);
        bool IsMeasured(Pixel pixel) => !hasAlpha || pixel.Opacity >= 0.5;
        var measured = picture.Pixels.Where(IsMeasured);
        var shareOf = options.Heights == PackedHeights.None ? Brightness(measured) : Unpacked(measured, options);

        int width = picture.Width;
        int depth = picture.Height;
        var values = new float[width * depth];
        for (int i = 0; i < values.Length; i++)
        {
            var pixel = picture.Pixels[picture.IndexOf(i % width, depth - 1 - i / width)];
            values[i] = IsMeasured(pixel) ? (float)shareOf(pixel) : Missing;
        }

        int missing = values.AsSpan().Count(Missing);
        if (missing > 0)
            options.Warning?.Invoke(FormattableString.Invariant($"{missing} pixels are transparent or hold no data, and are left empty."));
        if (options.Heights == PackedHeights.None && measured.All(pixel => pixel.Red % 257 == 0 && pixel.Green % 257 == 0 && pixel.Blue % 257 == 0))
            RemoveTerraces(values, width, step: 1f / 255);
        return values;
    }

    /// <summary>Engines export heights in the red channel alone, whose luma would be under a third of it.</summary>
    private static Func<Pixel, double> Brightness(IEnumerable<Pixel> pixels) =>
        pixels.All(pixel => pixel is { Green: 0, Blue: 0 }) ? pixel => pixel.Red / (double)ushort.MaxValue : pixel => pixel.Luma;

    /// <summary>Both packings make one 24-bit number of the three channels, and differ only in the metres that it stands for.</summary>
    private static Func<Pixel, double> Unpacked(IEnumerable<Pixel> pixels, ReadOptions options)
    {
        int lowest = pixels.Min(pixel => pixel.Color);
        int highest = pixels.Max(pixel => pixel.Color);
        double Metres(int packed) => options.Heights == PackedHeights.TerrainRgb ? packed / 10.0 - 10000 : packed / 256.0 - 32768;
        options.Warning?.Invoke(FormattableString.Invariant($"The heights run from {Metres(lowest):F1} to {Metres(highest):F1} m."));
        return pixel => (pixel.Color - lowest) / Math.Max(highest - lowest, 1.0);
    }

    /// <summary>
    /// Eight bits turn a gentle slope into flat runs, each one step above the last. The true slope passes halfway up each step, so the
    /// runs along rows and columns are tilted to meet there. No value moves by more than half a step, and plateaus and cliffs stay.
    /// </summary>
    private static void RemoveTerraces(float[] values, int width, float step)
    {
        var shifts = new (float Sum, float Weight)[values.Length];
        for (int y = 0; y < values.Length / width; y++)
            TiltRuns(values, y * width, 1, width, step, shifts);
        for (int x = 0; x < width; x++)
            TiltRuns(values, x, width, values.Length / width, step, shifts);
        for (int i = 0; i < values.Length; i++)
            values[i] += shifts[i].Weight > 0 ? shifts[i].Sum / shifts[i].Weight : 0;
    }

    private static void TiltRuns(float[] values, int first, int stride, int count, float step, (float Sum, float Weight)[] shifts)
    {
        float At(int i) => values[first + i * stride];
        int RunFrom(int start)
        {
            int end = start;
            while (end < count && At(end) == At(start))
                end++;
            return end - start;
        }

        for (int start = 0, before = 0, length = RunFrom(0), after; start < count; (start, before, length) = (start + length, length, after))
        {
            after = RunFrom(start + length);
            float back = before > 0 ? At(start - 1) - At(start) : 0;
            float ahead = after > 0 ? At(start + length) - At(start) : 0;
            float Pull(float rise, float distance, int otherLength) =>
                Math.Abs(rise) > 1.5f * step ? 0 : Math.Clamp(rise, -step, step) / 2 * Math.Max(1 - distance / Math.Min(length / 2f, 2f * otherLength + 1), 0);

            // The shorter a run, the nearer its direction is to the slope's, and the more it counts.
            float weight = back == 0 && ahead == 0 ? 0 : 1f / length / length;
            for (int i = 0; i < length; i++)
            {
                ref var shift = ref shifts[first + (start + i) * stride];
                shift = (shift.Sum + weight * (Pull(back, i + 0.5f, before) + Pull(ahead, length - i - 0.5f, after)), shift.Weight + weight);
            }
        }
    }
}
