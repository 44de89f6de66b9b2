namespace Isocarve;

/// <summary>Finds the point in a cube where the sides of its creases meet. A true corner outside the cube becomes that point's target.</summary>
internal sealed class CornerFinder(CubePool pool)
{
    /// <summary>A point is a true corner if no side misses it by this many voxels.</summary>
    private const double CornerTolerance = 1.0 / 64;

    private readonly Tangent[] sides = new Tangent[2 * Cube.Edges];
    private int sideCount;

    /// <summary>Moves an apex from the mean of a patch's crossings to the corner, unless no point near the surface is found.</summary>
    /// <param name="patch">A patch with features.</param>
    /// <param name="cube">Its cube.</param>
    /// <param name="apex">The mean, and then the corner.</param>
    /// <param name="lift">The corner's feature, if the apex stands at a target.</param>
    public bool TryFit(Patch patch, CubeCell cube, ref Float3 apex, out int lift)
    {
        lift = Feature.None;
        if (cube.HasSeveralLoops)
            return false;

        // Starting from the features keeps the point among them where the sides leave it free, as along one crease.
        var start = GatherSides(cube, out bool isBesideFlat) / patch.FeatureCount;
        var fit = default(PlaneFit);
        foreach (ref readonly var side in sides.AsSpan(0, sideCount))
            fit.Add(side.SlopeAt(start), side.HeightAt(start));

        var corner = start + fit.Solve();
        var anchor = isBesideFlat ? apex : start;
        apex = Float3.Lerp(anchor, corner, Cube.ShareInside(anchor, corner - anchor));
        apex = Lattice.Snap(apex.Clamp(Crossing.Margin, 1 - Crossing.Margin));
        if (isBesideFlat && Misses(corner).Most < CornerTolerance && TryAim(cube, apex, corner))
        {
            lift = cube.ApexLift;
            apex = pool[lift].Target;
            return true;
        }

        return Misses(apex).FromSurface < FaceSolver.MostDepth;
    }

    /// <summary>Keeps both sides of each of the cube's features, and returns the sum of those features' places.</summary>
    private Float3 GatherSides(CubeCell cube, out bool isBesideFlat)
    {
        var sum = default(Float3);
        sideCount = 0;
        isBesideFlat = false;
        for (ulong edges = cube.CreasedEdges; edges != 0;)
        {
            int edge = Bits.Pop(ref edges);
            if (cube.Features[edge] == Feature.None)
                continue;

            var feature = pool[cube.Features[edge]];
            int face = cube.FaceAfter(edge);
            bool isHigh = (face & 1) != 0;
            sides[sideCount++] = cube.Crossings[edge] with { Curvature = isHigh ? feature.ToCurvature : feature.FromCurvature };
            sides[sideCount++] = cube.Crossings[cube.Next(edge)] with { Curvature = isHigh ? feature.FromCurvature : feature.ToCurvature };
            sum += feature.TargetOn(face);
            isBesideFlat |= feature.IsBesideFlat;
        }

        return sum;
    }

    /// <summary>How far a point is from the furthest side, and about how far from the surface that the sides make together.</summary>
    private (double Most, double FromSurface) Misses(Float3 point)
    {
        double lowest = double.MaxValue;
        double highest = double.MinValue;
        foreach (ref readonly var side in sides.AsSpan(0, sideCount))
        {
            lowest = Scalar.Min(lowest, side.HeightAt(point));
            highest = Scalar.Max(highest, side.HeightAt(point));
        }

        // The highest side is the surface at a peak, and the lowest in a pit.
        return (Scalar.Max(highest, -lowest), Scalar.Min(Math.Abs(highest), Math.Abs(lowest)));
    }

    private bool TryAim(CubeCell cube, Float3 home, Float3 corner)
    {
        if (cube.ApexLift == Feature.None)
        {
            var feature = pool.NewFeature();
            feature.Cell = feature.Behind = cube.Place;
            feature.Settle(home);
            feature.Aim(corner);
            cube.ApexLift = feature.Number;
        }

        return pool[cube.ApexLift].HasTarget;
    }
}
