namespace Isocarve;

/// <summary>
/// Joins the crossings round a face that has up to two on a side, by cutting off each solid stretch of its sides. Both cells of the face
/// get the same line, since the rule reads the same backwards.
/// </summary>
internal sealed class PlainFace(MeshRules rules)
{
    /// <summary>Sides whose normals in the face span a smaller sine than this meet too far away to say where.</summary>
    private const double LeastSine = 0.1;

    /// <summary>A crease nearer than this to a crossing, in cells, would only leave a sliver.</summary>
    private const double LeastReach = 1.0 / 64;

    private Buffer<(RimVertex Point, bool IsSoft, bool EntersSolid, int Side)> crossings = new();

    public void Clear() => crossings.Count = 0;

    /// <summary>Adds the next crossing on the way round, counter-clockwise as seen from outside the cell.</summary>
    public void Add(RimVertex point, bool isSoft, bool entersSolid, int side) => crossings.Add((point, isSoft, entersSolid, side));

    public void Join(int axis, ref Buffer<RimStep> steps)
    {
        for (int i = 0; i < crossings.Count; i++)
        {
            var (start, startIsSoft, entersSolid, startSide) = crossings[i];
            var (end, endIsSoft, _, endSide) = crossings[(i + 1) % crossings.Count];
            if (!entersSolid)
                continue;

            var bend = startSide == endSide || (startIsSoft && endIsSoft) ? null : FindCrease(start, end, axis);
            if (bend is { } crease)
            {
                steps.Add(new RimStep(start, start with { Position = crease }));
                steps.Add(new RimStep(end with { Position = crease }, end));
            }
            else if (startSide != endSide && start.Material != end.Material && !rules.BlendMaterials)
            {
                var halfway = new RimVertex(Crossing.Snap((start.Position + end.Position) * 0.5), (start.Normal + end.Normal).Normalized(), start.Material);
                steps.Add(new RimStep(start, halfway));
                steps.Add(new RimStep(halfway with { Material = end.Material }, end));
            }
            else
            {
                steps.Add(new RimStep(start, end));
            }
        }
    }

    /// <summary>Where two crossings' planes meet within the face, if the style keeps such a crease.</summary>
    private Double3? FindCrease(RimVertex first, RimVertex second, int axis)
    {
        if (rules.Style != MeshStyle.Blocks && first.Normal.Dot(second.Normal) > rules.FeatureCosine)
            return null;

        // Swapping the two only changes the sign of each difference below, so the other cell of the face gets the same bits.
        var a = Cube.ToFace(first.Position, axis);
        var b = Cube.ToFace(second.Position, axis);
        var aNormal = Cube.ToFace(first.Normal, axis).XY;
        var bNormal = Cube.ToFace(second.Normal, axis).XY;
        double sine = aNormal.Cross(bNormal);
        double aHeight = aNormal.Dot(a.XY);
        double bHeight = bNormal.Dot(b.XY);
        if (Math.Abs(sine) < LeastSine)
            return null;

        var tip = Crossing.Snap(new((aHeight * bNormal.Y - bHeight * aNormal.Y) / sine, (bHeight * aNormal.X - aHeight * bNormal.X) / sine, a.Z));
        bool isInFace = tip.X is >= Crossing.Margin and <= 1 - Crossing.Margin && tip.Y is >= Crossing.Margin and <= 1 - Crossing.Margin;
        return isInFace && (tip - a).Length > LeastReach && (tip - b).Length > LeastReach ? Cube.FromFace(tip, axis) : null;
    }
}
