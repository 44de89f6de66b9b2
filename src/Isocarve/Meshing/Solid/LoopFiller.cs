namespace Isocarve;

/// <summary>
/// Fills a cube's loop with triangles, without regard to materials. No triangle's edge may cross a face of the cube other than
/// along the loop: the neighbouring cube might pick the same edge, which would pinch the mesh.
/// </summary>
internal sealed class LoopFiller(MeshRules rules, int[] edgeVertices)
{
    /// <summary>Longer loops only come from ambiguous faces, and wind too far round the cube for diagonals alone.</summary>
    private const int LongestPlainLoop = 7;

    public const double LeastHeight = 1.0 / 16384;

    private static readonly Double3[] EdgeMidpoints =
        [.. Enumerable.Range(0, Cube.Edges).Select(edge => Cube.Offset(Cube.StartOf(edge)).ToDouble() + Double3.Along(Cube.AxisOf(edge), 0.5))];

    private readonly PatchWriter patch = new(rules, edgeVertices);
    private readonly Triangulator triangulator = new();
    private readonly PatchCorner[] polygon = new PatchCorner[Triangulator.MaxCorners];
    private readonly int[] features = new int[Cube.Edges];
    private Loop loop;
    private int featureCount;

    public void Fill(TerrainMesh mesh, Double3 origin, in Loop next)
    {
        loop = next;
        patch.Begin(mesh, origin, loop);
        featureCount = 0;
        bool followsBlock = false;
        for (int i = 0; i < loop.Count; i++)
        {
            followsBlock |= loop[i].Kind != SegmentKind.Round;
            if (loop[i].FromFeature)
                features[featureCount++] = i;
        }

        // Rounding to the lattice can, rarely, line up a thin triangle's corners. Plainer cuts, or else another apex, avoid that.
        FillOnce(followsBlock);
        for (int retry = 0; patch.HasCollapsed && retry < 8; retry++)
        {
            patch.Undo();
            patch.CutsInHalf = true;
            if (retry == 0)
                FillOnce(followsBlock);
            else
                Fan(Double3.Lerp(Fit().Mean, Double3.All(0.5), 0.03 * retry) + new Double3(0.003, 0.002, 0.001) * retry);
        }
    }

    private void FillOnce(bool followsBlock)
    {
        // A loop round one corner or one edge cannot reach a block, so it need not bend to the centre.
        if (followsBlock || (loop.CubeHasBlock && loop.Count - featureCount > 4))
            BlockFan.Fill(loop, patch);
        else if (featureCount > 0 || NormalsDisagree())
            FillSharp();
        else if (!TryFillPlain())
            Fan(Fit().Mean);
    }

    /// <summary>Picks the diagonals as if the crossings lay at the midpoints, so that the same cell always gets those of the table.</summary>
    private bool TryFillPlain()
    {
        if (loop.Count > (loop.IsAlone ? LongestPlainLoop : 5))
            return false;

        for (int i = 0; i < loop.Count; i++)
            polygon[i] = patch.Start(i);
        return TryEmit(loop.Count, new MidpointScore(loop.Segments, polygon, loop.Count), double.NegativeInfinity);
    }

    private bool NormalsDisagree()
    {
        for (int i = 2; i < loop.Count && loop.AnyHard && rules.Style == MeshStyle.Sharp; i++)
        {
            for (int other = 0; other < i; other++)
            {
                if (loop[i].FromNormal.Dot(loop[other].FromNormal) <= rules.FeatureCosine)
                    return true;
            }
        }

        return false;
    }

    /// <summary>The creases run from feature to feature if there are two, and otherwise to the point that fits the tangent planes.</summary>
    private void FillSharp()
    {
        bool mayJoin = FeaturesOnDifferentFaces(), leavesCube = false;
        for (int i = 0; i < featureCount; i++)
            leavesCube |= LiesBeside(loop[features[i]].From, Bits.Lowest((ulong)loop[features[i]].FromFaces));

        // A fan from inside the cube is always sound while the loop keeps to the faces. Once a feature has left its face, the sides
        // are kept even if one folds: that overlaps a sliver within the surface, where a fan would pierce it.
        bool free = loop.IsAlone || leavesCube;
        double least = leavesCube ? double.NegativeInfinity : LeastHeight;
        if (featureCount == 2 && mayJoin && free && TryFillSides(null, least))
            return;

        var fit = Fit();
        var best = fit.Solve();
        var inside = best.Clamp(Crossing.Margin, 1 - Crossing.Margin);
        bool reachable = (best - inside).Length < Crease.MaxReach && AllPlanesMeetAt(best);
        if (featureCount > 2 && free && TryFillSides(reachable ? best : inside, LeastHeight))
            return;

        if (featureCount == 3 && mayJoin && free && TryFillSides(null, least))
            patch.Add(patch.Start(features[0]), patch.Start(features[1]), patch.Start(features[2]));
        else
            Fan(loop.IsAlone ? inside : fit.Mean);
    }

    /// <summary>Whether a point is a true corner: one that all the tangent planes pass through.</summary>
    private bool AllPlanesMeetAt(Double3 point)
    {
        double miss = 0;
        foreach (ref readonly var segment in loop.Span)
            miss = Scalar.Max(miss, Math.Abs(segment.FromNormal.Dot(point - segment.From)));
        return miss < 1.0 / 64;
    }

    public static bool LiesBeside(Double3 feature, int face) => feature[face >> 1] != (face & 1) || feature != feature.Clamp(0, 1);

    /// <summary>Fills each smooth side on its own: the loop from one feature to the next, closed directly or through an apex.</summary>
    private bool TryFillSides(Double3? apex, double least)
    {
        for (int side = 0; side < featureCount; side++)
        {
            int first = features[side], last = side + 1 < featureCount ? features[side + 1] : features[0] + loop.Count, count = 0;
            var normal = default(Double3);
            for (int i = first; i < last; i++)
                normal += (polygon[count++] = patch.Start(i)).Normal;
            normal = (normal + (polygon[count++] = patch.End(last - 1)).Normal).Normalized();
            if (apex is { } point)
                polygon[count++] = patch.Apex(point, normal);

            if (!TryEmit(count, new FacingScore(polygon, count, normal), least))
            {
                patch.Undo();
                return false;
            }
        }

        return true;
    }

    private bool TryEmit<TScore>(int count, in TScore score, double least) where TScore : struct, ITriangleScore
    {
        if (!(triangulator.Solve(count, score) > least))
            return false;

        var corners = triangulator.Triangles;
        for (int i = 0; i < corners.Length; i += 3)
            patch.Add(polygon[corners[i]], polygon[corners[i + 1]], polygon[corners[i + 2]]);
        return true;
    }

    private void Fan(Double3 apex)
    {
        bool split = featureCount > 0 || NormalsDisagree();
        var smooth = default(Double3);
        foreach (ref readonly var segment in loop.Span)
            smooth += segment.FromNormal;

        for (int i = 0; i < loop.Count; i++)
        {
            var normal = split || smooth == default ? Outline.Blend(loop[i].FromNormal, loop[i].ToNormal, 0.5) : smooth.Normalized();
            patch.Add(patch.Start(i), patch.End(i), patch.Apex(apex, normal));
        }
    }

    private PlaneFit Fit()
    {
        var fit = default(PlaneFit);
        foreach (ref readonly var segment in loop.Span)
        {
            if (segment.FromEdge >= 0)
                fit.Add(segment.From, segment.FromNormal);
        }

        return fit;
    }

    private bool FeaturesOnDifferentFaces()
    {
        int faces = 0;
        for (int i = 0; i < featureCount; i++)
            faces |= loop[features[i]].FromFaces;
        return Bits.Count((ulong)faces) == featureCount;
    }

    /// <summary>Whether any side of a triangle is a diagonal of the polygon that lies in a face of the cube.</summary>
    private static bool CrossesFace(PatchCorner[] corners, int count, int a, int b, int c) =>
        (b - a > 1 && (corners[a].Faces & corners[b].Faces) != 0)
        || (c - b > 1 && (corners[b].Faces & corners[c].Faces) != 0)
        || (c - a < count - 1 && (corners[a].Faces & corners[c].Faces) != 0);

    private readonly struct MidpointScore(Segment[] segments, PatchCorner[] corners, int count) : ITriangleScore
    {
        public double Of(int a, int b, int c)
        {
            if (CrossesFace(corners, count, a, b, c))
                return double.NegativeInfinity;

            Double3 first = EdgeMidpoints[segments[a].FromEdge], second = EdgeMidpoints[segments[b].FromEdge], third = EdgeMidpoints[segments[c].FromEdge];
            return -(second - first).Cross(third - first).Length;
        }
    }

    public readonly struct FacingScore(PatchCorner[] corners, int count, Double3 normal) : ITriangleScore
    {
        public double Of(int a, int b, int c) => CrossesFace(corners, count, a, b, c)
            ? double.NegativeInfinity
            : Triangulator.Height(corners[a].Position, corners[b].Position, corners[c].Position, normal);
    }
}
