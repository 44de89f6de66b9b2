using System.Numerics;

namespace Isocarve;

/// <summary>Takes a mesh from voxels to what an engine asked for: world units, texture coordinates, its axes and winding, and short indices.</summary>
internal sealed class MeshFinisher(MeshOptions options)
{
    private TextureMapper Mapper => field ??= new();

    private IndexSplitter Splitter => field ??= new();

    /// <summary>Converts positions to world units. A 2D mesh's depth already is in those.</summary>
    public static void Scale(Span<Vector3> positions, int dimensions, double voxelSize)
    {
        if (voxelSize == 1)
            return;

        foreach (ref var position in positions)
            position = new((float)(position.X * voxelSize), (float)(position.Y * voxelSize), dimensions == 2 ? position.Z : (float)(position.Z * voxelSize));
    }

    /// <summary>Converts triangles from the right-handed space, and returns their origin.</summary>
    public static Double3 Convert(MeshSpace space, Double3 origin, Span<Vector3> positions, Span<Vector3> normals, Span<int> indices)
    {
        for (int i = 0; space != MeshSpace.RightHanded && i < indices.Length; i += 3)
            (indices[i + 1], indices[i + 2]) = (indices[i + 2], indices[i + 1]);
        if (space != MeshSpace.LeftHanded)
            return origin;

        foreach (ref var position in positions)
            position.Z = 0 - position.Z;
        foreach (ref var normal in normals)
            normal.Z = 0 - normal.Z;
        return origin with { Z = 0 - origin.Z };
    }

    public void Finish(TerrainMesh mesh, int dimensions, double voxelSize, int chunkSize)
    {
        Scale(mesh.PositionBuffer.Span, dimensions, voxelSize);
        if (options.TextureSize > 0)
            Mapper.Map(mesh, options.TextureSize, dimensions == 2 ? new((float)(0.5 * voxelSize), (float)((chunkSize + 0.5) * voxelSize)) : null);
        mesh.Origin = Convert(options.Space, mesh.Origin, mesh.PositionBuffer.Span, mesh.NormalBuffer.Span, mesh.IndexBuffer.Span);
        if (options.ShortIndices)
            Splitter.Split(mesh);
    }
}
