namespace Isocarve;

public sealed partial class Formula
{
    /// <summary>Goes from one formula to another as a share goes from 0 to 1, as the heights of two biomes do. The share is kept to that range.</summary>
    public static Formula Mix(Formula from, Formula to, Formula share) => new(new Mix(), from, to, share);

    /// <summary>Holds where this is less than a limit.</summary>
    public Formula Below(Formula limit) => this - limit;

    /// <summary>Holds where this is more than a limit.</summary>
    public Formula Above(Formula limit) => limit - this;

    /// <summary>Holds where either does: the lesser of the two. A <paramref name="blend"/> above 0 rounds the joint over about that distance.</summary>
    public Formula Union(Formula other, double blend = 0) => new(new Least(Number(blend, 0)), this, other);

    /// <summary>Holds where both do: the greater of the two. The other is only worked out where this holds, so put the cheaper first.</summary>
    public Formula Intersect(Formula other, double blend = 0) => Cut(-other, blend);

    /// <summary>Holds where this does and the other does not.</summary>
    public Formula Cut(Formula other, double blend = 0) => -(-this).Union(other, blend);

    /// <summary>The same as <see cref="Cut"/>, for caves that run all through the ground. Levels of detail leave out those that cannot be seen.</summary>
    /// <param name="caves">Holds in the caves.</param>
    /// <param name="spacing">About how far apart they are. The wider that is, the further away they are still drawn.</param>
    public Formula Hollowed(Formula caves, double spacing) => Cut(Depth().Below(ReachOfCaves(spacing)).Intersect(caves));

    /// <summary>The size, without the sign.</summary>
    public Formula Abs() => new(new Absolute(), this);

    /// <summary>The square root, and 0 for a negative number.</summary>
    public Formula Sqrt() => new(new SquareRoot(), this);

    /// <summary>Stairs, which are level at each multiple of a step.</summary>
    /// <param name="step">The rise from one to the next.</param>
    /// <param name="riser">The share of the way that is spent rising, from 0.001 to 1.</param>
    public Formula Terraces(double step, double riser = 0.25) => new(new Terraces(Number(step, Smallest), Guard.InRange(riser, 0.001, 1)), this);

    /// <summary>Maps this through a curve, which is level before its first point and after its last.</summary>
    /// <param name="points">From 2 to 64, each an input and its output, by rising input.</param>
    /// <param name="eased">Whether the curve levels off at each point, rather than running straight to it.</param>
    public Formula Curve(IEnumerable<Double2> points, bool eased = false)
    {
        var given = Guard.NotNull(points).Take(Isocarve.Curve.MaxPoints + 1);
        Double2[] knots = [.. given.Select(point => new Double2(Number(point.X), Number(point.Y)))];
        Guard.InRange(knots.Length, 2, Isocarve.Curve.MaxPoints, "The number of points");
        for (int i = 1; i < knots.Length; i++)
        {
            if (knots[i].X <= knots[i - 1].X)
                throw Guard.OutOfRange(nameof(points), $"A curve's inputs must rise, but {knots[i].X} follows {knots[i - 1].X}.");
        }

        return new(new Curve(knots, eased), this);
    }

    /// <summary>This formula, read at another point. <c>At(X, Y * 2, Z)</c> squashes it, and <c>At(X - 5, Y, Z)</c> moves it by 5.</summary>
    public Formula At(Formula x, Formula y, Formula z)
    {
        var rebuilt = new Dictionary<Formula, Formula> { [X] = Guard.NotNull(x), [Y] = Guard.NotNull(y), [Z] = Guard.NotNull(z) };
        Formula Rebuild(Formula part)
        {
            if (rebuilt.TryGetValue(part, out var known))
                return known;

            // A part that does not read what changed stays the same object, and so is shared.
            var inputs = Array.ConvertAll(part.Inputs, Rebuild);
            FormulaProgram.CheckParts(rebuilt.Count + 1);
            rebuilt[part] = inputs.SequenceEqual(part.Inputs) ? part : new(part.Operation, inputs);
            return rebuilt[part];
        }

        return Rebuild(this);
    }

    /// <summary>Bends this formula, by reading it at points that noise has pushed aside.</summary>
    /// <param name="distance">About the furthest that a point is pushed.</param>
    /// <param name="width">About how far apart the bends are.</param>
    /// <param name="seed">Tells these bends from others.</param>
    /// <param name="flat">Whether whole columns are pushed sideways, which keeps a height a height.</param>
    public Formula Warped(double distance, double width, int seed = 0, bool flat = false)
    {
        // The seeds are far from the small ones that people give their own noises.
        Formula Push(int axis) => Fractal(width, (int)Bits.Mix((uint)seed, (ulong)(axis + 1) << 32), flat, octaves: 2) * (2 * Number(distance, 0));
        return At(X + Push(0), flat ? Y : Y + Push(1), Z + Push(2));
    }

    /// <summary>How far into this solid a point is, by its own measure. Under a height, that is the distance straight down.</summary>
    public Formula Depth() => -this;

    /// <summary>How steep this solid's surface is, in degrees: 0 on a floor, 90 on a wall and 180 on a ceiling.</summary>
    /// <param name="over">The distance that it is measured over. A longer one ignores small bumps.</param>
    /// <param name="center">Where down leads to, on a planet. Without it, down is towards -Y.</param>
    public Formula Slope(double over = 0.5, Double3? center = null)
    {
        Formula step = Number(over, Smallest);
        var hasZ = new Formula(new HasZ());
        var alongX = At(X + step, Y, Z) - this;
        var alongY = At(X, Y + step, Z) - this;
        var alongZ = At(X, Y, Z + step * hasZ) - this;
        if (center is not { } middle)
            return new(new Angle(), alongY, (alongX * alongX + alongZ * alongZ).Sqrt());

        // The dot and cross products with the way up have the same scale, so that need not be of unit length.
        var upX = X - Number(middle.X);
        var upY = Y - Number(middle.Y);
        var upZ = (Z - Number(middle.Z)) * hasZ;
        var crossX = alongY * upZ - alongZ * upY;
        var crossY = alongZ * upX - alongX * upZ;
        var crossZ = alongX * upY - alongY * upX;
        return new(new Angle(), alongX * upX + alongY * upY + alongZ * upZ, (crossX * crossX + crossY * crossY + crossZ * crossZ).Sqrt());
    }

    internal static Formula ReachOfCaves(double spacing) => new(new CaveReach(Number(spacing, Smallest)));
}
