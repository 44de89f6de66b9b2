using System.Numerics;

namespace Isocarve;

/// <summary>Which part of a mesh a range of triangles is.</summary>
public enum MeshPart : byte
{
    /// <summary>All of a 3D mesh, and the front of a 2D one.</summary>
    Surface,

    /// <summary>The walls of a 2D mesh.</summary>
    Wall,

    /// <summary>The back cap of a 2D mesh.</summary>
    Back,

    /// <summary>The cut edges between a 2D mesh's walls and its front and back.</summary>
    Rim,
}

/// <summary>A vertex's share of each of its triangle's materials. A shader can take both as they are.</summary>
/// <param name="Materials">The numbers of three materials, the same at every corner of a triangle. Some may repeat.</param>
/// <param name="Weights">How much of each there is. They add up to 1.</param>
public readonly record struct MaterialBlend(Vector3 Materials, Vector3 Weights);

/// <summary>The triangles of one material and part, to draw with one call.</summary>
/// <param name="Material">The material.</param>
/// <param name="Part">The part.</param>
/// <param name="Start">Where they start in <see cref="TerrainMesh.Indices"/>.</param>
/// <param name="Count">How many indices they have: three a triangle.</param>
/// <param name="BaseVertex">What to add to their <see cref="TerrainMesh.ShortIndices"/>. It is 0 unless the mesh had to be split.</param>
public readonly record struct MeshRange(byte Material, MeshPart Part, int Start, int Count, int BaseVertex = 0);

/// <summary>
/// An indexed triangle mesh that a mesher fills. Reuse it, and meshing allocates nothing once its buffers have grown.
/// Its axes and winding are those of <see cref="MeshOptions.Space"/>. Its spans are valid until it is filled again.
/// </summary>
public sealed class TerrainMesh
{
    internal Buffer<Vector3> PositionBuffer = new(), NormalBuffer = new(), CoarserBuffer = new();
    internal Buffer<byte> MaterialBuffer = new();
    internal Buffer<Vector2> TextureBuffer = new();
    internal Buffer<Vector4> TangentBuffer = new();
    internal Buffer<float> OcclusionBuffer = new();
    internal Buffer<MaterialBlend> BlendBuffer = new();
    internal Buffer<int> IndexBuffer = new();
    internal Buffer<ushort> ShortIndexBuffer = new();
    internal Buffer<MeshRange> RangeBuffer = new();

    /// <summary>Scratch for <see cref="CopyRange"/>. It is the target's, so that several threads may copy from one mesh.</summary>
    private Buffer<int> movedVertices = new();

    /// <summary>Where the mesh goes in the world: add it to <see cref="Positions"/>.</summary>
    public Double3 Origin { get; internal set; }

    /// <summary>The vertices in world units, relative to <see cref="Origin"/>. Z is 0 on a 2D surface.</summary>
    public ReadOnlySpan<Vector3> Positions => PositionBuffer.Span;

    /// <summary>A unit normal for each vertex.</summary>
    public ReadOnlySpan<Vector3> Normals => NormalBuffer.Span;

    /// <summary>
    /// For each vertex, the nearest point on the next coarser level's surface, or none without <see cref="DetailOptions.CoarserPositions"/>.
    /// A shader may move vertices towards these to hide a change of level. The mesh is closed without them.
    /// </summary>
    public ReadOnlySpan<Vector3> CoarserPositions => CoarserBuffer.Span;

    /// <summary>A material for each vertex, for drawing the whole mesh with one call.</summary>
    public ReadOnlySpan<byte> Materials => MaterialBuffer.Span;

    /// <summary>A place in a texture for each vertex, with V up, or none without an option that asks for them.</summary>
    public ReadOnlySpan<Vector2> TextureCoordinates => TextureBuffer.Span;

    /// <summary>
    /// For each vertex, the unit direction in which U grows, or none without <see cref="MeshOptions.Tangents"/>. V grows along
    /// cross(normal, tangent) × W.
    /// </summary>
    public ReadOnlySpan<Vector4> Tangents => TangentBuffer.Span;

    /// <summary>
    /// How hidden from the sky each vertex is, or none without <see cref="MeshOptions.AmbientOcclusion"/>: 0 in the open, about 0.5 where
    /// a wall meets a floor, and at most 1. It is 0 at the far levels of detail.
    /// </summary>
    public ReadOnlySpan<float> Occlusion => OcclusionBuffer.Span;

    /// <summary>The weights of the materials at each vertex, or none without <see cref="MeshOptions.MaterialWeights"/>.</summary>
    public ReadOnlySpan<MaterialBlend> Blends => BlendBuffer.Span;

    /// <summary>Three vertex numbers for each triangle.</summary>
    public ReadOnlySpan<int> Indices => IndexBuffer.Span;

    /// <summary>The same, less their range's <see cref="MeshRange.BaseVertex"/>, or none without <see cref="MeshOptions.ShortIndices"/>.</summary>
    public ReadOnlySpan<ushort> ShortIndices => ShortIndexBuffer.Span;

    /// <summary>Divides <see cref="Indices"/> by part, then by material. No range is empty.</summary>
    public ReadOnlySpan<MeshRange> Ranges => RangeBuffer.Span;

    /// <summary>Whether there are no triangles.</summary>
    public bool IsEmpty => IndexBuffer.Count == 0;

    internal MaterialSorter Sorter => field ??= new();

    internal int VertexCount => PositionBuffer.Count;

    /// <summary>The room in its buffers. Every number in them has four bytes, but for the materials and the short indices.</summary>
    internal long Bytes
    {
        get
        {
            long vectors = PositionBuffer.Items.Length + NormalBuffer.Items.Length + CoarserBuffer.Items.Length + 2L * BlendBuffer.Items.Length;
            long floats = 3 * vectors + 2L * TextureBuffer.Items.Length + 4L * TangentBuffer.Items.Length + OcclusionBuffer.Items.Length;
            return 4 * (floats + IndexBuffer.Items.Length) + 2L * ShortIndexBuffer.Items.Length + MaterialBuffer.Items.Length;
        }
    }

    internal bool HasOneMaterial => Materials.IsEmpty || Materials[1..].SequenceEqual(Materials[..^1]);

    /// <summary>
    /// Fills another mesh with one range and only the vertices that it uses, for an engine that takes separate vertices for each material.
    /// Short indices are left out.
    /// </summary>
    public void CopyRange(MeshRange range, TerrainMesh target)
    {
        if (Guard.NotNull(target) == this)
            throw new ArgumentException("A mesh cannot be copied into itself.", nameof(target));
        if (Ranges.IndexOf(range) < 0)
            throw new ArgumentException("The range is not one of this mesh's.", nameof(range));

        target.Reset(Origin);
        var moved = target.movedVertices.Reset(VertexCount);
        moved.Fill(-1);
        for (int first = range.Start; first < range.Start + range.Count; first += 3)
            target.CopyTriangle(this, first, moved);
        target.RangeBuffer.Add(range with { Start = 0, BaseVertex = 0 });
    }

    internal void Reset(Double3 origin)
    {
        Origin = origin;
        RangeBuffer.Count = TextureBuffer.Count = ShortIndexBuffer.Count = CoarserBuffer.Count = 0;
        TangentBuffer.Count = OcclusionBuffer.Count = BlendBuffer.Count = 0;
        Truncate(0, 0);
    }

    internal void Truncate(int vertices, int indices)
    {
        PositionBuffer.Count = NormalBuffer.Count = MaterialBuffer.Count = vertices;
        IndexBuffer.Count = indices;
    }

    /// <summary>Adds vertices for the caller to fill in, and returns the number of the first.</summary>
    internal int AddVertices(int count)
    {
        PositionBuffer.Extend(count);
        NormalBuffer.Extend(count);
        MaterialBuffer.Extend(count);
        return VertexCount - count;
    }

    /// <summary>Adds a run of another mesh's vertices.</summary>
    internal void AddVertices(TerrainMesh source, int start, int count)
    {
        PositionBuffer.Add(source.Positions.Slice(start, count));
        NormalBuffer.Add(source.Normals.Slice(start, count));
        MaterialBuffer.Add(source.Materials.Slice(start, count));
    }

    /// <summary>Adds all of another mesh's vertices and triangles, moved.</summary>
    internal void AddMoved(TerrainMesh source, Double3 offset)
    {
        foreach (int vertex in source.Indices)
            IndexBuffer.Add(VertexCount + vertex);
        for (int vertex = 0; vertex < source.VertexCount; vertex++)
            AddVertex(offset + source.Positions[vertex], source.Normals[vertex], source.Materials[vertex]);
    }

    internal int AddVertex(Double3 position, Double3 normal, byte material)
    {
        PositionBuffer.Add((Vector3)position);
        NormalBuffer.Add((Vector3)normal);
        MaterialBuffer.Add(material);
        return VertexCount - 1;
    }

    internal int CopyVertex(TerrainMesh source, int vertex)
    {
        if (source.TextureBuffer.Count > 0)
            TextureBuffer.Add(source.TextureCoordinates[vertex]);
        if (source.TangentBuffer.Count > 0)
            TangentBuffer.Add(source.Tangents[vertex]);
        if (source.OcclusionBuffer.Count > 0)
            OcclusionBuffer.Add(source.Occlusion[vertex]);
        if (source.BlendBuffer.Count > 0)
            BlendBuffer.Add(source.Blends[vertex]);
        if (source.CoarserBuffer.Count > 0)
            CoarserBuffer.Add(source.CoarserPositions[vertex]);
        return AddVertex(source.Positions[vertex], source.Normals[vertex], source.Materials[vertex]);
    }

    /// <summary>Adds the triangle that starts at one of another mesh's indices.</summary>
    /// <param name="source">The other mesh.</param>
    /// <param name="first">The place in its indices.</param>
    /// <param name="moved">Where each of its vertices is in this mesh, or -1 if it has not been copied yet.</param>
    internal void CopyTriangle(TerrainMesh source, int first, Span<int> moved)
    {
        foreach (int vertex in source.Indices.Slice(first, 3))
        {
            if (moved[vertex] < 0)
                moved[vertex] = CopyVertex(source, vertex);
            IndexBuffer.Add(moved[vertex]);
        }
    }

    internal void AddTriangle(int a, int b, int c)
    {
        var corners = IndexBuffer.Extend(3);
        corners[0] = a;
        corners[1] = b;
        corners[2] = c;
    }

    /// <summary>
    /// Makes ranges of the triangles added since the last call, by their first vertex's material unless all have
    /// <paramref name="onlyMaterial"/>.
    /// </summary>
    internal void EndPart(MeshPart part, byte onlyMaterial)
    {
        int start = RangeBuffer.Count == 0 ? 0 : Ranges[^1].Start + Ranges[^1].Count;
        var indices = IndexBuffer.Span[start..];
        if (indices.IsEmpty)
            return;

        if (onlyMaterial != 0)
            RangeBuffer.Add(new MeshRange(onlyMaterial, part, start, indices.Length));
        else
            Sorter.Sort(this, part, start);
    }

    internal void SwapWith(TerrainMesh other)
    {
        (PositionBuffer, other.PositionBuffer) = (other.PositionBuffer, PositionBuffer);
        (NormalBuffer, other.NormalBuffer) = (other.NormalBuffer, NormalBuffer);
        (MaterialBuffer, other.MaterialBuffer) = (other.MaterialBuffer, MaterialBuffer);
        (TextureBuffer, other.TextureBuffer) = (other.TextureBuffer, TextureBuffer);
        (TangentBuffer, other.TangentBuffer) = (other.TangentBuffer, TangentBuffer);
        (OcclusionBuffer, other.OcclusionBuffer) = (other.OcclusionBuffer, OcclusionBuffer);
        (BlendBuffer, other.BlendBuffer) = (other.BlendBuffer, BlendBuffer);
        (IndexBuffer, other.IndexBuffer) = (other.IndexBuffer, IndexBuffer);
        (RangeBuffer, other.RangeBuffer) = (other.RangeBuffer, RangeBuffer);
    }
}
