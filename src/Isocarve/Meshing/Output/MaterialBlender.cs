using System.Numerics;

namespace Isocarve;

/// <summary>Gives each triangle's corners the same list of materials, and each a weight of 1 for its own.</summary>
internal sealed class MaterialBlender
{
    private readonly VertexCopies copies = new();

    public void Blend(TerrainMesh mesh)
    {
        copies.Begin(mesh);
        mesh.BlendBuffer.Reset(mesh.VertexCount).Clear();
        var indices = mesh.IndexBuffer.Span;
        for (int i = 0; i < indices.Length; i += 3)
        {
            int a = mesh.Materials[indices[i]];
            int b = mesh.Materials[indices[i + 1]];
            int c = mesh.Materials[indices[i + 2]];
            int lowest = Math.Min(a, Math.Min(b, c));
            int highest = Math.Max(a, Math.Max(b, c));

            // With two materials the middle one repeats the highest, whichever has two corners, so that more vertices are shared.
            int middle = a + b + c - lowest - highest;
            middle = middle == lowest ? highest : middle;
            foreach (ref int vertex in indices.Slice(i, 3))
            {
                if (!copies.Claim(mesh, ref vertex, (lowest << 16) | (middle << 8) | highest))
                    continue;

                int own = mesh.Materials[vertex];
                var weights = own == lowest ? Vector3.UnitX : own == middle ? Vector3.UnitY : Vector3.UnitZ;
                mesh.BlendBuffer[vertex] = new(new(lowest, middle, highest), weights);
            }
        }
    }
}
