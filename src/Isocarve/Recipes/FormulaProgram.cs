namespace Isocarve;

/// <summary>What a part of a formula changes with.</summary>
internal enum Variation
{
    None,
    ByColumn,
    ByHeight,
}

/// <summary>One distinct part of a recipe, ready to run.</summary>
internal sealed class Step(int index, Formula part, Operation operation, Step[] inputs)
{
    public int Index => index;

    public Operation Operation => operation;

    public Step[] Inputs => inputs;

    public Variation Variation { get; } = part.Variation;

    /// <summary>The height, if the step is Y less a height. See <see cref="HeightForm"/>.</summary>
    public Step? Height { get; } = HeightForm.IsOverHeight(part) ? inputs[1] : null;

    /// <summary>Whether it and all its inputs are <see cref="Operation.IsPlain"/>.</summary>
    public bool IsPlain { get; } = operation.IsPlain && inputs.All(input => input.IsPlain);

    /// <summary>Whether it reads a function of the game's own, which may well work in single precision.</summary>
    public bool IsForeign { get; } = operation is OwnFunction || inputs.Any(input => input.IsForeign);

    public OperationKind Kind { get; } = operation.Kind;
}

/// <summary>A recipe's formulas as numbered steps for one thread, with each repeated part once. They are in order of <see cref="Variation"/>.</summary>
internal sealed class FormulaProgram
{
    public FormulaProgram(Recipe recipe, RecipeWorld world)
    {
        var form = new HeightForm();
        var solid = form.Of(recipe.Solid);
        var rules = recipe.Materials.SkipLast(1).Select(rule => rule with { Where = form.Of(rule.Where!) }).ToList();

        // The sort is stable, and nothing varies less than its inputs, so they still come first.
        var steps = new Dictionary<Formula, Step>();
        foreach (var part in PartsOf(solid, rules).OrderBy(part => part.Variation))
            steps[part] = new(steps.Count, part, part.Operation.InWorld(world), Array.ConvertAll(part.Inputs, input => steps[input]));

        Steps = [.. steps.Values.OrderBy(step => step.Index)];
        FirstByColumn = Steps.Count(step => step.Variation < Variation.ByColumn);
        FirstByHeight = Steps.Count(step => step.Variation < Variation.ByHeight);
        Coordinates = [steps[Formula.X], steps[Formula.Y], steps[Formula.Z]];
        Solid = steps[solid];
        Rules = [.. rules.Select(rule => (rule.Material, steps[rule.Where!]))];
        LastMaterial = recipe.Materials[^1].Material;
    }

    public Step[] Steps { get; }

    public int FirstByColumn { get; }

    public int FirstByHeight { get; }

    /// <summary>X, Y and Z.</summary>
    public Step[] Coordinates { get; }

    public Step Solid { get; }

    /// <summary>The rules that have a condition.</summary>
    public (byte Material, Step Where)[] Rules { get; }

    public byte LastMaterial { get; }

    /// <summary>The coordinates, and then a recipe's other distinct parts, each after its inputs.</summary>
    public static List<Formula> PartsOf(Formula solid, IEnumerable<MaterialRule> rules)
    {
        var parts = new List<Formula>();
        var seen = new HashSet<Formula>();
        void Visit(Formula? part)
        {
            if (part is null || !seen.Add(part))
                return;

            CheckParts(seen.Count);
            Array.ForEach(part.Inputs, Visit);
            parts.Add(part);
        }

        Array.ForEach([Formula.X, Formula.Y, Formula.Z, solid], Visit);
        foreach (var rule in rules)
            Visit(rule.Where);
        return parts;
    }

    public static void CheckParts(int count)
    {
        if (count > Limits.RecipeParts)
            throw Guard.OutOfRange("formula", $"The recipe has more distinct parts than the limit of {Limits.RecipeParts:N0}.");
    }
}
