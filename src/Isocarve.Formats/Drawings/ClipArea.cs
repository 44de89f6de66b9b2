using Clipper2Lib;

namespace Isocarve.Formats;

/// <summary>
/// A clip or a mask, which many small areas are cut by. It is divided into quarters as needed, so that each of those meets only the part
/// of its outline that is near. The quarters overlap, so a small area lies wholly in one wherever it is.
/// </summary>
internal sealed class ClipArea(Paths64 outline, Rect64 box)
{
    /// <summary>An outline with fewer points is not worth dividing.</summary>
    private const int FewPoints = 32;

    /// <summary>Each quarter reaches this share of the way across.</summary>
    private const double QuarterShare = 0.6;

    private readonly ClipArea?[] quarters = new ClipArea?[4];
    private readonly bool isSmall = outline.Sum(ring => ring.Count) < FewPoints || Math.Max(box.Width, box.Height) < PathAreas.StepsPerVoxel;

    public ClipArea(Paths64 outline) : this(outline, Clipper.GetBounds(outline))
    {
    }

    public Paths64 Cut(Paths64 area) => area.Count == 0 || outline.Count == 0 ? [] : Cut(area, Clipper.GetBounds(area));

    private Paths64 Cut(Paths64 area, Rect64 bounds)
    {
        // What lies beyond the box is cut off anyway.
        bounds = new(Math.Max(bounds.left, box.left), Math.Max(bounds.top, box.top), Math.Min(bounds.right, box.right), Math.Min(bounds.bottom, box.bottom));
        if (bounds.IsEmpty())
            return [];

        long width = (long)(box.Width * QuarterShare);
        long height = (long)(box.Height * QuarterShare);
        for (int quarter = 0; quarter < 4 && !isSmall; quarter++)
        {
            long left = quarter % 2 == 0 ? box.left : box.right - width;
            long top = quarter < 2 ? box.top : box.bottom - height;
            var part = new Rect64(left, top, left + width, top + height);
            if (part.Contains(bounds))
                return (quarters[quarter] ??= new(Clipper.Intersect(outline, [part.AsPath()], FillRule.NonZero), part)).Cut(area, bounds);
        }

        return Clipper.Intersect(area, outline, FillRule.NonZero);
    }
}
