namespace Isocarve;

/// <summary>Simplifies one chunk's mesh. What it shares with its neighbours stays as it is, so they meet it whether simplified or not.</summary>
internal sealed class ChunkSimplifier
{
    private readonly MeshSimplifier simplifier = new();
    private readonly TerrainMesh whole = new();
    private Buffer<Double3> positions = new();
    private Buffer<float> shades = new();
    private Buffer<int> groups = new(), moved = new();

    /// <param name="mesh">A mesh with its ranges.</param>
    /// <param name="tolerance">In cells.</param>
    /// <param name="frame">The mesh's cells and borders.</param>
    /// <param name="blends">Whether the materials of the vertices show, rather than those of the ranges.</param>
    public void Simplify(TerrainMesh mesh, double tolerance, in MeshFrame frame, bool blends)
    {
        if (mesh.IsEmpty)
            return;

        Load(mesh, frame, blends);
        if (frame.Dimensions == 3 && frame.ChunkSize > 0)
            simplifier.PinOpenEdges();
        for (int vertex = 0; vertex < mesh.VertexCount; vertex++)
        {
            if (frame.IsOnFlatBorder(mesh.Positions[vertex]))
                simplifier.Pin(vertex);
        }

        int kept = simplifier.Run(tolerance, mesh.IndexBuffer.Span, groups.Span);
        Compact(mesh, kept);
    }

    private void Load(TerrainMesh mesh, in MeshFrame frame, bool blends)
    {
        positions.Reset(mesh.VertexCount);
        for (int vertex = 0; vertex < mesh.VertexCount; vertex++)
            positions[vertex] = mesh.Positions[vertex];

        // Occlusion runs from 0 to 1, so two materials never look alike.
        shades.Reset(blends || !mesh.Occlusion.IsEmpty ? mesh.VertexCount : 0);
        for (int vertex = 0; vertex < shades.Count; vertex++)
            shades[vertex] = (blends ? 2 * mesh.Materials[vertex] : 0) + (mesh.Occlusion.IsEmpty ? 0 : mesh.Occlusion[vertex]);

        groups.Count = 0;
        for (int range = 0; range < mesh.Ranges.Length; range++)
            groups.Extend(mesh.Ranges[range].Count / 3).Fill(range);
        simplifier.Load(positions.Span, mesh.Normals, shades.Span, mesh.Indices, groups.Span, frame.CellSize);
    }

    /// <summary>Drops the vertices that are no longer used, and shortens the ranges.</summary>
    private void Compact(TerrainMesh mesh, int faces)
    {
        whole.Reset(mesh.Origin);
        whole.SwapWith(mesh);
        moved.Reset(whole.VertexCount).Fill(-1);
        for (int face = 0; face < faces; face++)
        {
            if (face == 0 || groups[face] != groups[face - 1])
                mesh.RangeBuffer.Add(whole.Ranges[groups[face]] with { Start = 3 * face, Count = 0 });
            mesh.RangeBuffer.SetLast(mesh.Ranges[^1] with { Count = mesh.Ranges[^1].Count + 3 });
            mesh.CopyTriangle(whole, 3 * face, moved.Span);
        }
    }
}
