namespace Isocarve.Formats;

/// <summary>Where a file's geometry goes in a terrain: scaled, turned about the fixed X, then Y, then Z axes, and moved.</summary>
internal sealed record Placement(double VoxelSize, Double3 Position = default, Double3 Degrees = default, double Scale = 1)
{
    private readonly (double Sin, double Cos) x = double.SinCosPi(Degrees.X / 180), y = double.SinCosPi(Degrees.Y / 180), z = double.SinCosPi(Degrees.Z / 180);

    public Double3 Apply(Double3 point)
    {
        point = new(point.X, x.Cos * point.Y - x.Sin * point.Z, x.Sin * point.Y + x.Cos * point.Z);
        point = new(y.Cos * point.X + y.Sin * point.Z, point.Y, y.Cos * point.Z - y.Sin * point.X);
        return new Double3(z.Cos * point.X - z.Sin * point.Y, z.Sin * point.X + z.Cos * point.Y, point.Z) * Scale + Position;
    }
}
