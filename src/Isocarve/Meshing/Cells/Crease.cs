using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>
/// Places a cube face's feature on the crease between its two tangent planes. A slanted crease often slips past the face rather
/// than through it, and pulling the feature back into the face would notch it. The feature then goes to the point of the crease
/// nearest to the face, which keeps the features of successive faces in order along it.
/// </summary>
internal static class Crease
{
    /// <summary>The furthest from its face that a feature may lie, in voxels.</summary>
    public const double MaxReach = 1;

    /// <summary>A pull to the face's centre parts two faces that are nearest to the same point of the crease.</summary>
    private const double CentrePull = 0.3;

    /// <summary>Finds the feature and the crease's direction, unless the planes make no clear crease. <see cref="Surroundings"/> may then move it.</summary>
    public static bool TryPropose(Double3 from, Double3 fromNormal, Double3 to, Double3 toNormal, out Double3 feature, out Double3 along)
    {
        feature = default;
        along = fromNormal.Cross(toNormal);
        double squared = along.Dot(along), toHeight = fromNormal.Dot(to - from), fromHeight = toNormal.Dot(from - to);
        bool bendsTwice = Scalar.Min(toHeight, fromHeight) < -1.0 / 256 && Scalar.Max(toHeight, fromHeight) > 1.0 / 256;
        if (squared < 0.01 || fromNormal.Dot(toNormal) >= Roughness.Cosine || bendsTwice)
            return false;

        var centre = SquareCell.Centre;
        var nearest = centre + (toNormal.Cross(along) * fromNormal.Dot(from - centre) + along.Cross(fromNormal) * toNormal.Dot(to - centre)) / squared;
        along = along.Normalized();
        var through = (nearest - along * (nearest.Z / along.Z)) with { Z = 0 };
        bool passesThrough = through is { X: > -Crossing.Margin and < 1 + Crossing.Margin, Y: > -Crossing.Margin and < 1 + Crossing.Margin };
        feature = passesThrough ? through.Clamp(Crossing.Margin, 1 - Crossing.Margin) with { Z = 0 } : nearest + along * TravelToFace(nearest, along);
        return true;
    }

    /// <summary>Rounds a feature to the lattice, unless it lies too far from the face or on one of the crossings.</summary>
    public static bool TryAccept(Double3 from, Double3 to, ref Double3 feature)
    {
        if (!(Gap(feature).Length < MaxReach))
            return false;

        feature = Crossing.Snap(feature);
        return feature != from && feature != to;
    }

    /// <summary>On a plane, a sphere or a cylinder, the chord between two near points is perpendicular to the sum of their normals.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool OnOneSurface(Double3 a, Double3 aNormal, Double3 b, Double3 bNormal, double tolerance) =>
        aNormal.Dot(bNormal) > 0.8 & Math.Abs((aNormal + bNormal).Dot(b - a)) < 2 * tolerance;

    /// <summary>Newton's method on the squared distance to the face, which is quadratic by pieces.</summary>
    private static double TravelToFace(Double3 point, Double3 along)
    {
        double travel = 0;
        for (int step = 0; step < 4; step++)
        {
            var gap = Gap(point + along * travel);
            double curvature = along.Z * along.Z + (gap.X == 0 ? 0 : along.X * along.X) + (gap.Y == 0 ? 0 : along.Y * along.Y);
            travel -= (gap.Dot(along) + CentrePull * travel) / (curvature + CentrePull);
        }

        return travel;
    }

    private static Double3 Gap(Double3 point) => point - (point.Clamp(0, 1) with { Z = 0 });
}
