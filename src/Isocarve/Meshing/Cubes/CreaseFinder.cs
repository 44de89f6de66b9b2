namespace Isocarve;

/// <summary>
/// Finds the target of a feature beside a flat side. A slanted crease often slips past the face rather than through it, and a feature
/// that stayed at home would notch it. The target is the point of the crease nearest to the face, which keeps the features of
/// successive faces in order along it. It stops short of any third surface in the cells around, since that makes a corner.
/// </summary>
internal sealed class CreaseFinder(CubePool pool)
{
    /// <summary>Sides under about 6 degrees apart, or as near to facing each other, make no clear line.</summary>
    private const double LeastSineSquared = 0.01;

    /// <summary>A pull to the face's centre parts two faces that are nearest to the same point of the crease.</summary>
    private const double CentrePull = 0.3;

    /// <summary>How far a target stays before the next feature, in voxels.</summary>
    private const double Gap = 1.0 / 64;

    /// <summary>Targets that would lie past a corner are packed into this many voxels before it, in their order.</summary>
    private const double Room = 1.0 / 16;

    /// <summary>A third surface that the crease meets at under 30 degrees is no corner to stop at.</summary>
    private const double LeastCornerSine = 0.5;

    private Tangent from, to;
    private Float3 target, onCrease, along;

    /// <summary>The furthest that the target has to move along the crease, either way.</summary>
    private double back, ahead;

    /// <summary>Aims the feature of the low face across an axis.</summary>
    public void Aim(Feature feature, in Tangent fromSide, in Tangent toSide, int axis)
    {
        from = PlaneNear(fromSide, feature.Home);
        to = PlaneNear(toSide, feature.Home);
        if (FaceSolver.BendsTwice(fromSide, toSide) || !TryFindCrease())
            return;

        if (!TryPassThrough(2 * axis, default, out target))
        {
            // In a loop's direction, the crease leads into the patch on the left. At a groove, the normals turn the other way.
            bool isRidge = fromSide.HeightAt(toSide.Point) + toSide.HeightAt(fromSide.Point) < 0;
            var inwards = isRidge ? along : -along;
            target = NearestToFace(axis);
            StayBefore(pool.CubeAt(feature.Cell), default, inwards, 2 * axis);
            StayBefore(pool.CubeAt(feature.Behind), -Cube.Directions[axis], -inwards, 2 * axis + 1);
        }

        if (TryStopAtCorners(feature.Cell, axis, fromSide, toSide))
            feature.Aim(target);
    }

    private static Tangent PlaneNear(in Tangent side, Float3 place)
    {
        if (side.Curvature == 0)
            return side;

        var normal = side.SlopeAt(place).UnitOr(side.Normal);
        return new() { Point = place - normal * side.HeightAt(place), Normal = normal };
    }

    private bool TryFindCrease()
    {
        along = from.Normal.Cross(to.Normal);
        double sineSquared = along.SquaredLength;
        if (sineSquared < LeastSineSquared)
            return false;

        var offset = to.Normal.Cross(along) * from.HeightAt(Cube.Centre) + along.Cross(from.Normal) * to.HeightAt(Cube.Centre);
        onCrease = Cube.Centre - offset / sineSquared;
        along = along.Unit();
        return true;
    }

    /// <summary>Finds where the crease passes through a face of the cube at some offset, if it does.</summary>
    private bool TryPassThrough(int face, Float3 offset, out Float3 point)
    {
        var across = Cube.Directions[face >> 1];
        var centre = Cube.CentreOf(face) + offset;

        // Slide along the crease into the face's plane, and drop what rounding leaves across it.
        var fromCentre = onCrease - centre;
        double pastPlane = fromCentre.Dot(across) / along.Dot(across);
        var inFace = (fromCentre - along * pastPlane) * (Float3.All(1) - across);
        point = centre + inFace.Clamp(Crossing.Margin - 0.5, 0.5 - Crossing.Margin);
        return inFace.Abs().AxesUnder(Float3.All(0.5 + Crossing.Margin)) == 0b111;
    }

    /// <summary>Keeps the target from overtaking the next feature of the same crease, where that lies in its own face of one of the two cubes.</summary>
    private void StayBefore(CubeCell cube, Float3 offset, Float3 onwards, int ownFace)
    {
        for (ulong edges = cube.CreasedEdges; edges != 0;)
        {
            int edge = Bits.Pop(ref edges);
            var first = cube.Crossings[edge].Normal;
            var second = cube.Crossings[cube.Next(edge)].Normal;
            bool isSameCrease = first.Cross(second).UnitOr(default).Cross(along).SquaredLength < LeastSineSquared;
            if (cube.FaceAfter(edge) != ownFace && isSameCrease && TryPassThrough(cube.FaceAfter(edge), offset, out var next))
                target += onwards * Scalar.Min(onwards.Dot(next - target) - Gap, 0);
        }
    }

    /// <summary>Newton's method on the squared distance to the low face across an axis, which is quadratic by pieces.</summary>
    private Float3 NearestToFace(int axis)
    {
        var farCorner = Float3.All(1) - Cube.Directions[axis];
        var start = onCrease + along * along.Dot(farCorner * 0.5 - onCrease);
        double travel = 0;

        // The squared distance is a few parabolas end to end, and each of Newton's steps is exact on the one that it starts on.
        const int NewtonSteps = 4;
        for (int step = 0; step < NewtonSteps; step++)
        {
            var point = start + along * travel;
            var nearestInFace = point.Clamp(0, 1) * farCorner;
            var gap = point - nearestInFace;

            // An axis on which the point is between the face's sides adds nothing to the distance. Each of the others gets a 1.
            int within = gap.AxesEqualTo(default) & ~farCorner.AxesEqualTo(default);
            var outside = new Float3(~within & 1, (~within >> 1) & 1, (~within >> 2) & 1);
            double slope = gap.Dot(along) + CentrePull * travel;
            double secondDerivative = outside.Dot(along * along) + CentrePull;
            travel -= slope / secondDerivative;
        }

        return start + along * travel;
    }

    /// <summary>Looks at the 18 cells that touch the face.</summary>
    private bool TryStopAtCorners(Int3 cell, int axis, in Tangent fromSide, in Tangent toSide)
    {
        back = ahead = 0;
        var last = new Int3(1, 1, 1) - Int3.Along(axis);
        foreach (var (x, y, z) in new KeyRange(new(-1, -1, -1), new(last.X, last.Y, last.Z)))
        {
            var cube = pool.CubeAt(cell + new Int3(x, y, z));
            var offset = new Float3(x, y, z);
            for (ulong edges = cube.RoundEdges; edges != 0;)
            {
                ref var crossing = ref cube.Crossings[Bits.Pop(ref edges)];
                var point = crossing.Point + offset;
                bool isSide = fromSide.Continues(point, crossing.Normal, FaceSolver.SideTolerance)
                    | toSide.Continues(point, crossing.Normal, FaceSolver.SideTolerance);
                if (!isSide && !TryStopAt(point, crossing.Normal, fromSide.Point, toSide.Point))
                    return false;
            }
        }

        target += along * (back + ahead);
        bool isPushedBothWays = back < 0 && ahead > 0;
        return !isPushedBothWays;
    }

    /// <summary>Keeps the target on the same side of a third surface as the face's own two crossings.</summary>
    private bool TryStopAt(Float3 point, Float3 normal, Float3 start, Float3 end)
    {
        if (normal.Dot(start + end - point * 2) < 0)
            normal = -normal;
        if (Scalar.Min(normal.Dot(start - point), normal.Dot(end - point)) < -FaceSolver.Slack)
            return false;

        double distance = normal.Dot(target - point);
        if (distance >= Room)
            return true;

        // This maps every distance under Room, however negative, to between 0 and Room, and keeps their order.
        double packed = Room * Room / (2 * Room - distance);
        double sine = normal.Dot(along);
        back = Scalar.Min(back, (packed - distance) / sine);
        ahead = Scalar.Max(ahead, (packed - distance) / sine);
        return Math.Abs(sine) >= LeastCornerSine;
    }
}
