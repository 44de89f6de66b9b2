using System.Globalization;
using System.Xml.Linq;
using Clipper2Lib;
using ShimSkiaSharp;
using Svg.Model;
using Svg.Model.Services;
using Svg.Skia;

namespace Isocarve.Formats;

/// <summary>
/// Reads an SVG drawing as 2D terrain, flipped within its canvas so that it is upright. Each fill and stroke becomes a polygon, so
/// the crossings come from the geometry and corners stay sharp.
/// </summary>
internal static class SvgReader
{
    /// <summary>The library rounds a canvas to whole pixels. So it draws any viewBox on one of this size, which is then scaled back.</summary>
    private const int Viewport = 1024;

    public static Terrain Read(Source source, ReadOptions options)
    {
        var filter = new SvgFilter(options);
        var root = filter.Clean(source.ReadBytes(256 * Source.Megabyte));
        var viewBox = ViewBox(root);
        double pixelsPerUnit = PixelsPerUnit(root, viewBox);
        double unit = UnitSize(root, pixelsPerUnit, options);
        SvgValues.Normalise(root, viewBox is null ? new(double.NaN, double.NaN) : new(viewBox[2], viewBox[3]));
        var (picture, canvas) = Compile(root, viewBox);
        double longest = Math.Max(canvas.Width, canvas.Height);
        var placement = options.Placement ?? new(longest * unit / (options.Resolution ?? 512));
        placement = placement with { Scale = placement.Scale * unit };
        var terrain = new Terrain2D(options.Settings(placement.VoxelSize));

        double steps = PathAreas.StepsPerVoxel * placement.Scale / placement.VoxelSize;
        if (longest * steps > 32768 * PathAreas.StepsPerVoxel)
            throw Refusal.Of($"The drawing would be wider than the limit of 32,768 voxels.");

        var toUnits = viewBox is null ? SKMatrix.Identity : SKMatrix.CreateScale(canvas.Width / Viewport, canvas.Height / Viewport);
        new PicturePlayer(new(steps, steps / pixelsPerUnit) { OnlyCounts = true }, filter).Play(picture, canvas, toUnits);
        var painted = new PicturePlayer(new(steps, steps / pixelsPerUnit), filter).Play(picture, canvas, toUnits).FindAll(patch => patch.Area.Count > 0);
        var patches = painted.FindAll(patch => patch.Opacity > 0.499);
        filter.Skip(patches.Count < painted.Count ? "shapes that are less than half opaque" : null);
        var weights = patches.GroupBy(patch => patch.Color)
            .ToDictionary(group => group.Key, group => group.Sum(patch => Math.Abs(Clipper.Area(patch.Area)) + 1));
        var materials = ColorMerger.Merge(weights, options.Colors ?? 255, terrain.Palette);

        var corner = viewBox is [var left, var top, _, var height] ? new Double2(left, top + height) : new(0, canvas.Top + canvas.Bottom);
        Double2 Place(Point64 point) => placement.Apply(new(corner.X + point.X / steps, corner.Y - point.Y / steps, 0)).XY;
        for (int i = 0; i < patches.Count; i++)
        {
            foreach (var polygon in Polygons(patches[i].Area, Place))
                terrain.Fill(polygon, materials[patches[i].Color]);
            options.Progress?.Invoke((i + 1.0) / patches.Count);
        }

        return terrain;
    }

    private static double[]? ViewBox(XElement root)
    {
        if ((string?)root.Attribute("viewBox") is not { } text || string.IsNullOrWhiteSpace(text))
        {
            double width = SvgValues.Pixels(root, "width");
            double height = SvgValues.Pixels(root, "height");
            return width is > 0 and < 1e12 && height is > 0 and < 1e12 ? [0, 0, width, height] : null;
        }

        double[] box = [.. text.Split([' ', ',', '\t', '\n', '\r'], StringSplitOptions.RemoveEmptyEntries).Select(SvgValues.Number)];
        return box is [_, _, > 0, > 0] && box.All(value => Math.Abs(value) < 1e12)
            ? box
            : throw Refusal.Of($"The viewBox is {Refusal.Quote(text)}, but needs four numbers within the limit of 1e12, the last two above 0.");
    }

    /// <summary>CSS pixels in one of the drawing's units. The viewBox is fitted into the size that it states.</summary>
    private static double PixelsPerUnit(XElement root, double[]? viewBox)
    {
        double[] scales = viewBox is null ? [] : [SvgValues.Pixels(root, "width") / viewBox[2], SvgValues.Pixels(root, "height") / viewBox[3]];
        return scales.Where(scale => scale is > 0 and < double.PositiveInfinity).DefaultIfEmpty(1).Min();
    }

    /// <summary>World units in one of the drawing's.</summary>
    private static double UnitSize(XElement root, double pixelsPerUnit, ReadOptions options)
    {
        const double MillimetersPerPixel = 25.4 / 96, Rounding = 1e-3;
        double millimetres = pixelsPerUnit * MillimetersPerPixel;
        bool isPhysical = SvgValues.IsPhysical(root, "width") || SvgValues.IsPhysical(root, "height");
        if (options.Millimeters && !isPhysical)
            options.Warning?.Invoke("The drawing states no size on paper, so its pixels are taken to be 96 to the inch.");
        if (!options.Millimeters && isPhysical && Math.Abs(millimetres - 1) > Rounding)
            options.Warning?.Invoke(FormattableString.Invariant($"The drawing's own units are {millimetres:G4} mm. Units of mm give its stated size."));
        return options.Millimeters ? millimetres : 1;
    }

    /// <summary>With no size at all, the canvas fits the drawing.</summary>
    private static (SKPicture Picture, SKRect Canvas) Compile(XElement root, double[]? viewBox)
    {
        root.SetAttributeValue("x", null);
        root.SetAttributeValue("y", null);
        root.SetAttributeValue("width", viewBox is null ? null : Viewport);
        root.SetAttributeValue("height", viewBox is null ? null : Viewport);
        root.SetAttributeValue("viewBox", viewBox is null ? null : string.Join(' ', viewBox.Select(value => value.ToString(CultureInfo.InvariantCulture))));
        root.SetAttributeValue("preserveAspectRatio", "none");
        try
        {
            var document = SvgService.FromSvg(root.ToString(SaveOptions.DisableFormatting));
            var picture = SvgSceneRuntime.CreateModel(document, new NoAssets(), DrawAttributes.Filter);
            var canvas = viewBox is not null ? new(0, 0, (float)viewBox[2], (float)viewBox[3]) : picture?.CullRect ?? default;
            if (picture is not null && canvas is { Width: > 0, Height: > 0 })
                return (picture, canvas);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // The library documents no exceptions, and throws many kinds for bad values.
            throw new InvalidDataException($"The drawing cannot be read: {error.Message}", error);
        }

        throw Refusal.Of($"The drawing has no size: give it a viewBox, or a width and height.");
    }

    private static IEnumerable<Polygon> Polygons(Paths64 area, Func<Point64, Double2> place)
    {
        var tree = new PolyTree64();
        Clipper.BooleanOp(ClipType.Union, area, null, tree, FillRule.NonZero);
        for (var waiting = new Queue<PolyPath64>(tree.Cast<PolyPath64>()); waiting.TryDequeue(out var outer);)
        {
            var holes = outer.Cast<PolyPath64>().ToList();
            holes.SelectMany(hole => hole.Cast<PolyPath64>()).ToList().ForEach(waiting.Enqueue);
            yield return Polygon.WithHoles(outer.Polygon!.Select(place), holes.Select(hole => hole.Polygon!.Select(place)));
        }
    }

    /// <summary>Text and images have been removed, so nothing is ever asked of this.</summary>
    private sealed class NoAssets : ISvgAssetLoader
    {
        public bool EnableSvgFonts => false;

        public SKImage LoadImage(Stream stream) => new();

        public List<TypefaceSpan> FindTypefaces(string? text, SKPaint paintPreferredTypeface) => [];

        public SKFontMetrics GetFontMetrics(SKPaint paint) => default;

        public float MeasureText(string? text, SKPaint paint, ref SKRect bounds) => 0;

        public SKPath? GetTextPath(string? text, SKPaint paint, float x, float y) => null;
    }
}
