namespace Isocarve;

/// <summary>A point on a 3D terrain's surface.</summary>
/// <param name="Point">Where it is, in world units.</param>
/// <param name="Normal">The unit normal there, as the mesh is shaded.</param>
/// <param name="Material">What the surface shows there.</param>
/// <param name="Voxel">The solid voxel behind it.</param>
/// <param name="Distance">How far it is from where the query started.</param>
public readonly record struct Hit3(Double3 Point, Double3 Normal, byte Material, Int3 Voxel, double Distance)
{
    internal Hit2 Flat => new(Point.XY, Normal.XY, Material, Voxel.XY, Distance);
}

/// <summary>A point on a 2D terrain's outline.</summary>
/// <param name="Point">Where it is, in world units.</param>
/// <param name="Normal">The unit normal there.</param>
/// <param name="Material">The material behind the outline there.</param>
/// <param name="Voxel">The solid voxel behind it.</param>
/// <param name="Distance">How far it is from where the query started.</param>
public readonly record struct Hit2(Double2 Point, Double2 Normal, byte Material, Int2 Voxel, double Distance);

/// <summary>
/// Asks a 3D terrain where its surface is. Answers come from the voxels as they are now, and agree with the mesh that the same
/// options give. A probe keeps scratch space, so give each thread its own, and reuse it: it then allocates nothing.
/// </summary>
/// <param name="terrain">The terrain to ask.</param>
/// <param name="options">How it is meshed, if not by the default.</param>
public sealed class Probe3D(Terrain3D terrain, MeshOptions? options = null)
{
    private readonly SurfaceQueries queries = new(terrain, options);

    /// <summary>Whether to use only what a streamed terrain has loaded, rather than wait for more. See <see cref="StoppedShort"/>.</summary>
    public bool LoadedOnly { get => queries.LoadedOnly; set => queries.LoadedOnly = value; }

    /// <summary>Whether the last query came to ground that is not loaded, and so may have missed something.</summary>
    public bool StoppedShort => queries.StoppedShort;

    /// <summary>
    /// Finds where a ray first enters the solid. One that starts inside hits at distance 0, with a normal that points back along it.
    /// The direction may have any length; a zero direction hits nothing unless it starts inside.
    /// </summary>
    public bool Raycast(Double3 origin, Double3 direction, double maxDistance, out Hit3 hit) => queries.Raycast(origin, direction, maxDistance, out hit);

    /// <summary>The material at a point, or 0 in empty space. The surface itself is solid.</summary>
    public byte MaterialAt(Double3 point) => queries.MaterialAt(point);

    /// <summary>
    /// Finds the nearest point of the surface, within <see cref="Limits.SearchRadius"/>. The hit's distance is negative from inside the
    /// solid, and its normal points the shortest way out: a ball is clear at the hit's point plus the normal times its radius.
    /// </summary>
    public bool FindNearest(Double3 point, double maxDistance, out Hit3 hit) => queries.FindNearest(point, maxDistance, out hit);

    /// <summary>Whether anything solid lies within a radius of a point.</summary>
    public bool Overlaps(Double3 center, double radius) => queries.Overlaps(center, radius);

    /// <summary>
    /// Finds a capsule's deepest contact with the solid. Its distance is the negative of its depth: moving that far along its normal clears it.
    /// For a ball, give both ends the same place.
    /// </summary>
    public bool Overlaps(Capsule capsule, out Hit3 hit) => queries.Overlaps(capsule, out hit);

    /// <summary>
    /// Finds what a capsule first meets as it moves, and how far it gets. The normal points from the contact to the capsule. One that starts
    /// in contact hits at distance 0, unless it moves away or along. For a ball, give both ends the same place.
    /// </summary>
    public bool Sweep(Capsule capsule, Double3 direction, double maxDistance, out Hit3 hit) => queries.Sweep(capsule, direction, maxDistance, out hit);

    /// <summary>Fills a mesh with the surface in the cells that a box touches, such as <see cref="EditReport.SurfaceBounds"/>, in the terrain's axes.</summary>
    public void GetSurface(Bounds3 box, TerrainMesh mesh) => queries.GetSurface(box, Guard.NotNull(mesh));
}

/// <summary>Asks a 2D terrain where its outline is, as <see cref="Probe3D"/> asks a 3D one.</summary>
/// <inheritdoc cref="Probe3D"/>
public sealed class Probe2D(Terrain2D terrain, MeshOptions? options = null)
{
    private readonly SurfaceQueries queries = new(terrain, options);

    /// <inheritdoc cref="Probe3D.LoadedOnly"/>
    public bool LoadedOnly { get => queries.LoadedOnly; set => queries.LoadedOnly = value; }

    /// <inheritdoc cref="Probe3D.StoppedShort"/>
    public bool StoppedShort => queries.StoppedShort;

    /// <inheritdoc cref="Probe3D.Raycast"/>
    public bool Raycast(Double2 origin, Double2 direction, double maxDistance, out Hit2 hit)
    {
        bool found = queries.Raycast(origin.WithZ(0), direction.WithZ(0), maxDistance, out var solid);
        hit = solid.Flat;
        return found;
    }

    /// <inheritdoc cref="Probe3D.MaterialAt"/>
    public byte MaterialAt(Double2 point) => queries.MaterialAt(point.WithZ(0));

    /// <inheritdoc cref="Probe3D.FindNearest"/>
    public bool FindNearest(Double2 point, double maxDistance, out Hit2 hit)
    {
        bool found = queries.FindNearest(point.WithZ(0), maxDistance, out var solid);
        hit = solid.Flat;
        return found;
    }

    /// <inheritdoc cref="Probe3D.Overlaps(Double3, double)"/>
    public bool Overlaps(Double2 center, double radius) => queries.Overlaps(center.WithZ(0), radius);

    /// <inheritdoc cref="Probe3D.Overlaps(Capsule, out Hit3)"/>
    public bool Overlaps(Capsule2 capsule, out Hit2 hit)
    {
        bool found = queries.Overlaps(Lifted(capsule), out var solid);
        hit = solid.Flat;
        return found;
    }

    /// <inheritdoc cref="Probe3D.Sweep"/>
    public bool Sweep(Capsule2 capsule, Double2 direction, double maxDistance, out Hit2 hit)
    {
        bool found = queries.Sweep(Lifted(capsule), direction.WithZ(0), maxDistance, out var solid);
        hit = solid.Flat;
        return found;
    }

    private static Capsule Lifted(Capsule2 capsule) => new(capsule.From.WithZ(0), capsule.To.WithZ(0), capsule.Radius);
}
