using BitMiracle.LibTiff.Classic;

namespace Isocarve.Formats;

/// <summary>
/// Decodes the first picture of a TIFF file. Grey and colour samples of whole bytes are read at their full depth. Integers span their
/// type's range, and floats are stretched from lowest to highest. Palettes, single bits and JPEG go through the library's 8-bit route.
/// </summary>
internal sealed class TiffDecoder
{
    /// <summary>GDAL's tag for the value that means "not measured".</summary>
    private const TiffTag NoData = (TiffTag)42113;

    /// <summary>Fax compression packs best: a row in a bit. This allows for any but a vast blank page.</summary>
    private const double PixelsInByte = 1032 * 8;

    /// <summary>Floats beyond this mean "not measured" too. Programs write the lowest float, and often do not say so.</summary>
    private const double LargestHeight = 1e30;

    private readonly Tiff tiff;
    private readonly int width, height, bits, channels;

    /// <summary>The library would print its warnings. A program's own handler is left alone.</summary>
    static TiffDecoder()
    {
        if (Tiff.SetErrorHandler(new Silence()) is { } own && own.GetType() != typeof(TiffErrorHandler))
            Tiff.SetErrorHandler(own);
    }

    private TiffDecoder(Tiff tiff)
    {
        this.tiff = tiff;
        width = Field(TiffTag.IMAGEWIDTH);
        height = Field(TiffTag.IMAGELENGTH);
        bits = Field(TiffTag.BITSPERSAMPLE);
        channels = Field(TiffTag.SAMPLESPERPIXEL);
    }

    public static Picture Decode(byte[] file)
    {
        CheckDirectory(file);
        try
        {
            using var tiff = Tiff.ClientOpen("picture", "r", new MemoryStream(file), new()) ?? throw Damaged();
            return new TiffDecoder(tiff).Read();
        }
        catch (Exception error) when (error is not InvalidDataException)
        {
            // The library trips over damaged files in many ways, among them by asking for an array of any size.
            throw Damaged();
        }
    }

    private static InvalidDataException Damaged() => Refusal.Of($"The TIFF file is truncated or damaged.");

    /// <summary>The library takes memory on the directory's word as it opens a file.</summary>
    private static void CheckDirectory(byte[] file)
    {
        var directory = new TiffDirectory(file);
        IEnumerable<long> Values(TiffTag tag) => directory.Values((int)tag);
        if (!directory.IsWhole || Values(TiffTag.STRIPBYTECOUNTS).Concat(Values(TiffTag.TILEBYTECOUNTS)).Any(bytes => bytes > file.Length))
            throw Damaged();

        long First(TiffTag tag) => Values(tag).FirstOrDefault(1);
        if (First(TiffTag.SAMPLESPERPIXEL) > 16 || First(TiffTag.BITSPERSAMPLE) > 64 || First(TiffTag.IMAGEDEPTH) > 1 || First(TiffTag.TILEDEPTH) > 1)
            throw Refusal.Of($"A pixel is past the limit of 16 samples of 64 bits.");

        Picture.CheckSize(First(TiffTag.IMAGEWIDTH), First(TiffTag.IMAGELENGTH), file.Length, PixelsInByte);
        Picture.CheckSize(First(TiffTag.TILEWIDTH), First(TiffTag.TILELENGTH), file.Length, PixelsInByte);
    }

    private int Field(TiffTag tag) => tiff.GetFieldDefaulted(tag)?[0].ToInt() ?? 0;

    private Picture Read()
    {
        if (!tiff.IsCodecConfigured((Compression)Field(TiffTag.COMPRESSION)))
            throw Refusal.Of($"TIFF compression {Field(TiffTag.COMPRESSION)} cannot be read. Save the file with LZW or Deflate.");

        var kind = (Photometric)Field(TiffTag.PHOTOMETRIC);
        bool isPlain = kind is Photometric.MINISBLACK or Photometric.MINISWHITE || (kind == Photometric.RGB && channels >= 3);
        var rows = isPlain && bits is 8 or 16 or 32 or 64 ? ReadPlain(kind) : ReadConverted();
        return Picture.FromRows(width, height, rows, Field(TiffTag.ORIENTATION));
    }

    private Pixel[] ReadConverted()
    {
        // Asking for the file's own orientation leaves the rows as they are stored.
        var packed = new int[width * height];
        if (!tiff.ReadRGBAImageOriented(width, height, packed, (Orientation)Field(TiffTag.ORIENTATION), stopOnError: true))
            throw Damaged();

        static ushort Wide(int channel) => (ushort)(channel * 257);
        return Array.ConvertAll(packed, pixel => new Pixel(Wide(Tiff.GetR(pixel)), Wide(Tiff.GetG(pixel)), Wide(Tiff.GetB(pixel)), Wide(Tiff.GetA(pixel))));
    }

    private Pixel[] ReadPlain(Photometric kind)
    {
        int colours = kind == Photometric.RGB ? 3 : 1;
        bool hasAlpha = channels > colours && tiff.GetField(TiffTag.EXTRASAMPLES)?[1].ToByteArray() is [1 or 2, ..];
        var pixels = Array.ConvertAll(ReadShares(0), share => Pixel.Grey(kind == Photometric.MINISWHITE ? 1 - share : share));
        for (int channel = 1; channel < colours + (hasAlpha ? 1 : 0); channel++)
        {
            float[] shares = ReadShares(channel);
            for (int i = 0; i < pixels.Length; i++)
            {
                ushort value = Pixel.Grey(shares[i]).Red;
                pixels[i] = channel == colours ? pixels[i] with { Alpha = value }
                    : channel == 1 ? pixels[i] with { Green = value } : pixels[i] with { Blue = value };
            }
        }

        return pixels;
    }

    /// <summary>One channel, from 0 to 1, with NaN where it was not measured.</summary>
    private float[] ReadShares(int channel)
    {
        var format = (SampleFormat)Field(TiffTag.SAMPLEFORMAT);
        bool isFloat = format == SampleFormat.IEEEFP;
        string name = isFloat ? bits == 64 ? "double" : $"float{(bits == 32 ? "" : "16")}" : $"{(format == SampleFormat.INT ? "" : "u")}int{bits}";
        float[] values = ReadChannel(channel, ScalarType.Named(name) ?? throw Refusal.Of($"Floats of {bits} bits cannot be read. Save them with 32."));
        double low = format == SampleFormat.INT ? -Math.Pow(2, bits - 1) : 0;
        double range = Math.Pow(2, bits) - 1;
        if (isFloat && values.Any(float.IsFinite))
        {
            low = values.Where(float.IsFinite).Min();
            range = Math.Max(values.Where(float.IsFinite).Max() - low, double.Epsilon);
        }

        foreach (ref float value in values.AsSpan())
            value = (float)((value - low) / range);
        return values;
    }

    /// <summary>A strip is a tile as wide as the picture.</summary>
    private float[] ReadChannel(int channel, ScalarType type)
    {
        string? noDataText = tiff.GetField(NoData)?[^1].ToString()?.Trim('\0', ' ');
        float noData = (float)((noDataText is null ? null : NrrdSamples.ParseNumber(noDataText)) ?? double.NaN);
        bool isPlanar = (PlanarConfig)Field(TiffTag.PLANARCONFIG) == PlanarConfig.SEPARATE;
        var (plane, first, stride) = isPlanar ? ((short)channel, 0, 1) : ((short)0, channel, channels);
        int tileWidth = tiff.IsTiled() ? Field(TiffTag.TILEWIDTH) : width;
        int tileHeight = tiff.IsTiled() ? Field(TiffTag.TILELENGTH) : (int)Math.Clamp((uint)Field(TiffTag.ROWSPERSTRIP), 1, height);
        var tile = new byte[checked(tileWidth * tileHeight * stride * type.Width)];
        var values = new float[width * height];
        for (int top = 0; top < height; top += tileHeight)
        {
            for (int left = 0; left < width; left += tileWidth)
            {
                int rows = Math.Min(tileHeight, height - top);
                int found = tiff.IsTiled() ? tiff.ReadTile(tile, 0, left, top, 0, plane) : tiff.ReadEncodedStrip(tiff.ComputeStrip(top, plane), tile, 0, -1);
                if (found < rows * tileWidth * stride * type.Width)
                    throw Damaged();

                for (int i = 0; i < rows * tileWidth; i++)
                {
                    float value = (float)type.Read(tile, (i * stride + first) * type.Width);
                    if (left + i % tileWidth < width)
                        values[left + i % tileWidth + width * (top + i / tileWidth)] = value == noData || Math.Abs(value) > LargestHeight ? float.NaN : value;
                }
            }
        }

        return values;
    }

    private sealed class Silence : TiffErrorHandler
    {
        public override void ErrorHandler(Tiff tif, string method, string format, params object[] args)
        {
        }

        public override void WarningHandler(Tiff tif, string method, string format, params object[] args)
        {
        }
    }
}
