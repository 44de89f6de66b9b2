namespace Isocarve;

/// <summary>The mesh of one chunk that points are scattered on, in voxels. One serves every kind of point.</summary>
/// <param name="look">How the terrain is meshed. Only the style and the angles count.</param>
internal sealed class ScatterSurface(MeshOptions look)
{
    /// <summary>With a depth, a 2D outline has walls for the lines to pass through.</summary>
    private readonly Mesher mesher =
        new(new() { Style = look.Style, MaxFeatureAngle = look.MaxFeatureAngle, MaxParallelAngle = look.MaxParallelAngle, Depth = 1 });

    public TerrainMesh Mesh { get; } = new();

    public bool IsFlat { get; private set; }

    public void Build(ChunkGrid grid, ChunkKey chunk)
    {
        IsFlat = grid.Layout.Dimensions == 2;
        mesher.Build(grid, voxelSize: 1, chunk, Mesh);
    }

    public Trigon TriangleAt(int firstIndex) => new(CornerAt(firstIndex), CornerAt(firstIndex + 1), CornerAt(firstIndex + 2));

    private Double3 CornerAt(int index) => Mesh.Origin + Mesh.Positions[Mesh.Indices[index]];
}
