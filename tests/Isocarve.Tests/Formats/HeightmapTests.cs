using System.Runtime.InteropServices;
using BitMiracle.LibTiff.Classic;
using Isocarve.Formats;

namespace Isocarve.Tests;

/// <summary>Every format holds the same slope, from 0 at the top left to 1 at the bottom right.</summary>
public class HeightmapTests
{
    private const int Side = 20;

    private static readonly ReadOptions High = new() { Heightmap = 30 };

    public static TheoryData<string> Kinds =>
    [
        "r16", "red", "terrain-rgb", "terrarium", "bmp", "jpg", "tif 8", "tif 16", "tif 16 tiled", "tif 16 big", "tif 16 rgb", "tif signed", "tif float",
        "tif float tiled", "tif float predicted", "tif 16 from bottom", "tif palette",
    ];

    [Theory, MemberData(nameof(Kinds))]
    public void Every_format_gives_the_same_ground_the_right_way_round(string kind)
    {
        var (file, extension, options) = Make(kind);
        var probe = new Probe3D((Terrain3D)Files.Read(file, extension, options));
        foreach (var (x, row) in ((int, int)[])[(1, 1), (17, 2), (3, 16), (18, 18)])
        {
            Assert.True(probe.Raycast(new(x + 0.5, 50, row + 0.5), new(0, -1, 0), 60, out var hit));
            Assert.Equal(1 + 30 * Share(x, row), 50 - hit.Distance, kind == "jpg" ? 0.5 : 0.15);
        }
    }

    [Theory, InlineData("bmp"), InlineData("jpg"), InlineData("tif 16 tiled"), InlineData("tif float"), InlineData("tif palette")]
    public void A_cut_file_is_refused_and_a_damaged_one_is_read_or_refused(string kind)
    {
        var (file, extension, options) = Make(kind);
        Assert.Throws<InvalidDataException>(() => Files.Read(file[..(file.Length * 4 / 5)], extension, options));
        ImportTests.FuzzReader(file, extension, options with { Heightmap = 2 });
    }

    [Fact]
    public void Pixels_that_are_transparent_or_hold_no_data_are_left_empty_and_a_base_adds_to_the_rest()
    {
        byte[] png = Files.Png(Side, Side, (x, _) => x < 5 ? 0xFFFFFF00 : 0x000000FF);
        Assert.Equal(15 * Side * 4, Files.Read(png, ".png", High with { Base = 3 }).Summarize().FilledVoxels);

        byte[] tiff = Tif("float", (x, _) => BitConverter.GetBytes(x == 0 ? float.NaN : x == 1 ? -9999 : x == 2 ? float.MinValue : x < 10 ? 700f : 900f));
        Assert.Equal((7 * 1 + 10 * 31) * Side, Files.Read(tiff, ".tif", High).Summarize().FilledVoxels);
    }

    [Fact]
    public void A_JPEG_is_turned_as_its_Exif_data_says()
    {
        byte[] plain = File.ReadAllBytes(Files.Fixture("slope.jpg"));
        byte[] exif = [0xFF, 0xE1, 0, 30, .. "Exif\0\0MM\0*"u8, 0, 0, 0, 8, 0, 1, 1, 0x12, 0, 3, 0, 0, 0, 1, 0, 6, 0, 0];
        var (before, after) = (Picture.Decode(plain), Picture.Decode([.. plain[..2], .. exif, .. plain[2..]]));

        // A quarter turn clockwise takes the top left to the top right, and the top right to the bottom right.
        Assert.Equal(before.Pixels[before.IndexOf(0, Side - 1)], after.Pixels[after.IndexOf(Side - 1, Side - 1)]);
        Assert.Equal(before.Pixels[before.IndexOf(Side - 1, Side - 1)], after.Pixels[after.IndexOf(Side - 1, 0)]);
    }

    [Fact]
    public void A_raw_file_must_be_square_and_have_a_height()
    {
        Assert.Contains("square", Assert.Throws<InvalidDataException>(() => Files.Read(new byte[12], ".r16", High)).Message);
        Assert.Contains("--heightmap", Assert.Throws<InvalidDataException>(() => Files.Read(new byte[8], ".r16")).Message);
    }

    private static double Share(int x, int row) => (x + 2.0 * row) / (3 * (Side - 1));

    private static byte Narrow(int x, int row) => (byte)Math.Round(255 * Share(x, row));

    private static byte[] Wide(int x, int row) => BitConverter.GetBytes((ushort)Math.Round(65535 * Share(x, row)));

    private static byte[] Rows(int side, Func<int, int, byte[]> pixel) => [.. Enumerable.Range(0, side * side).SelectMany(i => pixel(i % side, i / side))];

    private static (byte[] File, string Extension, ReadOptions Options) Make(string kind)
    {
        byte[] Packed(double start, double perMetre) => Files.Png(Side, Side, (x, row) => (uint)((start + 900 * Share(x, row)) * perMetre) << 8 | 255);
        return kind switch
        {
            "r16" => (Rows(Side, Wide), ".r16", High),
            "red" => (Files.Png(Side, Side, (x, row) => (uint)Narrow(x, row) << 24 | 255), ".png", High),
            "terrain-rgb" => (Packed(10_000, 10), ".png", High with { Heights = PackedHeights.TerrainRgb }),
            "terrarium" => (Packed(32_700, 256), ".png", High with { Heights = PackedHeights.Terrarium }),
            "jpg" => (File.ReadAllBytes(Files.Fixture("slope.jpg")), ".jpg", High),
            "bmp" => ([.. "BM"u8, .. MemoryMarshal.AsBytes<int>([0, 0, 54, 40, Side, Side, 24 << 16 | 1, 0, 0, 0, 0, 0, 0]),
                .. Rows(Side, (x, y) => [.. Enumerable.Repeat(Narrow(x, Side - 1 - y), 3)])], ".bmp", High),
            _ => (Tif(kind, (x, row) => kind switch
            {
                "tif 8" or "tif palette" => [Narrow(x, row)],
                "tif 16 rgb" => [.. Wide(x, row), .. Wide(x, row), .. Wide(x, row)],
                "tif signed" => BitConverter.GetBytes((short)(BitConverter.ToUInt16(Wide(x, row)) - 32768)),
                "tif 16 from bottom" => Wide(x, Side - 1 - row),
                _ => kind.Contains("float") ? BitConverter.GetBytes((float)(800 * Share(x, row) - 50)) : Wide(x, row),
            }), ".tif", High),
        };
    }

    private static byte[] Tif(string kind, Func<int, int, byte[]> pixel)
    {
        var stream = new MemoryStream();
        using var tiff = Tiff.ClientOpen("made", kind.Contains("big") ? "wb" : "wl", stream, new());
        int channels = kind.Contains("rgb") ? 3 : 1;
        tiff.SetField(TiffTag.IMAGEWIDTH, Side);
        tiff.SetField(TiffTag.IMAGELENGTH, Side);
        tiff.SetField(TiffTag.SAMPLESPERPIXEL, channels);
        tiff.SetField(TiffTag.BITSPERSAMPLE, 8 * pixel(0, 0).Length / channels);
        tiff.SetField(TiffTag.PLANARCONFIG, PlanarConfig.CONTIG);
        tiff.SetField(TiffTag.COMPRESSION, kind.Contains("float") ? Compression.ADOBE_DEFLATE : Compression.LZW);
        tiff.SetField(TiffTag.PHOTOMETRIC, channels == 3 ? Photometric.RGB : kind.Contains("palette") ? Photometric.PALETTE : Photometric.MINISBLACK);
        tiff.SetField(TiffTag.SAMPLEFORMAT, kind.Contains("float") ? SampleFormat.IEEEFP : kind.Contains("signed") ? SampleFormat.INT : SampleFormat.UINT);
        tiff.SetField(TiffTag.ORIENTATION, kind.Contains("bottom") ? Orientation.BOTLEFT : Orientation.TOPLEFT);
        tiff.MergeFieldInfo([new((TiffTag)42113, -1, -1, TiffType.ASCII, FieldBit.Custom, true, false, "no data")], 1);
        tiff.SetField((TiffTag)42113, "-9999");
        short[] greys = [.. Enumerable.Range(0, 256).Select(i => (short)(257 * i))];
        if (kind.Contains("palette"))
            tiff.SetField(TiffTag.COLORMAP, greys, greys, greys);
        if (kind.Contains("predicted"))
            tiff.SetField(TiffTag.PREDICTOR, Predictor.FLOATINGPOINT);

        if (kind.Contains("tiled"))
        {
            tiff.SetField(TiffTag.TILEWIDTH, 16);
            tiff.SetField(TiffTag.TILELENGTH, 16);
            for (int tile = 0; tile < 4; tile++)
                tiff.WriteTile(Rows(16, (x, y) => pixel(tile % 2 * 16 + x, tile / 2 * 16 + y)), tile % 2 * 16, tile / 2 * 16, 0, 0);
        }
        else
        {
            tiff.SetField(TiffTag.ROWSPERSTRIP, 7);
            foreach (var (row, bytes) in Rows(Side, pixel).Chunk(Side * pixel(0, 0).Length).Index())
                tiff.WriteScanline(bytes, row);
        }

        tiff.Flush();
        return stream.ToArray();
    }
}
