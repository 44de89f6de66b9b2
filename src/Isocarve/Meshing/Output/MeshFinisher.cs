using System.Numerics;

namespace Isocarve;

/// <summary>Takes a mesh from voxels to what an engine asked for: world units, fewer triangles, textures, its axes and winding, and short indices.</summary>
internal sealed class MeshFinisher(MeshOptions options)
{
    private TextureMapper Mapper => field ??= new(options);

    private ChunkSimplifier Simplifier => field ??= new();

    private MaterialBlender Blender => field ??= new();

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

        // Unlike negating, subtracting from 0 never gives a negative zero.
        foreach (ref var position in positions)
            position.Z = 0 - position.Z;
        foreach (ref var normal in normals)
            normal.Z = 0 - normal.Z;
        return origin with { Z = 0 - origin.Z };
    }

    public void Finish(TerrainMesh mesh, in MeshFrame frame)
    {
        bool isSolid = frame.Dimensions == 3;
        Scale(mesh.PositionBuffer.Span, frame.Dimensions, frame.VoxelSize);
        if (options.Simplify is { } tolerance && !(isSolid && options.Atlas is not null))
            Simplifier.Simplify(mesh, tolerance, frame, blends: isSolid && (options.BlendMaterials || options.MaterialWeights));
        if (TextureMapper.IsWanted(options, frame.Dimensions))
            Mapper.Map(mesh, frame);
        if (options.MaterialWeights && isSolid)
            Blender.Blend(mesh);

        // Mirroring turns the cross product round, and so W too.
        foreach (ref var tangent in options.Space == MeshSpace.LeftHanded ? mesh.TangentBuffer.Span : default)
            tangent = new(tangent.X, tangent.Y, 0 - tangent.Z, -tangent.W);
        mesh.Origin = Convert(options.Space, mesh.Origin, mesh.PositionBuffer.Span, mesh.NormalBuffer.Span, mesh.IndexBuffer.Span);
        if (options.ShortIndices)
            Splitter.Split(mesh);
    }
}
