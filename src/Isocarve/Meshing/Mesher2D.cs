namespace Isocarve;

/// <summary>Builds 2D meshes by marching squares. It keeps scratch space, so give each thread its own, and reuse it.</summary>
/// <param name="options">How to mesh, if not the default.</param>
public sealed class Mesher2D(MeshOptions? options = null)
{
    private readonly ChunkMesher2D chunks = new(new(options ?? new()));

    /// <summary>How it meshes.</summary>
    public MeshOptions Options { get; } = options ?? new();

    private FieldTiles Tiles => field ??= new();

    /// <summary>Replaces a mesh's contents with one chunk of a terrain.</summary>
    public void Build(Terrain2D terrain, ChunkKey chunk, TerrainMesh mesh)
    {
        var grid = Guard.NotNull(terrain).Grid;
        double voxelSize = terrain.Settings.VoxelSize;
        Guard.NotNull(mesh).Reset(grid.Layout.Origin(chunk).ToDouble() * voxelSize);
        chunks.Begin(mesh, Options);
        chunks.Add(grid, chunk, default, grid.Layout.Cells.Size);
        chunks.End(grid[chunk].Samples.OnlyMaterial);
        mesh.Scale(voxelSize, 1);
    }

    /// <summary>
    /// Replaces a mesh's contents with a field's solid, as material 1 with voxels of size 1. The mesh ends at the outermost samples,
    /// and has no walls there: surround the solid with empty samples to close it.
    /// </summary>
    public void Build(ScalarField field, TerrainMesh mesh)
    {
        field.CheckDimensions(2);
        field.CheckFinite();
        Guard.NotNull(mesh).Reset(default);
        var grid = Tiles.Load(field);
        var cells = field.Size - grid.Layout.One;
        chunks.Begin(mesh, Options);
        foreach (var key in grid.Owners(VoxelRange.At(default, cells)))
        {
            var origin = grid.Layout.Origin(key);
            chunks.Add(grid, key, origin, Int3.Min(cells - origin, grid.Layout.Cells.Size));
        }

        chunks.End(1);
    }
}
