namespace Isocarve;

/// <summary>Follows a cube's loops over its faces, and makes a patch of each, without regard to materials.</summary>
internal sealed class LoopTracer(MeshRules rules, CubePool pool, FaceSolver faces)
{
    /// <summary>A loop round one corner or one edge stays clear of the cube's centre, and so of any block.</summary>
    private const int LongestShortLoop = 4;

    private readonly ConeFiller cones = new(pool);

    /// <summary>Makes the patch of the next loop of round crossings, and takes its edges out of those that remain.</summary>
    public void FillNext(CubeCell cube, ref ulong remaining, Patch patch)
    {
        int first = CubeLoops.FirstEdge(cube.Solid);
        patch.Clear();
        Trace(cube, Bits.Has(remaining, first) ? first : Bits.Lowest(remaining), ref remaining, patch);
        if (cube.Blocks != 0 && MeetsBlocks(cube, patch))
            ConeFiller.FanFromInside(patch, Cube.Centre);
        else
            cones.Fill(patch, cube);
    }

    /// <summary>Adds round crossings and their features to the rim, until the loop closes or comes to a block. Returns the last edge.</summary>
    public int Trace(CubeCell cube, int edge, ref ulong remaining, Patch patch)
    {
        while (true)
        {
            patch.AddCrossing(cube, edge);
            remaining &= ~(1UL << edge);

            int feature = Bits.Has(cube.CreasedEdges, edge) ? faces.FeatureAfter(cube, edge) : Feature.None;
            if (feature != Feature.None)
                patch.AddFeature(pool[feature], cube.FaceAfter(edge));

            int next = cube.Next(edge);
            if (!Bits.Has(remaining & cube.RoundEdges, next))
                return edge;
            edge = next;
        }
    }

    /// <summary>Whether the corner that the cube's blocks share, its centre, stands out of a loop that touches none of them.</summary>
    private bool MeetsBlocks(CubeCell cube, Patch patch)
    {
        if (patch.PointCount - patch.FeatureCount <= LongestShortLoop)
            return false;

        bool standsOut = cube.HasSeveralLoops || rules.Style != MeshStyle.Sharp;
        for (ulong edges = cube.RoundEdges; edges != 0 && !standsOut;)
            standsOut = cube.Crossings[Bits.Pop(ref edges)].HeightAt(Cube.Centre) > 0;
        return standsOut;
    }
}
