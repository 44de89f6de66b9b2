using System.Numerics;
using System.Runtime.InteropServices;

namespace Isocarve.Formats;

/// <summary>Three numbers of vertices, counter-clockwise.</summary>
internal readonly record struct Face(int A, int B, int C)
{
    public int this[int corner] => (corner % 3) switch { 0 => A, 1 => B, _ => C };
}

/// <summary>A point with one of its normals, and how hidden from the sky that side of it is.</summary>
internal readonly record struct Vertex(int Point, Vector3 Normal, float Occlusion);

/// <summary>A whole terrain as one mesh in world units, with equal points of all its chunks welded.</summary>
internal sealed class WeldedMesh
{
    /// <summary>Every vertex of a chunk's mesh lies on a lattice of this many steps a voxel. A far chunk's is that of the level below it.</summary>
    private const double Steps = 32768;

    /// <summary>How much of the work of writing a file is meshing.</summary>
    private const double MeshingShare = 0.6;

    private readonly Dictionary<Double3, int> pointNumbers = [];

    // The vertices of each point form a linked list, newest first.
    private readonly List<int> newestVertex = [], olderVertex = [];

    private WeldedMesh(Terrain terrain) => Terrain = terrain;

    public Terrain Terrain { get; }

    public List<Double3> Points { get; } = [];

    public List<Vertex> Vertices { get; } = [];

    /// <summary>The faces of each material that has any.</summary>
    public SortedDictionary<byte, List<Face>> Faces { get; } = [];

    public Bounds3 Bounds { get; private set; }

    public static WeldedMesh Of(Terrain terrain, WriteOptions options)
    {
        var welded = new WeldedMesh(terrain);
        var meshOptions = options.Mesh with
        {
            BackCap = true,
            Space = MeshSpace.RightHanded,
            ShortIndices = false,
            TextureSize = 0,
            Tangents = false,
            Atlas = null,
            PictureArea = null,
            Simplify = null,
            MergeBlockFaces = options.Mesh.MergeBlockFaces && options.Mesh.Simplify is null,
        };
        if (options.Viewer is { } viewer && terrain is Terrain3D)
            welded.AddLevels(viewer, meshOptions, options);
        else
            welded.AddChunks(meshOptions, options);

        if (options.Mesh.Simplify is { } tolerance)
            welded.Simplify(tolerance);
        welded.Bounds = welded.Points.Count == 0 ? default : Boxes.Around(welded.Points);
        if (welded.Points.Count == 0)
            options.Warning?.Invoke("The terrain is empty, so the file has no triangles.");
        return welded;
    }

    public Double3 PointOf(int vertex) => Points[Vertices[vertex].Point];

    /// <summary>Each material's name, cleaned for a format and then made unlike the others.</summary>
    public Dictionary<byte, string> MaterialNames(Func<string, string> clean)
    {
        var names = new Dictionary<byte, string>();
        foreach (byte material in Faces.Keys)
        {
            string name = clean(Terrain.Palette[material].Name);
            while (name.Length == 0 || names.ContainsValue(name))
                name = $"{name}_{material}";
            names[material] = name;
        }

        return names;
    }

    private void AddChunks(MeshOptions meshOptions, WriteOptions options)
    {
        var mesh = new TerrainMesh();
        var keys = Terrain.GetChunks();
        var mesher = new Mesher(meshOptions);
        for (int i = 0; i < keys.Length; i++)
        {
            mesher.Build(Terrain, keys[i], mesh);
            Add(mesh, level: 0, meshOptions.Depth, options.ZUp);
            options.Progress?.Invoke(MeshingShare * (i + 1) / keys.Length);
        }
    }

    /// <summary>It works on a copy, since a terrain can have only one scheduler, which takes its dirty chunks.</summary>
    private void AddLevels(Double3 viewer, MeshOptions meshOptions, WriteOptions options)
    {
        var detail = new DetailOptions { DetailDistance = options.Detail * Terrain.Settings.VoxelSize, ViewDistance = double.PositiveInfinity };
        using var scheduler = MeshScheduler.WithLevels((Terrain3D)Terrain.Copy(), detail, meshOptions, threads: 0);
        scheduler.Viewer = viewer;
        scheduler.Finish(update =>
        {
            Add(update.Mesh, update.Level, depth: 0, options.ZUp);
            options.Progress?.Invoke(MeshingShare * scheduler.Progress);
        });
    }

    private void Add(TerrainMesh mesh, int level, double depth, bool zUp)
    {
        // Rounding back to the lattice undoes the rounding of floats, so two chunks give the same double for the same vertex.
        double voxelSize = Terrain.Settings.VoxelSize;
        double steps = Steps / (1 << Math.Max(level - 1, 0));
        double OnLattice(double voxels) => Math.Round((voxels - 0.5) * steps) / steps + 0.5;
        double World(double origin, float local) => (Math.Round(origin / voxelSize) + OnLattice(local / voxelSize)) * voxelSize + 0.0;
        Double3 Upright(Double3 vector) => zUp ? new(vector.X, 0 - vector.Z, vector.Y) : vector;

        var vertices = new int[mesh.Positions.Length];
        for (int i = 0; i < vertices.Length; i++)
        {
            var local = mesh.Positions[i];
            double z = Terrain.Dimensions == 3 ? World(mesh.Origin.Z, local.Z) : local.Z == (float)-depth ? 0 - depth : local.Z;
            Double3 point = new(World(mesh.Origin.X, local.X), World(mesh.Origin.Y, local.Y), z);
            Double3 normal = mesh.Normals[i];
            vertices[i] = VertexAt(Upright(point), (Vector3)Upright(normal) + Vector3.Zero, mesh.Occlusion.IsEmpty ? 0 : mesh.Occlusion[i]);
        }

        foreach (var range in mesh.Ranges)
        {
            var faces = FacesOf(range.Material);
            for (var indices = mesh.Indices.Slice(range.Start, range.Count); !indices.IsEmpty; indices = indices[3..])
                faces.Add(new(vertices[indices[0]], vertices[indices[1]], vertices[indices[2]]));
        }
    }

    /// <summary>Simplifies all the chunks as one, so nothing remains of their borders, and then welds what is left afresh.</summary>
    private void Simplify(double tolerance)
    {
        Vertex[] vertices = [.. Vertices];
        Double3[] positions = Array.ConvertAll(vertices, vertex => Points[vertex.Point]);
        Face[] faces = [.. Faces.Values.SelectMany(list => list)];
        int[] materials = [.. Faces.SelectMany(pair => Enumerable.Repeat((int)pair.Key, pair.Value.Count))];
        var normals = Array.ConvertAll(vertices, vertex => vertex.Normal);
        float[] shades = Array.ConvertAll(vertices, vertex => vertex.Occlusion);
        var indices = MemoryMarshal.Cast<Face, int>(faces.AsSpan());
        int kept = new MeshSimplifier().Simplify(positions, normals, indices, materials, tolerance, Terrain.Settings.VoxelSize, shades);

        pointNumbers.Clear();
        newestVertex.Clear();
        olderVertex.Clear();
        Points.Clear();
        Vertices.Clear();
        Faces.Clear();
        int Kept(int vertex) => VertexAt(positions[vertex], normals[vertex], shades[vertex]);
        for (int i = 0; i < kept; i++)
            FacesOf((byte)materials[i]).Add(new(Kept(faces[i].A), Kept(faces[i].B), Kept(faces[i].C)));
    }

    private List<Face> FacesOf(byte material) => Faces.GetValueOrDefault(material) ?? (Faces[material] = []);

    private int VertexAt(Double3 point, Vector3 normal, float occlusion)
    {
        if (!pointNumbers.TryGetValue(point, out int number))
        {
            pointNumbers[point] = number = Points.Count;
            Points.Add(point);
            newestVertex.Add(-1);
        }

        for (int vertex = newestVertex[number]; vertex >= 0; vertex = olderVertex[vertex])
        {
            if (Vertices[vertex].Normal == normal)
                return vertex;
        }

        olderVertex.Add(newestVertex[number]);
        Vertices.Add(new(number, normal, occlusion));
        return newestVertex[number] = Vertices.Count - 1;
    }
}
