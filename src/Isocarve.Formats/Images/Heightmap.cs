namespace Isocarve.Formats;

/// <summary>Reads a picture as ground: a pixel a column, with the picture's top towards -Z.</summary>
internal static class Heightmap
{
    public static Terrain Read(Picture picture, double height, ReadOptions options)
    {
        float[] values = SharesOf(picture);
        foreach (ref float value in values.AsSpan())
            value = (float)(1 + height * (options.Invert ? 1 - value : value));
        options.Progress?.Invoke(0.3);

        var terrain = new Terrain3D(options.Settings());
        terrain.FillHeights(values, new(picture.Width, picture.Height), terrain.Palette.Add("ground", 0x5D9B4A));
        return terrain;
    }

    /// <summary>Reads a picture's heights, from 0 to 1, without making any voxel.</summary>
    public static Formula ReadFormula(Source source, double spacing, Double2 corner)
    {
        var picture = Picture.Decode(source.ReadBytes());
        return Formula.Heightmap(SharesOf(picture), new(picture.Width, picture.Height), spacing, corner);
    }

    private static float[] SharesOf(Picture picture)
    {
        var (width, depth) = (picture.Width, picture.Height);
        var values = new float[width * depth];
        for (int i = 0; i < values.Length; i++)
            values[i] = (float)picture.Pixels[picture.IndexOf(i % width, depth - 1 - i / width)].Luma;
        if (Array.TrueForAll(picture.Pixels, pixel => pixel.Red % 257 == 0 && pixel.Green % 257 == 0 && pixel.Blue % 257 == 0))
            RemoveTerraces(values, width, step: 1f / 255);
        return values;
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
            float back = before > 0 ? At(start - 1) - At(start) : 0, ahead = after > 0 ? At(start + length) - At(start) : 0;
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
