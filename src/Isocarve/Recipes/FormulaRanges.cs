namespace Isocarve;

/// <summary>Bounds a program's steps over a box, each when first asked for.</summary>
internal sealed class FormulaRanges(FormulaProgram program)
{
    /// <summary>Operations of this <see cref="Operation.Cost"/> or more are not worth bounding again for each level of a chunk.</summary>
    private const double Costly = 2;

    private readonly ValueRange[] ranges = new ValueRange[program.Steps.Length];
    private readonly bool[] isKnown = new bool[program.Steps.Length];
    private ColumnSheet? sheet;
    private FormulaRanges? around;

    public ValueRange this[Step step] => isKnown[step.Index] ? ranges[step.Index] : Set(step, Find(step).OrEverything());

    public void Cover(Bounds3 box)
    {
        Array.Clear(isKnown, program.FirstByColumn, isKnown.Length - program.FirstByColumn);
        for (int axis = 0; axis < 3; axis++)
            Set(program.Coordinates[axis], new(box.Min[axis], box.Max[axis]));
    }

    /// <summary>Covers only a sheet's columns, whose exact values are used. They lie in the box of some other ranges.</summary>
    public void Cover(ColumnSheet columns, FormulaRanges box)
    {
        sheet = columns;
        around = box;
        Array.Clear(isKnown, program.FirstByColumn, isKnown.Length - program.FirstByColumn);
    }

    /// <summary>Covers some heights of those columns.</summary>
    public void Cover(ValueRange heights)
    {
        Array.Clear(isKnown, program.FirstByHeight, isKnown.Length - program.FirstByHeight);
        Set(program.Coordinates[1], heights);
    }

    /// <summary>Whether the ranges show that all of the box holds one material.</summary>
    public bool IsUniform(bool ignoresMaterials, out byte material)
    {
        material = 0;
        var solid = this[program.Solid];
        if (solid.Max >= 0)
            return solid.Min >= 0;

        material = 1;
        if (ignoresMaterials)
            return true;

        foreach (var (ruled, where) in program.Rules)
        {
            material = ruled;
            if (this[where].Min < 0)
                return this[where].Max < 0;
        }

        material = program.LastMaterial;
        return true;
    }

    private ValueRange Set(Step step, ValueRange range)
    {
        isKnown[step.Index] = true;
        ranges[step.Index] = range;
        return range;
    }

    private ValueRange Find(Step step)
    {
        if (sheet is not null && step.Variation == Variation.ByColumn)
            return sheet.RangeOf(step);
        if (around is not null && step.Operation.Cost >= Costly)
            return around[step];

        // An angle's range ignores its inputs, which can be dear to bound.
        if (step.Kind == OperationKind.Angle)
            return step.Operation.RangeOf(default);

        var inputs = step.Inputs;

        // A square is never negative, which the ranges of two unrelated factors would not show.
        if (step.Kind == OperationKind.Multiply && inputs[0] == inputs[1])
            return step.Operation.RangeOf(new(this[inputs[0]].Abs(), this[inputs[0]].Abs(), default));

        return step.Operation.RangeOf(new(Input(0), Input(1), Input(2)));
        ValueRange Input(int number) => number < inputs.Length ? this[inputs[number]] : default;
    }
}
