namespace Isocarve;

/// <summary>
/// Where an outline that crosses a square turns from a block's side to the round surface. That is the square's centre, but in the sharp
/// style the bend slides along the side, so that ground meets a wall flush.
/// <code>
///   B --+-- .
///   |   |   |     The bend b slides parallel to the edge of the round crossing r,
///   |   b---r     to where r's tangent passes.
///   B ----- R
/// </code>
/// </summary>
internal static class BlockBend
{
    /// <summary>A shorter slide, in voxels, would only leave a sliver.</summary>
    private const double LeastSlide = 1.0 / 512;

    /// <summary>A normal with a smaller part along the slide belongs to a surface that runs along the wall, and never meets it.</summary>
    private const double LeastLean = 1e-3;

    /// <param name="style">The style.</param>
    /// <param name="centre">The square's centre.</param>
    /// <param name="crossing">The round crossing.</param>
    /// <param name="normal">Its normal.</param>
    /// <param name="axis">The axis of its edge.</param>
    public static Float3 Find(MeshStyle style, Float3 centre, Float3 crossing, Float3 normal, int axis)
    {
        if (style != MeshStyle.Sharp || Math.Abs(normal[axis]) <= LeastLean)
            return centre;

        double slide = normal.Dot(crossing - centre) / normal[axis];
        if (Math.Abs(slide) < LeastSlide)
            return centre;

        return Lattice.Snap(centre + Cube.Directions[axis] * Scalar.Clamp(slide, Crossing.Margin - 0.5, 0.5 - Crossing.Margin));
    }
}
