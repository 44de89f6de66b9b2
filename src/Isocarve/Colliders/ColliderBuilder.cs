using System.Numerics;

namespace Isocarve;

/// <summary>Meshes a 3D chunk as if it had one material, and welds the vertices that creases and blocks have doubled.</summary>
internal sealed class ColliderBuilder(MeshOptions options)
{
    private readonly ChunkMesher3D mesher = new(new(options) { BlendMaterials = true, ShapeOnly = true });
    private readonly TerrainMesh mesh = new();
    private readonly SliverRemover slivers = new();

    /// <summary>An open-addressed hash table of welded vertices, each plus one.</summary>
    private Buffer<int> table = new();
    private Buffer<int> welded = new();

    public void Build(ChunkGrid grid, double voxelSize, ChunkKey key, CollisionMesh collider)
    {
        mesh.Reset(default);
        if (grid.HasCollider(key))
            mesher.Build(grid, key, mesh);

        bool isCoarsened = SliverRemover.TryCoarsen(mesh.PositionBuffer.Span, voxelSize, grid.Layout.Size);
        if (mesh.VertexCount == mesher.SharedVertices && !isCoarsened)
        {
            (collider.PositionBuffer, mesh.PositionBuffer) = (mesh.PositionBuffer, collider.PositionBuffer);
            (collider.IndexBuffer, mesh.IndexBuffer) = (mesh.IndexBuffer, collider.IndexBuffer);
        }
        else
        {
            Weld(collider);
        }

        slivers.Remove(collider, voxelSize, grid.Layout.Size);
        MeshFinisher.Scale(collider.PositionBuffer.Span, 3, voxelSize);
        var origin = grid.Layout.Origin(key).ToDouble() * voxelSize;
        collider.Origin = MeshFinisher.Convert(options.Space, origin, collider.PositionBuffer.Span, default, collider.IndexBuffer.Span);
    }

    private static uint Hash(Vector3 position) =>
        ((uint)(int)(position.X * Crossing.Steps) * 0x9E3779B1 ^ (uint)(int)(position.Y * Crossing.Steps)) * 0x85EBCA77
            ^ (uint)(int)(position.Z * Crossing.Steps);

    private void Weld(CollisionMesh collider)
    {
        int bits = Bits.Highest((ulong)mesh.VertexCount | 1) + 2;
        table.Reset(1 << bits).Clear();
        var numbers = welded.Reset(mesh.VertexCount);
        collider.PositionBuffer.Count = 0;
        for (int vertex = 0; vertex < numbers.Length; vertex++)
        {
            var position = mesh.Positions[vertex];
            int slot = (int)(Hash(position) * 0x27D4EB2F >> 32 - bits);
            while (table[slot] != 0 && collider.PositionBuffer[table[slot] - 1] != position)
                slot = slot + 1 & table.Count - 1;
            if (table[slot] == 0)
            {
                collider.PositionBuffer.Add(position);
                table[slot] = collider.PositionBuffer.Count;
            }

            numbers[vertex] = table[slot] - 1;
        }

        var indices = collider.IndexBuffer.Reset(mesh.Indices.Length);
        for (int i = 0; i < indices.Length; i++)
            indices[i] = numbers[mesh.IndexBuffer[i]];
    }
}
