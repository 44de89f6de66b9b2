namespace Isocarve;

/// <summary>
/// Finds where the material changes along a run of the outline across a square: at the mean of the places where the tangents of the
/// borders under it meet it. The run goes from one crossing to another, straight or through a feature.
/// </summary>
internal struct Junction(Tangent start, Float3? feature, Tangent end)
{
    /// <summary>The nearest that a junction comes to another vertex, in voxels.</summary>
    private const double Clearance = 1.0 / 512;

    /// <summary>Normals under about 6 degrees apart are not two sides of a crease.</summary>
    private const double SameSideCosine = 0.995;

    /// <summary>How far a border may be from a side of a crease, in voxels, and still be that side running on under the surface.</summary>
    private const double SideTolerance = 0.01;

    /// <summary>The sum of how far along the run each border meets it, counted in segments.</summary>
    private double sum;
    private int count;

    private readonly int Segments => feature is null ? 1 : 2;

    /// <summary>Adds a border between two materials, by a point on it and its normal.</summary>
    public void AddBorder(Float3 point, Float3 normal)
    {
        count++;
        bool isSide = start.Normal.Dot(end.Normal) < SameSideCosine && (RunsOn(start, point, normal) || RunsOn(end, point, normal));
        sum += isSide ? WhereSidesMeet() : WherePlaneMeets(point, normal);
    }

    /// <summary>Finds the segment that the junction is on, and how far along it, unless the junction is the feature itself.</summary>
    public readonly bool TryPlace(out int segment, out double share)
    {
        double along = count == 0 ? Segments * 0.5 : sum / count;
        segment = Math.Min((int)along, Segments - 1);
        double length = (PointAt(segment + 1) - PointAt(segment)).Length;
        double margin = Scalar.Min(Clearance / length, 0.5);
        share = Scalar.Clamp(along - segment, margin, 1 - margin);
        return feature is null || (Math.Abs(along - 1) * length >= Clearance && length >= 2 * Clearance);
    }

    /// <summary>A unit normal between two others.</summary>
    public static Float3 Blend(Float3 a, Float3 b, double share) => Float3.Lerp(a, b, share).UnitOr(a);

    private static bool RunsOn(in Tangent side, Float3 point, Float3 normal) =>
        side.Continues(point, normal.Dot(side.Normal) < 0 ? -normal : normal, SideTolerance);

    private readonly Float3 PointAt(int index) => index == 0 ? start.Point : index == Segments ? end.Point : feature!.Value;

    /// <summary>A border that is one side of a crease runs along that side all the way, and ends where it meets the other.</summary>
    private readonly double WhereSidesMeet()
    {
        if (feature is not null)
            return 1;

        double before = Math.Abs(end.Normal.Dot(end.Point - start.Point));
        double after = Math.Abs(start.Normal.Dot(end.Point - start.Point));
        return before + after > 0 ? before / (before + after) : 0.5;
    }

    private readonly double WherePlaneMeets(Float3 point, Float3 normal)
    {
        double nearest = double.MaxValue;
        double best = 0;
        for (int segment = 0; segment < Segments; segment++)
        {
            double from = normal.Dot(PointAt(segment) - point);
            double to = normal.Dot(PointAt(segment + 1) - point);
            double share = from == to ? 0.5 : Scalar.Clamp(from / (from - to), 0, 1);
            double miss = Math.Abs(Scalar.Lerp(from, to, share));
            if (miss < nearest)
            {
                nearest = miss;
                best = segment + share;
            }
        }

        return best;
    }
}
