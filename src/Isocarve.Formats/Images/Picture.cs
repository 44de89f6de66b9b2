namespace Isocarve.Formats;

/// <summary>A pixel with 16 bits for each channel.</summary>
internal readonly record struct Pixel(ushort Red, ushort Green, ushort Blue, ushort Alpha)
{
    /// <summary>The Rec. 601 luma of the stored values, from 0 to 1.</summary>
    public double Luma => (299.0 * Red + 587.0 * Green + 114.0 * Blue) / (1000.0 * ushort.MaxValue);

    public double Opacity => Alpha / (double)ushort.MaxValue;

    public int Color => ((Red >> 8) << 16) | ((Green >> 8) << 8) | (Blue >> 8);

    /// <summary>Takes a share of white from 0 to 1, or NaN for a pixel that is not there.</summary>
    public static Pixel Grey(double share)
    {
        ushort value = (ushort)Math.Round(Math.Clamp(double.IsNaN(share) ? 0 : share, 0, 1) * ushort.MaxValue);
        return new(value, value, value, double.IsNaN(share) ? (ushort)0 : ushort.MaxValue);
    }
}

/// <summary>A decoded picture, with its rows from the bottom up.</summary>
internal sealed record Picture(int Width, int Height, Pixel[] Pixels)
{
    public const int MaxPixels = 1 << 27;

    /// <summary>Whether the file asked for it to be turned or mirrored.</summary>
    public bool WasTurned { get; init; }

    /// <summary>Outside the picture, the nearest pixel.</summary>
    public int IndexOf(int x, int y) => Math.Clamp(x, 0, Width - 1) + Width * Math.Clamp(y, 0, Height - 1);

    /// <summary>Goes by a file's contents, since pictures often have the wrong extension.</summary>
    public static Picture Decode(byte[] file) => file switch
    {
        [(byte)'I', (byte)'I', 42 or 43, 0, ..] or [(byte)'M', (byte)'M', 0, 42 or 43, ..] => TiffDecoder.Decode(file),
        _ => StbDecoder.Decode(file),
    };

    /// <summary>A square of 16-bit little-endian heights, with no header.</summary>
    public static Picture DecodeRaw(byte[] file)
    {
        int side = (int)Math.Sqrt(file.Length / 2);
        if (2 * side * side != file.Length)
            throw Refusal.Of($"An .r16 file is a square of two-byte heights, and {file.Length:N0} bytes do not make one.");

        CheckSize(side, side, file.Length, pixelsInByte: 1);
        var pixels = new Pixel[side * side];
        for (int i = 0; i < pixels.Length; i++)
            pixels[i] = Pixel.Grey((file[2 * i] | (file[2 * i + 1] << 8)) / (double)ushort.MaxValue);
        return FromRows(side, side, pixels);
    }

    /// <summary>Decoders take their memory on a header's word, so that is checked against the most that its format can pack.</summary>
    public static void CheckSize(double width, double height, int fileLength, double pixelsInByte)
    {
        if (width * height > MaxPixels)
            throw Refusal.Of($"The picture is {width} x {height} pixels, over the limit of {MaxPixels:N0}.");
        if (width < 1 || height < 1)
            throw Refusal.Of($"The picture is {width} x {height} pixels, and so is empty.");
        if (width * height > pixelsInByte * fileLength)
            throw Refusal.Of($"The file is damaged or truncated: it is too short for {width} x {height} pixels.");
    }

    /// <summary>Takes rows in a file's order, and the orientation from 1 to 8 that TIFF and Exif give them. With 1 the first is the top.</summary>
    public static Picture FromRows(int width, int height, ReadOnlySpan<Pixel> rows, int orientation = 1)
    {
        bool isTransposed = orientation is >= 5 and <= 8;
        bool startsAtRight = orientation is 2 or 3 or 6 or 7;
        bool startsAtBottom = orientation is 3 or 4 or 7 or 8;
        var (across, up) = isTransposed ? (height, width) : (width, height);
        var pixels = new Pixel[rows.Length];
        for (int y = 0; y < up; y++)
        {
            for (int x = 0; x < across; x++)
            {
                int fromSide = startsAtRight ? across - 1 - x : x;
                int fromEnd = startsAtBottom ? y : up - 1 - y;
                pixels[x + across * y] = rows[isTransposed ? fromEnd + width * fromSide : fromSide + width * fromEnd];
            }
        }

        return new(across, up, pixels) { WasTurned = isTransposed || startsAtRight || startsAtBottom };
    }
}
