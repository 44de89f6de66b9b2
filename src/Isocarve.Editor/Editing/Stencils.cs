namespace Isocarve.Editor;

/// <summary>The shapes that fill, carve and paint. Places and lengths come in voxels.</summary>
internal static class Stencils
{
    /// <summary>A ball under this radius would be given corners, and looks different at each place on the grid.</summary>
    public const double SmallRadius = 2;

    /// <summary>A preview has this many voxels to the radius. It is no whole number, so that a box's sides miss the samples.</summary>
    private const double PreviewFineness = 12.3;

    /// <summary>Sweeps the brush's stencil along a line.</summary>
    public static void Sweep(Terrain terrain, BrushSettings brush, Double3 from, Double3 to, Reflection mirror, double? voxelSize = null)
    {
        double scale = voxelSize ?? terrain.Settings.VoxelSize;
        var center = mirror.Point(from) * scale;
        var travel = mirror.Direction(to - from) * scale;
        double radius = brush.Radius * scale;
        if (brush.Shape == StencilShape.Ball && brush.Radius < SmallRadius)
        {
            var ball = new SmallBall(new(center, center + travel, radius));
            Apply(terrain, brush, ball, ball);
        }
        else if (terrain.Dimensions == 3)
        {
            var shape = Solid(brush.Shape, center, radius, mirror.Angle(brush.Tilt, about: 0), mirror.Angle(brush.Turn, about: 1));
            Apply(terrain, brush, travel == default ? shape : shape.Dragged(travel), null);
        }
        else
        {
            var shape = Flat(brush, center.XY, radius, mirror.Angle(brush.Turn, about: 2) + (mirror.Axis == 1 ? 180 : 0));
            Apply(terrain, brush, null, travel == default ? shape : shape.Dragged(travel.XY));
        }
    }

    /// <summary>Fills or carves a figure that was dragged out.</summary>
    public static void Build(Terrain terrain, BrushSettings brush, Region region, Reflection mirror)
    {
        double scale = terrain.Settings.VoxelSize;
        var from = mirror.Point(region.From.ToDouble3()) * scale;
        var to = mirror.Point(region.From.ToDouble3() + region.Size.ToDouble3()) * scale;
        var (min, max) = Geometry.Between(from, to);
        var size = max - min;
        var center = (min + max) / 2;
        switch (brush.Figure)
        {
            case Figure.Line:
                Apply(terrain, brush, new Capsule(from, to, brush.Radius * scale), new Capsule2(from.XY, to.XY, brush.Radius * scale));
                break;
            case Figure.Cylinder:
                var half = Geometry.Along(region.Axis, size.On(region.Axis) / 2);
                double radius = Math.Min(size.On((region.Axis + 1) % 3), size.On((region.Axis + 2) % 3)) / 2;
                var cylinder = terrain.Dimensions == 3 ? new Cylinder(center - half, center + half, radius) : (IShape3D?)null;
                Apply(terrain, brush, cylinder, new Circle(center.XY, Math.Min(size.X, size.Y) / 2));
                break;
            default:
                Apply(terrain, brush, new Box(min, size), new Box2(min.XY, size.XY));
                break;
        }
    }

    /// <summary>
    /// What a click at a place would cover, as a terrain, and where that place is in it. Blocks and small stencils are drawn on the real
    /// grid, and larger ones finely enough to look exact.
    /// </summary>
    public static (Terrain Shape, Double3 Center) Preview(Terrain terrain, BrushSettings brush, Double3 place)
    {
        bool isStencil = brush.Tool <= Tool.Paint;
        bool isOnGrid = isStencil && (brush.Blocks || brush.Radius < SmallRadius);
        double voxelSize = terrain.Settings.VoxelSize;
        double radius = isStencil || brush.Sculpts ? brush.Radius : 0.5;
        double fineSize = Math.Clamp(voxelSize * radius / PreviewFineness, 1e-6, 1e6);
        var preview = Geometry.NewTerrain(terrain.Dimensions, new() { VoxelSize = isOnGrid ? voxelSize : fineSize });
        var center = !isOnGrid ? default : brush.Blocks ? new Double3(1, 1, 1) * brush.GridOffset : place.Each(value => value - Math.Floor(value));
        center = terrain.Dimensions == 2 ? center.With(2, 0) : center;
        var fill = brush with { Tool = Tool.Fill, Material = 1, Radius = radius };
        Sweep(preview, isStencil ? fill : fill with { Blocks = false, Shape = StencilShape.Ball }, center, center, default, voxelSize);
        return (preview, center);
    }

    private static void Apply(Terrain terrain, BrushSettings brush, IShape3D? solid, IShape2D? flat)
    {
        var form = brush.Blocks ? VoxelShape.Block : VoxelShape.Round;
        if (brush.Tool is Tool.Carve or Tool.Cut || brush.Material == 0)
        {
            (terrain as Terrain3D)?.Carve(solid!);
            (terrain as Terrain2D)?.Carve(flat!);
        }
        else if (brush.Adds)
        {
            (terrain as Terrain3D)?.Fill(solid!, brush.Material, form);
            (terrain as Terrain2D)?.Fill(flat!, brush.Material, form);
        }
        else
        {
            (terrain as Terrain3D)?.Paint(solid!, brush.Material);
            (terrain as Terrain2D)?.Paint(flat!, brush.Material);
        }
    }

    private static IShape3D Solid(StencilShape shape, Double3 center, double radius, double tilt, double turn)
    {
        var (tiltSin, tiltCos) = double.SinCosPi(tilt / 180);
        var (turnSin, turnCos) = double.SinCosPi(turn / 180);
        var half = new Double3(tiltSin * turnSin, tiltCos, tiltSin * turnCos) * radius;
        return shape switch
        {
            StencilShape.Box => Box.Centered(center, new Double3(1, 1, 1) * (2 * radius), new(tilt, turn, 0)),
            StencilShape.Capsule => new Capsule(center - half, center + half, radius),
            StencilShape.Prism => new Cylinder(center - half, center + half, radius),
            _ => new Sphere(center, radius),
        };
    }

    private static IShape2D Flat(BrushSettings brush, Double2 center, double radius, double turn)
    {
        Double2 Towards(double degrees) => center + new Double2(-double.SinPi((turn + degrees) / 180), double.CosPi((turn + degrees) / 180)) * radius;
        return brush.Shape switch
        {
            StencilShape.Box => Box2.Centered(center, new(2 * radius, 2 * radius), turn),
            StencilShape.Capsule => new Capsule2(Towards(90), Towards(270), radius),
            StencilShape.Prism when brush.Radius > 1 => new Polygon(Towards(0), Towards(120), Towards(240)),
            _ => new Circle(center, radius),
        };
    }

    private sealed class SmallBall(Capsule capsule) : IShape3D, IShape2D, IRoundShape
    {
        Bounds3 IShape3D.Bounds => capsule.Bounds;

        Bounds2 IShape2D.Bounds => new(capsule.Bounds.Min.XY, capsule.Bounds.Max.XY);

        public double Distance(Double3 point) => capsule.Distance(point);

        public double Distance(Double2 point) => capsule.Distance(point.WithZ(0));
    }
}
