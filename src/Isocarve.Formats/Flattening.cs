namespace Isocarve.Formats;

/// <summary>Drops Z, so that readers can work in three dimensions and hand the result to a 2D terrain.</summary>
internal static class Flattening
{
    public static Double2 Flat(this Double3 point) => new(point.X, point.Y);

    public static Bounds2 Flat(this Bounds3 bounds) => new(bounds.Min.Flat(), bounds.Max.Flat());
}
