namespace Isocarve;

/// <summary>What a <see cref="HandTool"/> does.</summary>
public enum ToolKind
{
    /// <summary>Carves a ball.</summary>
    Dig,

    /// <summary>Fills a ball.</summary>
    Fill,

    /// <summary>Puts one block on the surface. The radius plays no part.</summary>
    Block,

    /// <summary>Paints a ball.</summary>
    Paint,

    /// <summary>Smooths the surface.</summary>
    Smooth,

    /// <summary>Raises the surface by a quarter of a voxel.</summary>
    Raise,

    /// <summary>Lowers it as far.</summary>
    Lower,
}

/// <summary>A tool for a player or a designer to hold. It turns the place that they point at into an edit.</summary>
/// <param name="Kind">What it does.</param>
/// <param name="Radius">Its size in world units.</param>
/// <param name="Material">What it builds or paints with.</param>
public readonly record struct HandTool(ToolKind Kind, double Radius, byte Material = 1)
{
    /// <summary>In voxels: little enough that a held tool moves the surface smoothly.</summary>
    private const double GrowthStep = 0.25;

    /// <summary>The edit for a point on the surface and the normal there, both from a raycast. In 2D, any point will do, and Z is ignored.</summary>
    public TerrainEdit EditAt(Terrain terrain, Double3 point, Double3 normal = default)
    {
        double voxel = Guard.NotNull(terrain).Settings.VoxelSize;

        // Half a voxel out from a block's face is the middle of its neighbour.
        var center = Kind == ToolKind.Block ? point + normal * (voxel / 2) : point;
        double growth = (Kind == ToolKind.Lower ? -GrowthStep : GrowthStep) * voxel;
        return terrain is Terrain2D flat ? EditAt(flat, center.XY, growth) : EditAt((Terrain3D)terrain, center, growth);
    }

    private TerrainEdit EditAt(Terrain3D terrain, Double3 center, double growth)
    {
        double voxel = terrain.Settings.VoxelSize;
        return Kind switch
        {
            ToolKind.Dig => TerrainEdit.Carve(new Sphere(center, Radius)),
            ToolKind.Fill => TerrainEdit.Fill(new Sphere(center, Radius), Material),
            ToolKind.Block => TerrainEdit.Fill(new Box(terrain.PlaceOf(center).ToDouble() * voxel, new(voxel, voxel, voxel)), Material, VoxelShape.Block),
            ToolKind.Paint => TerrainEdit.Paint(new Sphere(center, Radius), Material),
            ToolKind.Smooth => TerrainEdit.Smooth(new Brush(center, Radius)),
            ToolKind.Raise or ToolKind.Lower => TerrainEdit.Grow(new Brush(center, Radius), growth),
            _ => throw NoSuchKind(),
        };
    }

    private TerrainEdit EditAt(Terrain2D terrain, Double2 center, double growth)
    {
        double voxel = terrain.Settings.VoxelSize;
        var corner = terrain.PlaceOf(center).WithZ(0).ToDouble().XY * voxel;
        return Kind switch
        {
            ToolKind.Dig => TerrainEdit.Carve(new Circle(center, Radius)),
            ToolKind.Fill => TerrainEdit.Fill(new Circle(center, Radius), Material),
            ToolKind.Block => TerrainEdit.Fill(new Box2(corner, new(voxel, voxel)), Material, VoxelShape.Block),
            ToolKind.Paint => TerrainEdit.Paint(new Circle(center, Radius), Material),
            ToolKind.Smooth => TerrainEdit.Smooth(new Brush2(center, Radius)),
            ToolKind.Raise or ToolKind.Lower => TerrainEdit.Grow(new Brush2(center, Radius), growth),
            _ => throw NoSuchKind(),
        };
    }

    private ArgumentOutOfRangeException NoSuchKind() => Guard.OutOfRange(nameof(Kind), $"{Kind} is not a kind of tool.");
}
