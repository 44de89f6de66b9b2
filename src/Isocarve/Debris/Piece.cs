namespace Isocarve;

/// <summary>A copy of a connected piece of terrain, with what a rigid body needs.</summary>
public sealed class Piece
{
    private readonly Lazy<(double Volume, Double3 Center)> mass;

    internal Piece(Terrain terrain, long voxels, MeshOptions? options)
    {
        (Terrain, Voxels) = (terrain, voxels);
        var given = options ?? new();
        mass = new(() => Weigh(terrain, new() { Style = given.Style, MaxFeatureAngle = given.MaxFeatureAngle, MaxParallelAngle = given.MaxParallelAngle }));
    }

    /// <summary>The piece alone, where it was found, with its crossings. It is of the same type as the terrain it came from, but unbounded.</summary>
    public Terrain Terrain { get; }

    /// <summary>How many voxels it has.</summary>
    public long Voxels { get; }

    /// <summary>The volume of its mesh in world units, or its area in 2D.</summary>
    public double Volume => mass.Value.Volume;

    /// <summary>The centre of that volume, in world units. Z is 0 in 2D.</summary>
    public Double3 CenterOfMass => mass.Value.Center;

    /// <summary>Sums the triangles in 2D, and in 3D the tetrahedra between them and a point near the piece.</summary>
    private static (double, Double3) Weigh(Terrain terrain, MeshOptions options)
    {
        var (mesher, mesh, keys) = (new Mesher(options), new TerrainMesh(), terrain.GetChunks());
        Double3 apex = terrain.Grid.Layout.Origin(keys.FirstOrDefault()).ToDouble() * terrain.Settings.VoxelSize, moment = default;
        double volume = 0;
        foreach (var key in keys)
        {
            mesher.Build(terrain, key, mesh);
            for (var corners = mesh.Indices; !corners.IsEmpty; corners = corners[3..])
            {
                var shift = mesh.Origin - apex;
                Double3 a = shift + mesh.Positions[corners[0]], b = shift + mesh.Positions[corners[1]], c = shift + mesh.Positions[corners[2]];
                double part = terrain.Dimensions == 2 ? (b - a).Cross(c - a).Z / 2 : a.Dot(b.Cross(c)) / 6;
                (volume, moment) = (volume + part, moment + (a + b + c) * (part / (terrain.Dimensions + 1)));
            }
        }

        return (volume, volume == 0 ? apex : apex + moment / volume);
    }
}
