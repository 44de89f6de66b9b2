namespace Isocarve;

/// <summary>
/// The sides of some rings, under a binary tree of boxes. Sides that follow each other lie near each other, so the tree just halves
/// the list. Node n has the children 2n and 2n + 1.
/// </summary>
internal sealed class SegmentTree
{
    private const int LeafSize = 8;

    private readonly (Double2 From, Double2 To)[] sides;
    private readonly Bounds2[] boxes;
    private readonly int leaves = 1;

    public SegmentTree(Double2[][] rings)
    {
        sides = [.. rings.SelectMany(ring => ring.Select((point, i) => (ring[(i + ring.Length - 1) % ring.Length], point)))];
        while (leaves * LeafSize < sides.Length)
            leaves *= 2;

        boxes = new Bounds2[2 * leaves];
        for (int node = boxes.Length - 1; node > 0; node--)
        {
            var box = node < leaves ? boxes[2 * node].Flat.Union(boxes[2 * node + 1].Flat) : new(Double3.All(double.MaxValue), Double3.All(double.MinValue));
            foreach (var (from, to) in node < leaves ? default : SidesOf(node))
                box = box.Union(Bounds3.Between(from.WithZ(0), to.WithZ(0)));
            boxes[node] = box.XY;
        }
    }

    public Bounds2 Bounds => boxes[1];

    public double Distance(Double2 point) => Math.Sqrt(Nearest(1, point, double.PositiveInfinity));

    /// <summary>How often the rings wind counter-clockwise around a point, counted along a ray towards +X.</summary>
    public int Winding(Double2 point, int node = 1)
    {
        var (min, max) = boxes[node];
        if (point.Y < min.Y || point.Y >= max.Y || point.X > max.X)
            return 0;
        if (node < leaves)
            return Winding(point, 2 * node) + Winding(point, 2 * node + 1);

        int winding = 0;
        foreach (var (from, to) in SidesOf(node))
        {
            bool rises = to.Y > point.Y;
            if (rises != (from.Y > point.Y) && rises == ((to - from).Cross(point - from) > 0))
                winding += rises ? 1 : -1;
        }

        return winding;
    }

    private ReadOnlySpan<(Double2 From, Double2 To)> SidesOf(int leaf) =>
        sides.AsSpan()[(int)((long)(leaf - leaves) * sides.Length / leaves)..(int)((long)(leaf + 1 - leaves) * sides.Length / leaves)];

    private double SquaredGap(int node, Double2 point)
    {
        var (min, max) = boxes[node];
        var gap = point - new Double2(Scalar.Clamp(point.X, min.X, max.X), Scalar.Clamp(point.Y, min.Y, max.Y));
        return gap.Dot(gap);
    }

    private double Nearest(int node, Double2 point, double squared)
    {
        if (node < leaves)
        {
            double left = SquaredGap(2 * node, point);
            double right = SquaredGap(2 * node + 1, point);
            int nearer = left <= right ? 2 * node : 2 * node + 1;
            squared = Scalar.Min(left, right) < squared ? Nearest(nearer, point, squared) : squared;
            return Scalar.Max(left, right) < squared ? Nearest(nearer ^ 1, point, squared) : squared;
        }

        foreach (var (from, to) in SidesOf(node))
        {
            var gap = Capsule.FromSegment((point - from).WithZ(0), (to - from).WithZ(0));
            squared = Scalar.Min(squared, gap.Dot(gap));
        }

        return squared;
    }
}
