using Isocarve.Formats;

namespace Isocarve.Tests;

/// <summary>Each drawing must cover what its plain twin does, which was worked out from the specification.</summary>
public class SvgStyleTests
{
    private const string Box = "<rect width='20' height='10' ", Line = "<path fill='none' stroke='red' ";

    [Theory]
    [InlineData(Box + "transform='matrix(.5 0 0-.5 10 60)'/>", "M10 55h10v5h-10")]
    [InlineData(Box + "transform='translate(30,20)scale(2-.5)'/>", "M30 15h40v5h-40")]
    [InlineData(Box + "transform='rotate(90 30 30)'/>", "M50 0h10v20h-10")]
    [InlineData(Box + "style='transform: translateX(1in) rotate(.25turn) scale(200%, 1)'/>", "M86 0h10v40h-10")]
    [InlineData("<style>rect { transform: translate(5px, 2rem) }</style>" + Box + "transform='scale(3)'/>", "M5 32h20v10h-20")]
    [InlineData("<rect x='40' y='40' width='20' height='10' style='transform: rotate(90deg); transform-origin: 50px 50px'/>", "M50 40h10v20h-10")]
    [InlineData("<rect x='9' y='40' width='20' height='10' style='transform:rotate(90deg);transform-box:fill-box;transform-origin:center'/>",
        "M14 35h10v20h-10")]
    [InlineData("<style>@import url(a.css?w=4;7); @import 'b;.css'; .a { fill: none }</style>" + Box + "class='a'/><path d='M0 50h5v5h-5'/>", "M0 50h5v5h-5")]
    [InlineData("<rect x='10vw' y='20Q' width='2REM' height='5vmin'/>", "M10 18.898h32v5h-32")]
    [InlineData("<svg x='10' width='50%' height='40'><svg width='50%'><rect width='80%' height='25%'/></svg></svg>", "M10 0h20v10h-20")]
    [InlineData("<svg width='40' height='40' viewBox='0 0 10 10'><rect width='50%' height='20%'/></svg>", "M0 0h20v8h-20")]
    [InlineData(Line + "d='M10 50h60' stroke-width='4' stroke-dasharray='10 50' stroke-dashoffset='-20'/>", "M30 48h10v4h-10")]
    [InlineData(Line + "d='M20 20h40v40h-40z' stroke-width='4' stroke-dasharray='20 140' stroke-dashoffset='10'/>", "M18 18h12v4h-8v8h-4")]
    [InlineData(Line + "d='M20 20h40v40' stroke-width='10'/>", "M20 15h45v45h-10v-35h-35")]
    [InlineData(Line + "d='M20 20h40v40' stroke-width='10' stroke-miterlimit='1.4'/>", "M20 15h40l5 5v40h-10v-35h-35")]
    [InlineData(Line + "d='M60 60v-40h-40' stroke-width='10' transform='matrix(-1 0 0 1 80 0)'/>", "M60 15h-45v45h10v-35h35")]
    [InlineData(Line + "d='M5 5v4' stroke-width='6' transform='scale(4 9)' vector-effect='non-scaling-stroke'/>", "M17 45h6v36h-6")]
    [InlineData("<marker id='m' orient='100grad' overflow='visible'>" + Box + "/></marker><path d='M30 30h2' marker-end='url(#m)'/>", "M22 30h10v20h-10")]
    [InlineData("<g id='a'>" + Box + "/><use href='#a' y='50'/></g>", "M0 0h20v10h-20")]
    [InlineData("<clipPath id='c' clip-path='url(#c)'><rect width='5' height='50'/></clipPath>" + Box + "clip-path='url(#c)'/>", "M0 0h5v10h-5")]
    [InlineData("<mask id='m'>" + Box + "fill='#fff'/>" + Box + "x='5'/>" + Box + "x='15' fill='#fff'/></mask>" + Box + "mask='url(#m)'/>",
        "M0 0h5v10h-5zM15 0h5v10h-5")]
    public void It_covers_what_its_plain_twin_does(string body, string plain)
    {
        var (found, wanted) = (Read(body), Read($"<path d='{plain}z'/>"));
        Assert.Equal(Soup.Of(wanted).Area, Soup.Of(found).Area, 0.3);
        Assert.Equal((wanted.Summarize().Min, wanted.Summarize().Max), (found.Summarize().Min, found.Summarize().Max));
    }

    [Fact]
    public void A_circle_starts_its_dashes_at_three_o_clock()
    {
        var dash = Soup.Of(Read("<circle cx='50' cy='50' r='40' fill='none' stroke='red' stroke-width='4' stroke-dasharray='5 400'/>"));
        Assert.All(dash.Points, point => Assert.True(point is { X: > 87, Y: > 44 and < 50.1 }));
    }

    [Fact]
    public void Many_small_shapes_are_each_cut_by_a_detailed_clip()
    {
        string squares = string.Concat(Enumerable.Range(0, 400).Select(i => $"<rect x='{i % 20 * 5}' y='{i / 20 * 5}' width='5' height='5'/>"));
        var cut = Read($"<clipPath id='c'><circle cx='50' cy='50' r='41.3'/></clipPath><g clip-path='url(#c)'>{squares}</g>");
        Assert.Equal(Read("<circle cx='50' cy='50' r='41.3'/>").Summarize().FilledVoxels, cut.Summarize().FilledVoxels);
    }

    [Theory]
    [InlineData("width='2in' height='1in' viewBox='0 0 500 250'", 50.8), InlineData("width='5cm' height='9cm' viewBox='0 0 500 250'", 50)]
    [InlineData("width='96' height='48'", 25.4)]
    public void In_millimetres_it_has_its_stated_size(string size, double width)
    {
        var notes = new List<string>();
        string text = $"<svg {size}><rect width='100%' height='100%'/></svg>";
        Assert.Equal(width * width / 2, Soup.Of(Files.Read(text, ".svg", new() { Millimeters = true, Resolution = 50 })).Area, 0.1);
        Files.Read(text, ".svg", new() { Resolution = 50, Warning = notes.Add });
        Assert.Equal(size.Contains("viewBox"), notes.Exists(note => note.Contains(" mm")));
    }

    [Fact]
    public void Too_many_points_are_refused_before_they_are_kept()
    {
        string path = $"<path id='p' d='M0 0{string.Concat(Enumerable.Repeat("h1v1", 50_000))}'/>";
        string body = path + string.Concat(Enumerable.Repeat("<use href='#p'/>", 100));
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Contains("limit", Assert.Throws<InvalidDataException>(() => Read(body)).Message);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 32 << 20);
    }

    private static Terrain Read(string body) => Files.Read($"<svg viewBox='0 0 100 100'>{body}</svg>", ".svg", new ReadOptions { Resolution = 100 });
}
