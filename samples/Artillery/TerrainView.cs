using Isocarve;
using Microsoft.Xna.Framework;
using Microsoft.Xna.Framework.Graphics;

namespace Artillery;

/// <summary>Keeps a vertex and an index buffer for each chunk of a terrain, and draws them. This is all that MonoGame needs.</summary>
internal sealed class TerrainView(GraphicsDevice device, Terrain terrain) : IDisposable
{
    private readonly Dictionary<ChunkKey, (VertexBuffer Vertices, IndexBuffer Indices, Vector3 Origin)> chunks = [];
    private readonly Mesher mesher = new(new() { Space = MeshSpace.Clockwise });
    private readonly TerrainMesh mesh = new();

    public void Draw(BasicEffect effect, Vector3 offset)
    {
        foreach (var key in terrain.TakeDirtyChunks())
        {
            Remove(key);
            mesher.Build(terrain, key, mesh);
            if (!mesh.IsEmpty)
                chunks[key] = Upload();
        }

        foreach (var (vertices, indices, origin) in chunks.Values)
        {
            effect.World = Matrix.CreateTranslation(origin + offset);
            effect.CurrentTechnique.Passes[0].Apply();
            device.SetVertexBuffer(vertices);
            device.Indices = indices;
            device.DrawIndexedPrimitives(PrimitiveType.TriangleList, 0, 0, indices.IndexCount / 3);
        }
    }

    public void Dispose()
    {
        foreach (var key in chunks.Keys)
            Remove(key);
    }

    private (VertexBuffer, IndexBuffer, Vector3) Upload()
    {
        var corners = new VertexPositionColor[mesh.Positions.Length];
        for (int i = 0; i < corners.Length; i++)
        {
            var material = terrain.Palette[mesh.Materials[i]];
            corners[i] = new(mesh.Positions[i], new(material.Red, material.Green, material.Blue));
        }

        var vertices = new VertexBuffer(device, VertexPositionColor.VertexDeclaration, corners.Length, BufferUsage.WriteOnly);
        var indices = new IndexBuffer(device, IndexElementSize.ThirtyTwoBits, mesh.Indices.Length, BufferUsage.WriteOnly);
        vertices.SetData(corners);
        indices.SetData(mesh.Indices.ToArray());
        return (vertices, indices, (System.Numerics.Vector3)mesh.Origin);
    }

    private void Remove(ChunkKey key)
    {
        if (!chunks.Remove(key, out var chunk))
            return;

        chunk.Vertices.Dispose();
        chunk.Indices.Dispose();
    }
}
