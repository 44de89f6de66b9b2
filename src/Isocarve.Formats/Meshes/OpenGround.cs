namespace Isocarve.Formats;

/// <summary>Closes a sheet of ground below. That is a mesh with an open rim that covers most of its plan once, seen along Y or Z.</summary>
internal static class OpenGround
{
    /// <summary>The least and most of its box's plan that it covers. A triangle covers half, and a closed solid covers its shadow twice.</summary>
    private const double LeastCover = 0.3, MostCover = 1.05;

    /// <summary>Overhangs make folds in the plan. Up to this many for each open side are put up with.</summary>
    private const double MostFolds = 0.25;

    /// <summary>Returns the closed mesh and the name of its upward axis, or null if this is no ground.</summary>
    /// <param name="facets">The mesh.</param>
    /// <param name="depth">How far below its lowest point to close it.</param>
    public static (List<Facet> Facets, char Axis)? TryClose(List<Facet> facets, double depth)
    {
        var box = Facet.BoxAround(facets);
        var size = box.Max - box.Min;
        foreach (var (up, plan, name) in new[] { (new Double3(0, 1, 0), size.X * size.Z, 'Y'), (new Double3(0, 0, 1), size.X * size.Y, 'Z') })
        {
            // Ground that is written once for each side covers its plan twice, until the two are made one.
            double Cover(List<Facet> all) => all.Sum(facet => Math.Abs(facet.Cross.Dot(up))) / 2 / plan;
            if (!(Cover(facets) is >= LeastCover and <= 2 * MostCover) || size.Dot(up) > Boxes.Largest(size - up * size.Dot(up)))
                continue;
            if (Cover(facets) > MostCover && !HasTwin(facets, facets[0]))
                continue;

            var upright = facets.Select(facet => facet.Cross.Dot(up) < 0 ? facet.Reversed() : facet).DistinctBy(KeyOf).ToList();
            var sides = Facet.OpenSides(upright);
            if (Cover(upright) <= MostCover && IsGround(upright.Count, sides, box, up))
                return (Closed(upright, sides, up, box.Min.Dot(up) - depth), name);
        }

        return null;
    }

    private static bool HasTwin(List<Facet> facets, Facet facet) => facets.Exists(other => KeyOf(other) == KeyOf(facet.Reversed()));

    /// <summary>The same for a facet whichever corner it starts at.</summary>
    private static (Double3, Double3, Double3) KeyOf(Facet facet)
    {
        static bool IsBefore(Double3 a, Double3 b) => (a.X, a.Y, a.Z).CompareTo((b.X, b.Y, b.Z)) <= 0;
        int first = IsBefore(facet.A, facet.B) && IsBefore(facet.A, facet.C) ? 0 : IsBefore(facet.B, facet.C) ? 1 : 2;
        return (facet[first], facet[first + 1], facet[first + 2]);
    }

    private static bool IsGround(int facets, Dictionary<(Double3 From, Double3 To), int> sides, Bounds3 box, Double3 up)
    {
        var rim = sides.Where(side => side.Value == 1).Select(side => side.Key.From.Dot(up)).ToList();
        bool isSoup = rim.Count > 1.5 * facets + 2;
        if (rim.Count == 0 || isSoup || sides.Count - rim.Count > MostFolds * rim.Count)
            return false;

        // A dome or a bowl has a level rim at its bottom or top, and a flat lid closes it.
        double low = box.Min.Dot(up);
        double high = box.Max.Dot(up);
        double level = (high - low) / 1000;
        return high == low || (rim.Max() > low + level && rim.Min() < high - level);
    }

    /// <summary>Each facet gets its shadow on the floor, and each open side a wall down to that.</summary>
    private static List<Facet> Closed(List<Facet> upright, Dictionary<(Double3 From, Double3 To), int> sides, Double3 up, double floor)
    {
        Double3 Below(Double3 point) => point - up * point.Dot(up) + up * floor;
        List<Facet> closed = [.. upright, .. upright.Select(facet => facet.Moved(Below).Reversed())];
        foreach (var ((from, to), count) in sides)
        {
            for (int i = 0; i < count; i++)
                closed.AddRange([new(to, from, Below(from), upright[0].Material), new(to, Below(from), Below(to), upright[0].Material)]);
        }

        return closed;
    }
}
