namespace Isocarve;

/// <summary>Finds a step's gradient, as its change over a voxel along each axis, from its values a nudge away.</summary>
internal sealed class GradientFinder(FormulaProgram program, FormulaRanges ranges, ColumnSheet sheet, GroundSampler sampler)
{
    /// <summary>In voxels. It is small enough that a curve does not show, and still has 12 bits to spare at the limit of the world.</summary>
    private const double FineNudge = 1.0 / 65536;

    /// <summary>A game's own function may work in floats, so it gets this wider nudge, to both sides.</summary>
    private const double WideNudge = 1.0 / 32;

    private readonly FormulaBatch beside = new(program, ranges), atStarts = new(program, ranges);
    private readonly Doubles[] startValues = Batch.New(), saved = Batch.New();

    /// <summary>The columns nudged along X or Z, by an offset in world units.</summary>
    private readonly List<(Double3 Offset, ColumnSheet Sheet)> sheets = [];

    public void ForgetColumns() => sheets.ForEach(entry => entry.Sheet.Forget());

    /// <summary>At points on some edges, where the step has the values <paramref name="here"/>.</summary>
    public void Find(EdgeBatch edges, FormulaBatch points, Step step, ulong wanted, Doubles[] here, Doubles[][] gradient)
    {
        for (int axis = 0; axis < sampler.Dimensions; axis++)
        {
            if (axis == 1 && step.Height is not null)
                gradient[1].Fill(sampler.VoxelSize);
            else
                FindSlope(edges.IsUpright ? edges.Columns : null, points, step, wanted, axis, here, gradient[axis]);
        }
    }

    /// <summary>At the edges' starts, except along the edges, for which their <paramref name="rises"/> are better.</summary>
    public void FindAtStarts(EdgeBatch edges, Step step, ulong wanted, Doubles[] rises, Doubles[][] gradient)
    {
        if (step.Height is { Variation: Variation.ByColumn } height)
        {
            FindOverHeight(edges, height, rises, gradient);
            return;
        }

        atStarts.StartOn(sheet, edges.Columns, 0);
        atStarts.Coordinate(1).Set(edges.StartY);
        startValues.Set(atStarts.Values(step, wanted));
        for (int axis = 0; axis < sampler.Dimensions; axis++)
        {
            if (axis == edges.Axis)
                gradient[axis].Set(rises);
            else
                FindSlope(edges.Columns, atStarts, step, wanted, axis, startValues, gradient[axis]);
        }
    }

    /// <summary>Y less a height rises by a voxel with each voxel upwards, and falls sideways as the height rises.</summary>
    private void FindOverHeight(EdgeBatch edges, Step height, Doubles[] rises, Doubles[][] gradient)
    {
        double nudge = height.IsForeign ? WideNudge : FineNudge;
        double perVoxel = height.IsForeign ? 0.5 / nudge : 1 / nudge;
        gradient[1].Fill(sampler.VoxelSize);
        gradient[edges.Axis].Set(rises);
        for (int axis = 0; axis < sampler.Dimensions; axis += 2)
        {
            if (axis == edges.Axis)
                continue;

            var aside = Double3.Along(axis, nudge * sampler.VoxelSize);
            var slope = gradient[axis];
            slope.Gather(SheetAt(aside).Values(height), edges.Columns);
            startValues.Gather((height.IsForeign ? SheetAt(-aside) : sheet).Values(height), edges.Columns);
            for (int i = 0; i < slope.Length; i++)
                slope[i] = (startValues[i] - slope[i]) * perVoxel;
        }
    }

    private void FindSlope(int[]? columns, FormulaBatch points, Step step, ulong wanted, int axis, Doubles[] here, Doubles[] slope)
    {
        double nudge = step.IsForeign ? WideNudge : FineNudge;
        slope.Set(Nudged(columns, points, step, wanted, axis, nudge));
        var behind = step.IsForeign ? Nudged(columns, points, step, wanted, axis, -nudge) : here;
        double perVoxel = step.IsForeign ? 0.5 / nudge : 1 / nudge;
        for (int i = 0; i < slope.Length; i++)
            slope[i] = (slope[i] - behind[i]) * perVoxel;
    }

    /// <summary>The step's values beside some points, which stand on <paramref name="columns"/> if those are given.</summary>
    private Doubles[] Nudged(int[]? columns, FormulaBatch points, Step step, ulong wanted, int axis, double nudge)
    {
        double distance = nudge * sampler.VoxelSize;
        if (axis == 1)
            return Raised(points, step, wanted, distance);

        beside.Coordinate(1).Set(points.Coordinate(1));
        if (columns is not null)
        {
            beside.StartOn(SheetAt(Double3.Along(axis, distance)), columns, 0);
        }
        else
        {
            beside.StartAnywhere();
            beside.Coordinate(0).Set(points.Coordinate(0), axis == 0 ? distance : 0);
            beside.Coordinate(2).Set(points.Coordinate(2), axis == 2 ? distance : 0);
        }

        return beside.Values(step, wanted);
    }

    /// <summary>Moves the points themselves up and back, so that they keep what they know of their columns.</summary>
    private Doubles[] Raised(FormulaBatch points, Step step, ulong wanted, double distance)
    {
        var y = points.Coordinate(1);
        var raised = beside.Coordinate(1);
        saved.Set(y);
        y.Set(y, distance);
        points.Moved(axis: 1, Batch.All);
        raised.Set(points.Values(step, wanted));
        y.Set(saved);
        points.Moved(axis: 1, Batch.All);
        return raised;
    }

    private ColumnSheet SheetAt(Double3 offset)
    {
        foreach (var entry in sheets)
        {
            if (entry.Offset.Is(offset))
                return entry.Sheet;
        }

        sheets.Add((offset, new(program, ranges, sampler.Columns, offset)));
        return sheets[^1].Sheet;
    }
}
