namespace Isocarve;

/// <summary>Finds which part of a recipe makes the boundary on each edge of a batch, and has <see cref="ZeroFinder"/> place it.</summary>
internal sealed class RecipeEdges
{
    /// <summary>A surface's material is read this share of the edge into the solid, where a rule such as "depth above 0" is sure to hold.</summary>
    private const double Inset = 1.0 / 256;

    private readonly FormulaProgram program;
    private readonly ColumnSheet sheet;
    private readonly int dimensions;
    private readonly ZeroFinder finder;
    private readonly EdgePoints start, end, underSurface;
    private readonly PackedCrossing[] borders = new PackedCrossing[Batch.Size];
    private Buffer<MaterialGroup> shown = new(), held = new();

    public RecipeEdges(FormulaProgram program, FormulaRanges ranges, ColumnSheet sheet, GroundSampler sampler)
    {
        this.program = program;
        this.sheet = sheet;
        dimensions = sampler.Dimensions;
        finder = new(program, ranges, sheet, sampler);
        start = new(new(program, ranges));
        end = new(new(program, ranges));
        underSurface = new(new(program, ranges));
        end.Positions.Fill(1);
    }

    public void ForgetColumns() => finder.ForgetColumns();

    public void Solve(EdgeBatch edges)
    {
        start.StandOn(sheet, edges, 0, edges.StartY);
        end.StandOn(sheet, edges, edges.ColumnStep, edges.EndY);

        // A 2D mesh shows its borders between materials, but in 3D they are buried.
        var search = new EdgeSearch(edges, start, end, edges.Crossings, IsSeen: edges.IsSurface || dimensions == 2);
        if (!edges.IsSurface)
        {
            FindBorders(search, edges.Mask);
            return;
        }

        FindBoundary(search, program.Solid, negative: true, edges.Mask);
        if (dimensions == 3 && program.Rules.Length > 0)
        {
            PlaceUnderSurface(edges);
            AddSkins(edges, start, edges.SolidStarts);
            AddSkins(edges, end, edges.Mask & ~edges.SolidStarts);
        }
    }

    /// <summary>A border is made by the first rule that holds at either end.</summary>
    private void FindBorders(in EdgeSearch search, ulong edges)
    {
        foreach (var (_, where) in program.Rules)
        {
            ulong ruled = Changing(search, where, negative: true, edges);
            FindBoundary(search, where, negative: true, ruled);
            edges &= ~ruled;
        }
    }

    /// <summary>
    /// Where only one side of a hard union changes sign along an edge, the boundary is that side's. The other is then left out, which is
    /// quicker, and keeps a shape's creases sharp beside noise.
    /// </summary>
    private void FindBoundary(in EdgeSearch search, Step step, bool negative, ulong edges)
    {
        if (edges == 0)
            return;

        if (step.Kind == OperationKind.Negate)
        {
            FindBoundary(search, step.Inputs[0], !negative, edges);
            return;
        }

        if (step.Operation is Least { Blend: 0 })
        {
            ulong first = Changing(search, step.Inputs[0], negative, edges);
            ulong both = Changing(search, step.Inputs[1], negative, first);
            FindBoundary(search, step.Inputs[0], negative, first & ~both);
            FindBoundary(search, step.Inputs[1], negative, edges & ~first);
            edges = both;
        }

        if (edges != 0)
            finder.Find(search, step, negative, edges);
    }

    private static ulong Changing(in EdgeSearch search, Step step, bool negative, ulong edges) =>
        search.From.Batch.WithSign(step, negative, edges) ^ search.To.Batch.WithSign(step, negative, edges);

    private void PlaceUnderSurface(EdgeBatch edges)
    {
        var positions = underSurface.Positions.Scalars();
        for (int i = 0; i < edges.Count; i++)
        {
            double inset = Inset * (1 - 2 * (int)((edges.SolidStarts >> i) & 1));
            positions[i] = Scalar.Clamp(edges.Crossings[i].Crossing.Position + inset, 0, 1);
        }

        underSurface.Place(sheet, edges);
    }

    /// <summary>The surface may show another material than the solid sample under it.</summary>
    private void AddSkins(EdgeBatch edges, EdgePoints solidEnd, ulong among)
    {
        shown.Count = 0;
        held.Count = 0;
        underSurface.Batch.FindMaterials(among, ref shown);
        solidEnd.Batch.FindMaterials(among, ref held);
        foreach (var (material, showing) in shown.Span)
        {
            ulong skinned = showing;
            foreach (var sample in held.Span)
                skinned &= sample.Material == material ? ~sample.Samples : Batch.All;
            if (skinned == 0)
                continue;

            FindBorders(new(edges, solidEnd, underSurface, borders, IsSeen: false), skinned);
            while (skinned != 0)
            {
                int i = Bits.Pop(ref skinned);
                edges.SetSkin(i, material, borders[i]);
            }
        }
    }
}

/// <summary>The stretch of each edge that holds a boundary, and where its crossing goes.</summary>
/// <param name="Edges">The edges.</param>
/// <param name="From">One end of each stretch.</param>
/// <param name="To">The other, before or after it.</param>
/// <param name="Results">Takes the crossings.</param>
/// <param name="IsSeen">Whether the boundary is drawn as it is, rather than only where a dig lays it bare.</param>
internal readonly record struct EdgeSearch(EdgeBatch Edges, EdgePoints From, EdgePoints To, PackedCrossing[] Results, bool IsSeen);

/// <summary>A point on each edge of a batch, and the recipe's values there.</summary>
internal sealed class EdgePoints(FormulaBatch batch)
{
    public FormulaBatch Batch => batch;

    /// <summary>From 0 at the edges' starts to 1 at their ends.</summary>
    public Doubles[] Positions { get; } = Isocarve.Batch.New();

    /// <summary>Puts the points at some heights on the edges' first columns, or on those a step further.</summary>
    public void StandOn(ColumnSheet sheet, EdgeBatch edges, int columnStep, Doubles[] y)
    {
        batch.StartOn(sheet, edges.Columns, columnStep);
        batch.Coordinate(1).Set(y);
    }

    /// <summary>Puts the points at their <see cref="Positions"/>.</summary>
    public void Place(ColumnSheet sheet, EdgeBatch edges)
    {
        if (edges.IsUpright)
        {
            batch.StartOn(sheet, edges.Columns, 0);
        }
        else
        {
            batch.StartAnywhere();
            for (int axis = 0; axis < 3; axis++)
                batch.Coordinate(axis).Set(edges.Start[axis]);
        }

        edges.PlaceAt(Positions, batch.Coordinate(edges.Axis));
    }

    /// <summary>The same when only some positions have changed.</summary>
    public void Move(EdgeBatch edges, ulong moved)
    {
        edges.PlaceAt(Positions, batch.Coordinate(edges.Axis));
        batch.Moved(edges.Axis, moved);
    }
}
