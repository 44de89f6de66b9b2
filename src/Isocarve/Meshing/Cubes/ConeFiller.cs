namespace Isocarve;

/// <summary>
/// Fills a patch's rim with a cone of triangles from one apex. A ray from a point of a cube leaves the cube once, so while the rim keeps
/// to the cube's faces, no cone can pass through itself or into the next cube. The apex is chosen so that the triangles face their normals.
/// <code>
///     a ----- a            The apex is a point of the rim where that will do: here a feature f, which
///    / \ _ /   \           makes the crease from f to f one of the cone's edges. Three creases meet
///   f =========== f        at an apex of their own, which is fitted to the tangent planes.
///    \ /  ~ \  /
///     b ----- b
/// </code>
/// </summary>
internal sealed class ConeFiller(CubePool pool)
{
    /// <summary>A cone whose triangles are all within 45 degrees of their normals is taken without trying others. It is a squared cosine.</summary>
    private const double GoodFacing = 0.5;

    /// <summary>The facing of a cone that may not be used: lower than that of any that may.</summary>
    private const double Forbidden = -2;

    /// <summary>The facing of a cone whose apex is off the surface: lower than that of any other that may be used.</summary>
    private const double LastResort = -1.5;

    /// <summary>Two longer loops can wind so far round one cube that only their means keep them apart.</summary>
    private const int LongestLoopBesideAnother = 5;

    /// <summary>Stands for the apex inside the cube, in place of a point of the rim.</summary>
    private const int Inside = -1;

    private readonly CornerFinder corners = new(pool);

    /// <summary>Fills a loop of round crossings and their features.</summary>
    public void Fill(Patch patch, CubeCell cube)
    {
        bool mayUseRim = !cube.HasSeveralLoops || patch.PointCount - patch.FeatureCount <= LongestLoopBesideAnother;
        if (patch.FeatureCount > 0 && mayUseRim)
        {
            FillCreased(patch, cube);
            return;
        }

        // This must not depend on where the crossings lie, since the table of plain cells is made here.
        for (int point = 0; point < patch.PointCount && mayUseRim; point++)
        {
            if (MayBeApex(patch, point))
            {
                FanFromPoint(patch, point);
                return;
            }
        }

        FanFromInside(patch, MeanOfCrossings(patch));
    }

    /// <summary>Fills a rim from whichever of its points, or else its mean, gives the triangles that face their normals best.</summary>
    public static void FillFromBestPoint(Patch patch)
    {
        int best = Inside;
        double bestFacing = Forbidden;
        for (int point = 0; point < patch.PointCount && bestFacing < GoodFacing; point++)
        {
            double facing = FacingFromPoint(patch, point);
            if (facing > bestFacing)
            {
                best = point;
                bestFacing = facing;
            }
        }

        var sum = default(Float3);
        for (int point = 0; point < patch.PointCount; point++)
            sum += patch.PositionOf(point);
        var mean = Lattice.SnapInCell(sum / patch.PointCount);
        if (bestFacing < GoodFacing && Facing(patch, mean, 0, patch.PointCount) > bestFacing)
            FanFromInside(patch, mean);
        else
            FanFromPoint(patch, best);
    }

    public static void FanFromPoint(Patch patch, int apex)
    {
        var (arriving, leaving, _, _) = patch.Rim[apex];
        int corner = leaving;
        bool isOnCrease = arriving != leaving;
        int creasesLeft = patch.FeatureCount - (isOnCrease ? 1 : 0);
        int point = patch.After(apex);
        for (int count = patch.PointCount - 2; count > 0; count--)
        {
            ref var from = ref patch.Rim[point];
            if (from.IsOnCrease)
            {
                creasesLeft--;

                // Past a crease the apex needs the next side's normal. If it is on a crease itself, it already has the last side's.
                bool hasCornerForSide = creasesLeft == 0 && isOnCrease;
                corner = hasCornerForSide ? arriving : CopyApex(patch, leaving, patch.Corners[from.Leaving].Normal);
            }
            else if (patch.FeatureCount == 1 && IsNearer(patch, arriving, leaving, from.Leaving))
            {
                // A crease that fades out within the cube has no second feature at which to change sides.
                corner = arriving;
            }

            point = patch.After(point);
            patch.AddTriangle(corner, from.Leaving, patch.Rim[point].Arriving);
        }
    }

    /// <summary>The apex gets a corner for each side between two creases, with the mean of that side's normals.</summary>
    public static void FanFromInside(Patch patch, Float3 apex, int lift = Feature.None)
    {
        int point = 0;
        while (patch.FeatureCount > 0 && !patch.Rim[point].IsOnCrease)
            point++;

        for (int count = 0; count < patch.PointCount;)
        {
            int corner = patch.AddCorner(apex, patch.Corners[patch.Rim[point].Leaving].Normal, feature: lift);
            var sum = default(Float3);
            do
            {
                int from = patch.Rim[point].Leaving;
                point = patch.After(point);
                int to = patch.Rim[point].Arriving;
                patch.AddTriangle(corner, from, to);
                sum += patch.Corners[from].Normal + patch.Corners[to].Normal;
                count++;
            }
            while (count < patch.PointCount && !patch.Rim[point].IsOnCrease);

            patch.Corners[corner].Normal = sum.UnitOr(patch.Corners[corner].Normal);
        }
    }

    private void FillCreased(Patch patch, CubeCell cube)
    {
        // One crease runs from feature to feature, so one of those is tried first. More creases meet at a corner.
        int best = Inside;
        double bestFacing = Forbidden;
        if (patch.FeatureCount <= 2)
            TryFeatures(patch, ref best, ref bestFacing);

        if (bestFacing < GoodFacing)
        {
            var apex = MeanOfCrossings(patch);
            bool isOnSurface = corners.TryFit(patch, cube, ref apex, out int lift);
            double facing = isOnSurface ? Facing(patch, apex, 0, patch.PointCount) : LastResort;
            if (patch.FeatureCount > 2 && facing <= 0)
                TryFeatures(patch, ref best, ref bestFacing);
            if (facing > bestFacing)
            {
                patch.HasTargets |= lift != Feature.None;
                FanFromInside(patch, apex, lift);
                return;
            }
        }

        FanFromPoint(patch, best);
    }

    private static void TryFeatures(Patch patch, ref int best, ref double bestFacing)
    {
        for (int point = 0; point < patch.PointCount && bestFacing < GoodFacing; point++)
        {
            double facing = patch.Rim[point].IsOnCrease ? FacingFromPoint(patch, point) : Forbidden;
            if (facing > bestFacing)
            {
                best = point;
                bestFacing = facing;
            }
        }
    }

    private static Float3 MeanOfCrossings(Patch patch)
    {
        var sum = default(Float3);
        for (int point = 0; point < patch.PointCount; point++)
        {
            if (!patch.Rim[point].IsOnCrease)
                sum += patch.PositionOf(point);
        }

        return Lattice.SnapInCell(sum / (patch.PointCount - patch.FeatureCount));
    }

    /// <summary>No edge of the cone may lie in a face, other than along the rim: the next cube might pick the same edge, and pinch the mesh.</summary>
    private static bool MayBeApex(Patch patch, int apex)
    {
        int planes = 0;
        int point = patch.After(apex);
        for (int count = patch.PointCount - 3; count > 0; count--)
        {
            point = patch.After(point);
            planes |= patch.Rim[point].Planes;
        }

        return (planes & patch.Rim[apex].Planes) == 0;
    }

    private static double FacingFromPoint(Patch patch, int apex) =>
        MayBeApex(patch, apex) ? Facing(patch, patch.PositionOf(apex), patch.After(apex), patch.PointCount - 2) : Forbidden;

    /// <summary>The worst squared cosine between a triangle and its normals, negative if it faces away, over some steps of the rim.</summary>
    private static double Facing(Patch patch, Float3 apex, int point, int steps)
    {
        double worst = 1;
        for (; steps > 0; steps--)
        {
            ref var from = ref patch.Corners[patch.Rim[point].Leaving];
            point = patch.After(point);
            ref var to = ref patch.Corners[patch.Rim[point].Arriving];
            var area = (from.Position - apex).Cross(to.Position - apex);
            var normal = from.Normal + to.Normal;
            double lean = area.Dot(normal);
            double lengths = area.Dot(area) * normal.Dot(normal);
            worst = Scalar.Min(worst, lengths > 0 ? lean * Math.Abs(lean) / lengths : -1);
        }

        return worst;
    }

    private static int CopyApex(Patch patch, int corner, Float3 normal)
    {
        ref var apex = ref patch.Corners[corner];
        return patch.AddCorner(apex.Position, normal, apex.Point, apex.Feature);
    }

    private static bool IsNearer(Patch patch, int corner, int rival, int to) =>
        (patch.Corners[corner].Normal - patch.Corners[rival].Normal).Dot(patch.Corners[to].Normal) > 0;
}
