namespace Isocarve;

/// <summary>
/// The convex hull of some points, with few corners: it takes in the point furthest outside until it has enough. The points are rounded to
/// a lattice on which every test of a side is exact, so flat faces and repeated points do no harm.
/// </summary>
internal sealed class ConvexHull
{
    /// <summary>Box2D takes 8 corners, and 32 keep within every 3D engine's limit on faces.</summary>
    private const int MostCorners2D = 8, MostCorners3D = 32;

    /// <summary>Steps across the points' box. A product of three such numbers still fits a double.</summary>
    private const double Steps = 1 << 14;

    private readonly List<Double3> points;
    private readonly Double3 origin;
    private readonly double step;
    private readonly int dimensions;

    /// <summary>In 2D a face is the side from A to B, and C is A again.</summary>
    private readonly List<Face> faces = [];

    public ConvexHull(List<Double3> cloud, int dimensions)
    {
        this.dimensions = dimensions;
        origin = cloud.Aggregate(Double3.Min);
        var size = cloud.Aggregate(Double3.Max) - origin;
        step = Math.Max(Math.Max(size.X, Math.Max(size.Y, size.Z)), double.Epsilon) / Steps;
        points = [.. cloud.Select(point => Int3.Floor((point - origin) / step + Double3.All(0.5))).Distinct().Select(point => point.ToDouble())];
        if (step == 0 || !TryStart())
            return;

        // A corner can be swallowed by later ones, so there are more turns than corners.
        int most = dimensions == 2 ? MostCorners2D : MostCorners3D;
        for (int turn = 0; turn < 4 * most && Corners.Count() < most; turn++)
        {
            int furthest = Furthest(Height);
            if (Height(points[furthest]) < 2)
                break;
            TakeIn(furthest);
        }
    }

    /// <summary>Whether the points lie in a plane, or in 2D on a line, and so hold nothing.</summary>
    public bool IsFlat => faces.Count == 0;

    /// <summary>Its volume or area, times a constant.</summary>
    public double Size => faces.Sum(face => face.Normal.Dot(points[face.A])) * step * step * (dimensions == 3 ? step : 1);

    private IEnumerable<int> Corners => faces.SelectMany(face => (int[])[face.A, face.B, face.C]).Distinct();

    /// <summary>How far a point is from the hull's surface, inside or out, by its nearest face's plane.</summary>
    public double MissAt(Double3 point) => IsFlat ? 0 : Math.Abs(Height((point - origin) / step)) * step;

    public ConvexPart ToPart()
    {
        var corners = dimensions == 3 ? Corners.ToList() : [faces[0].A];
        while (dimensions == 2 && corners.Count < faces.Count)
            corners.Add(faces.Find(face => face.A == corners[^1]).B);

        var indices = dimensions == 3
            ? faces.SelectMany(face => (int[])[face.A, face.B, face.C]).Select(point => corners.IndexOf(point))
            : Enumerable.Range(1, corners.Count - 2).SelectMany(corner => (int[])[0, corner, corner + 1]);
        return new(corners.ConvertAll(point => origin + points[point] * step), [.. indices]);
    }

    private double Height(Double3 point)
    {
        double height = double.NegativeInfinity;
        foreach (var face in faces)
            height = Scalar.Max(height, face.Normal.Dot(point - points[face.A]) * face.PerLength);
        return height;
    }

    private int Furthest(Func<Double3, double> measure)
    {
        int best = 0;
        double most = double.NegativeInfinity;
        for (int i = 0; i < points.Count; i++)
        {
            double value = measure(points[i]);
            if (value > most)
            {
                best = i;
                most = value;
            }
        }

        return best;
    }

    private Face NewFace(int a, int b, int c)
    {
        var normal = (points[b] - points[a]).Cross(dimensions == 3 ? points[c] - points[a] : new(0, 0, 1));
        return new(a, b, dimensions == 3 ? c : a, normal, 1 / normal.Length);
    }

    /// <summary>Starts from the two sides of a large triangle, or in 2D of a long line, and the point furthest from that.</summary>
    private bool TryStart()
    {
        int a = Furthest(point => (point - points[0]).Length);
        int b = Furthest(point => (point - points[a]).Length);
        int c = Furthest(point => (point - points[a]).Cross(points[b] - points[a]).Length);
        var front = NewFace(a, b, c);
        int apex = Furthest(point => Math.Abs(front.Normal.Dot(point - points[a])));
        if (!(Math.Abs(front.Normal.Dot(points[apex] - points[a])) * front.PerLength >= 2))
            return false;

        faces.Add(front);
        faces.Add(NewFace(b, a, c));
        TakeIn(apex);
        return true;
    }

    /// <summary>Replaces the faces that a point sees with a cone from their rim to it.</summary>
    private void TakeIn(int point)
    {
        var seen = faces.FindAll(face => face.Normal.Dot(points[point] - points[face.A]) > 0);
        faces.RemoveAll(seen.Contains);
        if (dimensions == 2)
        {
            faces.Add(NewFace(seen.Find(side => !seen.Exists(other => other.B == side.A)).A, point, 0));
            faces.Add(NewFace(point, seen.Find(side => !seen.Exists(other => other.A == side.B)).B, 0));
            return;
        }

        var edges = seen.SelectMany(face => ((int From, int To)[])[(face.A, face.B), (face.B, face.C), (face.C, face.A)]).ToList();
        faces.AddRange(edges.Where(edge => !edges.Contains((edge.To, edge.From))).Select(edge => NewFace(edge.From, edge.To, point)));
    }

    private readonly record struct Face(int A, int B, int C, Double3 Normal, double PerLength);
}
