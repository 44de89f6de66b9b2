namespace Isocarve;

/// <summary>Gives a mesh 16-bit indices. One with too many vertices is cut into runs of triangles that each have their own.</summary>
internal sealed class IndexSplitter
{
    /// <summary>Index 65,535 is left out, since some graphics APIs take it to restart a strip.</summary>
    private const int MaxVertices = ushort.MaxValue;

    private readonly TerrainMesh whole = new();
    private Buffer<int> moved = new();

    public void Split(TerrainMesh mesh)
    {
        if (mesh.VertexCount > MaxVertices)
            Regroup(mesh);

        var indices = mesh.Indices;
        var narrow = mesh.ShortIndexBuffer.Reset(indices.Length);
        foreach (var range in mesh.Ranges)
        {
            for (int i = range.Start; i < range.Start + range.Count; i++)
                narrow[i] = (ushort)(indices[i] - range.BaseVertex);
        }
    }

    private void Regroup(TerrainMesh mesh)
    {
        whole.Reset(mesh.Origin);
        whole.SwapWith(mesh);
        moved.Reset(whole.VertexCount).Fill(-1);
        int baseVertex = 0;
        foreach (var range in whole.Ranges)
        {
            int start = range.Start;
            for (int i = start; i < range.Start + range.Count; i++)
            {
                if (i % 3 == 0 && mesh.VertexCount + 3 - baseVertex > MaxVertices)
                {
                    AddRange(mesh, range with { Start = start, BaseVertex = baseVertex });
                    start = i;
                    baseVertex = mesh.VertexCount;
                }

                ref int vertex = ref moved[whole.Indices[i]];
                if (vertex < baseVertex)
                    vertex = mesh.CopyVertex(whole, whole.Indices[i]);
                mesh.IndexBuffer.Add(vertex);
            }

            AddRange(mesh, range with { Start = start, BaseVertex = baseVertex });
        }
    }

    private static void AddRange(TerrainMesh mesh, MeshRange range)
    {
        if (mesh.Indices.Length > range.Start)
            mesh.RangeBuffer.Add(range with { Count = mesh.Indices.Length - range.Start });
    }
}
