namespace Isocarve.Formats;

/// <summary>Drops the small islands of a picture's field, and fills its small holes.</summary>
internal static class SpeckRemover
{
    /// <summary>Pixels are joined by their sides. Islands go first, so a hole is measured without those in it.</summary>
    public static void Remove(float[] field, int width, int mostPixels)
    {
        Remove(field, width, mostPixels, isSolid: true);
        Remove(field, width, mostPixels, isSolid: false);
    }

    private static void Remove(float[] field, int width, int mostPixels, bool isSolid)
    {
        var seen = new bool[field.Length];
        var patch = new List<int>();
        void Visit(int pixel)
        {
            if (pixel < 0 || pixel >= field.Length || seen[pixel] || (field[pixel] < 0) != isSolid)
                return;

            seen[pixel] = true;
            patch.Add(pixel);
        }

        for (int start = 0; start < field.Length; start++)
        {
            patch.Clear();
            Visit(start);
            for (int i = 0; i < patch.Count; i++)
            {
                int pixel = patch[i];
                Visit(pixel % width > 0 ? pixel - 1 : pixel);
                Visit(pixel % width < width - 1 ? pixel + 1 : pixel);
                Visit(pixel - width);
                Visit(pixel + width);
            }

            for (int i = 0; i < patch.Count && patch.Count <= mostPixels; i++)
                field[patch[i]] = isSolid ? 1 : -1;
        }
    }
}
