namespace Isocarve.Tests;

internal readonly record struct Triangle(Double3 A, Double3 B, Double3 C, byte Material = 0, MeshPart Part = default)
{
    public Double3 Cross => (B - A).Cross(C - A);

    public Double3 Centre => (A + B + C) / 3;

    public Double3 this[int corner] => (corner % 3) switch { 0 => A, 1 => B, _ => C };

    /// <summary>Whether a point lies over or under the triangle.</summary>
    public bool Covers(Double3 point) =>
        Math.Min((B - A).Cross(point - A).Dot(Cross),
            Math.Min((C - B).Cross(point - B).Dot(Cross), (A - C).Cross(point - C).Dot(Cross))) >= -1e-9 * Cross.Dot(Cross);

    public double DistanceToSide(Double3 point, int side) => Capsule.FromSegment(point - this[side], this[side + 1] - this[side]).Length;
}

/// <summary>Triangles in world units, measured without the product's help. Vertices weld only where they are exactly equal.</summary>
internal sealed class Soup(IEnumerable<Triangle> triangles)
{
    public List<Triangle> Triangles { get; } = [.. triangles];

    public IEnumerable<Double3> Points => Triangles.SelectMany(t => new[] { t.A, t.B, t.C }).Distinct();

    public double Area => Triangles.Sum(t => t.Cross.Length) / 2;

    public double Volume => Triangles.Sum(t => (t.A - Triangles[0].A).Dot(t.Cross)) / 6;

    public int Degenerate => Triangles.Count(t => t.Cross == default);

    public int FacingDown => Triangles.Count(t => t.Cross.Z < 0);

    public int OpenEdges => Unmatched.Count();

    public double OutlineLength => Unmatched.Sum(edge => (edge.To - edge.From).Length);

    public int PinchedEdges => Edges.Count(pair => pair.Value > 1);

    public int Pieces => Shells.Count();

    /// <summary>The sets of triangles that are joined by their corners.</summary>
    public IEnumerable<Soup> Shells
    {
        get
        {
            var parent = Points.ToDictionary(p => p, p => p);
            Double3 Root(Double3 p)
            {
                while (parent[p] != p)
                    p = parent[p] = parent[parent[p]];
                return p;
            }

            foreach (var (from, to) in Edges.Keys)
                parent[Root(from)] = Root(to);
            return Triangles.GroupBy(t => Root(t.A)).Select(shell => new Soup(shell));
        }
    }

    /// <summary>Pairs of triangles that pass through each other.</summary>
    public int Crossings
    {
        get
        {
            var sorted = Triangles.Select(t => (Triangle: t, Min: Double3.Min(t.A, Double3.Min(t.B, t.C)), Max: Double3.Max(t.A, Double3.Max(t.B, t.C))))
                .OrderBy(t => t.Min.X).ToArray();
            int count = 0;
            for (int i = 0; i < sorted.Length; i++)
            {
                for (int j = i + 1; j < sorted.Length && sorted[j].Min.X < sorted[i].Max.X; j++)
                {
                    bool near = sorted[j].Min.Y < sorted[i].Max.Y && sorted[i].Min.Y < sorted[j].Max.Y
                        && sorted[j].Min.Z < sorted[i].Max.Z && sorted[i].Min.Z < sorted[j].Max.Z;
                    count += near && (Pierces(sorted[i].Triangle, sorted[j].Triangle) || Pierces(sorted[j].Triangle, sorted[i].Triangle)) ? 1 : 0;
                }
            }

            return count;
        }
    }

    public IEnumerable<(Double3 From, Double3 To)> Unmatched =>
        Edges.Where(pair => pair.Value > Edges.GetValueOrDefault((pair.Key.To, pair.Key.From))).Select(pair => pair.Key);

    private Dictionary<(Double3 From, Double3 To), int> Edges =>
        field ??= Triangles.SelectMany(t => new[] { (t.A, t.B), (t.B, t.C), (t.C, t.A) }).CountBy(edge => edge).ToDictionary();

    public static Soup Of(Terrain terrain, MeshOptions? options = null) => new(Meshes(terrain, options).Values.SelectMany(Read));

    public static Soup Of(Terrain terrain, MeshStyle style) => Of(terrain, new MeshOptions { Style = style });

    public static Soup Of(TerrainMesh mesh) => new(Read(mesh));

    /// <summary>The mesh of each chunk that has triangles.</summary>
    public static Dictionary<ChunkKey, TerrainMesh> Meshes(Terrain terrain, MeshOptions? options = null, IEnumerable<ChunkKey>? keys = null)
    {
        var mesher = new Mesher(options);
        var meshes = new Dictionary<ChunkKey, TerrainMesh>();
        foreach (var key in keys ?? terrain.GetChunks())
        {
            var mesh = new TerrainMesh();
            mesher.Build(terrain, key, mesh);
            if (!mesh.IsEmpty)
                meshes[key] = mesh;
        }

        return meshes;
    }

    /// <summary>Everything in a mesh, bit for bit.</summary>
    public static string Fingerprint(TerrainMesh mesh)
    {
        byte[] bytes = [.. Bytes(mesh.Positions), .. Bytes(mesh.Normals), .. Bytes(mesh.Indices), .. mesh.Materials];
        return Convert.ToHexString(System.Security.Cryptography.SHA256.HashData(bytes)) + string.Concat(mesh.Ranges.ToArray());
    }

    public static Dictionary<ChunkKey, string> Fingerprints(Terrain terrain, MeshOptions? options = null, IEnumerable<ChunkKey>? keys = null) =>
        Meshes(terrain, options, keys).ToDictionary(pair => pair.Key, pair => Fingerprint(pair.Value));

    /// <summary>Remeshes some chunks, as a game would.</summary>
    public static void Refresh(Dictionary<ChunkKey, string> shown, Terrain terrain, IList<ChunkKey> keys)
    {
        foreach (var key in keys)
            shown.Remove(key);
        foreach (var (key, fingerprint) in Fingerprints(terrain, null, keys))
            shown[key] = fingerprint;
    }

    /// <summary>Where a ray meets the front of a triangle, edges included.</summary>
    public IEnumerable<(double Distance, Triangle Triangle)> Entries(Double3 origin, Double3 direction) =>
        from t in Triangles
        where t.Cross.Dot(direction) < -1e-13
        let distance = t.Cross.Dot(t.A - origin) / t.Cross.Dot(direction)
        where distance > -1e-9 && t.Covers(origin + direction * distance)
        select (distance, t);

    /// <summary>By the solid angle of the triangles (Van Oosterom and Strackee, 1983).</summary>
    public bool Contains(Double3 point) => Triangles.Sum(t =>
    {
        Double3 a = (t.A - point).Normalized(), b = (t.B - point).Normalized(), c = (t.C - point).Normalized();
        return Math.Atan2(a.Dot(b.Cross(c)), 1 + a.Dot(b) + b.Dot(c) + c.Dot(a));
    }) > Math.PI;

    public double DistanceTo(Double3 point) => Triangles.Min(t => t.Covers(point)
        ? Math.Abs(t.Cross.Normalized().Dot(point - t.A))
        : Math.Min(t.DistanceToSide(point, 0), Math.Min(t.DistanceToSide(point, 1), t.DistanceToSide(point, 2))));

    public Soup Where(Func<Triangle, bool> keep) => new(Triangles.Where(keep));

    public double AreaOf(int material) => Where(t => t.Material == material).Area;

    public void AssertClosed(bool mayPinch = false)
    {
        Assert.Empty(Unmatched);
        Assert.Equal(0, Degenerate);
        Assert.True(mayPinch || PinchedEdges == 0, "The mesh has a pinched edge.");
    }

    private static ReadOnlySpan<byte> Bytes<T>(ReadOnlySpan<T> items) where T : struct => System.Runtime.InteropServices.MemoryMarshal.AsBytes(items);

    private static List<Triangle> Read(TerrainMesh mesh)
    {
        Double3 At(int index) => mesh.Origin + mesh.Positions[mesh.Indices[index]];
        var triangles = new List<Triangle>();
        foreach (var range in mesh.Ranges)
        {
            for (int i = range.Start; i < range.Start + range.Count; i += 3)
                triangles.Add(new(At(i), At(i + 1), At(i + 2), range.Material, range.Part));
        }

        Assert.Equal(mesh.Indices.Length, 3 * triangles.Count);
        return triangles;
    }

    private static bool Pierces(Triangle target, Triangle other)
    {
        const double Margin = 1e-4;
        var normal = target.Cross.Normalized();
        for (int edge = 0; edge < 3; edge++)
        {
            double from = normal.Dot(other[edge] - target.A), to = normal.Dot(other[edge + 1] - target.A);
            if (Math.Min(from, to) >= -Margin || Math.Max(from, to) <= Margin)
                continue;

            var hit = Double3.Lerp(other[edge], other[edge + 1], from / (from - to));
            if (Enumerable.Range(0, 3).All(k => (target[k + 1] - target[k]).Normalized().Cross(hit - target[k]).Dot(normal) > Margin))
                return true;
        }

        return false;
    }
}
