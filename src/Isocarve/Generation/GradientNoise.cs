namespace Isocarve;

/// <summary>Seeded gradient noise, roughly from -1 to 1, with features one unit apart. It uses only arithmetic that every runtime agrees on.</summary>
internal static class GradientNoise
{
    public static double At(uint seed, double x, double y)
    {
        uint cellX = Split(ref x), cellY = Split(ref y);
        return Layer(seed, cellX, cellY, x, y, 0) * 1.4;
    }

    public static double At(uint seed, Double3 point)
    {
        var (x, y, z) = point;
        uint cellX = Split(ref x), cellY = Split(ref y);
        seed += Split(ref z) * 0x27D4EB2F;
        return Scalar.Lerp(Layer(seed, cellX, cellY, x, y, z), Layer(seed + 0x27D4EB2F, cellX, cellY, x, y, z - 1), Fade(z)) * 1.4;
    }

    /// <summary>Returns a coordinate's lattice cell, and leaves its fraction.</summary>
    private static uint Split(ref double coordinate)
    {
        double cell = Math.Floor(coordinate);
        coordinate -= cell;
        return (uint)(long)cell;
    }

    private static double Layer(uint seed, uint cellX, uint cellY, double x, double y, double z)
    {
        const uint StepX = 0x9E3779B1, StepY = 0x85EBCA77;
        uint corner = seed + cellX * StepX + cellY * StepY;
        double across = Fade(x);
        return Scalar.Lerp(
            Scalar.Lerp(Slope(corner, x, y, z), Slope(corner + StepX, x - 1, y, z), across),
            Scalar.Lerp(Slope(corner + StepY, x, y - 1, z), Slope(corner + StepX + StepY, x - 1, y - 1, z), across),
            Fade(y));
    }

    /// <summary>The offset from a lattice point, projected on that point's random gradient.</summary>
    private static double Slope(uint hash, double x, double y, double z)
    {
        hash = (hash ^ hash >> 16) * 0x7FEB352D;
        hash = (hash ^ hash >> 15) * 0x846CA68B;
        return ((sbyte)(hash >> 24) * x + (sbyte)(hash >> 16) * y + (sbyte)(hash >> 8) * z) * (1.0 / 128);
    }

    private static double Fade(double t) => t * t * t * (t * (t * 6 - 15) + 10);
}
