namespace Isocarve;

/// <summary>
/// The cut through a rim, from the top of the wall to where the surface is flat. Its <i>inset</i> runs from 0 to 1 between those.
/// <code>
///        bevel      round
///          .----     .-----     inset 1, drop 0
///         /         /
///        |         |            inset 0, drop 1
/// </code>
/// </summary>
internal readonly struct RimProfile(RimStyle style)
{
    /// <summary>Six steps of 15 degrees lose about a hundredth of a quarter circle's area.</summary>
    private const int RoundSteps = 6;

    /// <summary>How many lines run along the rim, beside the outline itself.</summary>
    public int Contours => style == RimStyle.Round ? RoundSteps : 1;

    /// <summary>The inset of a contour, counting from 1.</summary>
    public double InsetOf(int contour) => contour == Contours ? 1 : 1 - Scalar.Cos(90.0 * contour / RoundSteps);

    public double DropAt(double inset) => style == RimStyle.Round ? 1 - Math.Sqrt(inset * (2 - inset)) : 1 - inset;

    public Double3 NormalAt(double inset, Double2 outwards) => style == RimStyle.Round
        ? (outwards * (1 - inset)).WithZ(1 - DropAt(inset)).Normalized()
        : outwards.WithZ(1).Normalized();
}
