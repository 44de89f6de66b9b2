namespace Isocarve;

/// <summary>
/// Rewrites each sum of one Y and terms that ignore Y as <c>Y - height</c> or its negative. Most ground, and every layer under it, is
/// such a sum. The height is then worked out once for each column, and its slope is all that a normal needs.
/// </summary>
internal sealed class HeightForm
{
    private readonly Dictionary<Formula, Formula> rewritten = [];

    public Formula Of(Formula formula)
    {
        if (formula.Variation != Variation.ByHeight || formula.Inputs.Length == 0)
            return formula;
        if (rewritten.TryGetValue(formula, out var known))
            return known;

        var inputs = Array.ConvertAll(formula.Inputs, Of);
        var folded = formula.Operation switch
        {
            Negate => -inputs[0],
            Add => Sum(inputs[0], inputs[1], isDifference: false),
            Subtract => Sum(inputs[0], inputs[1], isDifference: true),
            _ => null,
        };
        rewritten[formula] = folded ?? new(formula.Operation, inputs);
        return rewritten[formula];
    }

    /// <summary>Whether a formula is <c>Y - height</c>.</summary>
    public static bool IsOverHeight(Formula formula) =>
        formula.Operation is Subtract && formula.Inputs[0].Equals(Formula.Y) && formula.Inputs[1].Variation != Variation.ByHeight;

    private static Formula? Sum(Formula first, Formula second, bool isDifference)
    {
        if (second.Variation != Variation.ByHeight)
            return Shifted(first, second, lowers: isDifference);
        return first.Variation != Variation.ByHeight ? Shifted(isDifference ? -second : second, first, lowers: false) : null;
    }

    /// <summary>A formula plus or minus a term that ignores Y, if the formula has the form.</summary>
    private static Formula? Shifted(Formula formula, Formula term, bool lowers)
    {
        if (formula.Operation is Negate)
            return Shifted(formula.Inputs[0], term, !lowers) is { } inner ? -inner : null;
        if (formula.Equals(Formula.Y))
            return Formula.Y - (lowers ? term : -term);
        if (IsOverHeight(formula))
            return Formula.Y - (lowers ? formula.Inputs[1] + term : formula.Inputs[1] - term);
        return null;
    }
}
