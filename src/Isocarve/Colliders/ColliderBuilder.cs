using System.Numerics;

namespace Isocarve;

/// <summary>Meshes a 3D chunk as if it had one material, and welds the vertices that creases and blocks have doubled.</summary>
internal sealed class ColliderBuilder(MeshOptions options)
{
    private readonly ChunkMesher3D mesher = new(new(options) { BlendMaterials = true, ShapeOnly = true });
    private readonly TerrainMesh mesh = new();
    private readonly SliverRemover slivers = new();
    private readonly PointWelder welder = new();
    private Buffer<int> welded = new();

    private ChunkSimplifier Simplifier => field ??= new();

    public void Build(ChunkGrid grid, double voxelSize, ChunkKey key, CollisionMesh collider)
    {
        mesh.Reset(default);
        if (grid.HasCollider(key))
            mesher.Build(grid, key, mesh);
        if (options.Simplify is { } tolerance)
            Simplifier.Simplify(mesh, tolerance, new(Dimensions: 3, VoxelSize: 1, grid.Layout.Size), blends: false);

        bool isCoarsened = SliverRemover.TryCoarsen(mesh.PositionBuffer.Span, voxelSize, grid.Layout.Size);
        if (mesh.VertexCount == mesher.SharedVertices && !isCoarsened && options.Simplify is null)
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

    private void Weld(CollisionMesh collider)
    {
        welder.Reset(mesh.VertexCount);
        var numbers = welded.Reset(mesh.VertexCount);
        for (int vertex = 0; vertex < numbers.Length; vertex++)
            numbers[vertex] = welder.NumberOf(mesh.Positions[vertex]);

        collider.PositionBuffer.Count = 0;
        foreach (var point in welder.Points)
            collider.PositionBuffer.Add((Vector3)point);

        var indices = collider.IndexBuffer.Reset(mesh.Indices.Length);
        for (int i = 0; i < indices.Length; i++)
            indices[i] = numbers[mesh.IndexBuffer[i]];
    }
}
