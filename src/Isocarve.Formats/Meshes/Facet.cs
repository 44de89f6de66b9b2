namespace Isocarve.Formats;

/// <summary>A triangle of a mesh that is being read, with its place in the list of materials.</summary>
internal readonly record struct Facet(Double3 A, Double3 B, Double3 C, byte Material)
{
    /// <summary>The normal, as long as twice the area.</summary>
    public Double3 Cross => (B - A).Cross(C - A);

    public double Area => Cross.Length / 2;

    public Double3 this[int corner] => (corner % 3) switch { 0 => A, 1 => B, _ => C };

    public static Bounds3 BoxAround(IEnumerable<Facet> facets) => Boxes.Around(facets.SelectMany(facet => new[] { facet.A, facet.B, facet.C }));

    /// <summary>Fills what some facets enclose.</summary>
    public static EditReport Fill(Terrain3D terrain, List<Facet> facets, byte material) =>
        terrain.FillMesh([.. facets.SelectMany(facet => new[] { facet.A, facet.B, facet.C })], [.. Enumerable.Range(0, 3 * facets.Count)], material);

    /// <summary>How many more of the facets' sides run each way than back. Edges with as many each way are left out.</summary>
    public static Dictionary<(Double3 From, Double3 To), int> OpenSides(IEnumerable<Facet> facets)
    {
        var open = new Dictionary<(Double3 From, Double3 To), int>();
        foreach (var facet in facets)
        {
            for (int corner = 0; corner < 3; corner++)
            {
                var from = facet[corner];
                var to = facet[corner + 1];
                if (!open.Remove((to, from), out int back) && from != to)
                    open[(from, to)] = open.GetValueOrDefault((from, to)) + 1;
                else if (back > 1)
                    open[(to, from)] = back - 1;
            }
        }

        return open;
    }

    public Facet Moved(Func<Double3, Double3> move) => new(move(A), move(B), move(C), Material);

    public Facet Reversed() => new(A, C, B, Material);

    public double DistanceTo(Double3 point)
    {
        var normal = Cross.Normalized();
        double toSides = double.PositiveInfinity;
        for (int corner = 0; corner < 3; corner++)
        {
            if ((this[corner + 1] - this[corner]).Cross(point - this[corner]).Dot(normal) <= 0)
                toSides = Math.Min(toSides, new Capsule(this[corner], this[corner + 1], 0).Distance(point));
        }

        return double.IsFinite(toSides) ? toSides : Math.Abs(normal.Dot(point - A));
    }

    /// <summary>Points that cover it, each about a step from the next, in rows along its longest side. A small facet has one.</summary>
    public IEnumerable<Double3> Spots(double step)
    {
        double ab = (B - A).Length;
        double bc = (C - B).Length;
        double ca = (A - C).Length;
        int first = ab >= bc && ab >= ca ? 0 : bc >= ca ? 1 : 2;
        var left = this[first];
        var right = this[first + 1];
        var top = this[first + 2];
        int rows = (int)(2 * Area / Math.Max((right - left).Length, double.Epsilon) / step) + 1;
        for (int row = 0; row < rows; row++)
        {
            double up = (row + 1 / 3.0) / rows;
            var along = (right - left) * (1 - up);
            int spots = (int)(along.Length / step) + 1;
            for (int spot = 0; spot < spots; spot++)
                yield return left + (top - left) * up + along * ((spot + 0.5) / spots);
        }
    }
}
