using System.Numerics;

namespace Isocarve;

/// <summary>A 3D chunk's triangles for a physics engine: positions only, and each position once. Its spans are valid until it is filled again.</summary>
public sealed class CollisionMesh
{
    internal Buffer<Vector3> PositionBuffer = new();
    internal Buffer<int> IndexBuffer = new();

    /// <inheritdoc cref="TerrainMesh.Origin"/>
    public Double3 Origin { get; internal set; }

    /// <summary>The vertices in world units, relative to <see cref="Origin"/>.</summary>
    public ReadOnlySpan<Vector3> Positions => PositionBuffer.Span;

    /// <inheritdoc cref="TerrainMesh.Indices"/>
    public ReadOnlySpan<int> Indices => IndexBuffer.Span;

    /// <inheritdoc cref="TerrainMesh.IsEmpty"/>
    public bool IsEmpty => IndexBuffer.Count == 0;
}
