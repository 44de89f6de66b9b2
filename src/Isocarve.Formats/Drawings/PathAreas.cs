using Clipper2Lib;
using ShimSkiaSharp;

namespace Isocarve.Formats;

/// <summary>Finds the area that a path's fill or stroke covers, on a lattice that is fine beside a voxel.</summary>
/// <param name="stepsPerUnit">Lattice steps in one unit of the canvas.</param>
internal sealed class PathAreas(double stepsPerUnit)
{
    public const double StepsPerVoxel = 8192;

    private const double Tolerance = StepsPerVoxel / 200;
    private const int MaxPoints = 1 << 23;

    private long points;

    public Paths64 Fill(SKPath path, SKMatrix matrix) => Clipper.Union(
        [.. PathFlattener.Flatten(path, Tolerance / StepsPerLocal(matrix), Spend).Select(line => ToLattice(line.Points, matrix))],
        path.FillType == SKPathFillType.EvenOdd ? FillRule.EvenOdd : FillRule.NonZero);

    /// <summary>A stroke is widened before it is transformed, so a skewed one is skewed too.</summary>
    public Paths64 Stroke(SKPath path, SKPaint paint, SKMatrix matrix)
    {
        double scale = StepsPerLocal(matrix), radius = paint.StrokeWidth / 2 * (paint.IsStrokeNonScaling ? stepsPerUnit : scale);
        if (!(radius is > 1 and < 1e10))
            return [];

        var lines = PathFlattener.Flatten(path, Tolerance / scale, Spend).Where(line => line.Points.Count > 1 || line.IsClosed);
        var join = paint.StrokeJoin switch { SKStrokeJoin.Round => JoinType.Round, SKStrokeJoin.Bevel => JoinType.Bevel, _ => JoinType.Miter };
        var cap = paint.StrokeCap switch { SKStrokeCap.Round => EndType.Round, SKStrokeCap.Square => EndType.Square, _ => EndType.Butt };
        var offset = new ClipperOffset(Math.Max(paint.StrokeMiter, 1.01), Math.Max(Tolerance, radius / 1e5));
        foreach (var line in paint.PathEffect is DashPathEffect dash ? lines.SelectMany(line => Dashes(line, dash, StepsPerVoxel / scale)) : lines)
        {
            var corners = Clipper.StripDuplicates([.. line.Points.Select(point => Rounded(point * scale))], line.IsClosed);
            Spend(join == JoinType.Round || cap == EndType.Round ? (int)Math.Sqrt(Math.Min(radius / Tolerance, 1e5)) * 4 : 0);
            if (corners.Count > 1 || cap != EndType.Butt)
                offset.AddPath(corners, join, line.IsClosed && corners.Count > 1 ? EndType.Joined : cap);
        }

        var outlines = new Paths64();
        offset.Execute(radius, outlines);
        return Clipper.Union([.. outlines.Select(ring => ToLattice(ring.Select(point => new Double2(point.X, point.Y) / scale), matrix))], FillRule.NonZero);
    }

    private static Point64 Rounded(Double2 point) =>
        double.IsNaN(point.X + point.Y) ? default : new(Math.Clamp(point.X, -1e15, 1e15), Math.Clamp(point.Y, -1e15, 1e15));

    private double StepsPerLocal(SKMatrix matrix) =>
        stepsPerUnit * Math.Max(new Double2(matrix.ScaleX, matrix.SkewY).Length, new Double2(matrix.SkewX, matrix.ScaleY).Length);

    private Path64 ToLattice(IEnumerable<Double2> line, SKMatrix matrix) => [.. line.Select(point => Rounded(
        new Double2(matrix.ScaleX * point.X + matrix.SkewX * point.Y + matrix.TransX,
            matrix.SkewY * point.X + matrix.ScaleY * point.Y + matrix.TransY) * stepsPerUnit))];

    private void Spend(int count)
    {
        if ((points += count) > MaxPoints)
            throw Refusal.Of($"The drawing's outlines have more points than the limit of {MaxPoints:N0}.");
    }

    /// <summary>A pattern shorter than a voxel could not be seen, and is drawn solid.</summary>
    private List<Polyline> Dashes(Polyline line, DashPathEffect dash, double voxel)
    {
        if (dash.Intervals is not { } pattern || !(pattern.Sum() >= voxel) || pattern.Min() < 0)
            return [line];

        List<Polyline> dashes = [];
        List<Double2> corners = line.IsClosed ? [.. line.Points, line.Points[0]] : line.Points, current = [corners[0]];
        int index = 0;
        double left = pattern[0] - (dash.Phase % pattern.Sum() + pattern.Sum()) % pattern.Sum();
        while (left < 0)
            left += pattern[++index % pattern.Length];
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

        return index % 2 == 0 ? [.. dashes, new(current)] : dashes;
    }
}
