namespace Isocarve.Editor;

/// <summary>A ray from the camera, in voxels.</summary>
internal readonly record struct Ray(Double3 Origin, Double3 Direction);

/// <summary>Where the stencil's centre goes, in voxels, and which way the surface faces there.</summary>
internal readonly record struct Target(Double3 Center, Double3 Normal);

/// <summary>Finds what the pointer aims at: the plane of a 2D terrain, or a 3D surface, or failing that the ground at height 0.</summary>
internal sealed class Picker(Terrain terrain, MeshOptions options)
{
    private readonly SurfaceQueries queries = new(terrain, options);
    private readonly double voxelSize = terrain.Settings.VoxelSize;

    public Terrain Terrain => terrain;

    public MeshOptions Options => options;

    public Target? Pick(Ray ray, BrushSettings brush)
    {
        if (terrain.Dimensions == 2)
        {
            return OnPlane(ray, 2, 0) is { } point
                ? new(Snapped(point, point, brush) with { Z = 0 },
                    brush.Sculpts && queries.FindNearest(point * voxelSize, brush.Radius * voxelSize, out var near) ? near.Normal : new(0, 1, 0))
                : null;
        }

        if (queries.Raycast(ray.Origin * voxelSize, ray.Direction, Limits.StreamedRay * voxelSize, out var hit))
        {
            // A block goes on the face under the pointer; every other tool works on the voxel behind it.
            var (size, sample) = (hit.Normal.Abs(), hit.Voxel.Sample);
            int axis = size.Y >= size.X && size.Y >= size.Z ? 1 : size.X >= size.Z ? 0 : 2;
            var voxel = brush.Adds ? sample + Double3.Along(axis, Math.Sign(hit.Normal[axis])) : sample;
            return hit.Distance > 0 ? new(Snapped(hit.Point / voxelSize, voxel, brush), hit.Normal) : null;
        }

        double level = terrain.World.Box is { } box ? Math.Clamp(0, box.Min.Y / voxelSize, box.Max.Y / voxelSize) : 0;
        return brush.Adds && OnPlane(ray, 1, level) is { } ground ? new(Snapped(ground, ground with { Y = level + 0.5 }, brush), new(0, 1, 0)) : null;
    }

    private static Double3? OnPlane(Ray ray, int axis, double level) => (level - ray.Origin[axis]) / ray.Direction[axis] is var distance and > 0 and < 1e5
        ? ray.Origin + ray.Direction * distance is var point ? point + Double3.Along(axis, level - point[axis]) : null
        : null;

    private static Double3 Snapped(Double3 point, Double3 voxel, BrushSettings brush) =>
        !brush.Snaps ? point : brush.GridOffset == 0 ? Int3.Floor(point + Double3.All(0.5)).ToDouble() : Int3.Floor(voxel).Sample;
}
