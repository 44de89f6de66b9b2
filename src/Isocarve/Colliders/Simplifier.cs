namespace Isocarve;

/// <summary>Drops the points of an outline that lie within a tolerance of it without them (Douglas and Peucker, 1973).</summary>
internal sealed class Simplifier
{
    private Buffer<int> ends = new();

    /// <summary>The points of all the outlines, in order of X.</summary>
    private Buffer<Double2> obstacles = new();
    private Buffer<double> obstacleXs = new();

    /// <summary>From now on, no short cut passes over any of these points. If they are all the outlines' points, no two outlines come to cross.</summary>
    public void KeepClearOf(ReadOnlySpan<Double2> points)
    {
        points.CopyTo(obstacles.Reset(points.Length));
        var xs = obstacleXs.Reset(points.Length);
        for (int i = 0; i < xs.Length; i++)
            xs[i] = points[i].X;
        Array.Sort(obstacleXs.Items, obstacles.Items, 0, points.Length);
    }

    /// <summary>Moves the points that are kept to the front, and returns how many they are. Nothing that encloses an area is flattened.</summary>
    public int Simplify(Span<Double2> points, bool isLoop, double tolerance)
    {
        int count = DropStraight(points, isLoop);
        if (tolerance == 0 || count <= (isLoop ? 3 : 2))
            return count;

        points = points[..count];
        if (!isLoop)
        {
            // A chain that returns to the side it started from may be half of a loop that lies across two chunks.
            bool returns = points[0].X == points[^1].X || points[0].Y == points[^1].Y;
            returns &= (points[^1] - points[0]).Length < 2;
            return Thin(points, count - 1, tolerance, least: returns ? 3 : 2);
        }

        // A loop starts at a point that any simplification keeps, so that no point is left in the middle of a straight side.
        int first = Furthest(points, 0, count).Index;
        points[..first].Reverse();
        points[first..].Reverse();
        points.Reverse();
        return Thin(points, count, tolerance, least: 4) - 1;
    }

    private static int DropStraight(Span<Double2> points, bool isLoop)
    {
        int kept = isLoop ? 0 : 1;
        int last = isLoop ? points.Length : points.Length - 1;
        var first = points[0];
        Double2 previous = isLoop ? points[^1] : first;
        for (int i = kept; i < last; i++)
        {
            var point = points[i];
            Double2 next = i + 1 < points.Length ? points[i + 1] : first;
            points[kept] = point;
            kept += (point - previous).Cross(next - point) != 0 ? 1 : 0;
            previous = point;
        }

        if (!isLoop)
            points[kept++] = points[^1];
        return kept;
    }

    private static (int Index, double Squared) Furthest(ReadOnlySpan<Double2> points, int from, int to, Double2? start = null)
    {
        var origin = (start ?? points[from]).WithZ(0);
        var chord = points[to % points.Length].WithZ(0) - origin;
        (int Index, double Squared) furthest = (from, -1);
        for (int i = from + 1; i < to; i++)
        {
            var gap = Capsule.FromSegment(points[i].WithZ(0) - origin, chord);
            furthest = gap.Dot(gap) > furthest.Squared ? (i, gap.Dot(gap)) : furthest;
        }

        return furthest;
    }

    /// <summary>Whether a point lies between a stretch and its chord, or on the chord, other than the stretch's own. It counts crossings along +X.</summary>
    private static bool IsBetween(Double2 point, ReadOnlySpan<Double2> points, int from, int to, Double2 start)
    {
        bool isInside = false;
        var a = points[to % points.Length];
        for (int i = from; i <= to; i++)
        {
            var b = i == from ? start : points[i % points.Length];
            double side = (b - a).Cross(point - a);
            if (side == 0 && (point - a).Dot(point - b) <= 0)
                return i == from && point != a && point != b && points[(from + 1)..to].IndexOf(point) < 0;

            isInside ^= (a.Y > point.Y) != (b.Y > point.Y) && (side > 0) == (b.Y > a.Y);
            a = b;
        }

        return isInside;
    }

    private bool PassesOverAny(ReadOnlySpan<Double2> points, int from, int to, Double2 start, double reach)
    {
        var end = points[to % points.Length];
        int first = Array.BinarySearch(obstacleXs.Items, 0, obstacles.Count, Math.Min(start.X, end.X) - 2 * reach);
        for (int i = first < 0 ? ~first : first; i < obstacles.Count && obstacleXs[i] <= Math.Max(start.X, end.X) + reach; i++)
        {
            var gap = Capsule.FromSegment((obstacles[i] - start).WithZ(0), (end - start).WithZ(0));
            if (gap.Dot(gap) <= reach * reach && IsBetween(obstacles[i], points, from, to, start))
                return true;
        }

        return false;
    }

    /// <summary>Works from left to right, with the ends of the stretches still to do on a stack. A loop counts its first point twice.</summary>
    private int Thin(Span<Double2> points, int last, double tolerance, int least)
    {
        int kept = 1;
        int from = 0;
        ends.Count = 0;
        ends.Add(last);
        while (ends.Count > 0)
        {
            int to = ends[ends.Count - 1];
            var (index, squared) = Furthest(points, from, to, points[kept - 1]);
            bool isNeeded = squared > tolerance * tolerance || (squared > 0 && kept + ends.Count < least);
            if (isNeeded || (squared > 0 && PassesOverAny(points, from, to, points[kept - 1], Math.Sqrt(squared))))
            {
                ends.Add(index);
                continue;
            }

            if (to < points.Length)
                points[kept] = points[to];
            kept++;
            from = to;
            ends.Count--;
        }

        return kept;
    }
}
