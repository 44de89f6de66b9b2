using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>A crossing of the solid's surface, unpacked within a cube.</summary>
internal struct Tangent
{
    /// <summary>Where it lies in the cube.</summary>
    public Float3 Point;

    /// <summary>The unit normal out of the solid.</summary>
    public Float3 Normal;

    /// <summary>One over the radius of the ball that stands for its surface, negative in a hollow. It is 0 for a plane, or if unknown.</summary>
    public double Curvature;

    /// <summary>About how far a place is outside the surface. It is exactly 0 on the tangent plane, or on the ball if there is one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly double HeightAt(Float3 place) => (Normal + (place - Point) * (0.5 * Curvature)).Dot(place - Point);

    /// <summary>The gradient of <see cref="HeightAt"/>, which on the surface is its unit normal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Float3 SlopeAt(Float3 place) => Normal + (place - Point) * Curvature;

    /// <summary>Whether another tangent is on about the same smooth surface, to within a distance in voxels.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly bool Continues(Float3 point, Float3 normal, double tolerance)
    {
        // A ball of two voxels' radius turns by about this much within a cell.
        const double NearCosine = 0.8;
        return (Normal.Dot(normal) > NearCosine) & (Math.Abs((Normal + normal).Dot(point - Point)) < 2 * tolerance);
    }
}
