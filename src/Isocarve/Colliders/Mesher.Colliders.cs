namespace Isocarve;

// The half of the mesher that builds colliders.
public sealed partial class Mesher
{
    private OutlineBuilder OutlineBuilder => field ??= new(Options);

    private ColliderBuilder ColliderBuilder => field ??= new(Options);

    /// <summary>Builds one chunk's collider: the mesh's triangles over welded positions, whatever their materials.</summary>
    public void Build(Terrain3D terrain, ChunkKey chunk, CollisionMesh collider) =>
        Build(Guard.NotNull(terrain).Grid, terrain.Settings.VoxelSize, chunk, Guard.NotNull(collider));

    /// <summary>Builds one chunk's collider: the outline between solid and empty.</summary>
    public void Build(Terrain2D terrain, ChunkKey chunk, Outlines outlines) =>
        Build(Guard.NotNull(terrain).Grid, terrain.Settings.VoxelSize, chunk, Guard.NotNull(outlines));

    /// <summary>Traces a 2D field's outlines, with voxels of size 1. Those that reach its outermost samples end there.</summary>
    public void Build(ScalarField field, Outlines outlines)
    {
        field.CheckDimensions(2);
        OutlineBuilder.Build(field, Guard.NotNull(outlines));
    }

    /// <summary>Traces a whole terrain into one polygon for each piece, with its holes, in world units.</summary>
    public IReadOnlyList<Polygon> BuildPolygons(Terrain2D terrain) =>
        PolygonAssembler.Assemble(Guard.NotNull(terrain).Whole, OutlineBuilder, Options.OutlineTolerance, terrain.Settings.VoxelSize);

    internal void Build(ChunkGrid grid, double voxelSize, ChunkKey key, CollisionMesh collider) => ColliderBuilder.Build(grid, voxelSize, key, collider);

    internal void Build(ChunkGrid grid, double voxelSize, ChunkKey key, Outlines outlines) => OutlineBuilder.Build(grid, voxelSize, key, outlines);
}
