using System.Runtime.CompilerServices;

namespace Isocarve;

// This file holds what a formula is. Formula.Sources.cs has the ones to start from, and Formula.Shaping.cs what can be done with them.

/// <summary>
/// A number at every point of the world, made from parts. As a solid, or as a condition, it holds where it is below 0. It is a value:
/// it never changes, equals any formula made of the same parts, and gives the same bits on every runtime. Lengths are world units.
/// </summary>
public sealed partial class Formula : IEquatable<Formula>
{
    /// <summary>No number in a formula is larger, so that a product of a few cannot overflow.</summary>
    private const double Largest = 1e15;

    private readonly int hash;
    private readonly int nesting;

    internal Formula(Operation operation, params Formula[] inputs)
    {
        Variation = operation is not Coordinate ? Variation.None : operation.Kind == OperationKind.Y ? Variation.ByHeight : Variation.ByColumn;
        Operation = operation;
        Inputs = inputs;
        hash = operation.GetHashCode();
        foreach (var input in inputs)
        {
            hash = HashCode.Combine(hash, Guard.NotNull(input, "formula").hash);
            nesting = Math.Max(nesting, input.nesting + 1);
            Variation = input.Variation > Variation ? input.Variation : Variation;
        }

        if (nesting > Limits.FormulaDepth)
            throw Guard.OutOfRange("formula", $"The formula is nested past the limit of {Limits.FormulaDepth} operations.");
    }

    internal Operation Operation { get; }

    internal Formula[] Inputs { get; }

    internal Variation Variation { get; }

    /// <summary>The same number everywhere. It may be as large as 10^15.</summary>
    public static implicit operator Formula(double value) => new(new Constant(Number(value)));

    /// <summary>The sum.</summary>
    public static Formula operator +(Formula a, Formula b) => new(new Add(), a, b);

    /// <summary>The difference.</summary>
    public static Formula operator -(Formula a, Formula b) => new(new Subtract(), a, b);

    /// <summary>The product.</summary>
    public static Formula operator *(Formula a, Formula b) => new(new Multiply(), a, b);

    /// <summary>The negative. Of a solid, that is the space around it.</summary>
    public static Formula operator -(Formula formula) => Guard.NotNull(formula).Operation is Negate ? formula.Inputs[0] : new(new Negate(), formula);

    /// <inheritdoc/>
    public bool Equals(Formula? other) => ReferenceEquals(this, other) || (other is not null && hash == other.hash && Matches(other, new(new SamePair())));

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Formula);

    /// <inheritdoc/>
    public override int GetHashCode() => hash;

    /// <summary>Checks a setting. Adding 0 turns a negative zero into the one that it equals, so that equal formulas have the same bytes.</summary>
    internal static double Number(double value, double least = -Largest, [CallerArgumentExpression(nameof(value))] string name = "") =>
        Guard.InRange(Guard.Finite(value, name), least, Largest, name) + 0.0;

    /// <summary>A part may be used many times over, so each pair is compared once.</summary>
    private bool Matches(Formula other, HashSet<(Formula, Formula)> seen)
    {
        if (ReferenceEquals(this, other) || !seen.Add((this, other)))
            return true;

        bool same = hash == other.hash && Operation.Equals(other.Operation);
        for (int i = 0; same && i < Inputs.Length; i++)
            same = Inputs[i].Matches(other.Inputs[i], seen);
        return same;
    }

    private sealed class SamePair : IEqualityComparer<(Formula First, Formula Second)>
    {
        public bool Equals((Formula First, Formula Second) a, (Formula First, Formula Second) b) =>
            ReferenceEquals(a.First, b.First) && ReferenceEquals(a.Second, b.Second);

        public int GetHashCode((Formula First, Formula Second) pair) =>
            HashCode.Combine(RuntimeHelpers.GetHashCode(pair.First), RuntimeHelpers.GetHashCode(pair.Second));
    }
}
