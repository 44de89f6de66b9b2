using System.Numerics;

namespace Isocarve.Editor;

/// <summary>What the overlays show of a chunk, relative to its mesh. In 3D they keep to the surface, as the rest would only hide it.</summary>
internal sealed class ChunkMarkers
{
    /// <summary>A vertex this near to a line between samples, in voxels, is a crossing.</summary>
    private const double OnLine = 1e-4;

    private const double NormalLength = 0.7;

    private readonly HashSet<Double3> seen = [];

    /// <summary>In the smooth style, a mesh's vertices are the stored crossings, with their normals. In 2D, its walls' are.</summary>
    private readonly Mesher mesher = new(new() { Style = MeshStyle.Smooth, Depth = 1 });
    private readonly TerrainMesh mesh = new();

    /// <summary>Each sample's place, with 1 in W if it is solid.</summary>
    public List<Vector4> Samples { get; } = [];

    /// <summary>Each crossing's place, and the tip of its normal.</summary>
    public List<Vector3> Crossings { get; } = [];

    public void Collect(Terrain terrain, MeshKey key, OverlaySettings? overlays)
    {
        Samples.Clear();
        Crossings.Clear();
        seen.Clear();
        if (overlays is null || key.Level > 0 || !(overlays.Samples || overlays.Crossings))
            return;

        mesher.Build(terrain, key.Chunk, mesh);
        for (int vertex = 0; vertex < mesh.Positions.Length; vertex++)
            AddVertex(terrain, mesh.Positions[vertex], mesh.Normals[vertex], overlays);
        for (int i = 0, size = terrain.Settings.ChunkSize; overlays.Samples && terrain.Dimensions == 2 && i < size * size; i++)
            AddSample(terrain, new(i % size + 0.5, i / size + 0.5, 0));
    }

    private void AddVertex(Terrain terrain, Vector3 position, Vector3 normal, OverlaySettings overlays)
    {
        double voxelSize = terrain.Settings.VoxelSize;
        var point = (Double3)position / voxelSize;
        var offLine = (point - point.Centred()).With(2, terrain.Dimensions == 2 ? 0 : point.Z - point.Centred().Z);
        int axis = offLine.MainAxis();
        bool isCapOrBack = terrain.Dimensions == 2 && (normal.Z != 0 || position.Z != 0);
        if (isCapOrBack || offLine.With(axis, 0).Length > OnLine)
            return;

        if (overlays.Crossings)
            Crossings.AddRange([position, position + normal * (float)(NormalLength * voxelSize)]);
        if (overlays.Samples && terrain.Dimensions == 3)
        {
            AddSample(terrain, (point - Geometry.Along(axis, 0.5)).Centred());
            AddSample(terrain, (point + Geometry.Along(axis, 0.5)).Centred());
        }
    }

    private void AddSample(Terrain terrain, Double3 point)
    {
        if (!seen.Add(point))
            return;

        var offset = point * terrain.Settings.VoxelSize;
        var world = mesh.Origin + offset;
        var voxel = terrain is Terrain3D solid ? solid.GetVoxel(solid.PlaceOf(world)) : ((Terrain2D)terrain).GetVoxel(((Terrain2D)terrain).PlaceOf(world.XY));
        Samples.Add(new((Vector3)offset, voxel.IsSolid ? 1 : 0));
    }
}
