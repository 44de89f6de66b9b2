namespace Isocarve.Benchmarks;

/// <summary>Measures how far apart two meshes are, both ways, at their vertices and at every third of a voxel along their edges.</summary>
internal static class SurfaceGap
{
    private const double Step = 1.0 / 3;

    /// <summary>Triangles are filed in cubes of this side. No gap larger than <see cref="Furthest"/> is looked for.</summary>
    private const double Side = 2, Furthest = 0.5;

    public static double Between(Double3[] points, int[] first, int[] second) => Math.Max(From(points, first, second), From(points, second, first));

    private static double From(Double3[] points, int[] from, int[] to)
    {
        var cubes = File(points, to);
        double worst = 0;
        for (int corner = 0; corner < from.Length; corner++)
        {
            int next = from[corner % 3 == 2 ? corner - 2 : corner + 1];
            var start = points[from[corner]];
            var edge = points[next] - start;
            int steps = from[corner] < next ? (int)(edge.Length / Step) + 1 : 1;
            for (int step = 0; step < steps; step++)
            {
                var point = start + edge * step / steps;
                double least = Furthest;
                foreach (int face in cubes.GetValueOrDefault(CubeOf(point)) ?? [])
                    least = least > worst ? Math.Min(least, Distance(point, points, to.AsSpan(face, 3))) : least;
                worst = Math.Max(worst, least);
            }
        }

        return worst;
    }

    private static Int3 CubeOf(Double3 point) => new((int)Math.Floor(point.X / Side), (int)Math.Floor(point.Y / Side), (int)Math.Floor(point.Z / Side));

    /// <summary>Spreads from each triangle's first corner through the cubes that come near it.</summary>
    private static Dictionary<Int3, List<int>> File(Double3[] points, int[] indices)
    {
        var cubes = new Dictionary<Int3, List<int>>();
        Int3[] steps = [new(1, 0, 0), new(-1, 0, 0), new(0, 1, 0), new(0, -1, 0), new(0, 0, 1), new(0, 0, -1)];
        for (int face = 0; face < indices.Length; face += 3)
        {
            var waiting = new Stack<Int3>([CubeOf(points[indices[face]])]);
            while (waiting.TryPop(out var cube))
            {
                var middle = new Double3(cube.X + 0.5, cube.Y + 0.5, cube.Z + 0.5) * Side;
                var faces = cubes.GetValueOrDefault(cube) ?? (cubes[cube] = []);
                if ((faces.Count > 0 && faces[^1] == face) || Distance(middle, points, indices.AsSpan(face, 3)) > Side * Math.Sqrt(0.75) + Furthest)
                    continue;

                faces.Add(face);
                foreach (var step in steps)
                    waiting.Push(cube + step);
            }
        }

        return cubes;
    }

    private static double Distance(Double3 point, Double3[] points, ReadOnlySpan<int> corners)
    {
        var normal = (points[corners[1]] - points[corners[0]]).Cross(points[corners[2]] - points[corners[0]]).Normalized();
        double toSides = double.PositiveInfinity;
        bool isOver = true;
        for (int side = 0; side < 3; side++)
        {
            var (from, to) = (points[corners[side]], points[corners[(side + 1) % 3]]);
            isOver &= (to - from).Cross(point - from).Dot(normal) > 0;
            toSides = Math.Min(toSides, new Capsule(from, to, 0).Distance(point));
        }

        return isOver ? Math.Abs(normal.Dot(point - points[corners[0]])) : toSides;
    }
}
