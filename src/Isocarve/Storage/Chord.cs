using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>
/// What two neighbouring crossings say about the surface between them. On a plane, a ball or a cylinder, their chord is perpendicular
/// to the sum of their normals. Where it is not, two surfaces meet.
/// <code>
///      \       /          |
///     a .--'--. b       a +----.   /
///                               ' b
///     one surface       a crease
/// </code>
/// </summary>
internal readonly struct Chord
{
    /// <summary>Normals that differ by over 40 degrees may make a crease whatever their chord says. It is a little under the default angle.</summary>
    public const double SteepCosine = 0.766;

    /// <summary>Under 12 degrees, a crease is too faint to see.</summary>
    public const double FaintCosine = 0.978;

    /// <summary>The most that one surface skews a chord, in voxels: either end may have been moved by <see cref="Crossing.Margin"/>.</summary>
    private const double MostSkew = 0.003;

    /// <summary>How closely exact normals agree with a plane, a ball or a chord. They are rounded to about a fifth of this.</summary>
    private const double NormalRounding = 3e-4;

    /// <summary>Over a chord under a tenth of a voxel, rounding hides how the normal turns.</summary>
    private const double ShortSquared = 0.01;

    /// <summary>Rounding would be over a hundredth of a turn of under half a degree.</summary>
    private const double LeastTurnSquared = 1e-4;

    /// <summary>No cylinder under half a voxel in radius shows in the samples. Such a chord is regular by chance.</summary>
    private const double MostCurvature = 2;

    private readonly Float3 way, normal, turn;
    private readonly double cosine, skew;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Chord(in Tangent from, in Tangent to)
    {
        way = to.Point - from.Point;
        normal = from.Normal;
        turn = to.Normal - from.Normal;
        cosine = from.Normal.Dot(to.Normal);
        skew = Math.Abs((from.Normal + to.Normal).Dot(way));
    }

    /// <summary>Whether a crease may lie between the two, at the default angle or any sharper one.</summary>
    public bool MayCrease => IsCrease(SteepCosine, FaintCosine);

    /// <summary>Whether it is exactly as on a plane, a ball or a cylinder.</summary>
    public bool IsRegular => skew < NormalRounding;

    /// <summary>
    /// Whether it is regular by more than chance. On any surface, a chord under half a voxel is nearly so, and one between mirror images in
    /// a plane of the grid is exactly so.
    /// </summary>
    public bool ShowsRegularSurface
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => IsFlat || IsOnBall || (IsRegular && way.SquaredLength > 0.25 && Bits.Count((ulong)turn.AxesEqualTo(default)) < 2);
    }

    /// <summary>
    /// On a ball the normal changes in the very direction in which the place does. A ring round an upright cylinder looks the same, but for
    /// having no turn at all along one axis.
    /// </summary>
    private bool IsOnBall
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => IsRegular & (turn.Cross(way).SquaredLength < NormalRounding * NormalRounding * way.SquaredLength) & (turn.AxesEqualTo(default) == 0);
    }

    /// <summary>Whether the surface runs straight between the two.</summary>
    public bool IsFlat
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => IsRegular & (turn.Dot(turn) < NormalRounding * NormalRounding) & (way.Dot(way) > ShortSquared);
    }

    /// <summary>Whether the normals are at most as alike as one cosine says, or less alike than another and on different surfaces.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsCrease(double steepCosine, double bluntCosine) => (cosine <= steepCosine) | ((cosine < bluntCosine) & (skew > MostSkew));

    /// <summary>How fast the normal turns along it, as one over a radius. It is negative in a hollow.</summary>
    public double Turning => turn.Dot(way) / way.SquaredLength;

    /// <summary>How the surface that both lie on curves in a direction, if it is a ball or a cylinder. Otherwise 0.</summary>
    /// <param name="direction">Of any length.</param>
    /// <param name="most">How it curves in the direction in which it does so most.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double CurvatureAlong(Float3 direction, out double most)
    {
        most = 0;
        double turnSquared = turn.SquaredLength;
        double curvature = turnSquared / turn.Dot(way);
        if (!IsRegular | (turnSquared < LeastTurnSquared) | !(Math.Abs(curvature) < MostCurvature))
            return 0;

        most = curvature;
        if (IsOnBall)
            return curvature;

        // A cylinder is straight along its axis, which is perpendicular to all its normals.
        var axis = normal.Cross(turn);
        double along = axis.Dot(direction);
        double lengths = axis.SquaredLength * direction.SquaredLength;
        return lengths > 0 ? curvature * (1 - along * along / lengths) : 0;
    }
}
