using System.Globalization;

namespace Isocarve.Formats;

/// <summary>What the mesh formats share: a list of triangles with their materials, in the file's units and axes.</summary>
internal sealed class MeshReader(ReadOptions options)
{
    public const int MaxTriangles = 1 << 24;

    /// <summary>For each face of more than three corners, by a hash of them, the one that its fan starts from.</summary>
    private readonly Dictionary<long, Double3> fanStarts = [];
    private readonly List<(int Start, int Count)> fans = [];
    private int current = -1;
    private bool hasTooManyMaterials;

    public List<Double3> Vertices { get; } = [];

    public List<int> Indices { get; } = [];

    /// <summary>For each triangle, its place in <see cref="Materials"/>.</summary>
    public List<byte> MaterialOf { get; } = [];

    /// <summary>Only those that some face has. A colour of -1 is not known.</summary>
    public List<MaterialInfo> Materials { get; } = [];

    /// <summary>The material of the faces that are added from now on. Materials with one name are one.</summary>
    public MaterialInfo Material
    {
        get;
        set
        {
            field = value with { Name = value.Name[..Math.Min(value.Name.Length, Palette.MaxNameLength)] };
            current = -1;
        }
    } = new("solid", -1);

    /// <summary>Call with what a file says that it holds, before taking any memory for that.</summary>
    public static void CheckSize(double triangles, double vertices)
    {
        if (triangles > MaxTriangles || vertices > 3.0 * MaxTriangles)
            throw Refusal.Of($"The mesh is past the limit of {MaxTriangles:N0} triangles, or of three times as many vertices.");
    }

    /// <summary>Reads three numbers after a keyword. A comma is taken for a decimal point, as some exporters write it in their locale.</summary>
    public static Double3 ParseVector(string[] words, int line)
    {
        double Number(int index) => index < words.Length
            && double.TryParse(words[index].Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value
            : throw Refusal.Of($"line {line}: A vertex needs three finite numbers, but this is {Refusal.Quote(string.Join(' ', words))}.");
        return new(Number(1), Number(2), Number(3));
    }

    /// <summary>Adds a fan. Where a concave face's triangles overlap they are wound opposite ways, and cancel.</summary>
    public void AddFace(ReadOnlySpan<int> corners)
    {
        CheckSize(MaterialOf.Count + corners.Length - 2, Vertices.Count);
        current = current < 0 ? NumberOfMaterial() : current;
        if (corners.Length > 3)
            fans.Add((Indices.Count, corners.Length));
        for (int i = 2; i < corners.Length; i++)
        {
            Indices.AddRange([corners[0], corners[i - 1], corners[i]]);
            MaterialOf.Add((byte)current);
        }
    }

    /// <summary>Call once every index is known to be that of a vertex.</summary>
    public Terrain Voxelise()
    {
        if (Indices.Count == 0)
            throw Refusal.Of($"The file holds no triangles.");
        if (hasTooManyMaterials)
            options.Warning?.Invoke("The file has more materials than the limit of 255, so the rest are given the last.");

        fans.ForEach(AlignFan);
        return MeshVoxeliser.Fill(this, options);
    }

    private int NumberOfMaterial()
    {
        int number = Materials.FindIndex(known => known.Name == Material.Name);
        hasTooManyMaterials |= number < 0 && Materials.Count == byte.MaxValue;
        if (number < 0 && Materials.Count < byte.MaxValue)
            Materials.Add(Material);
        return number < 0 ? Materials.Count - 1 : number;
    }

    /// <summary>A face that is written once for each side must be cut along the same diagonals both times, to be known as one.</summary>
    private void AlignFan((int Start, int Count) fan)
    {
        int[] corners = [Indices[fan.Start], Indices[fan.Start + 1], .. Enumerable.Range(0, fan.Count - 2).Select(i => Indices[fan.Start + 3 * i + 2])];
        long hash = corners.Sum(corner => (long)HashCode.Combine(Vertices[corner].X, Vertices[corner].Y, Vertices[corner].Z));
        hash = (hash << 24) ^ corners.Sum(corner => (long)HashCode.Combine(Vertices[corner].Z, Vertices[corner].Y, Vertices[corner].X));
        if (fanStarts.TryAdd(hash, Vertices[corners[0]]))
            return;

        int first = Math.Max(Array.FindIndex(corners, corner => Vertices[corner] == fanStarts[hash]), 0);
        for (int i = 0; i < fan.Count - 2; i++)
        {
            Indices[fan.Start + 3 * i] = corners[first];
            Indices[fan.Start + 3 * i + 1] = corners[(first + i + 1) % fan.Count];
            Indices[fan.Start + 3 * i + 2] = corners[(first + i + 2) % fan.Count];
        }
    }
}
