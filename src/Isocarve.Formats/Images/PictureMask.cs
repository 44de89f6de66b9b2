namespace Isocarve.Formats;

/// <summary>Decides which of a picture's pixels are solid, as a field from -1 (wholly solid) to 1 (wholly empty).</summary>
internal static class PictureMask
{
    /// <summary>How far from the background a colour may be and still be it, out of 255.</summary>
    private const double BackgroundTolerance = 8;

    public static float[] Of(Picture picture, ReadOptions options)
    {
        var pixels = picture.Pixels;
        bool transparent = Array.Exists(pixels, pixel => pixel.Opacity < 0.5);
        var emptiness = new float[pixels.Length];
        for (int i = 0; i < pixels.Length; i++)
        {
            double value = options.Background is { } background
                ? 0.5 - Math.Min(Foreground(picture, i, Colors.Channels(background)), transparent ? pixels[i].Opacity : 1)
                : transparent ? 0.5 - pixels[i].Opacity : pixels[i].Luma - 0.5;
            emptiness[i] = (float)(value == 0 ? 1e-9 : value) * (options.Invert ? -1 : 1);
        }

        var field = new float[pixels.Length];
        for (int i = 0; i < field.Length; i++)
            field[i] = Stretched(picture, emptiness, i % picture.Width, i / picture.Width);
        return field;
    }

    /// <summary>How much of a pixel is not background: all or none, unless it is a mix of the background and a neighbour.</summary>
    private static double Foreground(Picture picture, int index, Double3 background)
    {
        var own = Colors.Channels(picture.Pixels[index].Color) - background;
        if (own.Length <= BackgroundTolerance)
            return 0;

        double share = 1;
        bool touchesBackground = false;
        for (int i = 0; i < 9; i++)
        {
            var other =
                Colors.Channels(picture.Pixels[picture.IndexOf(index % picture.Width + i % 3 - 1, index / picture.Width + i / 3 - 1)].Color) - background;
            touchesBackground |= other.Length <= BackgroundTolerance;
            if (other.Length > own.Length && (own - other.Normalized() * own.Length).Length <= BackgroundTolerance)
                share = Math.Min(share, own.Length / other.Length);
        }

        return touchesBackground ? share : 1;
    }

    /// <summary>
    /// Measures a pixel against the purest one near it on its own side, so that a hard edge lies between two pixels whatever their
    /// colours, and only a soft edge moves it.
    /// </summary>
    private static float Stretched(Picture picture, float[] emptiness, int x, int y)
    {
        float own = emptiness[x + y * picture.Width];
        float purest = 1;
        if (Math.Abs(own) >= 0.5f)
            return Math.Sign(own);

        for (int corner = 0; corner < 4; corner++)
        {
            int otherX = x + (corner & 1) * 2 - 1;
            int otherY = y + (corner & 2) - 1;
            bool exists = otherX >= 0 && otherY >= 0 && otherX < picture.Width && otherY < picture.Height;
            if (exists && emptiness[picture.IndexOf(otherX, y)] == own
                && emptiness[picture.IndexOf(x, otherY)] == own && emptiness[picture.IndexOf(otherX, otherY)] == own)
            {
                return Math.Sign(own);
            }
        }

        for (int i = 0; i < 25; i++)
            purest = Math.Max(purest, emptiness[picture.IndexOf(x + i % 5 - 2, y + i / 5 - 2)] / own);
        return Math.Sign(own) / purest;
    }
}
