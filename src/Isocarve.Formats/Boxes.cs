namespace Isocarve.Formats;

internal static class Boxes
{
    public static Bounds3 Around(IEnumerable<Double3> points)
    {
        var min = new Double3(1, 1, 1) * double.PositiveInfinity;
        var max = -min;
        foreach (var (x, y, z) in points)
        {
            min = new(Math.Min(min.X, x), Math.Min(min.Y, y), Math.Min(min.Z, z));
            max = new(Math.Max(max.X, x), Math.Max(max.Y, y), Math.Max(max.Z, z));
        }

        return new(min, max);
    }

    /// <summary>The largest of the three coordinates, whatever its sign.</summary>
    public static double Largest(Double3 vector) => Math.Max(Math.Abs(vector.X), Math.Max(Math.Abs(vector.Y), Math.Abs(vector.Z)));

    public static Int3 Floor(Double3 point) => new((int)Math.Floor(point.X), (int)Math.Floor(point.Y), (int)Math.Floor(point.Z));
}
