using System.Numerics;

namespace Isocarve;

/// <summary>A run of <see cref="Outlines.Points"/>, with the solid on its left: counter-clockwise around a piece, and clockwise around a hole.</summary>
/// <param name="Start">Where its points start.</param>
/// <param name="Count">How many it has: at least 2, and at least 3 in a loop. No point is repeated.</param>
/// <param name="IsLoop">Whether the last point joins the first. If not, both lie on the chunk's border, where other chains go on.</param>
/// <param name="Before">The outline's point before the first: the ghost vertex that a Box2D chain starts with.</param>
/// <param name="After">The outline's point after the last.</param>
public readonly record struct OutlineChain(int Start, int Count, bool IsLoop, Vector2 Before, Vector2 After);

/// <summary>The border between solid and empty in 2D, for a physics engine. Its spans are valid until it is filled again.</summary>
public sealed class Outlines
{
    internal Buffer<Vector2> PointBuffer = new();
    internal Buffer<OutlineChain> ChainBuffer = new();

    /// <summary>Where the outlines go in the world: add it to their points.</summary>
    public Double2 Origin { get; private set; }

    /// <summary>The points of all the chains in world units, relative to <see cref="Origin"/>.</summary>
    public ReadOnlySpan<Vector2> Points => PointBuffer.Span;

    /// <summary>The open chains, and then the loops that lie within the chunk.</summary>
    public ReadOnlySpan<OutlineChain> Chains => ChainBuffer.Span;

    /// <summary>The points of one chain, in order.</summary>
    public ReadOnlySpan<Vector2> PointsOf(OutlineChain chain) => Points.Slice(chain.Start, chain.Count);

    internal void Reset(Double2 origin) => (Origin, PointBuffer.Count, ChainBuffer.Count) = (origin, 0, 0);
}
