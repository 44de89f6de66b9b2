namespace Isocarve.Editor;

/// <summary>Small helpers for points, and for treating a 2D terrain like a 3D one whose Z is 0.</summary>
internal static class Geometry
{
    public static Double3 Up => new(0, 1, 0);

    public static Double3 Along(int axis, double length = 1) => new(axis == 0 ? length : 0, axis == 1 ? length : 0, axis == 2 ? length : 0);

    public static double On(this Double3 point, int axis) => axis == 0 ? point.X : axis == 1 ? point.Y : point.Z;

    public static Double3 With(this Double3 point, int axis, double value) =>
        new(axis == 0 ? value : point.X, axis == 1 ? value : point.Y, axis == 2 ? value : point.Z);

    public static Double3 Each(this Double3 point, Func<double, double> change) => new(change(point.X), change(point.Y), change(point.Z));

    public static Double3 Rounded(this Double3 point) => point.Each(value => Math.Floor(value + 0.5));

    /// <summary>The centre of the voxel that holds a point.</summary>
    public static Double3 Centred(this Double3 point) => point.Each(value => Math.Floor(value) + 0.5);

    public static Double3 ToPoint(this Int3 place) => new(place.X, place.Y, place.Z);

    /// <summary>The axis that a direction runs along most. A tie goes to the upright one.</summary>
    public static int MainAxis(this Double3 direction)
    {
        var size = direction.Each(Math.Abs);
        return size.Y >= size.X && size.Y >= size.Z ? 1 : size.X >= size.Z ? 0 : 2;
    }

    public static Bounds3 Between(Double3 a, Double3 b) =>
        new(new(Math.Min(a.X, b.X), Math.Min(a.Y, b.Y), Math.Min(a.Z, b.Z)), new(Math.Max(a.X, b.X), Math.Max(a.Y, b.Y), Math.Max(a.Z, b.Z)));

    public static Terrain NewTerrain(int dimensions, TerrainSettings settings, Bounds3? bounds = null) => dimensions == 3
        ? new Terrain3D(settings, bounds)
        : new Terrain2D(settings, bounds is { } box ? new Bounds2(box.Min.XY, box.Max.XY) : null);

    /// <summary>Where a finite terrain ends, in voxels.</summary>
    public static Bounds3? BoundsInVoxels(this Terrain terrain)
    {
        var bounds = terrain is Terrain2D { Bounds: { } area } ? new Bounds3(area.Min.WithZ(0), area.Max.WithZ(0)) : (terrain as Terrain3D)?.Bounds;
        return bounds is { } box ? new(box.Min / terrain.Settings.VoxelSize, box.Max / terrain.Settings.VoxelSize) : null;
    }

    /// <summary>Stamps voxel for voxel, at a place in voxels. The turn is about the upright axis in 3D, and within the plane in 2D.</summary>
    public static void StampAt(this Terrain terrain, Terrain source, Double3 place, double turn = 0)
    {
        double voxelSize = terrain.Settings.VoxelSize;
        double scale = voxelSize / source.Settings.VoxelSize;
        if (terrain is Terrain3D solid)
            solid.Stamp((Terrain3D)source, place * voxelSize, new(0, turn, 0), scale);
        else
            ((Terrain2D)terrain).Stamp((Terrain2D)source, place.XY * voxelSize, turn, scale);
    }

    /// <summary>An empty terrain without bounds, with the same settings and materials.</summary>
    public static Terrain EmptyLike(this Terrain terrain)
    {
        var like = NewTerrain(terrain.Dimensions, terrain.Settings);
        for (int material = 1; material <= terrain.Palette.Count; material++)
            like.Palette[(byte)material] = terrain.Palette[(byte)material];
        return like;
    }

    /// <summary>Refuses a number from the page that is out of range, or NaN.</summary>
    public static double Within(double value, double low, double high, string name) =>
        value >= low && value <= high ? value : throw new InvalidDataException(FormattableString.Invariant($"{name} must be from {low:N1} to {high:N1}."));
}
