namespace Isocarve;

/// <summary>
/// Fills a loop in a cube that has blocks, as a fan from the cube's centre: the corner that all its blocks share. Where the faces'
/// bends have slid along one axis to meet the round surface, a second apex slides the same way. The blocks' exposed faces still
/// fan from the centre and the round surface from that apex, so ground meets a wall flush.
/// </summary>
internal static class BlockFan
{
    private static Double3 Centre => Double3.All(0.5);

    public static void Fill(in Loop loop, PatchWriter patch)
    {
        var slid = loop.IsAlone ? SlidApex(loop) : Centre;
        if (!CanBridge(loop, slid))
            slid = Centre;

        var roundNormal = default(Double3);
        foreach (ref readonly var segment in loop.Span)
            roundNormal += segment.Kind == SegmentKind.Round ? segment.FromNormal + segment.ToNormal : default;

        for (int i = 0; i < loop.Count; i++)
        {
            ref var segment = ref loop[i];
            bool fromCentre = FansFromCentre(segment, slid);
            bool smooth = segment.Kind == SegmentKind.Round && roundNormal.Normalized().Dot(segment.FromNormal) > 0.9;
            patch.Add(
                patch.Start(i) with { Material = segment.FromMaterial },
                patch.End(i) with { Material = segment.ToMaterial },
                PatchCorner.Inside(fromCentre ? Centre : slid, smooth ? roundNormal.Normalized() : segment.FromNormal, 0));

            if (fromCentre != FansFromCentre(loop[i + 1], slid))
            {
                ref var other = ref loop[fromCentre ? i + 1 : i];
                byte material = other.Kind == SegmentKind.Step ? other.FromMaterial : loop[fromCentre ? i : i + 1].FromMaterial;
                Bridge(patch, segment.To, fromCentre ? slid : Centre, fromCentre ? Centre : slid, material);
            }
        }
    }

    private static void Bridge(PatchWriter patch, Double3 a, Double3 b, Double3 c, byte material)
    {
        var normal = (b - a).Cross(c - a).Normalized();
        patch.Add(PatchCorner.Inside(a, normal, material), PatchCorner.Inside(b, normal, material), PatchCorner.Inside(c, normal, material));
    }

    /// <summary>Where the round surface meets the centre line that the bends slid along, or the centre if they do not agree on one.</summary>
    private static Double3 SlidApex(in Loop loop)
    {
        int axis = -1;
        for (int i = 0; i < loop.Count; i++)
        {
            var offset = (loop[i].From - Centre).Abs();
            bool isBend = loop[i].FromEdge < 0 && (loop[i].Kind == SegmentKind.Round) != (loop[i - 1].Kind == SegmentKind.Round);
            for (int along = 0; along < 3 && isBend; along++)
            {
                if (offset[along] is > 0 and < 0.5 && axis != along)
                    axis = axis == -1 ? along : 3;
            }
        }

        if (axis is -1 or 3)
            return Centre;

        double sum = 0, weight = 0;
        foreach (ref readonly var segment in loop.Span)
        {
            double lean = segment.Kind == SegmentKind.Round ? segment.FromNormal[axis] : 0;
            sum += lean * segment.FromNormal.Dot(segment.From - Centre);
            weight += lean * lean;
        }

        double slide = weight > 0 ? Scalar.Clamp(sum / weight, Crossing.Margin - 0.5, 0.5 - Crossing.Margin) : 0;
        return Math.Abs(slide) < Crossing.Margin ? Centre : Crossing.Snap(Centre + Double3.Along(axis, slide));
    }

    /// <summary>A block's quarter face needs the centre, unless the slid apex lies on its side and so covers the centre.</summary>
    private static bool FansFromCentre(in Segment segment, Double3 slid)
    {
        var slide = slid - Centre;
        return slid == Centre
            || (segment.Kind == SegmentKind.BlockSide && (slide.Dot(segment.FromNormal) != 0 || slide.Dot(segment.From + segment.To - Centre * 2) <= 0));
    }

    /// <summary>The line between the two apexes can be the edge of two triangles at most, and neither may be flat.</summary>
    private static bool CanBridge(in Loop loop, Double3 slid)
    {
        int bridges = 0;
        for (int i = 0; i < loop.Count; i++)
        {
            if (FansFromCentre(loop[i], slid) != FansFromCentre(loop[i + 1], slid))
                bridges += (loop[i].To - Centre).Cross(slid - Centre) == default ? 4 : 1;
        }

        return bridges <= 2;
    }
}
