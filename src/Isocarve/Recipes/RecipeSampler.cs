namespace Isocarve;

/// <summary>Finds which of a <see cref="Recipe"/>'s samples hold what. <see cref="RecipeEdges"/> finds what lies between them.</summary>
internal sealed class RecipeSampler : GroundSampler
{
    private readonly FormulaProgram program;
    private readonly FormulaRanges overBox, overColumns;
    private readonly ColumnSheet sheet;
    private readonly FormulaBatch samples;
    private readonly RecipeEdges edgeSolver;

    public RecipeSampler(FormulaProgram program, VoxelShape shape, int dimensions, double voxelSize) : base(dimensions, voxelSize)
    {
        this.program = program;
        Shape = shape;
        overBox = new(program);
        overColumns = new(program);
        sheet = new(program, overBox, Columns, default);
        samples = new(program, overBox);
        edgeSolver = new(program, overBox, sheet, this);
    }

    public override VoxelShape Shape { get; }

    public override bool Enter(Bounds3 box, out byte material)
    {
        overBox.Cover(box);
        return overBox.IsUniform(IgnoresMaterials, out material);
    }

    public override void TakeColumns()
    {
        sheet.Forget();
        edgeSolver.ForgetColumns();
        overColumns.Cover(sheet, overBox);
    }

    public override bool IsUniform(ValueRange heights, out byte material)
    {
        overColumns.Cover(heights);
        return overColumns.IsUniform(IgnoresMaterials, out material);
    }

    public override void StandOn(int firstColumn) => samples.StartOn(sheet, null, firstColumn);

    public override void FindMaterials(Doubles[] y, ulong wanted, ref Buffer<MaterialGroup> found)
    {
        samples.Coordinate(1).Set(y);
        samples.Moved(axis: 1, Batch.All);
        ulong solid = samples.Inside(program.Solid, wanted);
        if (IgnoresMaterials)
            found.Add(new MaterialGroup(1, solid));
        else
            samples.FindMaterials(solid, ref found);
    }

    public override void FindCrossings(EdgeBatch edges) => edgeSolver.Solve(edges);
}
