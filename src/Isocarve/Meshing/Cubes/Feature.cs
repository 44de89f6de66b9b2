namespace Isocarve;

/// <summary>
/// A vertex on a crease, shared by the two cubes of a face, or on a corner within one cube. Its <see cref="Home"/> is in that face or
/// cube. Where the true crease or corner lies elsewhere, it may also have a <see cref="Target"/> to be lifted to.
/// </summary>
internal sealed class Feature(int number)
{
    /// <summary>The number of no feature.</summary>
    public const int None = -1;

    /// <summary>A target is less than this far outside the cubes that use it, in voxels along any axis.</summary>
    public const double MaxReach = 1;

    public Float3 Home;

    /// <summary>Where it should be, which is <see cref="Home"/> unless <see cref="HasTarget"/> is set.</summary>
    public Float3 Target;

    /// <summary>The normals of the sides before and after it, in the direction of the loop in <see cref="Cell"/>.</summary>
    public Float3 FromNormal, ToNormal;

    /// <summary>The curvatures of those sides.</summary>
    public double FromCurvature, ToCurvature;

    /// <summary>The features that have to be lifted if this one is, once <see cref="IsBlocked"/> is false.</summary>
    public Buffer<int> Needs = new();

    public int Number => number;

    /// <summary>The cube that its places are relative to: the one for which its face is a low face.</summary>
    public Int3 Cell { get; set; }

    /// <summary>The face's other cube, or for a corner the same one.</summary>
    public Int3 Behind { get; set; }

    /// <summary>Whether a side of the crease is flat, so that it is worth making exact.</summary>
    public bool IsBesideFlat { get; set; }

    public bool HasTarget { get; private set; }

    /// <summary>How far the target lies outside either cube, in voxels along any axis.</summary>
    public double Reach { get; private set; }

    /// <summary>Whether its lift clashes whatever else is lifted, once <see cref="LiftCheck"/> has looked.</summary>
    public bool? IsBlocked { get; set; }

    /// <summary>Whether it is lifted, once <see cref="LiftCheck"/> has decided.</summary>
    public bool? IsLifted { get; set; }

    /// <summary>Its <see cref="Target"/> in whichever of its cubes has it on a face.</summary>
    public Float3 TargetOn(int face) => Target + Cube.Directions[face >> 1] * Float3.All(face & 1);

    public void Settle(Float3 home)
    {
        Home = Target = home;
        HasTarget = false;
        IsBlocked = IsLifted = null;
    }

    /// <summary>Gives it a target, unless that is too far away, or too near to matter.</summary>
    public void Aim(Float3 target)
    {
        const double LeastMove = 2 * Crossing.Margin;
        target = Lattice.Snap(target);
        Reach = Scalar.Max(Outside(target), Outside(target + (Float3)(Cell - Behind)));
        HasTarget = Reach < MaxReach && (target - Home).Length > LeastMove;
        Target = HasTarget ? target : Home;
    }

    private static double Outside(Float3 point) => (point - point.Clamp(0, 1)).Abs().Most;
}
