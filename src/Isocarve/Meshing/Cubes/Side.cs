using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>One side of a crease on a face: a crossing, and what the loops of the face's two cubes show of the surface that it lies on.</summary>
internal struct Side
{
    /// <summary>The crossing, with its curvature within the face.</summary>
    public Tangent Tangent;

    private bool isKnown, isRegular;
    private double mostCurvature;

    /// <summary>Whether it is exact, and nothing shows it to curve.</summary>
    public bool MayBeFlat { get; private set; }

    /// <summary>Looks at the step that leaves the crossing in one cube, or else at the step that comes to it in the other.</summary>
    /// <param name="leaving">The cube whose loop leaves the face at the crossing.</param>
    /// <param name="leavingEdge">The crossing's edge in that cube.</param>
    /// <param name="arriving">The other cube.</param>
    /// <param name="arrivingEdge">The crossing's edge in that one.</param>
    /// <param name="across">The axis across the face.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Examine(CubeCell leaving, int leavingEdge, CubeCell arriving, int arrivingEdge, Float3 across)
    {
        bool usesLeaving = Bits.Has(leaving.SmoothEdges, leavingEdge);
        var cube = usesLeaving ? leaving : arriving;
        int edge = usesLeaving ? leavingEdge : arriving.Previous(arrivingEdge);
        isKnown = Bits.Has(cube.SmoothEdges, edge);

        // A soft crossing's chord is not looked at. It counts as regular, but never as flat.
        bool isSoft = Bits.Has(leaving.SoftEdges, leavingEdge);
        isRegular = isSoft;
        mostCurvature = 0;
        MayBeFlat = !isSoft;
        if (!isKnown | isSoft)
            return;

        var chord = new Chord(cube.Crossings[edge], cube.Crossings[cube.Next(edge)]);
        isRegular = chord.ShowsRegularSurface;
        Tangent.Curvature = chord.CurvatureAlong(across.Cross(Tangent.Normal), out mostCurvature);
        MayBeFlat = chord.IsRegular & (mostCurvature == 0);
    }

    /// <summary>Whether two sides meet in a true crease, however blunt. Blends, ellipsoids and capsules skew their chords too, and must stay smooth.</summary>
    /// <param name="from">One side.</param>
    /// <param name="beforeFrom">The next crossing past it, away from the other.</param>
    /// <param name="to">The other side.</param>
    /// <param name="afterTo">The next crossing past that.</param>
    public static bool AreApart(in Side from, in Tangent beforeFrom, in Side to, in Tangent afterTo)
    {
        // Where a capsule's side runs into its end, the normal turns no faster than on either. This allows for their rounding.
        const double Leeway = 1.05;
        double turning = new Chord(from.Tangent, to.Tangent).Turning;
        if (turning >= Leeway * Scalar.Min(from.mostCurvature, to.mostCurvature) && turning <= 0)
            return false;
        if (turning <= Leeway * Scalar.Max(from.mostCurvature, to.mostCurvature) && turning >= 0)
            return false;

        return from.IsOneSurface(to, beforeFrom) && to.IsOneSurface(from, afterTo);
    }

    /// <summary>Whether it is known to keep its curvature. A lone crossing counts if the other side does, and closes in on it again.</summary>
    private readonly bool IsOneSurface(in Side other, in Tangent beyond) =>
        isRegular || (!isKnown && other.isRegular && new Chord(other.Tangent, beyond).IsRegular);
}
