namespace Isocarve.Tests;

public class SvgTests
{
    public const string Sample = """
        <?xml version="1.0" encoding="UTF-8"?>
        <!DOCTYPE svg PUBLIC "-//W3C//DTD SVG 1.1//EN" "svg11.dtd" [<!ENTITY red "#ff0000">]>
        <svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="50mm" height="25mm" viewBox="0 0 100 50">
          <title>Été</title>
          <style>.wall { fill: &red;; stroke: blue; stroke-width: 2.5 }</style>
          <defs><path id="tip" d="M0 0 l10.5 0 a5 5 0 0 1 0 10 q-5 4 -10.5 0z"/></defs>
          <rect class="wall" x="10.2" y="5.1" width="30" height="10"/>
          <g transform="translate(60 20) rotate(15)"><use xlink:href="#tip" fill="green"/></g>
        </svg>
        """;

    // A side that passes through samples is drawn 1/1024 of a voxel from them, and a cusp loses its tip.
    [Theory]
    [InlineData("<rect x='10.3' y='10.1' width='30' height='20' transform='rotate(17 30 30)'/>", 600, 0.07)]
    [InlineData("<rect x='-50' y='90' width='70' height='70'/>", 200, 0.07)]
    [InlineData("<rect x='10' y='10' width='40' height='20' rx='5'/>", 700 + 25 * Math.PI, 0.3)]
    [InlineData("<ellipse cx='50' cy='50' rx='30' ry='10'/>", 300 * Math.PI, 0.5)]
    [InlineData("<path d='M30 50 A20 20 0 1 0 50 30 L50 50z'/>", 300 * Math.PI, 0.5)]
    [InlineData("<path d='M30 50 A20 20 0 0 0 50 30 L50 50z'/>", 400 - 100 * Math.PI, 0.7)]
    [InlineData("<path d='M10 10h50v50h-50z m10 10h10v10h-10z' fill-rule='evenodd'/>", 2400, 0.07)]
    [InlineData("<path d='M10 10h50v50h-50z m10 10h10v10h-10z'/>", 2500, 0.07)]
    [InlineData("<polygon points='10,10 50,10 50,50 10,50' fill='none' stroke='red' stroke-width='4'/>", 640, 0.07)]
    [InlineData("<line x1='10' y1='20' x2='60' y2='20' stroke='red' stroke-width='6' stroke-linecap='round'/>", 300 + 9 * Math.PI, 0.3)]
    [InlineData("<path d='M10 20h50' stroke='red' stroke-width='4' stroke-dasharray='10 5' transform='scale(1 3)'/>", 35 * 12, 0.07)]
    [InlineData("<symbol id='s' viewBox='0 0 1 1'><rect width='1' height='1'/></symbol><use href='#s' x='5' width='20' height='20'/>", 400, 0.07)]
    [InlineData("<clipPath id='c'><rect width='20' height='30'/></clipPath><rect width='90' height='90' clip-path='url(#c)' transform='translate(5 5)'/>",
        600, 0.07)]
    [InlineData("<mask id='m'><rect width='50' height='50' fill='white'/><rect width='10' height='10'/></mask><rect width='90' height='90' mask='url(#m)'/>",
        2400, 0.07)]
    [InlineData("<mask id='m' style='mask-type:alpha'><rect width='50' height='50'/></mask><g mask='url(#m)'><rect width='90' height='90'/></g>", 2500, 0.07)]
    [InlineData("<rect width='9' height='9'/><g opacity='0.2'><rect width='50' height='50'/></g><rect width='70' height='70' style='display:none'/>", 81, 0.07)]
    public void Shapes_have_their_exact_areas(string body, double area, double tolerance) => Assert.Equal(area, Soup.Of(Read(body)).Area, tolerance);

    [Fact]
    public void It_is_upright_in_user_units_with_colours_in_paint_order()
    {
        var terrain = (Terrain2D)Files.Read(Sample, ".svg", new() { Resolution = 200 });
        var probe = new Probe2D(terrain);
        int ColorAt(double x, double y) => terrain.Palette[probe.MaterialAt(new(x, y))].Color;
        Assert.Equal((0.5, 0xFF0000, 0x0000FF, 0x008000), (terrain.Settings.VoxelSize, ColorAt(20, 40), ColorAt(11, 40), ColorAt(65, 24)));
        Assert.Equal(Soup.Of(terrain).Area, Soup.Of(Files.Read(Files.Write(terrain, ".svg"), ".svg")).Area, 0.3);
        Assert.Equal(Soup.Of(terrain).Points.Max(point => point.Y),
            Soup.Of(Files.Read(Files.Write(terrain, ".svg"), ".svg")).Points.Max(point => point.Y), 0.01);
    }

    [Fact]
    public void A_gradient_becomes_its_mean_colour_and_pixels_are_the_units_without_a_viewBox()
    {
        var terrain = Files.Read("""
            <svg width="1in" height="48"><linearGradient id="g"><stop stop-color="#000"/><stop offset="0.5" stop-color="#c80000"/></linearGradient>
            <rect width="100%" height="100%" fill="url(#g)"/></svg>
            """, ".svg");
        Assert.Equal((0x960000, 96 * 48), (terrain.Palette[1].Color, Math.Round(Soup.Of(terrain).Area)));
    }

    [Fact]
    public void What_is_skipped_is_named_and_no_other_file_is_read()
    {
        using var scratch = new Scratch();
        string other = new Uri(scratch.Write("other.svg", "<svg xmlns='http://www.w3.org/2000/svg'><rect id='r' width='50' height='50'/></svg>")).AbsoluteUri;
        string part = new Uri(scratch.Write("part.xml", "<rect width='60' height='60'/>")).AbsoluteUri;
        string css = new Uri(scratch.Write("a.css", "rect{display:none}")).AbsoluteUri;
        var warnings = new List<string>();
        var terrain = Files.Read($"""
            <?xml-stylesheet href="{css}"?><!DOCTYPE svg [<!ENTITY part SYSTEM "{part}">]>
            <svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 100 100"><style>@import url({css}); @import "{css}";</style>
            <filter id="f"><feGaussianBlur stdDeviation="9"/></filter><rect width="10" height="10" filter="url(#f)"/>
            <text>Hi</text><image href="{other}" width="90" height="90"/><use href="{other}#r"/>&part;</svg>
            """, ".svg", new() { Warning = warnings.Add });
        Assert.Equal(100, Soup.Of(terrain).Area, 0.01);
        Assert.All((string[])["text", "filters", "images", "external references"],
            word => Assert.Single(warnings, warning => warning.Contains(word, StringComparison.Ordinal)));
    }

    [Fact]
    public void Runaway_references_and_entities_are_refused_by_a_limit()
    {
        string uses = string.Concat(Enumerable.Range(1, 30).Select(i => $"<g id='g{i}'><use href='#g{i - 1}'/><use href='#g{i - 1}'/></g>"));
        string entities = string.Concat(Enumerable.Range(1, 30).Select(i => $"<!ENTITY e{i} '&e{i - 1};&e{i - 1};'>"));
        Action[] reads =
        [
            () => Read("<rect id='g0' width='1' height='1'/>" + uses),
            () => Read(string.Concat(Enumerable.Repeat("<g>", 9000))),
            () => Files.Read($"<!DOCTYPE svg [<!ENTITY e0 'aaaaaaaaaaaaaaaa'>{entities}]><svg>&e30;</svg>", ".svg"),
        ];
        Assert.All(reads, read => Assert.Contains("limit", Assert.Throws<InvalidDataException>(read).Message));
        Assert.Contains("line 1", Assert.Throws<InvalidDataException>(() => Read("<g>")).Message);
    }

    private static Terrain Read(string body) =>
        Files.Read($"<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 100 100'>{body}</svg>", ".svg", new() { Resolution = 150 });
}
