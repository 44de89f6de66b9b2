using Isocarve.Formats;

namespace Isocarve.Tests;

/// <summary>NRRD files as scanners and segmenting programs write them.</summary>
public class ScanTests
{
    [Theory]
    [InlineData("LPS", "(1,0,0) (0,1,0) (0,0,1)", 1, 2, 3), InlineData("LPS", "(0,1,0) (0,0,-1) (-1,0,0)", 6, 1, 5)]
    [InlineData("RAS", "(-1,0,0) (0,-1,0) (0,0,1)", 4, 5, 3), InlineData("left-anterior-superior", "(1,0,0) (0,1,0) (0,0,1)", 4, 2, 3)]
    [InlineData("LPS", "(0,1,0) (1,0,0) (0,0,1)", 2, 1, 3)]
    public void A_sample_lands_where_the_directions_put_it(string space, string directions, int x, int y, int z)
    {
        var terrain = Read($"space: {space}\nspace directions: {directions}", new(6, 8, 10), at => at == new Int3(1, 2, 3) ? 1 : 0);
        Assert.Equal(1, terrain.Summarize().FilledVoxels);
        Assert.True(terrain.GetVoxel(new(x, y, z)).IsSolid);
    }

    [Fact]
    public void Tilted_slices_give_a_slanted_solid_of_the_right_volume()
    {
        var soup = Soup.Of(Read("space directions: (1,0,0) (0,0.8,0.6) (0,0,2)", new(20, 20, 10), _ => 1, iso: 0.5));
        soup.AssertClosed();
        Assert.Equal(1, soup.Volume / (20 * 16 * 20), 0.02);

        // The last half voxel at either end is closed squarely.
        Assert.All(soup.Points.Where(point => point.Y is > 1 and < 15), point => Assert.InRange(point.Z - 0.75 * point.Y, -0.1, 20.1));
    }

    [Fact]
    public void Labels_become_materials_but_a_coarse_gradient_does_not()
    {
        var labels = Read("", new(24, 4, 4), at => at.X / 6 * 7);
        Assert.Equal(("label_14", 96L), (labels.Palette[2].Name, labels.Summarize().VoxelsOf(2)));
        Assert.Equal(1, Read("", new(72, 4, 4), at => at.X / 6).Palette.Count);
        Assert.Equal(1, Read("", new(24, 4, 4), at => at.X / 6 * 7, iso: 3).Palette.Count);
    }

    [Fact]
    public void A_layered_segmentation_keeps_its_names_and_colours()
    {
        const string Text = "NRRD0004\ntype: uchar\ndimension: 4\nsizes: 2 3 1 1\nkinds: list domain domain domain\nencoding: text\n"
            + "space directions: none (1,0,0) (0,1,0) (0,0,1)\nSegment0_Name:=organ\nSegment0_Color:=1 0.5 0\nSegment0_LabelValue:=1\nSegment0_Layer:=0\n"
            + "Segment1_Name:=tumour\nSegment1_Color:=0 1 0\nSegment1_LabelValue:=1\nSegment1_Layer:=1\n\n1 0 1 1 0 0";
        var terrain = (Terrain3D)Files.Read(Text, ".nrrd");
        Assert.Equal([new("organ", 0xFF8000), new MaterialInfo("tumour", 0x00FF00)], [terrain.Palette[1], terrain.Palette[2]]);
        Assert.Equal([1, 2, 0], Enumerable.Range(0, 3).Select(x => (int)terrain.GetVoxel(new(x, 0, 0)).Material));
        ImportTests.FuzzReader(System.Text.Encoding.ASCII.GetBytes(Text), ".nrrd");
    }

    [Fact]
    public void Padding_does_not_set_the_threshold_and_zeros_are_empty()
    {
        Assert.Equal(5 * 16, Read("", new(30, 4, 4), at => at.X < 10 ? -2000 : at.X < 25 ? at.Y - 1002 : 40).Summarize().FilledVoxels);
        Assert.Empty(Read("", new(3, 3, 3), _ => 0).GetChunks());
    }

    [Theory]
    [InlineData("kinds: 3-vector domain domain", 3, "\"3-vector\""), InlineData("", 4, "more than the 12 samples")]
    [InlineData("space directions: (1,0,0) (0,1,0) (1,1,0)", 3, "one plane")]
    public void What_would_be_misread_is_refused_by_name(string field, int written, string cause)
    {
        string text = $"NRRD0004\ntype: short\ndimension: 3\nsizes: 3 2 2\nencoding: text\n#\n{field}".TrimEnd() + "\n\n";
        text += string.Join(' ', Enumerable.Range(0, 4 * written));
        Assert.Contains(cause, Assert.Throws<InvalidDataException>(() => Files.Read(text, ".nrrd")).Message);
    }

    private static Terrain3D Read(string fields, Int3 size, Func<Int3, int> sample, double? iso = null)
    {
        var values = Enumerable.Range(0, size.X * size.Y * size.Z).Select(i => sample(new(i % size.X, i / size.X % size.Y, i / size.X / size.Y)));
        string header = $"NRRD0004\ntype: short\ndimension: 3\nsizes: {size.X} {size.Y} {size.Z}\nencoding: text\n{fields}".TrimEnd();
        return (Terrain3D)Files.Read($"{header}\n\n{string.Join(' ', values)}", ".nrrd", new ReadOptions { Iso = iso });
    }
}
