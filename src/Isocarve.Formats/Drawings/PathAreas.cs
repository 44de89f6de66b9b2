using Clipper2Lib;
using ShimSkiaSharp;

namespace Isocarve.Formats;

/// <summary>Finds the area that a path's fill or stroke covers, on a lattice that is fine beside a voxel.</summary>
/// <param name="stepsPerUnit">Lattice steps in one unit of the canvas.</param>
/// <param name="stepsPerPixel">Lattice steps in one pixel of the drawing's stated size, which a non-scaling stroke is measured in.</param>
internal sealed class PathAreas(double stepsPerUnit, double stepsPerPixel)
{
    public const double StepsPerVoxel = 8192;
    public const int MaxPoints = 1 << 23;

    private const double Tolerance = StepsPerVoxel / 200;

    private long points;

    /// <summary>Makes every area empty, so that a first pass can meet the limit on points without keeping any.</summary>
    public bool OnlyCounts { get; init; }

    public static InvalidDataException TooManyPoints() => Refusal.Of($"The drawing's outlines have more points than the limit of {MaxPoints:N0}.");

    public Paths64 Fill(SKPath path, SKMatrix matrix)
    {
        var lines = PathFlattener.Flatten(path, Tolerance / StepsPerLocal(matrix), Spend);
        var rule = path.FillType == SKPathFillType.EvenOdd ? FillRule.EvenOdd : FillRule.NonZero;
        return OnlyCounts ? [] : Clipper.Union([.. lines.Select(line => ToLattice(line.Points, matrix))], rule);
    }

    /// <summary>A stroke is widened before it is transformed, so a skewed one is skewed too. A non-scaling one is widened after.</summary>
    public Paths64 Stroke(SKPath path, SKPaint paint, SKMatrix matrix)
    {
        double scale = paint.IsStrokeNonScaling ? stepsPerPixel : StepsPerLocal(matrix);
        double radius = paint.StrokeWidth / 2 * scale;
        if (radius is not (> 1 and < 1e10))
            return [];

        var lines = PathFlattener.Flatten(path, Tolerance / StepsPerLocal(matrix), Spend).Where(line => line.Points.Count > 1 || line.IsClosed);
        if (paint.IsStrokeNonScaling)
            lines = lines.Select(line => line with { Points = line.Points.ConvertAll(point => Transformed(point, matrix) / stepsPerPixel) });
        if (paint.PathEffect is DashPathEffect dash)
            lines = lines.SelectMany(line => Dashes(line, dash, StepsPerVoxel / scale));

        var outlines = Widen(lines, paint, scale, radius);
        Path64 Placed(Path64 ring) => paint.IsStrokeNonScaling ? ring : ToLattice(ring.Select(point => new Double2(point.X, point.Y) / scale), matrix);
        return Clipper.Union([.. outlines.Select(Placed)], FillRule.NonZero);
    }

    /// <summary>Past its limit Clipper squares a miter off, where SVG bevels it. So every corner is bevelled, and the miters are added.</summary>
    private Paths64 Widen(IEnumerable<Polyline> lines, SKPaint paint, double scale, double radius)
    {
        var join = paint.StrokeJoin == SKStrokeJoin.Round ? JoinType.Round : JoinType.Bevel;
        var cap = paint.StrokeCap switch { SKStrokeCap.Round => EndType.Round, SKStrokeCap.Square => EndType.Square, _ => EndType.Butt };
        var offset = new ClipperOffset(arcTolerance: Math.Max(Tolerance, radius / 1e5));
        var miters = new Paths64();
        foreach (var line in lines)
        {
            Spend(join == JoinType.Round || cap == EndType.Round ? (int)Math.Sqrt(Math.Min(radius / Tolerance, 1e5)) * 4 : 0);
            if (OnlyCounts)
                continue;

            var corners = Clipper.StripDuplicates([.. line.Points.Select(point => Rounded(point * scale))], line.IsClosed);
            if (corners.Count > 1 || cap != EndType.Butt)
                offset.AddPath(corners, join, line.IsClosed && corners.Count > 1 ? EndType.Joined : cap);
            if (paint.StrokeJoin == SKStrokeJoin.Miter && corners.Count > 2)
                miters.AddRange(Miters(corners, line.IsClosed, radius, paint.StrokeMiter));
        }

        var outlines = new Paths64();
        offset.Execute(radius, outlines);
        return [.. outlines, .. miters];
    }

    /// <summary>A kite from each corner out to its tip, unless that is more than <paramref name="limit"/> radii away.</summary>
    private static IEnumerable<Path64> Miters(Path64 line, bool isClosed, double radius, double limit)
    {
        Double2 At(int i) => new(line[(i + line.Count) % line.Count].X, line[(i + line.Count) % line.Count].Y);
        for (int i = isClosed ? 0 : 1; i < line.Count - (isClosed ? 0 : 1); i++)
        {
            var before = (At(i) - At(i - 1)).Normalized();
            var after = (At(i + 1) - At(i)).Normalized();
            double reach = Math.Sqrt(2 / (1 + before.Dot(after)));
            if (!(reach <= limit) || (reach - 1 / reach) * radius < Tolerance)
                continue;

            // The kite's points go the same way round as an outline's, whichever way the line turns.
            double outwards = before.Cross(after) > 0 ? radius : -radius;
            var first = At(i) + new Double2(before.Y, -before.X) * outwards;
            var last = At(i) + new Double2(after.Y, -after.X) * outwards;
            var tip = At(i) + (before - after).Normalized() * (reach * radius);
            yield return [Rounded(At(i)), Rounded(outwards > 0 ? first : last), Rounded(tip), Rounded(outwards > 0 ? last : first)];
        }
    }

    private static Point64 Rounded(Double2 point) =>
        double.IsNaN(point.X + point.Y) ? default : new(Math.Clamp(point.X, -1e15, 1e15), Math.Clamp(point.Y, -1e15, 1e15));

    private double StepsPerLocal(SKMatrix matrix) =>
        stepsPerUnit * Math.Max(new Double2(matrix.ScaleX, matrix.SkewY).Length, new Double2(matrix.SkewX, matrix.ScaleY).Length);

    private Double2 Transformed(Double2 point, SKMatrix matrix) => stepsPerUnit * new Double2(
        matrix.ScaleX * point.X + matrix.SkewX * point.Y + matrix.TransX, matrix.SkewY * point.X + matrix.ScaleY * point.Y + matrix.TransY);

    private Path64 ToLattice(IEnumerable<Double2> line, SKMatrix matrix) => [.. line.Select(point => Rounded(Transformed(point, matrix)))];

    private void Spend(int count)
    {
        points += count;
        if (points > MaxPoints)
            throw TooManyPoints();
    }

    /// <summary>A pattern shorter than a voxel could not be seen, and is drawn solid.</summary>
    private List<Polyline> Dashes(Polyline line, DashPathEffect dash, double voxel)
    {
        if (dash.Intervals is not { } pattern || !(pattern.Sum() >= voxel) || pattern.Min() < 0)
            return [line];

        List<Polyline> dashes = [];
        List<Double2> corners = line.IsClosed ? [.. line.Points, line.Points[0]] : line.Points;
        List<Double2> current = [corners[0]];
        int index = 0;
        double left = pattern[0] - (dash.Phase % pattern.Sum() + pattern.Sum()) % pattern.Sum();
        while (left < 0 || (left == 0 && pattern[index % pattern.Length] > 0))
            left += pattern[++index % pattern.Length];
        bool startsInDash = index % 2 == 0;
        foreach (var to in corners.Skip(1))
        {
            for (; (to - current[^1]).Length > left; left = pattern[++index % pattern.Length])
            {
                Spend(64);
                current.Add(current[^1] + (to - current[^1]).Normalized() * left);
                dashes.AddRange(index % 2 == 0 ? [new(current)] : []);
                current = [current[^1]];
            }

            left -= (to - current[^1]).Length;
            current.Add(to);
        }

        // On a closed line, a dash that runs over the start is one dash, with a join there.
        if (index % 2 == 0 && line.IsClosed && startsInDash)
            return dashes.Count == 0 ? [line] : [new([.. current, .. dashes[0].Points]), .. dashes[1..]];
        return index % 2 == 0 ? [.. dashes, new(current)] : dashes;
    }
}
