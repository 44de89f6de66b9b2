using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>
/// Works out a program's steps at up to 64 points. Nothing is worked out before it is wanted, or twice. Wherever a step is known, so
/// are its inputs: an operation may therefore write all 64 results, and spoils none that were known.
/// </summary>
/// <param name="program">The steps.</param>
/// <param name="ranges">Their ranges over a box that holds every point whose sign is asked for.</param>
internal sealed class FormulaBatch(FormulaProgram program, FormulaRanges ranges)
{
    private readonly Doubles[]?[] values = new Doubles[]?[program.Steps.Length];
    private readonly Knowledge[] known = new Knowledge[program.Steps.Length];

    /// <summary>If the points stand on columns, this has the values that ignore Y.</summary>
    private ColumnSheet? sheet;

    /// <summary>Each point's column, less <see cref="columnOffset"/>. Without it, they are 0, 1, 2 and so on.</summary>
    private int[]? columns;
    private int columnOffset;

    /// <summary>The points' coordinates along an axis, for the caller to write.</summary>
    public Doubles[] Coordinate(int axis) => Register(program.Coordinates[axis]);

    /// <summary>Starts on points whose three coordinates the caller writes.</summary>
    public void StartAnywhere() => StartOn(null, null, 0);

    /// <summary>Starts on points that stand on columns. The caller writes only their Y.</summary>
    public void StartOn(ColumnSheet? standOn, int[]? indices, int offset)
    {
        sheet = standOn;
        columns = indices;
        columnOffset = offset;
        known.AsSpan(program.FirstByColumn).Clear();
    }

    /// <summary>Forgets what depends on one coordinate of some points, which the caller has changed.</summary>
    public void Moved(int axis, ulong points)
    {
        foreach (ref var knowledge in known.AsSpan(axis == 1 ? program.FirstByHeight : program.FirstByColumn))
            knowledge.Forget(points);
    }

    /// <summary>A step's values. Those that are not wanted may be anything.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Doubles[] Values(Step step, ulong wanted)
    {
        ulong missing = wanted & ~known[step.Index].Values;
        return missing == 0 ? values[step.Index]! : Evaluate(step, missing);
    }

    /// <summary>The points among some at which a step is below 0.</summary>
    public ulong Inside(Step step, ulong among) => WithSign(step, negative: true, among);

    /// <summary>The points among some at which a step is below 0, or else those at which it is above.</summary>
    public ulong WithSign(Step step, bool negative, ulong among)
    {
        while (step.Kind == OperationKind.Negate)
        {
            step = step.Inputs[0];
            negative = !negative;
        }

        ref var signs = ref negative ? ref known[step.Index].Negative : ref known[step.Index].Positive;
        ulong missing = among & ~signs.Known;
        if (missing != 0)
        {
            signs.Points = (signs.Points & ~missing) | FindWithSign(step, negative, missing);
            signs.Known |= missing;
        }

        return signs.Points & among;
    }

    /// <summary>Sorts some points by the first rule that holds at each.</summary>
    public void FindMaterials(ulong points, ref Buffer<MaterialGroup> found)
    {
        foreach (var (material, where) in program.Rules)
        {
            ulong ruled = Inside(where, points);
            if (ruled != 0)
                found.Add(new MaterialGroup(material, ruled));
            points &= ~ruled;
        }

        if (points != 0)
            found.Add(new MaterialGroup(program.LastMaterial, points));
    }

    private Doubles[] Register(Step step) => values[step.Index] ??= Batch.New();

    private Doubles[] Evaluate(Step step, ulong missing)
    {
        var results = Register(step);
        if (sheet is not null && step.Variation == Variation.ByColumn)
        {
            if (columns is null)
                results.Load(sheet.Values(step), columnOffset);
            else
                results.Gather(sheet.Values(step), columns, columnOffset);
            known[step.Index].Values = Batch.All;
            return results;
        }

        var inputs = step.Inputs;
        var a = inputs.Length > 0 ? Values(inputs[0], missing) : results;
        var b = inputs.Length > 1 ? Values(inputs[1], missing) : results;
        var c = inputs.Length > 2 ? Values(inputs[2], missing) : results;
        step.Operation.Evaluate(new(a, b, c), missing, results);
        known[step.Index].Values |= inputs.Length == 0 ? Batch.All : missing;
        return results;
    }

    private ulong FindWithSign(Step step, bool negative, ulong among)
    {
        var range = negative ? ranges[step] : ranges[step].Negated();
        if (range.Max < 0 || range.Min >= 0)
            return range.Max < 0 ? among : 0;

        if (step.Height is { } height)
        {
            var heights = Values(height, among);
            return among & (negative ? Coordinate(1).Below(heights) : heights.Below(Coordinate(1)));
        }

        ulong sure = 0;
        if (step.Operation is Least union)
        {
            // A union holds where either side does, and fails only where both do. A blend can only add to it.
            ulong first = WithSign(step.Inputs[0], negative, among);
            ulong result = negative ? first | WithSign(step.Inputs[1], negative, among & ~first) : WithSign(step.Inputs[1], negative, first);
            sure = negative ? result : 0;
            among = negative ? among & ~result : result;
            if (union.Blend == 0 || among == 0)
                return result;
        }

        var found = Values(step, among);
        return sure | (among & (negative ? found.Below(0) : found.Above(0)));
    }

    /// <summary>The points at which a step's value is known, and those at which its sign is.</summary>
    private struct Knowledge
    {
        public ulong Values;
        public Signs Negative, Positive;

        public void Forget(ulong points)
        {
            Values &= ~points;
            Negative.Known &= ~points;
            Positive.Known &= ~points;
        }
    }

    private struct Signs
    {
        public ulong Known, Points;
    }
}
