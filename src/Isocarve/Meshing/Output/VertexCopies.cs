namespace Isocarve;

/// <summary>Doubles a vertex where the triangles around it need different values on it. Each kind of value has a key.</summary>
internal sealed class VertexCopies
{
    private const int Unused = -2, Last = -1;

    /// <summary>For each vertex, its key, and the next copy of the same vertex.</summary>
    private Buffer<(long Key, int Next)> copies = new();

    public void Begin(TerrainMesh mesh) => copies.Reset(mesh.VertexCount).Fill((0, Unused));

    /// <summary>Turns a vertex into its copy for a key, and returns whether the caller has still to give that its value.</summary>
    public bool Claim(TerrainMesh mesh, ref int vertex, long key)
    {
        if (copies[vertex].Next == Unused)
        {
            copies[vertex] = (key, Last);
            return true;
        }

        while (copies[vertex].Key != key && copies[vertex].Next != Last)
            vertex = copies[vertex].Next;
        if (copies[vertex].Key == key)
            return false;

        int copy = mesh.CopyVertex(mesh, vertex);
        copies[vertex].Next = copy;
        copies.Add((key, Last));
        vertex = copy;
        return true;
    }
}
