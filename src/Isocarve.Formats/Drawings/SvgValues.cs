using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Isocarve.Formats;

/// <summary>Rewrites the values that the drawing library would misread or ignore into the plain forms that it knows.</summary>
internal static partial class SvgValues
{
    private const double DefaultFontSize = 16;

    /// <summary>In CSS pixels, which are 96 to the inch.</summary>
    private static readonly Dictionary<string, double> Lengths = new(StringComparer.OrdinalIgnoreCase)
    {
        [""] = 1,
        ["px"] = 1,
        ["in"] = 96,
        ["cm"] = 96 / 2.54,
        ["mm"] = 96 / 25.4,
        ["q"] = 96 / 25.4 / 4,
        ["pt"] = 96 / 72.0,
        ["pc"] = 16,
    };

    private static readonly string[] Across = ["x", "cx", "x1", "x2", "width", "rx"], Down = ["y", "cy", "y1", "y2", "height", "ry"];
    private static readonly string[] Diagonal = ["r", "stroke-width", "stroke-dasharray", "stroke-dashoffset"];
    private static readonly string[] Placed = ["svg", "g", "use", "rect", "circle", "ellipse", "line", "path", "polygon", "polyline"];

    public static double Number(string text) => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : double.NaN;

    /// <summary>An attribute's length in CSS pixels, or NaN if it is missing or a percentage.</summary>
    public static double Pixels(XElement element, string name)
    {
        var (value, unit) = Split((string?)element.Attribute(name));
        return value * (unit is "em" or "rem" ? DefaultFontSize : Lengths.GetValueOrDefault(unit, double.NaN));
    }

    /// <summary>Whether an attribute is a length on paper rather than on a screen.</summary>
    public static bool IsPhysical(XElement element, string name) => Split((string?)element.Attribute(name)).Unit is "mm" or "cm" or "q" or "in" or "pt" or "pc";

    public static double[] Numbers(string text) => [.. Quantity().Matches(text).Select(found => Number(found.Groups["value"].Value))];

    /// <param name="root">The drawing.</param>
    /// <param name="canvas">Its size in its own units.</param>
    public static void Normalise(XElement root, Double2 canvas)
    {
        double stated = Pixels(root, "font-size");
        var units = new Dictionary<string, double>(Lengths, StringComparer.OrdinalIgnoreCase)
        {
            ["rem"] = stated > 0 ? stated : DefaultFontSize,
            ["vw"] = canvas.X / 100,
            ["vh"] = canvas.Y / 100,
            ["vmin"] = Math.Min(canvas.X, canvas.Y) / 100,
            ["vmax"] = Math.Max(canvas.X, canvas.Y) / 100,
        };
        Normalise(root, canvas, isNested: false, units);
    }

    [GeneratedRegex(@"(?<value>[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)(?<unit>[a-zA-Z]+|%?)")]
    private static partial Regex Quantity();

    [GeneratedRegex(@"\G[\s,]*(?<name>[a-zA-Z]+)\s*\((?<arguments>[^()]*)\)")]
    private static partial Regex Function();

    [GeneratedRegex(@"(?<=^|[;{\s])(?<name>[a-z-]{1,24})\s*:(?<value>[^;{}!]*)(?=[;}!]|$)")]
    private static partial Regex Declaration();

    private static (double Value, string Unit) Split(string? text) =>
        Quantity().Match(text?.Trim() ?? "") is { Success: true } found && found.Value == text!.Trim()
        ? (Number(found.Groups["value"].Value), found.Groups["unit"].Value.ToLowerInvariant())
        : (double.NaN, "");

    private static string Text(double value) => value.ToString("G9", CultureInfo.InvariantCulture);

    private static string Text(Matrix3x2 m) => $"matrix({Text(m.M11)},{Text(m.M12)},{Text(m.M21)},{Text(m.M22)},{Text(m.M31)},{Text(m.M32)})";

    private static void Normalise(XElement element, Double2 viewport, bool isNested, Dictionary<string, double> units)
    {
        // The library takes every percentage from the outermost viewport.
        string kind = element.Name.LocalName;
        Double2? percentOf = isNested && Placed.Contains(kind) ? viewport : null;
        string Style(string css) => Declaration().Replace(css, found =>
            $"{found.Groups["name"].Value}:{Plain(found.Groups["name"].Value, found.Groups["value"].Value, percentOf, units)}");
        foreach (var attribute in element.Attributes().Where(attribute => element.Parent is not null || attribute.Name.LocalName is not ("width" or "height")))
            attribute.Value = attribute.Name == "style" ? Style(attribute.Value) : Plain(attribute.Name.LocalName, attribute.Value, percentOf, units);
        if (kind == "style")
            element.Value = Style(element.Value);

        if (kind is "svg" or "symbol" && element.Parent is not null && ViewportOf(element, viewport) is { } inner)
        {
            viewport = inner;
            isNested = true;
        }

        foreach (var child in element.Elements())
            Normalise(child, viewport, isNested && kind is not ("pattern" or "mask" or "clipPath"), units);
    }

    /// <summary>A symbol without a viewBox takes its size from each use, so it has none of its own.</summary>
    private static Double2? ViewportOf(XElement element, Double2 outer)
    {
        double Side(string name, double whole) => Split((string?)element.Attribute(name)) is (var share, "%") ? whole * share / 100
            : Pixels(element, name) >= 0 ? Pixels(element, name) : whole;
        return Numbers((string?)element.Attribute("viewBox") ?? "") is [_, _, > 0 and var width, > 0 and var height] ? new(width, height)
            : element.Name.LocalName == "svg" ? new(Side("width", outer.X), Side("height", outer.Y)) : null;
    }

    private static string Plain(string name, string value, Double2? percentOf, Dictionary<string, double> units)
    {
        if (name is "transform" or "patternTransform" or "gradientTransform")
            return Matrix(value, units) is { } matrix ? Text(matrix) : value;
        if (name == "orient" && Split(value) is (var angle and not double.NaN, var angleUnit))
            return Text(Degrees(angle, angleUnit));
        if (!Across.Contains(name) && !Down.Contains(name) && !Diagonal.Contains(name) && name is not ("font-size" or "markerWidth" or "markerHeight"))
            return value;

        double whole = percentOf is not { } size || name == "font-size" ? double.NaN
            : Across.Contains(name) ? size.X : Down.Contains(name) ? size.Y : size.Length / Math.Sqrt(2);
        return Quantity().Replace(value, found =>
        {
            // A "ch" is as wide as a zero, which is half an em where no font is known.
            var (number, unit) = Split(found.Value);
            double pixels = number * (unit == "%" ? whole / 100 : units.GetValueOrDefault(unit, double.NaN));
            return unit == "ch" ? Text(number / 2) + "em" : double.IsFinite(pixels) ? Text(pixels) : found.Value.ToLowerInvariant();
        });
    }

    private static double Degrees(double value, string unit) => value * unit switch { "rad" => 180 / Math.PI, "grad" => 0.9, "turn" => 360, _ => 1 };

    /// <summary>A list of SVG's or CSS's transforms as one matrix, or null if it is not understood.</summary>
    private static Matrix3x2? Matrix(string list, Dictionary<string, double> units)
    {
        var total = Matrix3x2.Identity;
        int length = 0;
        foreach (Match function in Function().Matches(list))
        {
            var given = Quantity().Matches(function.Groups["arguments"].Value).Select(found => Split(found.Value)).ToArray();
            float Length(int i) => i < given.Length ? (float)(given[i].Value * units.GetValueOrDefault(given[i].Unit, double.NaN)) : 0;
            float Radians(int i) => i < given.Length ? (float)(Degrees(given[i].Value, given[i].Unit) * Math.PI / 180) : 0;
            float Factor(int i) => (float)(given[i].Value / (given[i].Unit == "%" ? 100 : 1));
            Matrix3x2? step = (function.Groups["name"].Value.ToLowerInvariant(), given.Length) switch
            {
                ("matrix", 6) => new(Factor(0), Factor(1), Factor(2), Factor(3), Factor(4), Factor(5)),
                ("translate", 1 or 2) or ("translatex", 1) => Matrix3x2.CreateTranslation(Length(0), Length(1)),
                ("translatey", 1) => Matrix3x2.CreateTranslation(0, Length(0)),
                ("scale", 1 or 2) => Matrix3x2.CreateScale(Factor(0), Factor(given.Length - 1)),
                ("scalex", 1) => Matrix3x2.CreateScale(Factor(0), 1),
                ("scaley", 1) => Matrix3x2.CreateScale(1, Factor(0)),
                ("rotate", 1 or 3) or ("rotatez", 1) => Matrix3x2.CreateRotation(Radians(0), new(Length(1), Length(2))),
                ("skew", 1 or 2) or ("skewx", 1) => Matrix3x2.CreateSkew(Radians(0), Radians(1)),
                ("skewy", 1) => Matrix3x2.CreateSkew(0, Radians(0)),
                _ => null,
            };
            if (step is null)
                return null;

            total = step.Value * total;
            length += function.Length;
        }

        bool isFinite = float.IsFinite(total.GetDeterminant() + total.M31 + total.M32);
        return length > 0 && isFinite && string.IsNullOrWhiteSpace(list[length..]) ? total : null;
    }
}
