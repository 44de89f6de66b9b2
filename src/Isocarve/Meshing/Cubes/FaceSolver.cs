using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>
/// Places the feature where a crease crosses a cube's face, once for both cubes of the face. The feature's home is always inside the
/// face, so every loop stays on its cube's boundary, which is what keeps the mesh untangled.
/// <code>
///           tip
///     +----/-\----+     The tip is where the two sides meet in the plane of the face. Where that is
///     |   / h \   |     outside the face, or past a third surface, the home h is pulled back towards
///     |  /  :  \  |     the middle m of the chord.
///     a-'   m   '-b
///     +-----------+
/// </code>
/// </summary>
internal sealed class FaceSolver(MeshRules rules, CubePool pool)
{
    /// <summary>How far behind a crossing the tip may lie, in voxels, since a crossing can sit right on the crease.</summary>
    public const double Slack = 1.0 / 256;

    /// <summary>Sides whose normals in the face span a smaller sine than this meet too far away to say where.</summary>
    private const double LeastSine = 0.02;

    /// <summary>A feature nearer than this to its chord's middle, in voxels, cannot be a spike.</summary>
    private const double Tall = 0.2;

    /// <summary>How far a home may be from the true surface, in voxels. It leaves some of a quarter voxel for the curve of a side.</summary>
    public const double MostDepth = 0.125;

    /// <summary>How far from a side of the crease, in voxels, a crossing may be and still be taken for part of that side.</summary>
    public const double SideTolerance = 0.1;

    private readonly CreaseFinder creases = new(pool);
    private Side fromSide, toSide;

    /// <summary>The feature on the step from one of a cube's <see cref="CubeCell.CreasedEdges"/>, if it has one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int FeatureAfter(CubeCell cube, int edge)
    {
        if (!Bits.Has(cube.SolvedEdges, edge))
            Solve(cube, edge);
        return cube.Features[edge];
    }

    public void SolveAll(ReadOnlySpan<CubeCell> cubes)
    {
        foreach (var cube in cubes)
        {
            for (ulong edges = cube.CreasedEdges & ~cube.SolvedEdges; edges != 0;)
                Solve(cube, Bits.Pop(ref edges));
        }
    }

    /// <summary>At a ridge each crossing is under the other's side, and in a groove each is over it. Anything else is no one crease.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool BendsTwice(in Tangent from, in Tangent to)
    {
        double toHeight = from.HeightAt(to.Point);
        double fromHeight = to.HeightAt(from.Point);
        return (Scalar.Min(toHeight, fromHeight) < -Slack) & (Scalar.Max(toHeight, fromHeight) > Slack);
    }

    private void Solve(CubeCell cube, int edge)
    {
        // The other cube runs over the same step backwards. Whichever asks, the answer is worked out in the upper of the two.
        int face = cube.FaceAfter(edge);
        bool isHigh = (face & 1) != 0;
        var other = pool.CubeAt(cube.Place + Cube.StepThrough(face));
        int otherEdge = Cube.EdgeAcross(face, cube.Next(edge));
        int feature = isHigh ? Place(other, otherEdge, behind: cube, edge) : Place(cube, edge, behind: other, otherEdge);

        cube.Features[edge] = other.Features[otherEdge] = feature;
        cube.SolvedEdges |= 1UL << edge;
        other.SolvedEdges |= 1UL << otherEdge;
    }

    /// <param name="cube">The upper cube.</param>
    /// <param name="fromEdge">Where the step starts in it.</param>
    /// <param name="behind">The lower cube.</param>
    /// <param name="toEdgeBehind">Where the step starts in that one, which is where it ends in the upper.</param>
    private int Place(CubeCell cube, int fromEdge, CubeCell behind, int toEdgeBehind)
    {
        int face = cube.FaceAfter(fromEdge);
        int toEdge = cube.Next(fromEdge);
        var across = Cube.Directions[face >> 1];
        fromSide.Tangent = cube.Crossings[fromEdge];
        toSide.Tangent = cube.Crossings[toEdge];
        fromSide.Examine(behind, behind.Next(toEdgeBehind), cube, fromEdge, across);
        toSide.Examine(cube, toEdge, behind, toEdgeBehind, across);

        ref var from = ref fromSide.Tangent;
        ref var to = ref toSide.Tangent;
        bool isBlunt = from.Normal.Dot(to.Normal) > rules.FeatureCosine;
        if (isBlunt && !Side.AreApart(fromSide, cube.Crossings[cube.Previous(fromEdge)], toSide, cube.Crossings[cube.Next(toEdge)]))
            return Feature.None;

        var feature = pool.NewFeature();
        feature.Cell = cube.Place;
        feature.Behind = behind.Place;
        feature.IsBesideFlat = IsBesideFlat(cube, behind, face >> 1) && (cube.Blocks | behind.Blocks) == 0 && new Chord(from, to).MayCrease;

        // Two loops of a cube, or two steps of a face, cannot meet while each keeps within the hull of its own crossings.
        bool isAmbiguous = Bits.Has((ulong)CubeLoops.AmbiguousFaces(cube.Solid), face);
        bool isCrowded = cube.HasSeveralLoops | behind.HasSeveralLoops | isAmbiguous | cube.HasBlockOn(face);
        var home = !isCrowded && TryFindTip(from, to, across, out var tip)
            ? PullBack(from, to, tip, across, cube, behind)
            : OnChord(from, to);
        home = NearSurface(home, from, from.Point, to, to.Point);
        feature.Settle(Lattice.SnapInFace(home, across));
        if (feature.IsBesideFlat)
            creases.Aim(feature, from, to, face >> 1);

        feature.FromNormal = from.SlopeAt(feature.Target).UnitOr(from.Normal);
        feature.ToNormal = to.SlopeAt(feature.Target).UnitOr(to.Normal);
        feature.FromCurvature = from.Curvature;
        feature.ToCurvature = to.Curvature;
        return feature.Number;
    }

    /// <summary>Near the tip of a box, the two cubes can have too few crossings to show a flat side. The other cells that touch the face then do.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsBesideFlat(CubeCell cube, CubeCell behind, int axis)
    {
        if (cube.HasFlatSide | behind.HasFlatSide)
            return true;

        var inFace = new Int3(1, 1, 1) - Int3.Along(axis);
        return (fromSide.MayBeFlat & toSide.MayBeFlat) && pool.HasFlatSideIn(new VoxelRange(behind.Place, cube.Place).Grown(inFace));
    }

    /// <summary>Finds where the two sides meet in the face's plane, unless they do so behind either crossing, or not at all.</summary>
    private static bool TryFindTip(in Tangent from, in Tangent to, Float3 across, out Float3 tip)
    {
        tip = (from.Point + to.Point) * 0.5;
        if (BendsTwice(from, to))
            return false;

        // Newton's method. One step is exact for planes, and two are near enough for balls.
        for (int step = 0; step < 2; step++)
        {
            var fromSlope = from.SlopeAt(tip);
            var alongFrom = across.Cross(fromSlope);
            var alongTo = to.SlopeAt(tip).Cross(across);
            double sine = fromSlope.Dot(alongTo);
            if (sine * sine <= LeastSine * LeastSine * alongFrom.Dot(alongFrom) * alongTo.Dot(alongTo))
                return false;

            tip -= (alongTo * from.HeightAt(tip) + alongFrom * to.HeightAt(tip)) / sine;
        }

        return true;
    }

    /// <summary>Divides the chord as the crease does: the deeper one crossing lies under the other's side, the further it is from the crease.</summary>
    private static Float3 OnChord(in Tangent from, in Tangent to)
    {
        // A point any nearer to either crossing would make slivers of the triangles between the two.
        const double LeastShare = 1.0 / 16;
        double before = Math.Abs(to.HeightAt(from.Point));
        double after = Math.Abs(from.HeightAt(to.Point));
        double share = before + after > 0 ? before / (before + after) : 0.5;
        return Float3.Lerp(from.Point, to.Point, Scalar.Clamp(share, LeastShare, 1 - LeastShare));
    }

    /// <summary>Moves a home that lies too deep under both sides towards the nearer of two points, one on each side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Float3 NearSurface(Float3 home, in Tangent from, Float3 onFrom, in Tangent to, Float3 onTo)
    {
        double fromDepth = Math.Abs(from.HeightAt(home));
        double toDepth = Math.Abs(to.HeightAt(home));
        if (Scalar.Min(fromDepth, toDepth) <= MostDepth)
            return home;

        bool isFromNearer = (onFrom - home).SquaredLength < (onTo - home).SquaredLength;
        return isFromNearer ? Float3.Lerp(onFrom, home, MostDepth / fromDepth) : Float3.Lerp(onTo, home, MostDepth / toDepth);
    }

    private static Float3 PullBack(in Tangent from, in Tangent to, Float3 tip, Float3 across, CubeCell cube, CubeCell behind)
    {
        // Half a step across the face puts it in the middle of the cube, where only the face's sides limit it.
        var inwards = across * 0.5;
        var middle = (from.Point + to.Point) * 0.5;
        var home = tip;
        if (!(tip + inwards).Is((tip + inwards).Clamp(0, 1)))
        {
            var alongFrom = Float3.Lerp(from.Point, tip, Cube.ShareInside(from.Point + inwards, tip - from.Point));
            var alongTo = Float3.Lerp(to.Point, tip, Cube.ShareInside(to.Point + inwards, tip - to.Point));
            home = Float3.Lerp(middle, tip, Cube.ShareInside(middle + inwards, tip - middle));
            home = NearSurface(home, from, alongFrom, to, alongTo);
        }

        // A third surface shows as a third crease in either cube.
        if ((home - middle).SquaredLength > Tall * Tall)
        {
            if (Bits.Count(cube.CreasedEdges) > 2)
                home = StopAtThirdSurface(from, to, middle, home, cube, default);
            if (Bits.Count(behind.CreasedEdges) > 2)
                home = StopAtThirdSurface(from, to, middle, home, behind, across);
        }

        return (home + inwards).Clamp(Crossing.Margin, 1 - Crossing.Margin) - inwards;
    }

    /// <summary>Cuts short the way from the chord's middle to a home, so that it passes no surface of a cube other than the two sides.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Float3 StopAtThirdSurface(in Tangent from, in Tangent to, Float3 middle, Float3 home, CubeCell cube, Float3 shift)
    {
        for (ulong edges = cube.RoundEdges; edges != 0;)
        {
            ref var third = ref cube.Crossings[Bits.Pop(ref edges)];
            var point = third.Point - shift;
            double atMiddle = third.Normal.Dot(middle - point);
            double atHome = third.Normal.Dot(home - point);
            if ((atMiddle * atHome < 0) & !from.Continues(point, third.Normal, SideTolerance) & !to.Continues(point, third.Normal, SideTolerance))
                home = Float3.Lerp(middle, home, atMiddle / (atMiddle - atHome));
        }

        return home;
    }
}
