using Isocarve.Formats;

namespace Isocarve.Tests;

public class PngTests
{
    private const uint White = 0xFFFFFFFF, Black = 0x000000FF, Clear = 0;

    [Theory, InlineData(Black, White), InlineData(0x707070FF, 0x909090FF), InlineData(White, Clear)]
    public void A_hard_edged_drawing_is_upright_with_square_corners(uint ink, uint paper)
    {
        var terrain = (Terrain2D)Files.Read(Files.Png(20, 20, (x, y) => x is >= 2 and < 14 && y is >= 1 and < 11 && !(x > 7 && y > 5) ? ink : paper), ".png");
        Assert.Equal((new Int3(2, 9, 0), new Int3(14, 19, 0)), (terrain.Summarize().Min, terrain.Summarize().Max));
        Assert.False(terrain.GetVoxel(new(12, 10)).IsSolid);
        Assert.Equal(12 * 10 - 6 * 5, Soup.Of(terrain).Area, 1e-3);
        Assert.Equal((int)(ink >> 8), terrain.Palette[1].Color);
    }

    [Theory, InlineData(false), InlineData(true)]
    public void Soft_edges_give_crossings_between_pixels_and_no_material_of_their_own(bool byOpacity)
    {
        uint Pixel(int x, int y)
        {
            uint ink = (uint)(255 * Math.Clamp(20.3 - new Double2(x + 0.5 - 24, y + 0.5 - 24).Length + 0.5, 0, 1));
            return byOpacity ? ink : (255 - ink) * 0x01010100 | 255;
        }

        var terrain = Files.Read(Files.Png(48, 48, Pixel), ".png");
        Assert.All(Soup.Of(terrain).Unmatched, edge => Assert.Equal(20.3, (edge.From.XY - new Double2(24, 24)).Length, 0.1));
        Assert.Equal(1, terrain.Palette.Count);
    }

    [Fact]
    public void Invert_and_background_choose_what_is_solid()
    {
        byte[] file = Files.Png(10, 4, (x, _) => x < 2 ? Black : x < 5 ? 0xF0E68CFF : 0x87CEEBFF);
        long Filled(ReadOptions options) => Files.Read(file, ".png", options).Summarize().FilledVoxels;
        Assert.Equal([8, 32, 20, 20],
            [Filled(new()), Filled(new() { Invert = true }), Filled(new() { Background = 0x87CEEB }), Filled(new() { Background = 0x87CEEB, Invert = true })]);
    }

    [Fact]
    public void Colours_merge_down_to_the_limit()
    {
        uint[] stripes = [0x700000FF, 0x700000FF, 0x740202FF, 0x000070FF, 0x000070FF, 0x020274FF, 0x005000FF];
        byte[] file = Files.Png(28, 4, (x, _) => stripes[x / 4]);
        var merged = Files.Read(file, ".png", new() { Colors = 3 });
        Assert.Equal(5, Files.Read(file, ".png").Palette.Count);
        Assert.Equal([0x000070, 0x005000, 0x700000], Enumerable.Range(1, merged.Palette.Count).Select(m => merged.Palette[(byte)m].Color).Order());
        Assert.Equal((48, 16), (merged.Summarize().VoxelsOf(1), merged.Summarize().VoxelsOf(3)));
    }

    [Fact]
    public void Sixteen_bits_decide_at_full_depth() =>
        Assert.Equal(1, Files.Read(Files.Png(2, 1, 16, 0, (x, _) => x == 0 ? [0x7F, 0xFF] : [0x80, 0]), ".png").Summarize().FilledVoxels);

    [Fact]
    public void A_file_cut_anywhere_or_with_a_flipped_byte_is_refused()
    {
        byte[] file = Files.Png(5, 5, (x, y) => (uint)(x * y) << 24 | 255);
        for (int i = 0; i < file.Length; i++)
        {
            Assert.Throws<InvalidDataException>(() => Files.Read(file[..i], ".png"));
            Assert.Throws<InvalidDataException>(() => Files.Read([.. file[..i], (byte)~file[i], .. file[(i + 1)..]], ".png"));
        }
    }

    [Theory, InlineData(0x70, "limit"), InlineData(0x20, "too short")]
    public void A_header_that_claims_a_huge_picture_is_refused(byte size, string cause)
    {
        byte[] small = Files.Png(1, 1, (_, _) => Black);
        byte[] file = [.. small[..8], .. Files.PngChunk("IHDR", [0, 0, size, 0, 0, 0, size, 0, 8, 6, 0, 0, 0]), .. small[33..]];
        Assert.Contains(cause, Assert.Throws<InvalidDataException>(() => Files.Read(file, ".png")).Message);
    }
}
