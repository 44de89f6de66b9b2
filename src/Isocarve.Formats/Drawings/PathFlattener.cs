using ShimSkiaSharp;

namespace Isocarve.Formats;

/// <summary>A run of straight lines.</summary>
internal sealed record Polyline(List<Double2> Points)
{
    public bool IsClosed { get; set; }
}

/// <summary>Turns a path's curves into straight lines that stay within a tolerance of them.</summary>
internal sealed class PathFlattener(double tolerance)
{
    private const int MaxSteps = 2048;

    private readonly List<Polyline> lines = [];

    private Double2 Pen => lines.Count == 0 ? default : lines[^1].Points[lines[^1].IsClosed ? 0 : ^1];

    public static List<Polyline> Flatten(SKPath path, double tolerance, Action<int> spend)
    {
        var flattener = new PathFlattener(tolerance);
        foreach (var command in path.Commands ?? [])
        {
            var line = flattener.lines.LastOrDefault();
            int count = line?.Points.Count ?? 0;
            flattener.Add(command);
            spend(flattener.lines.LastOrDefault() is { } last ? last.Points.Count - (ReferenceEquals(last, line) ? count : 0) : 0);
        }

        return flattener.lines;
    }

    private void Add(PathCommand command)
    {
        switch (command)
        {
            case MoveToPathCommand move:
                lines.Add(new([new(move.X, move.Y)]));
                break;
            case LineToPathCommand line:
                LineTo(new(line.X, line.Y));
                break;
            case QuadToPathCommand quad:
                Double2 control = new(quad.X0, quad.Y0);
                Double2 end = new(quad.X1, quad.Y1);
                CubicTo(Pen, (Pen + control * 2) / 3, (end + control * 2) / 3, end);
                break;
            case CubicToPathCommand cubic:
                CubicTo(Pen, new(cubic.X0, cubic.Y0), new(cubic.X1, cubic.Y1), new(cubic.X2, cubic.Y2));
                break;
            case ArcToPathCommand arc:
                ArcTo(new(Math.Abs(arc.Rx), Math.Abs(arc.Ry)), arc.XAxisRotate, arc.LargeArc == SKPathArcSize.Large,
                    arc.Sweep == SKPathDirection.Clockwise, new(arc.X, arc.Y));
                break;
            case ClosePathCommand when lines.Count > 0:
                lines[^1].IsClosed = true;
                break;
            case AddPolyPathCommand { Points.Count: > 0 } poly:
                lines.Add(new([.. poly.Points.Select(point => new Double2(point.X, point.Y))]) { IsClosed = poly.Close });
                break;
            case AddRectPathCommand box:
                AddBox(box.Rect, default);
                break;
            case AddRoundRectPathCommand box:
                AddBox(box.Rect, new(box.Rx, box.Ry));
                break;
            case AddOvalPathCommand oval:
                AddOval(oval.Rect);
                break;
            case AddCirclePathCommand circle:
                AddOval(new(circle.X - circle.Radius, circle.Y - circle.Radius, circle.X + circle.Radius, circle.Y + circle.Radius));
                break;
        }
    }

    private static int Steps(double wanted) => wanted < MaxSteps ? (int)wanted + 1 : MaxSteps;

    private void LineTo(Double2 point)
    {
        if (lines.Count == 0 || lines[^1].IsClosed)
            lines.Add(new([Pen]));
        lines[^1].Points.Add(point);
    }

    /// <summary>The number of steps is by Wang's formula.</summary>
    private void CubicTo(Double2 a, Double2 b, Double2 c, Double2 d)
    {
        int steps = Steps(Math.Sqrt(0.75 * Math.Max((a - b * 2 + c).Length, (b - c * 2 + d).Length) / tolerance));
        for (int step = 1; step <= steps; step++)
        {
            double t = (double)step / steps;
            double s = 1 - t;
            LineTo(a * (s * s * s) + b * (3 * s * s * t) + c * (3 * s * t * t) + d * (t * t * t));
        }
    }

    /// <summary>Works in the space where the ellipse is a unit circle. Radii that are too small grow, as SVG asks.</summary>
    private void ArcTo(Double2 radii, double degrees, bool large, bool sweep, Double2 end)
    {
        var (sin, cos) = double.SinCosPi(degrees / 180);
        Double2 across = new(cos, sin);
        var half = (Pen - end) / 2;
        Double2 start = new(across.Dot(half) / radii.X, across.Cross(half) / radii.Y);
        if (start.Length is > 0 and < double.PositiveInfinity)
        {
            (radii, start) = start.Length > 1 ? (radii * start.Length, start.Normalized()) : (radii, start);
            var centre = new Double2(start.Y, -start.X).Normalized() * (Math.Sqrt(Math.Max(1 - start.Dot(start), 0)) * (large == sweep ? -1 : 1));
            double from = Math.Atan2(start.Y - centre.Y, start.X - centre.X);
            double small = 2 * Math.Asin(Math.Min(start.Length, 1));
            double turn = (large ? Math.Tau - small : small) * (sweep ? 1 : -1);
            int steps = Steps(Math.Abs(turn) * Math.Sqrt(Math.Max(radii.X, radii.Y) / (8 * tolerance)));
            for (int step = 1; step < steps; step++)
            {
                var (y, x) = Math.SinCos(from + turn * step / steps);
                LineTo(end + half + across * ((centre.X + x) * radii.X) + new Double2(-sin, cos) * ((centre.Y + y) * radii.Y));
            }
        }

        LineTo(end);
    }

    /// <summary>It starts at three o'clock, which is where its dashes do.</summary>
    private void AddOval(SKRect box) => AddBox(box, new(box.Width, box.Height), firstSide: 1);

    private void AddBox(SKRect box, Double2 radii, int firstSide = 0)
    {
        var (x, y) = radii = new(Math.Min(radii.X, box.Width / 2), Math.Min(radii.Y, box.Height / 2));
        Double2[] points =
        [
            new(box.Right - x, box.Top), new(box.Right, box.Top + y), new(box.Right, box.Bottom - y), new(box.Right - x, box.Bottom),
            new(box.Left + x, box.Bottom), new(box.Left, box.Bottom - y), new(box.Left, box.Top + y), new(box.Left + x, box.Top),
        ];
        points = [.. points[(2 * firstSide)..], .. points[..(2 * firstSide)]];
        lines.Add(new([points[^1]]));
        for (int i = 0; i < points.Length; i += 2)
        {
            LineTo(points[i]);
            ArcTo(radii, 0, large: false, sweep: true, points[i + 1]);
        }

        lines[^1].IsClosed = true;
    }
}
