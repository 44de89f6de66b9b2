namespace Isocarve;

/// <summary>The steps that ignore Y, over each of some columns or a little beside them. A step is worked out when first asked for.</summary>
internal sealed class ColumnSheet(FormulaProgram program, FormulaRanges ranges, Columns columns, Double3 offset)
{
    private readonly double[]?[] values = new double[]?[program.FirstByHeight];
    private readonly bool[] isKnown = new bool[program.FirstByHeight];

    /// <summary>One for each 64 columns. They keep the inputs that several steps share.</summary>
    private readonly FormulaBatch?[] batches = new FormulaBatch?[Columns.Capacity / Batch.Size];
    private bool isStarted;

    public void Forget()
    {
        Array.Clear(isKnown, 0, isKnown.Length);
        isStarted = false;
    }

    public double[] Values(Step step) => isKnown[step.Index] ? values[step.Index]! : Find(step);

    public ValueRange RangeOf(Step step) => ValueRange.Of(Values(step).AsSpan(0, columns.Count));

    private double[] Find(Step step)
    {
        double[] found = values[step.Index] ??= new double[Columns.Capacity];
        for (int first = 0; first < columns.Count; first += Batch.Size)
        {
            var batch = batches[first / Batch.Size] ??= new(program, ranges);
            if (!isStarted)
                Start(batch, first);
            batch.Values(step, Batch.First(columns.Count - first)).Store(found, first);
        }

        isStarted = true;
        isKnown[step.Index] = true;
        return found;
    }

    private void Start(FormulaBatch batch, int first)
    {
        batch.StartAnywhere();
        var x = batch.Coordinate(0);
        var z = batch.Coordinate(2);
        x.Load(columns.X, first);
        z.Load(columns.Z, first);
        x.Set(x, offset.X);
        z.Set(z, offset.Z);
    }
}
