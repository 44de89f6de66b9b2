namespace Isocarve;

/// <summary>
/// The top layer of the ground under a brush, where it meets a <see cref="SurfaceRule"/>. It is a shape, so that it is painted like any
/// other, with borders as crisp.
/// </summary>
internal readonly struct SurfaceCoat(Clay clay, Brush brush, SurfaceRule rule, Terrain terrain) : IShape3D
{
    /// <summary>The layers of distances that it reads.</summary>
    public const int Layers = 4;

    /// <summary>In voxels. It is over 1, so that every sample next to the surface is painted.</summary>
    private const double Thickness = 1.5;

    /// <summary>Turns a difference in cosines into a rough distance in voxels. Only its sign decides what is painted.</summary>
    private const double VoxelsPerCosine = 8;

    /// <summary>Stands for no limit, beyond the cosines of all slopes.</summary>
    private const double AnyCosine = 2;

    private readonly double mostUpright = rule.MinSlope == 0 ? AnyCosine : Scalar.Cos(rule.MinSlope);
    private readonly double leastUpright = rule.MaxSlope == 180 ? -AnyCosine : Scalar.Cos(rule.MaxSlope);

    public Bounds3 Bounds => brush.Bounds;

    public double Distance(Double3 point)
    {
        double voxelSize = terrain.Settings.VoxelSize;
        double outside = Scalar.Max(-brush.DepthAt(point), Scalar.Max(rule.MinHeight - point.Y, point.Y - rule.MaxHeight));
        if (outside > voxelSize)
            return Scalar.Min(outside, 2 * voxelSize);

        var one = terrain.Grid.Layout.One;
        var among = point / voxelSize - one.ToDouble() * 0.5;
        var first = Int3.Floor(among);
        var share = among - first.ToDouble();
        double blend = 0;
        for (int corner = 0; corner < (1 << terrain.Dimensions); corner++)
        {
            var step = Cube.Offset(corner);
            double weight = (step.X == 1 ? share.X : 1 - share.X) * (step.Y == 1 ? share.Y : 1 - share.Y) * (step.Z == 1 ? share.Z : 1 - share.Z);
            if (weight > 0)
                blend += weight * AtSample(first + step);
        }

        return Scalar.Max(outside, blend * voxelSize);
    }

    private double AtSample(Int3 place)
    {
        var distances = clay.Before;
        int index = distances.IndexOf(place);
        if (!distances.Range.Contains(place) || !distances.IsInBand(index) || terrain.Grid.VoxelAt(place).IsBlock)
            return 1;

        double upright = distances.NormalNear(index).Y;
        double offSlope = Scalar.Max(upright - mostUpright, leastUpright - upright) * VoxelsPerCosine;
        return Scalar.Max(offSlope, -distances.Values[index] - Thickness);
    }
}
