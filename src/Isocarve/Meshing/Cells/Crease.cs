namespace Isocarve;

/// <summary>
/// Places a cube face's feature when the crease passes beside the face rather than through it, which happens wherever a slanted
/// crease slips between samples. Pulling the feature back into the face would notch the crease. It goes instead to the point of
/// the crease nearest to the face, which keeps the features of successive faces in order along it.
/// </summary>
internal static class Crease
{
    /// <summary>The furthest from its face that a feature may lie, in voxels.</summary>
    public const double MaxReach = 0.9;

    /// <summary>A slight pull to the face's centre parts two faces that are nearest to the same point of the crease.</summary>
    private const double CentrePull = 0.1;

    /// <summary>Finds that point for two tangent planes. It fails if the crease passes through the face, or too far from it.</summary>
    public static bool TryBeside(Double3 from, Double3 fromNormal, Double3 to, Double3 toNormal, out Double3 feature)
    {
        feature = default;
        var along = fromNormal.Cross(toNormal);
        double squared = along.Dot(along), toHeight = fromNormal.Dot(to - from), fromHeight = toNormal.Dot(from - to);
        bool bendsTwice = Scalar.Min(toHeight, fromHeight) < -1.0 / 256 && Scalar.Max(toHeight, fromHeight) > 1.0 / 256;
        if (squared < 0.01 || bendsTwice)
            return false;

        var centre = SquareCell.Centre;
        var nearest = centre + (toNormal.Cross(along) * fromNormal.Dot(from - centre) + along.Cross(fromNormal) * toNormal.Dot(to - centre)) / squared;
        along = along.Normalized();
        if (along.Z != 0 && nearest - along * (nearest.Z / along.Z) is { X: >= 0 and <= 1, Y: >= 0 and <= 1 })
            return false;

        // Newton's method on the squared distance to the face, which is quadratic by pieces.
        double travel = 0;
        for (int step = 0; step < 4; step++)
        {
            var gap = Gap(nearest + along * travel);
            double curvature = along.Z * along.Z + (gap.X == 0 ? 0 : along.X * along.X) + (gap.Y == 0 ? 0 : along.Y * along.Y);
            travel -= (gap.Dot(along) + CentrePull * travel) / (curvature + CentrePull);
        }

        feature = Crossing.Snap(nearest + along * travel);
        return Gap(feature).Length is > Crossing.Margin and < MaxReach;
    }

    private static Double3 Gap(Double3 point) => point - (point.Clamp(0, 1) with { Z = 0 });
}
