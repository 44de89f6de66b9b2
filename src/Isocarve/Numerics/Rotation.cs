namespace Isocarve;

/// <summary>A rotation, held as the directions that the three axes turn to.</summary>
internal readonly record struct Rotation(Double3 X, Double3 Y, Double3 Z)
{
    public static Rotation Identity => new(new(1, 0, 0), new(0, 1, 0), new(0, 0, 1));

    /// <summary>Turns about the fixed X, then Y, then Z axes.</summary>
    public static Rotation FromDegrees(Double3 degrees)
    {
        var (sx, cx) = Scalar.SinCos(degrees.X);
        var (sy, cy) = Scalar.SinCos(degrees.Y);
        var (sz, cz) = Scalar.SinCos(degrees.Z);
        return new(
            new(cz * cy, sz * cy, -sy),
            new(cz * sy * sx - sz * cx, sz * sy * sx + cz * cx, cy * sx),
            new(cz * sy * cx + sz * sx, sz * sy * cx - cz * sx, cy * cx));
    }

    public Double3 Apply(Double3 vector) => X * vector.X + Y * vector.Y + Z * vector.Z;

    public Double3 Undo(Double3 vector) => new(X.Dot(vector), Y.Dot(vector), Z.Dot(vector));

    /// <summary>Half the size of the axis-aligned box around a turned box.</summary>
    public Double3 Enclose(Double3 halfSize) => X.Abs() * halfSize.X + Y.Abs() * halfSize.Y + Z.Abs() * halfSize.Z;
}
