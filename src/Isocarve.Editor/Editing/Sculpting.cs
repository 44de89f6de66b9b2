namespace Isocarve.Editor;

/// <summary>The tools that work with a brush. Places and lengths come in voxels.</summary>
internal static class Sculpting
{
    /// <summary>How far one step of a held brush moves the surface at full strength.</summary>
    private const double Step = 0.5;

    /// <summary>A road is painted where the ramp is at most this many degrees steeper than its line, and so not on its banks.</summary>
    private const double RoadTolerance = 12;

    /// <summary>Works along a line. Flattening goes towards the plane of the stroke's first target.</summary>
    public static void Sweep(Terrain terrain, BrushSettings settings, Double3 from, Double3 to, Target first, Reflection mirror)
    {
        double scale = terrain.Settings.VoxelSize;
        var solid = terrain as Terrain3D;
        var flat = terrain as Terrain2D;
        var (brush, brush2) = Brushes(settings, mirror.Point(from) * scale, mirror.Direction(to - from) * scale, scale);
        switch (settings.Tool)
        {
            case Tool.Smooth:
                solid?.Smooth(brush);
                flat?.Smooth(brush2);
                break;
            case Tool.Flatten:
                var point = mirror.Point(first.Center.With(1, settings.FlattenTo ?? first.Center.Y)) * scale;
                var normal = mirror.Direction(settings.Level || settings.FlattenTo is not null ? Geometry.Up : first.Normal);
                solid?.Flatten(brush, point, normal);
                flat?.Flatten(brush2, point.XY, normal.XY);
                break;
            case Tool.Roughen:
                solid?.Roughen(brush, Step * scale, size: BumpSize(settings) * scale);
                flat?.Roughen(brush2, Step * scale, size: BumpSize(settings) * scale);
                break;
            case Tool.Coat:
                var rule = new SurfaceRule
                {
                    MinSlope = settings.MinSlope,
                    MaxSlope = settings.MaxSlope,
                    MinHeight = settings.MinHeight * scale ?? double.MinValue,
                    MaxHeight = settings.MaxHeight * scale ?? double.MaxValue,
                };
                solid?.PaintSurface(brush, MaterialOf(settings), rule);
                flat?.PaintSurface(brush2, MaterialOf(settings), rule);
                break;
            default:
                double distance = (settings.Tool == Tool.Grow ? Step : -Step) * scale;
                solid?.Grow(brush, distance);
                flat?.Grow(brush2, distance);
                break;
        }
    }

    public static void Ramp(Terrain terrain, BrushSettings settings, Region region, Reflection mirror)
    {
        double scale = terrain.Settings.VoxelSize;
        var start = mirror.Point(region.From.ToDouble3()) * scale;
        var travel = mirror.Direction(region.Size.ToDouble3()) * scale;
        byte material = settings.Paves ? MaterialOf(settings) : (byte)0;

        // The radius is the road's own. Its banks lie outside that, and are as wide again.
        var (brush, brush2) = Brushes(settings with { Radius = 2 * settings.Radius + 1, Strength = 1, Falloff = 0.5 }, start, travel, scale);
        (terrain as Terrain3D)?.Ramp(brush);
        (terrain as Terrain2D)?.Ramp(brush2);
        if (material == 0)
            return;

        var rule = new SurfaceRule { MaxSlope = double.RadiansToDegrees(Math.Atan2(Math.Abs(travel.Y), travel.With(1, 0).Length)) + RoadTolerance };
        (brush, brush2) = Brushes(settings, start, travel, scale);
        (terrain as Terrain3D)?.PaintSurface(brush, material, rule);
        (terrain as Terrain2D)?.PaintSurface(brush2, material, rule);
    }

    private static double BumpSize(BrushSettings settings) => Math.Max(settings.Radius / 2, 3);

    private static byte MaterialOf(BrushSettings settings) =>
        settings.Material != 0 ? settings.Material : throw new InvalidDataException("Choose a material to paint with.");

    private static (Brush Solid, Brush2 Flat) Brushes(BrushSettings settings, Double3 center, Double3 travel, double scale) => (
        new Brush(center, settings.Radius * scale, settings.Strength, settings.Falloff).Dragged(travel),
        new Brush2(center.XY, settings.Radius * scale, settings.Strength, settings.Falloff).Dragged(travel.XY));
}
