using UnityEngine.Rendering;

namespace UnityEngine;

public sealed class Mesh : Object
{
    private int[][] submeshes = [[]];

    public Vector3[] vertices { get; private set; } = [];

    public Vector3[] normals { get; private set; } = [];

    public Vector2[] uv { get; private set; } = [];

    public int[] triangles => [.. submeshes.SelectMany(submesh => submesh)];

    public int subMeshCount { get => submeshes.Length; set => Array.Resize(ref submeshes, value); }

    public IndexFormat indexFormat { get; set => (submeshes, field) = (value == field ? submeshes : [[]], value); }

    public void Clear(bool keepVertexLayout = true) => (vertices, normals, uv, submeshes) = ([], [], [], [[]]);

    public void SetVertices(Vector3[] inVertices, int start, int length) =>
        vertices = triangles.All(index => index < length) ? inVertices.AsSpan(start, length).ToArray() : throw new ArgumentException("Too few vertices.");

    public void SetNormals(Vector3[] inNormals, int start, int length) => normals = ForEachVertex(inNormals, start, length);

    public void SetUVs(int channel, Vector2[] uvs, int start, int length) => uv = ForEachVertex(uvs, start, length);

    public void SetTriangles(int[] triangles, int trianglesStart, int trianglesLength, int submesh, bool calculateBounds = true, int baseVertex = 0)
    {
        submeshes[submesh] = triangles.AsSpan(trianglesStart, trianglesLength).ToArray();
        if (submeshes[submesh].Max() >= Math.Min(vertices.Length, indexFormat == IndexFormat.UInt16 ? ushort.MaxValue : int.MaxValue))
            throw new ArgumentException("An index is out of bounds.");
    }

    private T[] ForEachVertex<T>(T[] values, int start, int length) =>
        length == vertices.Length ? values.AsSpan(start, length).ToArray() : throw new ArgumentException("There must be one for each vertex.");
}

public sealed class Shader : Object
{
    private static readonly Shader Any = new();

    public static Shader? Find(string name) => Any;
}

public sealed class Material(Shader shader) : Object
{
    public Shader shader { get; } = shader;

    public Color color { get; set; }
}

public sealed class MeshFilter : Component
{
    public Mesh? sharedMesh { get; set; }
}

public sealed class MeshRenderer : Component
{
    public Material[] sharedMaterials { get; private set; } = [];

    public void SetSharedMaterials(List<Material> materials) => sharedMaterials = [.. materials];
}

public sealed class MeshCollider : Component
{
    /// <summary>Stand-in only: the corners of the mesh's triangles as they were when it was last assigned, which is when Unity reads it.</summary>
    public Vector3[] Cooked { get; private set; } = [];

    public Mesh? sharedMesh { get; set => Cooked = (field = value) is null ? [] : [.. value!.triangles.Select(index => value.vertices[index])]; }
}

public sealed class EdgeCollider2D : Behaviour
{
    public Vector2[] points { get; private set; } = [];

    public Vector2 adjacentStartPoint { get; set; }

    public Vector2 adjacentEndPoint { get; set; }

    public bool useAdjacentStartPoint { get; set; }

    public bool useAdjacentEndPoint { get; set; }

    public bool SetPoints(List<Vector2> points) => points.Count >= 2 && (this.points = [.. points]) is not null;
}
