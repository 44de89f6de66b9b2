namespace Isocarve;

/// <summary>
/// Decides whether a feature may be lifted to its target. With every feature at home the mesh is untangled, so any clash of two triangles
/// needs a lift. Each lift is therefore tried against every form that the triangles around it can take:
/// <list type="bullet">
/// <item>If it clashes with all the features involved lifted too, it is blocked.</item>
/// <item>If it only clashes while another feature is at home, it needs that one, as the tip of a box needs the creases that lead to it.</item>
/// </list>
/// A lift is allowed if nothing that it needs, directly or not, is blocked or far away. All of those are then allowed too, so no clash
/// is left. No decision waits for another, and any chunk that asks gets the same answer.
/// </summary>
/// <remarks>
/// Of the lifts in a clash, the one that reaches furthest answers for it. A lift therefore ignores those that reach further, and need look
/// no further for the others than it reaches itself.
/// </remarks>
internal sealed class LiftCheck(CubePool pool, LoopTracer tracer)
{
    private readonly Drafts drafts = new(pool, tracer);
    private Buffer<Draft> star = new();
    private Buffer<int> group = new();

    /// <summary>Moves the corners of a cube's patch back home whose lifts are not allowed.</summary>
    public void Settle(Patch patch, CubeCell cube)
    {
        for (int i = CubeTable.OwnVertices; i < patch.CornerCount; i++)
        {
            ref var corner = ref patch.Corners[i];
            if (corner.Feature == Feature.None || !pool[corner.Feature].HasTarget)
                continue;

            var feature = pool[corner.Feature];
            feature.IsLifted ??= Allows(feature);
            if (feature.IsLifted == false)
                corner.Position = feature.Home + (Float3)(feature.Cell - cube.Place);
        }
    }

    private bool Allows(Feature lift)
    {
        var cells = new VoxelRange(lift.Cell, lift.Cell);
        group.Count = 0;
        group.Add(lift.Number);
        for (int i = 0; i < group.Count; i++)
        {
            var member = pool[group[i]];
            cells = cells.Union(new(member.Cell, member.Cell));
            var span = cells.Max - cells.Min;
            if (Math.Max(span.X, Math.Max(span.Y, span.Z)) > Roughness.LiftGroupSpan)
                return false;

            member.IsBlocked ??= !TryFindNeeds(member);
            if (member.IsBlocked == true)
                return false;

            foreach (int needed in member.Needs.Span)
            {
                if (group.Span.IndexOf(needed) < 0)
                    group.Add(needed);
            }
        }

        return true;
    }

    /// <summary>Fills in a lift's needs, unless it is blocked.</summary>
    private bool TryFindNeeds(Feature lift)
    {
        drafts.MoveTo(lift.Cell);
        star.Count = lift.Needs.Count = 0;
        if (!TryAddToStar(lift, lift.Cell) || (lift.Behind != lift.Cell && !TryAddToStar(lift, lift.Behind)))
            return false;

        var min = Float3.All(float.MaxValue);
        var max = Float3.All(float.MinValue);
        foreach (ref readonly var draft in star.Span)
        {
            min = Float3.Min(min, draft.Facet.Min);
            max = Float3.Max(max, draft.Facet.Max);
        }

        // A cell that merely touches the box counts, since a vertex can lie on its face.
        var reach = Double3.All(lift.Reach + Lattice.Step / 2);
        var first = drafts.Anchor + Int3.Floor(min - reach);
        var last = drafts.Anchor + Int3.Floor(max + reach);
        foreach (var (x, y, z) in new KeyRange(new(first.X, first.Y, first.Z), new(last.X, last.Y, last.Z)))
        {
            if (!TryClear(lift, pool.CubeAt(new(x, y, z)), min, max))
                return false;
        }

        return true;
    }

    /// <summary>Gathers the triangles of a cube that the lift moves.</summary>
    private bool TryAddToStar(Feature lift, Int3 place)
    {
        foreach (ref readonly var draft in drafts.Of(pool.CubeAt(place)))
        {
            if (draft.Reach > lift.Reach || !draft.Lifts(lift.Number))
                continue;
            if (draft.Facet.IsFlat && !TryNeed(lift, draft, draft))
                return false;

            star.Add(draft);
        }

        return true;
    }

    /// <summary>Tries the lift's triangles, which lie in a box, against those of one cube.</summary>
    private bool TryClear(Feature lift, CubeCell cube, Float3 min, Float3 max)
    {
        if (Cube.CutEdges(cube.Solid) == 0)
            return true;

        // The faces of blocks are drawn elsewhere, so lifts keep away from them altogether.
        if (cube.Blocks != 0)
            return false;

        foreach (ref readonly var other in drafts.Of(cube))
        {
            if ((other.Reach > lift.Reach) | !other.Facet.IsNear(min, max))
                continue;

            foreach (ref readonly var moved in star.Span)
            {
                if (moved.Facet.IsNear(other.Facet.Min, other.Facet.Max) && moved.Clashes(other) && !TryNeed(lift, moved, other))
                    return false;
            }
        }

        return true;
    }

    /// <summary>Rules out two drafts that clash, by needing a feature that either leaves at home.</summary>
    private static bool TryNeed(Feature lift, in Draft first, in Draft second)
    {
        foreach (int needed in lift.Needs.Span)
        {
            if (first.LeavesAtHome(needed) || second.LeavesAtHome(needed))
                return true;
        }

        int feature = first.AnyAtHome != Feature.None ? first.AnyAtHome : second.AnyAtHome;
        if (feature != Feature.None)
            lift.Needs.Add(feature);
        return feature != Feature.None;
    }
}
