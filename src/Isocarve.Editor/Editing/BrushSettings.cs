namespace Isocarve.Editor;

internal enum Tool
{
    Fill,
    Carve,
    Paint,
    Smooth,
    Flatten,
    Grow,
    Erode,
}

internal enum StencilShape
{
    Ball,
    Box,
    Capsule,

    /// <summary>A cylinder in 3D, and a triangle in 2D.</summary>
    Prism,
}

/// <summary>What a stroke does. Material 0 is the eraser, and <paramref name="Level"/> flattens to the horizontal, not to the slope.</summary>
internal sealed record BrushSettings(
    Tool Tool, StencilShape Shape, double Radius, double Turn, double Tilt, bool Blocks, bool Snap, byte Material, double Strength, double Falloff, bool Level)
        : Message
{
    private const double MaxRadius = 64;

    public bool Sculpts => Tool >= Tool.Smooth;

    public bool Adds => Tool == Tool.Fill && Material != 0;

    /// <summary>A stencil under a voxel wide could fall between the samples, and so is always snapped.</summary>
    public bool Snaps => !Sculpts && (Snap || Blocks || Radius < 1);

    /// <summary>An odd width is centred on a voxel and an even one on a corner, so that a box's sides follow the grid.</summary>
    public double GridOffset => Math.Round(2 * Radius) % 2 / 2;

    public BrushSettings Checked() => this with
    {
        Radius = Guard.InRange(Radius, 0.5, MaxRadius, "radius"),
        Turn = Guard.InRange(Turn, -360, 360, "turn"),
        Tilt = Guard.InRange(Tilt, -360, 360, "tilt"),
    };

    /// <summary>The stencil around the origin, as a terrain: of the very blocks that a click covers, or else finely enough to look exact.</summary>
    public (Terrain Shape, double Offset) Preview(Terrain terrain)
    {
        bool blocks = Blocks && !Sculpts;
        double voxelSize = terrain.Settings.VoxelSize;
        var preview = Terrain.Create(terrain.Dimensions, new() { VoxelSize = blocks ? voxelSize : Math.Clamp(voxelSize * Radius / 12.3, 1e-6, 1e6) }, null);
        var stencil = this with { Tool = Tool.Fill, Material = 1, Blocks = blocks, Shape = Sculpts ? StencilShape.Ball : Shape };
        stencil.Stamp(preview, Double3.All(blocks ? GridOffset * voxelSize : 0), default, voxelSize);
        return (preview, blocks ? GridOffset : 0);
    }

    /// <summary>Works along a line, in voxels. Flattening goes towards the plane of the stroke's first target.</summary>
    public void Apply(Terrain terrain, Double3 from, Double3 to, Target first)
    {
        double voxelSize = terrain.Settings.VoxelSize;
        if (!Sculpts)
        {
            Stamp(terrain, from * voxelSize, (to - from) * voxelSize, voxelSize);
            return;
        }

        var brush = new Brush(from * voxelSize, Radius * voxelSize, Strength, Falloff).Dragged((to - from) * voxelSize);
        _ = Tool switch
        {
            Tool.Smooth => terrain.Sculptor.Smooth(brush),
            Tool.Flatten => terrain.Sculptor.Flatten(brush, first.Center * voxelSize, Level ? new(0, 1, 0) : first.Normal),
            _ => terrain.Sculptor.Grow(brush, (Tool == Tool.Grow ? 0.5 : -0.5) * voxelSize),
        };
    }

    private void Stamp(Terrain terrain, Double3 center, Double3 travel, double voxelSize)
    {
        var (form, carves) = (Blocks ? VoxelShape.Block : VoxelShape.Round, Tool == Tool.Carve || Material == 0);
        if (terrain is Terrain3D solid)
        {
            var shape = travel == default ? Solid(center, Radius * voxelSize) : Solid(center, Radius * voxelSize).Dragged(travel);
            _ = carves ? solid.Carve(shape) : Adds ? solid.Fill(shape, Material, form) : solid.Paint(shape, Material);
        }
        else if (terrain is Terrain2D flat)
        {
            var shape = travel == default ? Flat(center.XY, Radius * voxelSize) : Flat(center.XY, Radius * voxelSize).Dragged(travel.XY);
            _ = carves ? flat.Carve(shape) : Adds ? flat.Fill(shape, Material, form) : flat.Paint(shape, Material);
        }
    }

    private IShape3D Solid(Double3 center, double radius)
    {
        var (degrees, half) = (new Double3(Tilt, Turn, 0), Rotation.FromDegrees(new(Tilt, Turn, 0)).Y * radius);
        return Shape switch
        {
            StencilShape.Box => Box.Centered(center, Double3.All(2 * radius), degrees),
            StencilShape.Capsule => new Capsule(center - half, center + half, radius),
            StencilShape.Prism => new Cylinder(center - half, center + half, radius),
            _ => new Sphere(center, radius),
        };
    }

    private IShape2D Flat(Double2 center, double radius)
    {
        Double2 Towards(double degrees) => center + Rotation.FromDegrees(new(0, 0, Turn + degrees)).Y.XY * radius;
        return Shape switch
        {
            StencilShape.Box => Box2.Centered(center, new(2 * radius, 2 * radius), Turn),
            StencilShape.Capsule => new Capsule2(Towards(90), Towards(270), radius),
            StencilShape.Prism when Radius > 1 => new Polygon(Towards(0), Towards(120), Towards(240)),
            _ => new Circle(center, radius),
        };
    }
}
