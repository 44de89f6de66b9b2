using System.Globalization;
using System.Runtime.InteropServices;

namespace Isocarve.Formats;

/// <summary>What the mesh formats share: a list of triangles, which becomes a solid in the file's units and axes.</summary>
internal sealed class MeshReader
{
    private const int MaxTriangles = 1 << 24;

    public List<Double3> Vertices { get; } = [];

    public List<int> Indices { get; } = [];

    /// <summary>Reads three numbers after a keyword. A comma is taken for a decimal point, as some exporters write it in their locale.</summary>
    public void AddVertex(string[] words, int line)
    {
        double Number(int index) => index < words.Length
            && double.TryParse(words[index].Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value
            : throw Refusal.Of($"line {line}: A vertex needs three finite numbers, but this is {Refusal.Quote(string.Join(' ', words))}.");
        Vertices.Add(new(Number(1), Number(2), Number(3)));
    }

    /// <summary>Adds a fan. Where a concave face's triangles overlap they are wound opposite ways, and cancel.</summary>
    public void AddFace(ReadOnlySpan<int> corners)
    {
        if (Indices.Count / 3 + corners.Length - 2 > MaxTriangles)
            throw Refusal.Of($"The mesh has more triangles than the limit of {MaxTriangles:N0}.");
        for (int i = 2; i < corners.Length; i++)
            Indices.AddRange([corners[0], corners[i - 1], corners[i]]);
    }

    public Terrain Voxelise(ReadOptions options)
    {
        if (Indices.Count == 0)
            throw Refusal.Of($"The file holds no triangles.");

        double Extent(Func<Double3, double> along) => Indices.Max(index => along(Vertices[index])) - Indices.Min(index => along(Vertices[index]));
        double longest = Math.Max(Extent(point => point.X), Math.Max(Extent(point => point.Y), Extent(point => point.Z)));
        var placement = options.Placement ?? new(longest > 0 ? longest / (options.Resolution ?? 128) : throw Refusal.Of($"All the vertices are at one point."));
        options.Progress?.Invoke(0.3);

        var terrain = new Terrain3D(options.Settings(placement.VoxelSize));
        byte material = terrain.Palette.Add("solid", terrain.Palette[1].Color);
        if (!terrain.FillMesh(CollectionsMarshal.AsSpan(Vertices.ConvertAll(placement.Apply)), CollectionsMarshal.AsSpan(Indices), material).Changed)
            options.Warning?.Invoke("The mesh encloses no voxel: it is flat, or thinner than a voxel at this resolution.");
        return terrain;
    }
}
