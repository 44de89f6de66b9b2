namespace Isocarve;

/// <summary>
/// Builds meshes and colliders, by marching squares in 2D and marching cubes in 3D. Each call replaces the contents of its last
/// argument. A mesher keeps scratch space, so give each thread its own, and reuse it.
/// </summary>
/// <param name="options">How to mesh, if not the default.</param>
public sealed partial class Mesher(MeshOptions? options = null)
{
    /// <summary>How it meshes.</summary>
    public MeshOptions Options { get; } = options ?? new();

    private ChunkMesher2D Flat => field ??= new(new(Options));

    private ChunkMesher3D Solid => field ??= new(new(Options));

    private FieldTiles FlatFields => field ??= new();

    private FieldMesher3D SolidFields => field ??= new(new(Options));

    private LevelMesher Levels => field ??= new(Solid, Options);

    private Occluder Occluder => field ??= new();

    private MeshFinisher Finisher => field ??= new(Options);

    /// <summary>Meshes one chunk of a terrain.</summary>
    public void Build(Terrain terrain, ChunkKey chunk, TerrainMesh mesh) =>
        Build(Guard.NotNull(terrain).Grid, terrain.Settings.VoxelSize, chunk, Guard.NotNull(mesh));

    /// <summary>
    /// Meshes a field, as material 1 with voxels of size 1. The mesh ends at the outermost samples, and is open there: surround the
    /// solid with empty samples to close it.
    /// </summary>
    public void Build(ScalarField field, TerrainMesh mesh)
    {
        field.CheckDimensions(field.Dimensions);
        if (field.Dimensions == 3)
            SolidFields.Build(field, Guard.NotNull(mesh));
        else
            FlatFields.Build(field, Flat, Options, Guard.NotNull(mesh));
        Finisher.Finish(mesh, new(field.Dimensions, VoxelSize: 1, ChunkSize: 0));
    }

    /// <summary>Rims and occlusion look past a chunk's own voxels, so from now on an edit must dirty the chunks that can see it.</summary>
    internal static void NoteReach(ChunkGrid grid, MeshOptions options, double voxelSize)
    {
        if (grid.Layout.Dimensions == 3 && options.AmbientOcclusion)
            grid.Changes.ReachAtLeast(Occluder.Margin);
        else if (grid.Layout.Dimensions == 2 && options.RimDrop > 0)
            grid.Changes.ReachAtLeast(RimCutter.ReachOf(options.RimVoxels(voxelSize, grid.Layout.Size)));
    }

    internal void Build(ChunkGrid grid, double voxelSize, ChunkKey key, TerrainMesh mesh)
    {
        var layout = grid.Layout;
        mesh.Reset(layout.Origin(key).ToDouble() * voxelSize);
        NoteReach(grid, Options, voxelSize);
        if (grid.IsInView(key) && layout.Dimensions == 3)
        {
            Solid.Build(grid, key, mesh);
            if (Options.AmbientOcclusion)
                Occluder.Shade(grid, key, mesh);
        }
        else if (grid.IsInView(key))
        {
            Flat.Begin(mesh, Options, voxelSize);
            Flat.Add(grid, key, default, layout.Cells.Size);
            Flat.End(grid[key].Samples.OnlyMaterial);
        }

        Finisher.Finish(mesh, new(layout.Dimensions, voxelSize, layout.Size));
    }

    /// <summary>Meshes a chunk of any level, given the grid of its own level and of the one below.</summary>
    internal void Build(ChunkGrid grid, ChunkGrid? finer, double voxelSize, NodeKey node, LevelBorder border, TerrainMesh mesh)
    {
        mesh.Reset(node.Voxels(grid.Layout).Min.ToDouble() * voxelSize);
        Levels.Build(grid, finer, node, border, mesh);
        if (Options.AmbientOcclusion && node.Level == 0)
            Occluder.Shade(grid, node.Key, mesh);
        else if (Options.AmbientOcclusion)
            mesh.OcclusionBuffer.Reset(mesh.VertexCount).Clear();
        Finisher.Finish(mesh, new(Dimensions: 3, voxelSize, grid.Layout.Size, node.Level));
    }
}
