using Isocarve;

namespace Dig;

/// <summary>One chunk's ground and grass on the graphics card.</summary>
internal sealed class ChunkModel : IChunkView
{
    public ChunkModel()
    {
    }

    public ChunkModel(TerrainMesh mesh) => Upload(mesh);

    public Double3 Origin { get; private set; }

    public int Level { get; private set; }

    public List<GpuMesh> Meshes { get; } = [];

    public void Show(ChunkUpdate update)
    {
        Dispose();
        Level = update.Level;
        Upload(update.Mesh);
        if (update.GetScatterPoints(0) is { Count: > 0 } tufts)
            Meshes.Add(Grass.Grow(tufts, Origin));
    }

    public void Dispose()
    {
        foreach (var mesh in Meshes)
            mesh.Dispose();
        Meshes.Clear();
    }

    /// <summary>Raylib draws with 16-bit indices. Ranges that share a base vertex go in one call, and nearly always that is all of them.</summary>
    private void Upload(TerrainMesh mesh)
    {
        Origin = mesh.Origin;
        int start = 0;
        for (int i = 0; i < mesh.Ranges.Length; i++)
        {
            var range = mesh.Ranges[i];
            int nextBase = i + 1 < mesh.Ranges.Length ? mesh.Ranges[i + 1].BaseVertex : mesh.Positions.Length;
            if (nextBase == range.BaseVertex)
                continue;

            var vertices = range.BaseVertex..nextBase;
            int end = range.Start + range.Count;
            Meshes.Add(new(mesh.Positions[vertices], mesh.Normals[vertices], mesh.Blends[vertices], mesh.Occlusion[vertices], mesh.ShortIndices[start..end]));
            start = end;
        }
    }
}
