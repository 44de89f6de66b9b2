namespace Isocarve;

// The queries of balls and capsules. A ball is a capsule of no length.
internal sealed partial class SurfaceQueries
{
    /// <summary>A way shorter than this many cells has no direction to speak of.</summary>
    private const double NoWay = 1e-6;

    /// <summary>How many cells past its own size a buried capsule looks for the way out.</summary>
    private const double BuriedReach = 8;

    public bool Sweep(Capsule capsule, Double3 direction, double maxDistance, out Hit3 hit)
    {
        var (start, span, radius) = Begin(capsule);
        double length = Length(maxDistance);
        direction = Unit(direction);
        hit = default;
        if (!scanner.CanRead(start))
            return false;
        if (IsSolid(start, out var contact) && !contact.Exists)
        {
            hit = new(capsule.From, default(Double3) - direction, InteriorAt(start), SolidNear(Int3.Floor(start), start), 0);
            return true;
        }

        var search = new SweepSearch(start, span, radius, direction, length);
        var body = Bounds3.Between(default, span).Grown(half * (2 * radius));
        contact = direction == default ? default : Cast(ref search, direction, body);
        if (!contact.Exists)
            return false;

        var away = -Capsule.FromSegment(contact.Point - start - direction * search.Best, span);
        hit = ToHit(contact, away.Length > NoWay ? away.Normalized() : contact.Normal, search.Best);
        return true;
    }

    /// <summary>Finds the deepest contact. Its distance is the negative of its depth.</summary>
    public bool Overlaps(Capsule capsule, out Hit3 hit)
    {
        var (start, span, radius) = Begin(capsule);
        hit = default;
        if (!scanner.CanRead(start) || !scanner.CanRead(start + span))
            return false;

        var search = new SegmentSearch(start, span, radius);
        var contact = default(Contact);
        scanner.Scan(Bounds3.Between(start, start + span).Grown(half * (2 * radius)), ref search, ref contact);
        if (IsSolid(start, out _) || (contact.Exists && search.Best <= NoWay))
            hit = Buried(start, span, radius, contact);
        else if (contact.Exists)
            hit = ToHit(contact, -Capsule.FromSegment(contact.Point - start, span).Normalized(), search.Best - radius);
        return hit.Material != 0;
    }

    private (Double3 Start, Double3 Span, double Radius) Begin(Capsule capsule)
    {
        scanner.StoppedShort = false;
        Reach((capsule.To - capsule.From).Length, "The capsule's length");
        var start = ToCells(capsule.From, nameof(capsule));
        return (start, ToCells(capsule.To, nameof(capsule)) - start, Reach(capsule.Radius, "radius"));
    }

    /// <summary>The capsule's axis is in the solid. Of points half a cell apart along it, the deepest says how to get out.</summary>
    private Hit3 Buried(Double3 start, Double3 span, double radius, Contact crossed)
    {
        double reach = span.Length + radius + BuriedReach;
        var deepest = crossed.Exists ? ToHit(crossed, crossed.Normal, -radius) : default;
        int steps = (int)Math.Ceiling(2 * span.Length);
        for (int step = 0; step <= steps; step++)
        {
            var point = start + span * (steps == 0 ? 0 : (double)step / steps);
            if (!scanner.CanRead(point) || !IsSolid(point, out _))
                continue;

            // With no surface in reach, up is the best guess.
            var contact = Nearest(point, reach);
            if (!contact.Exists)
                return new((point + half) * voxelSize, new(0, 1, 0), InteriorAt(point), SolidNear(Int3.Floor(point), point), -reach * voxelSize);

            var way = contact.Point - point;
            var hit = ToHit(contact, way.Length > NoWay ? way.Normalized() : contact.Normal, -way.Length - radius);
            deepest = deepest.Material == 0 || hit.Distance < deepest.Distance ? hit : deepest;
        }

        return deepest;
    }
}
