namespace Isocarve.Editor;

/// <summary>A ray from the camera, in voxels.</summary>
internal readonly record struct Ray(Double3 Origin, Double3 Direction)
{
    /// <summary>Where it meets the plane across an axis, if that is in front and not absurdly far.</summary>
    public Double3? OnPlane(int axis, double level)
    {
        double distance = (level - Origin.On(axis)) / Direction.On(axis);
        return distance is > 0 and < Picker.Reach ? (Origin + Direction * distance).With(axis, level) : null;
    }
}

/// <summary>Where the stencil's centre goes, in voxels, which way the surface faces there, and the material that it shows.</summary>
internal readonly record struct Target(Double3 Center, Double3 Normal, byte Material = 0);

/// <summary>Finds what the pointer aims at: the plane of a 2D terrain, a locked plane, a 3D surface, or failing that the ground at height 0.</summary>
internal sealed class Picker(Terrain terrain, MeshOptions options)
{
    /// <summary>How many voxels away the pointer can work.</summary>
    public const double Reach = 1e5;

    /// <summary>A small stencil is drawn towards the nearest sample until that is this share of its radius away, or it might cover none.</summary>
    private const double SampleWithin = 0.6;

    private readonly Probe3D? solid = terrain is Terrain3D terrain3D ? new(terrain3D, options) : null;
    private readonly Probe2D? flat = terrain is Terrain2D terrain2D ? new(terrain2D, options) : null;
    private readonly double voxelSize = terrain.Settings.VoxelSize;

    public Terrain Terrain => terrain;

    public MeshOptions Options => options;

    /// <param name="ray">The pointer.</param>
    /// <param name="brush">The tool.</param>
    /// <param name="start">Where the stroke began, if one is under way.</param>
    public Target? Pick(Ray ray, BrushSettings brush, Double3? start = null)
    {
        int axis = (int)brush.Plane;
        double? level = brush.Plane == AxisChoice.None || brush.Tool == Tool.Pick ? null : brush.PlaneAt ?? start?.On(axis);
        if (flat is not null)
            return ray.OnPlane(2, 0) is { } point ? InPlane(flat, level is { } line && axis < 2 ? point.With(axis, line) : point, brush) : null;
        if (level is not { } locked)
            return OnSurface(solid!, ray, brush) ?? OnFloor(ray, brush);
        if (ray.OnPlane(axis, locked) is not { } place)
            return null;

        var normal = Geometry.Along(axis, ray.Direction.On(axis) < 0 ? 1 : -1);
        return new(Snapped(place, place, brush).With(axis, start is null && brush.Snaps ? Snapped(place, place, brush).On(axis) : locked), normal);
    }

    private static Double3 Snapped(Double3 point, Double3 voxel, BrushSettings brush)
    {
        if (brush.Snaps)
            return brush.GridOffset == 0 ? point.Rounded() : voxel.Centred();
        if (brush.Tool > Tool.Paint || brush.Radius >= 1)
            return point;

        var fromSample = point - voxel.Centred();
        return voxel.Centred() + fromSample * Math.Min(SampleWithin * brush.Radius / Math.Max(fromSample.Length, double.Epsilon), 1);
    }

    private Target InPlane(Probe2D probe, Double3 point, BrushSettings brush)
    {
        var world = point.XY * voxelSize;
        var normal = brush.Sculpts && probe.FindNearest(world, brush.Radius * voxelSize, out var near) ? near.Normal.WithZ(0) : Geometry.Up;
        var inLayer = point.With(2, 0.5);
        return new(Snapped(inLayer, inLayer, brush).With(2, 0), normal, probe.MaterialAt(world));
    }

    private Target? OnSurface(Probe3D probe, Ray ray, BrushSettings brush)
    {
        bool isAboveSlice = ray.Origin.Y > brush.Slice;
        if ((isAboveSlice ? ray.OnPlane(1, brush.Slice!.Value) : ray.Origin) is not { } origin)
            return null;
        if (!probe.Raycast(origin * voxelSize, ray.Direction, Reach * voxelSize, out var hit))
            return null;

        // A ray that starts in the solid has met the slice's cut face, or else the camera is underground.
        if (hit.Distance <= 0)
            return isAboveSlice ? new(Snapped(origin, origin, brush), Geometry.Up, hit.Material) : null;

        // A block goes on the face under the pointer; every other tool works on the voxel behind it.
        int axis = hit.Normal.MainAxis();
        var voxel = hit.Voxel.ToPoint() + Geometry.Along(axis, brush.Adds ? Math.Sign(hit.Normal.On(axis)) : 0);
        return new(Snapped(hit.Point / voxelSize, voxel, brush), hit.Normal, hit.Material);
    }

    private Target? OnFloor(Ray ray, BrushSettings brush)
    {
        double level = terrain.BoundsInVoxels() is { } box ? Math.Clamp(0, box.Min.Y, box.Max.Y) : 0;
        if (!(brush.Adds || brush.Tool == Tool.Select) || ray.OnPlane(1, level) is not { } ground)
            return null;
        return new(Snapped(ground, ground.With(1, level + 0.5), brush), Geometry.Up);
    }
}
