namespace Isocarve;

/// <summary>Builds 3D meshes by marching cubes. It keeps scratch space, so give each thread its own, and reuse it.</summary>
/// <param name="options">How to mesh, if not the default.</param>
public sealed class Mesher3D(MeshOptions? options = null)
{
    /// <summary>How it meshes.</summary>
    public MeshOptions Options { get; } = options ?? new();

    private ChunkMesher3D Chunks => field ??= new(new(Options));

    private FieldMesher3D Fields => field ??= new(new(Options));

    /// <summary>Replaces a mesh's contents with one chunk of a terrain.</summary>
    public void Build(Terrain3D terrain, ChunkKey chunk, TerrainMesh mesh)
    {
        var grid = Guard.NotNull(terrain).Grid;
        double voxelSize = terrain.Settings.VoxelSize;
        Guard.NotNull(mesh).Reset(grid.Layout.Origin(chunk).ToDouble() * voxelSize);
        Chunks.Build(grid, chunk, mesh);
        mesh.Scale(voxelSize, voxelSize);
    }

    /// <summary>
    /// Replaces a mesh's contents with a field's surface, as material 1 with voxels of size 1. The mesh ends at the outermost
    /// samples: surround the solid with empty samples to close it.
    /// </summary>
    public void Build(ScalarField field, TerrainMesh mesh)
    {
        field.CheckDimensions(3);
        Fields.Build(field, Guard.NotNull(mesh));
    }
}
