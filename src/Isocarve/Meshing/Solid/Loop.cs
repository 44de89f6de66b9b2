namespace Isocarve;

/// <summary>A closed run of segments around a cube's faces, counter-clockwise as seen from outside the solid.</summary>
/// <param name="Segments">Holds the segments at its start.</param>
/// <param name="Count">How many there are.</param>
/// <param name="AnyHard">Whether any of its crossings has an exact normal.</param>
/// <param name="CubeHasBlock">Whether any corner of the cube is a block.</param>
/// <param name="IsAlone">Whether it is the cube's only loop.</param>
internal readonly record struct Loop(Segment[] Segments, int Count, bool AnyHard, bool CubeHasBlock, bool IsAlone)
{
    public ReadOnlySpan<Segment> Span => Segments.AsSpan(0, Count);

    /// <summary>A segment, by an index from -Count to 2 Count.</summary>
    public ref Segment this[int index] => ref Segments[index < 0 ? index + Count : index >= Count ? index - Count : index];
}
