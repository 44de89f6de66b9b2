namespace Isocarve;

/// <summary>A symmetric inertia tensor about the centre of mass, along the world's axes, at a density of 1. In 2D, only <see cref="ZZ"/> matters.</summary>
/// <param name="XX">The moment about X.</param>
/// <param name="YY">The moment about Y.</param>
/// <param name="ZZ">The moment about Z.</param>
/// <param name="XY">The entry for X and Y, which is the negative of their product of inertia.</param>
/// <param name="XZ">The same for X and Z.</param>
/// <param name="YZ">The same for Y and Z.</param>
public readonly record struct Inertia(double XX, double YY, double ZZ, double XY, double XZ, double YZ);

/// <summary>The volume, centre and inertia of a terrain's mesh.</summary>
internal readonly record struct MassProperties(double Volume, Double3 Center, Inertia Inertia)
{
    /// <summary>Sums the triangles in 2D, and in 3D the tetrahedra between them and a point near the piece.</summary>
    public static MassProperties Of(Terrain terrain, MeshOptions options)
    {
        var triangles = TrianglesOf(terrain, options, MeshPart.Surface);
        var apex = triangles.FirstOrDefault().A;
        int corners = terrain.Dimensions + 1;
        double volume = 0;
        Double3 moment = default;
        Double3 squares = default;
        Double3 products = default;
        foreach (var triangle in triangles)
        {
            var a = triangle.A - apex;
            var b = triangle.B - apex;
            var c = triangle.C - apex;
            var sum = a + b + c;
            double part = corners == 3 ? (b - a).Cross(c - a).Z / 2 : a.Dot(b.Cross(c)) / 6;

            // Over a simplex of n corners, the mean of x y is that summed over the corners and over their sum, divided by n (n + 1).
            double weight = part / (corners * (corners + 1));
            volume += part;
            moment += sum * (part / corners);
            squares += (Squares(a) + Squares(b) + Squares(c) + Squares(sum)) * weight;
            products += (Products(a) + Products(b) + Products(c) + Products(sum)) * weight;
        }

        var center = volume == 0 ? default : moment / volume;
        squares -= Squares(center) * volume;
        products -= Products(center) * volume;
        return new(volume, apex + center, new(squares.Y + squares.Z, squares.X + squares.Z, squares.X + squares.Y, -products.X, -products.Y, -products.Z));
    }

    /// <summary>The triangles of one part of a whole terrain's mesh, in world units.</summary>
    public static List<(Double3 A, Double3 B, Double3 C)> TrianglesOf(Terrain terrain, MeshOptions options, MeshPart part)
    {
        var mesher = new Mesher(options);
        var mesh = new TerrainMesh();
        var triangles = new List<(Double3, Double3, Double3)>();
        Double3 Corner(int index) => mesh.Origin + mesh.Positions[mesh.Indices[index]];
        foreach (var key in terrain.GetChunks())
        {
            mesher.Build(terrain, key, mesh);
            foreach (var range in mesh.Ranges)
            {
                for (int i = range.Start; i < range.Start + range.Count && range.Part == part; i += 3)
                    triangles.Add((Corner(i), Corner(i + 1), Corner(i + 2)));
            }
        }

        return triangles;
    }

    private static Double3 Squares(Double3 v) => new(v.X * v.X, v.Y * v.Y, v.Z * v.Z);

    private static Double3 Products(Double3 v) => new(v.X * v.Y, v.X * v.Z, v.Y * v.Z);
}
