namespace Isocarve;

/// <summary>A copy of a connected piece of terrain, with what a rigid body needs.</summary>
public sealed class Piece
{
    private readonly MeshOptions shapeOptions;
    private readonly Lazy<MassProperties> mass;

    internal Piece(Terrain terrain, long voxels, MeshOptions? options)
    {
        var given = options ?? new();
        Terrain = terrain;
        Voxels = voxels;
        shapeOptions = new() { Style = given.Style, MaxFeatureAngle = given.MaxFeatureAngle, MaxParallelAngle = given.MaxParallelAngle };
        mass = new(() => MassProperties.Of(terrain, shapeOptions));
    }

    /// <summary>The piece alone, where it was found, with its crossings. It is of the same type as the terrain it came from, but unbounded.</summary>
    public Terrain Terrain { get; }

    /// <summary>How many voxels it has.</summary>
    public long Voxels { get; }

    /// <summary>The volume of its mesh in world units, or its area in 2D.</summary>
    public double Volume => mass.Value.Volume;

    /// <summary>The centre of that volume, in world units. Z is 0 in 2D.</summary>
    public Double3 CenterOfMass => mass.Value.Center;

    /// <summary>The inertia of that volume about its centre. Multiply it by the density.</summary>
    public Inertia Inertia => mass.Value.Inertia;

    /// <summary>The terrain that it was last removed from.</summary>
    internal WeakReference<Terrain>? RemovedFrom { get; set; }

    /// <summary>Cuts it into convex parts, since engines refuse a concave body that moves. The parts do not overlap.</summary>
    /// <param name="maxParts">From 1 to 1,024. It stops sooner once the parts are within the tolerance.</param>
    /// <param name="tolerance">How far a part's surface may be from the piece's, in voxels.</param>
    public IReadOnlyList<ConvexPart> GetConvexParts(int maxParts = 16, double tolerance = 0.5)
    {
        Guard.InRange(maxParts, 1, 1024);
        return new ConvexCutter(Terrain, shapeOptions).Cut(maxParts, Guard.NotNegative(tolerance) * Terrain.Settings.VoxelSize);
    }
}

/// <summary>A convex part of a <see cref="Piece"/>.</summary>
/// <param name="Points">Its corners in world units: up to 32, or in 2D up to 8, counter-clockwise and with Z at 0.</param>
/// <param name="Indices">Three corners for each triangle, counter-clockwise from outside. In 2D they fill it.</param>
public sealed record ConvexPart(IReadOnlyList<Double3> Points, IReadOnlyList<int> Indices);
