namespace Isocarve;

/// <summary>
/// Makes the patches of a cube that has both blocks and round voxels. Each is a stretch of ground and the <see cref="BlockWall"/> after
/// it. Both can always fan from the cube's centre, the corner that all its blocks share. In the sharp style the ground runs on to meet the
/// wall flush instead, wherever the triangles of that are sound.
/// </summary>
internal sealed class BlockTracer(MeshRules rules, LoopTracer rounds)
{
    /// <summary>Ground that passes within this many voxels of the centre is flush as it is.</summary>
    private const double NearCentre = 1.0 / 256;

    /// <summary>Ground that misses a foot by more than this many voxels does not meet the wall there.</summary>
    private const double MostStray = 0.5;

    /// <summary>The lowest step that is built, in voxels.</summary>
    private const double LeastStep = 0.2;

    private readonly BlockWall wall = new();
    private Buffer<Facet> facets = new();

    /// <summary>Makes the next patch, and takes its edges out of those that remain.</summary>
    public void FillNext(CubeCell cube, ref ulong remaining, Patch patch)
    {
        ulong blockEdges = Cube.CutEdges(cube.Solid) & ~cube.RoundEdges;
        for (ulong edges = blockEdges; edges != 0;)
        {
            int edge = Bits.Pop(ref edges);
            if (Bits.Has(remaining & cube.RoundEdges, cube.Next(edge)))
            {
                FillGroundAndWall(cube, edge, ref remaining, patch);
                return;
            }
        }

        if ((remaining & blockEdges) == 0)
        {
            rounds.FillNext(cube, ref remaining, patch);
            return;
        }

        int first = Bits.Lowest(remaining & blockEdges);
        patch.Clear();
        wall.Clear();
        int last = TraceWall(cube, first, ref remaining);
        wall.Add(Cube.CentreOf(cube.FaceAfter(last)));
        wall.Add(Cube.MiddleOf(first));
        wall.FootAtCentre();
        wall.Fill(patch);
    }

    private void FillGroundAndWall(CubeCell cube, int blockEdge, ref ulong remaining, Patch patch)
    {
        bool isFirst = remaining == Cube.CutEdges(cube.Solid);
        int first = cube.Next(blockEdge);
        patch.Clear();
        AddBend(cube, cube.FaceAfter(blockEdge), first, patch);
        int last = rounds.Trace(cube, first, ref remaining, patch);
        var bend = AddBend(cube, cube.FaceAfter(last), last, patch);

        wall.Clear();
        wall.Add(bend);
        PassCentre(cube.FaceAfter(last), bend, cube.Next(last));
        int wallEnd = TraceWall(cube, cube.Next(last), ref remaining);
        bend = BendOn(cube.FaceAfter(wallEnd), cube, cube.Next(wallEnd));
        PassCentre(cube.FaceAfter(wallEnd), bend, wallEnd);
        wall.Add(bend);

        var ground = GroundOf(cube);
        bool isAlone = isFirst && remaining == 0;
        if (rules.Style == MeshStyle.Sharp && isAlone && Math.Abs(ground.HeightAt(Cube.Centre)) > NearCentre && TryFillFlush(patch, ground))
            return;

        wall.FootAtCentre();
        patch.AddPoint(Cube.Centre, ground.Normal, PlanesThrough(Cube.Centre));
        ConeFiller.FanFromPoint(patch, patch.PointCount - 1);
        wall.Fill(patch);
    }

    private bool TryFillFlush(Patch patch, in Tangent ground)
    {
        if (wall.LayFoot(ground) > MostStray)
            return false;

        int pointCount = patch.PointCount;
        int cornerCount = patch.CornerCount;
        foreach (var point in wall.Foot)
            patch.AddPoint(point, ground.Normal, PlanesThrough(point));
        ConeFiller.FillFromBestPoint(patch);
        wall.Fill(patch);
        if (IsSound(patch))
            return true;

        patch.PointCount = pointCount;
        patch.CornerCount = cornerCount;
        patch.IndexCount = 0;
        return false;
    }

    /// <summary>Blocks make the space for the ground hollow, so a cone is no longer sure to be untangled.</summary>
    private bool IsSound(Patch patch)
    {
        facets.Count = 0;
        for (int i = 0; i < patch.IndexCount; i += 3)
        {
            var facet = new Facet(patch.CornerAt(i).Position, patch.CornerAt(i + 1).Position, patch.CornerAt(i + 2).Position);
            if (facet.IsFlat)
                return false;

            foreach (ref readonly var other in facets.Span)
            {
                if (facet.IsNear(other.Min, other.Max) && facet.Clashes(other))
                    return false;
            }

            facets.Add(facet);
        }

        return true;
    }

    /// <summary>Adds blocks' crossings and the faces' centres between them to the wall, and returns the last edge.</summary>
    private int TraceWall(CubeCell cube, int edge, ref ulong remaining)
    {
        while (true)
        {
            wall.Add(Cube.MiddleOf(edge));
            remaining &= ~(1UL << edge);
            int next = cube.Next(edge);
            if (!Bits.Has(remaining & ~cube.RoundEdges, next))
                return edge;

            wall.Add(Cube.CentreOf(cube.FaceAfter(edge)));
            edge = next;
        }
    }

    /// <summary>The wall passes a face's centre unless the bend lies between that and the block's crossing.</summary>
    private void PassCentre(int face, Float3 bend, int blockEdge)
    {
        var centre = Cube.CentreOf(face);
        if ((bend - centre).Dot(Cube.MiddleOf(blockEdge) - centre) <= 0)
            wall.Add(centre);
    }

    private Float3 AddBend(CubeCell cube, int face, int roundEdge, Patch patch)
    {
        var bend = BendOn(face, cube, roundEdge);
        patch.AddPoint(bend, cube.Crossings[roundEdge].Normal, (1 << face) | PlanesThrough(bend));
        return bend;
    }

    private Float3 BendOn(int face, CubeCell cube, int roundEdge)
    {
        ref var crossing = ref cube.Crossings[roundEdge];
        var centre = Cube.CentreOf(face);
        int axis = Cube.AxisOf(roundEdge);
        var bend = BlockBend.Find(rules.Style, centre, crossing.Point, crossing.Normal, axis);

        // Past the end of its block, the wall runs on as a step in the ground. A slight step would only look like a fin.
        int half = 2 * axis + (bend[axis] > 0.5 ? 1 : 0);
        bool isStep = (cube.Blocks & Cube.CornersOf(face) & Cube.CornersOf(half)) == 0;
        return isStep && Math.Abs(crossing.HeightAt(centre)) < LeastStep ? centre : bend;
    }

    /// <summary>The bits of <see cref="RimPoint.Planes"/> for the planes through the cube's centre.</summary>
    private static int PlanesThrough(Float3 point) => point.AxesEqualTo(Cube.Centre) << Cube.Faces;

    /// <summary>The mean of the round crossings' planes.</summary>
    private static Tangent GroundOf(CubeCell cube)
    {
        var ground = default(Tangent);
        for (ulong edges = cube.RoundEdges; edges != 0;)
        {
            ref var crossing = ref cube.Crossings[Bits.Pop(ref edges)];
            ground.Point += crossing.Point;
            ground.Normal += crossing.Normal;
        }

        ground.Point /= Bits.Count(cube.RoundEdges);
        ground.Normal = ground.Normal.UnitOr(cube.Crossings[Bits.Lowest(cube.RoundEdges)].Normal);
        return ground;
    }
}
