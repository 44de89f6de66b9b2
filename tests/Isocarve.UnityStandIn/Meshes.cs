using UnityEngine.Rendering;

namespace UnityEngine;

public sealed class Mesh : Object
{
    private int[][] submeshes = [[]];

    public Vector3[] vertices { get; private set; } = [];

    public Vector3[] normals { get; private set; } = [];

    public Vector2[] uv { get; private set; } = [];

    /// <summary>Stand-in only: the channels of three or four numbers.</summary>
    public Dictionary<int, Vector4[]> Channels { get; } = [];

    public int[] triangles => [.. submeshes.SelectMany(submesh => submesh)];

    public int subMeshCount { get => submeshes.Length; set => Array.Resize(ref submeshes, value); }

    public IndexFormat indexFormat { get; set => (submeshes, field) = (value == field ? submeshes : [[]], value); }

    public void Clear(bool keepVertexLayout = true) => (vertices, normals, uv, submeshes) = ([], [], [], [[]]);

    public void SetVertices(Vector3[] inVertices, int start, int length) =>
        vertices = triangles.All(index => index < length) ? inVertices.AsSpan(start, length).ToArray() : throw new ArgumentException("Too few vertices.");

    public void SetNormals(Vector3[] inNormals, int start, int length) => normals = ForEachVertex(inNormals, start, length);

    public void SetUVs(int channel, Vector2[] uvs, int start, int length) => uv = ForEachVertex(uvs, start, length);

    public void SetUVs(int channel, Vector3[] uvs, int start, int length) =>
        Channels[channel] = [.. ForEachVertex(uvs, start, length).Select(value => new Vector4(value.x, value.y, value.z, 0))];

    public void SetUVs(int channel, Vector4[] uvs, int start, int length) => Channels[channel] = ForEachVertex(uvs, start, length);

    public void SetTriangles(int[] triangles, int trianglesStart, int trianglesLength, int submesh, bool calculateBounds = true, int baseVertex = 0)
    {
        submeshes[submesh] = triangles.AsSpan(trianglesStart, trianglesLength).ToArray();
        if (submeshes[submesh].Max() >= Math.Min(vertices.Length, indexFormat == IndexFormat.UInt16 ? ushort.MaxValue : int.MaxValue))
            throw new ArgumentException("An index is out of bounds.");
    }

    private T[] ForEachVertex<T>(T[] values, int start, int length) =>
        length == vertices.Length ? values.AsSpan(start, length).ToArray() : throw new ArgumentException("There must be one for each vertex.");
}

public sealed class MeshFilter : Component
{
    public Mesh? sharedMesh { get; set; }
}

public sealed class MeshRenderer : Component
{
    public bool enabled { get; set; } = true;

    public Material?[] sharedMaterials { get; private set; } = [];

    public void SetSharedMaterials(List<Material?> materials) => sharedMaterials = [.. materials];
}

public struct RenderParams(Material? mat)
{
    public Material? material { get; set; } = mat;

    public int layer { get; set; }

    public bool receiveShadows { get; set; }
}

public static class Graphics
{
    /// <summary>Stand-in only: where instances have been drawn.</summary>
    public static List<Matrix4x4> Drawn { get; } = [];

    public static void RenderMeshInstanced(
        in RenderParams rparams, Mesh? mesh, int submeshIndex, List<Matrix4x4> instanceData, int instanceCount = -1, int startInstance = 0)
    {
        if (instanceCount > 1023 || !rparams.material!.enableInstancing)
            throw new InvalidOperationException("There are too many instances, or the material has no instancing.");
        Drawn.AddRange(instanceData.GetRange(startInstance, instanceCount));
    }
}

public static class SystemInfo
{
    public static bool supportsInstancing => true;
}
