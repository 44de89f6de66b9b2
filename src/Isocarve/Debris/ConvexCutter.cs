namespace Isocarve;

/// <summary>
/// Cuts a piece into convex parts. Each part is the hull of what lies in a box. The box whose hull is furthest from the surface is cut in
/// two, by whichever of a few planes leaves the least in the two hulls.
/// </summary>
internal sealed class ConvexCutter(Terrain piece, MeshOptions options)
{
    /// <summary>No box is cut nearer than this many voxels to its side.</summary>
    private const double Thinnest = 0.25;

    private readonly SurfaceQueries queries = new(piece, options);
    private readonly int dimensions = piece.Dimensions;

    public List<ConvexPart> Cut(int maxParts, double tolerance)
    {
        // A 2D piece's surface is its walls, flattened to lines.
        var triangles = MassProperties.TrianglesOf(piece, options with { Depth = 1 }, dimensions == 3 ? MeshPart.Surface : MeshPart.Wall);
        var surface = triangles.ConvertAll(triangle => (Double3[])[Flat(triangle.A), Flat(triangle.B), Flat(triangle.C)]);
        if (surface.Count == 0)
            return [];

        var all = surface.SelectMany(polygon => polygon).ToList();
        var boxes = new List<Box> { NewBox(new(all.Aggregate(Double3.Min), all.Aggregate(Double3.Max)), surface) };
        while (boxes.Count < maxParts && boxes.Where(box => box.MayBeCut && box.Miss > tolerance).OrderBy(box => -box.Miss).FirstOrDefault() is { } worst)
        {
            worst.MayBeCut = false;
            if (Halves(worst).OrderBy(halves => halves.Sum(half => half.Hull!.Size)).FirstOrDefault() is not { Count: > 0 } best)
                continue;

            boxes.Remove(worst);
            boxes.AddRange(best);
        }

        return [.. boxes.Where(box => box.Hull is { IsFlat: false }).Select(box => box.Hull!.ToPart())];
    }

    /// <summary>The part of a polygon on one side of a plane. One that lies in the plane belongs to neither.</summary>
    private static Double3[] Clip(Double3[] polygon, int axis, double at, int side)
    {
        double Within(Double3 point) => (point[axis] - at) * side;
        if (Array.TrueForAll(polygon, point => Within(point) <= 0))
            return [];
        if (Array.TrueForAll(polygon, point => Within(point) >= 0))
            return polygon;

        var kept = new List<Double3>();
        for (int i = 0; i < polygon.Length; i++)
        {
            var from = polygon[i];
            var to = polygon[(i + 1) % polygon.Length];
            if (Within(from) >= 0)
                kept.Add(from);
            if (Within(from) * Within(to) < 0)
                kept.Add(Double3.Lerp(from, to, Within(from) / (Within(from) - Within(to))));
        }

        return [.. kept];
    }

    private Double3 Flat(Double3 point) => dimensions == 3 ? point : point with { Z = 0 };

    private IEnumerable<List<Box>> Halves(Box box)
    {
        double thinnest = Thinnest * piece.Settings.VoxelSize;
        var (min, max) = box.Bounds;
        for (int axis = 0; axis < dimensions; axis++)
        {
            foreach (double at in (double[])[box.Worst[axis], box.Bounds.Center[axis]])
            {
                if (at < min[axis] + thinnest || at > max[axis] - thinnest)
                    continue;

                var low = new Bounds3(min, max + Double3.Along(axis, at - max[axis]));
                var high = new Bounds3(min + Double3.Along(axis, at - min[axis]), max);
                Box[] halves = [NewBox(low, Clipped(-1)), NewBox(high, Clipped(1))];
                yield return [.. halves.Where(half => half.Hull is { IsFlat: false })];

                List<Double3[]> Clipped(int side) => [.. box.Surface.Select(polygon => Clip(polygon, axis, at, side)).Where(polygon => polygon.Length > 0)];
            }
        }
    }

    private Box NewBox(Bounds3 bounds, List<Double3[]> surface)
    {
        // A corner of the box counts if the solid reaches it from within, which a corner that only touches the surface does not show.
        const double Inwards = 1e-4;
        var onSurface = surface.SelectMany(polygon => polygon).Distinct().ToList();
        var cloud = new List<Double3>(onSurface);
        for (int corner = 0; corner < (1 << dimensions); corner++)
        {
            var (x, y, z) = Cube.Offset(corner);
            var point = new Double3(x == 0 ? bounds.Min.X : bounds.Max.X, y == 0 ? bounds.Min.Y : bounds.Max.Y, z == 0 ? bounds.Min.Z : bounds.Max.Z);
            if (queries.MaterialAt(Double3.Lerp(point, bounds.Center, Inwards)) != 0)
                cloud.Add(point);
        }

        var box = new Box(bounds, surface, cloud.Count == 0 ? null : new(cloud, dimensions));
        foreach (var point in onSurface)
        {
            double miss = box.Hull!.MissAt(point);
            if (miss > box.Miss)
            {
                box.Miss = miss;
                box.Worst = point;
            }
        }

        return box;
    }

    private sealed class Box(Bounds3 bounds, List<Double3[]> surface, ConvexHull? hull)
    {
        public Bounds3 Bounds => bounds;

        public List<Double3[]> Surface => surface;

        public ConvexHull? Hull => hull;

        /// <summary>The furthest that the surface is from the hull's, and the point at which it is.</summary>
        public double Miss { get; set; }

        public Double3 Worst { get; set; }

        public bool MayBeCut { get; set; } = true;
    }
}
