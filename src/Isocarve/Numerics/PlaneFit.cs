using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>
/// Finds the point nearest to a set of planes by least squares. Along a direction that the planes leave open, such as along a
/// crease, the answer stays where it started. See Kobbelt et al., "Feature Sensitive Surface Extraction from Volume Data" (2001).
/// </summary>
internal struct PlaneFit
{
    /// <summary>The weight of a pull back to where each round began, as a share of one plane's. It is what holds an open direction.</summary>
    private const double Damping = 0.01;

    /// <summary>Each round leaves about <see cref="Damping"/> of the way to a square corner, so three reach it to a millionth.</summary>
    private const int Rounds = 3;

    // The normal equations: three rows of a symmetric matrix, and the right-hand side.
    private Float3 rowX, rowY, rowZ, right;

    /// <summary>Adds a plane, by its normal and how far the start lies in front of it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Float3 normal, double height)
    {
        rowX += normal * normal.X;
        rowY += normal * normal.Y;
        rowZ += normal * normal.Z;
        right -= normal * height;
    }

    /// <summary>The way from the start to the answer.</summary>
    public readonly Float3 Solve()
    {
        // Cramer's rule gives the inverse of the damped matrix, which always has one.
        var dampedX = rowX + new Float3(Damping, 0, 0);
        var dampedY = rowY + new Float3(0, Damping, 0);
        var dampedZ = rowZ + new Float3(0, 0, Damping);
        var determinant = dampedX.DotAll(dampedY.Cross(dampedZ));
        var inverseX = dampedY.Cross(dampedZ) / determinant;
        var inverseY = dampedZ.Cross(dampedX) / determinant;
        var inverseZ = dampedX.Cross(dampedY) / determinant;

        var way = default(Float3);
        for (int round = 0; round < Rounds; round++)
        {
            var goal = right + way * Damping;
            way = inverseX * goal.X + inverseY * goal.Y + inverseZ * goal.Z;
        }

        return way;
    }
}
