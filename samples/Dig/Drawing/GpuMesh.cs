using System.Numerics;
using Isocarve;
using Raylib_cs;

namespace Dig;

/// <summary>Triangles on the graphics card, with the attributes that ground.vs reads.</summary>
internal sealed unsafe class GpuMesh : IDisposable
{
    private readonly uint vertexArray = Rlgl.LoadVertexArray();
    private readonly List<uint> buffers = [];
    private readonly int indexCount;

    public GpuMesh(
        ReadOnlySpan<Vector3> positions, ReadOnlySpan<Vector3> normals, ReadOnlySpan<MaterialBlend> blends, ReadOnlySpan<float> occlusion,
        ReadOnlySpan<ushort> indices)
    {
        Rlgl.EnableVertexArray(vertexArray);
        Upload(positions);
        Describe(attribute: 0, floats: 3);
        Upload(normals);
        Describe(attribute: 1, floats: 3);
        Upload(blends);
        Describe(attribute: 2, floats: 3, stride: sizeof(MaterialBlend));
        Describe(attribute: 3, floats: 3, stride: sizeof(MaterialBlend), offset: sizeof(Vector3));
        Upload(occlusion);
        Describe(attribute: 4, floats: 1);

        indexCount = indices.Length;
        fixed (ushort* data = indices)
            buffers.Add(Rlgl.LoadVertexBufferElement(data, indexCount * sizeof(ushort), false));
        Rlgl.DisableVertexArray();
    }

    public void Draw()
    {
        Rlgl.EnableVertexArray(vertexArray);
        Rlgl.DrawVertexArrayElements(0, indexCount, null);
    }

    public void Dispose()
    {
        Rlgl.UnloadVertexArray(vertexArray);
        foreach (uint buffer in buffers)
            Rlgl.UnloadVertexBuffer(buffer);
    }

    private static void Describe(uint attribute, int floats, int stride = 0, int offset = 0)
    {
        Rlgl.SetVertexAttribute(attribute, floats, Rlgl.FLOAT, false, stride, offset);
        Rlgl.EnableVertexAttribute(attribute);
    }

    private void Upload<T>(ReadOnlySpan<T> values) where T : unmanaged
    {
        fixed (T* data = values)
            buffers.Add(Rlgl.LoadVertexBuffer(data, values.Length * sizeof(T), false));
    }
}
