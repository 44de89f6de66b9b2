namespace Isocarve;

/// <summary>
/// Moves an upright capsule over a 2D or 3D terrain, with no physics engine. It slides along walls, walks up steps and slopes, and
/// sweeps every move, so it passes through nothing at any speed. The game adds gravity. Lengths are world units, and Z is ignored in 2D.
/// </summary>
/// <param name="terrain">The terrain.</param>
/// <param name="options">How it is meshed, if not by the default.</param>
public sealed class CharacterMover(Terrain terrain, MeshOptions? options = null)
{
    /// <summary>A corner of three walls takes three slides, and worn ground one or two more.</summary>
    private const int MostSlides = 5;

    /// <summary>It keeps this share of its radius away from everything, so that the next sweep starts clear.</summary>
    private const double SkinShare = 0.01;

    private static readonly Double3 Up = new(0, 1, 0);

    private readonly SurfaceQueries queries = new(terrain, options);

    /// <summary>The default is 0.4.</summary>
    public double Radius { get; init => field = Guard.Positive(value, "radius"); } = 0.4;

    /// <summary>From the feet to the top of the head. Under twice the radius, it is a ball. The default is 1.8.</summary>
    public double Height { get; init => field = Guard.NotNegative(value, "height"); } = 1.8;

    /// <summary>The highest step that it walks up, and the deepest that it follows the ground down. The default is 0.5.</summary>
    public double StepHeight { get; init => field = Guard.NotNegative(value, "stepHeight"); } = 0.5;

    /// <summary>The steepest slope that it stands on, in degrees from 0 to 89. The default is 50.</summary>
    public double MaxSlope { get; init => field = Guard.InRange(value, 0, 89, "maxSlope"); } = 50;

    /// <summary>The lowest point of the capsule.</summary>
    public Double3 Feet { get; set => field = Guard.Finite(terrain.Dimensions == 3 ? value : value with { Z = 0 }, nameof(Feet)); }

    /// <summary>Whether the last move ended on ground that it can stand on.</summary>
    public bool IsGrounded { get; private set; }

    private double Skin => Radius * SkinShare;

    /// <summary>Moves as far as it can, and returns how far that was. If an edit has put ground where it stands, it is first pushed out.</summary>
    public Double3 Move(Double3 motion)
    {
        motion = Guard.Finite(terrain.Dimensions == 3 ? motion : motion with { Z = 0 });
        var start = PushedClear(Feet);
        var across = motion with { Y = 0 };
        var place = Slide(start, across, out bool isBlocked);
        if (isBlocked && IsGrounded && TryStep(start, across, out var stepped) && (stepped - place).Dot(across) > 0)
            place = stepped;

        bool followsGround = IsGrounded && motion.Y <= 0;
        place = Slide(place, Up * motion.Y, out _);
        IsGrounded = motion.Y <= 0 && TryLand(ref place, followsGround ? StepHeight + 2 * Skin : 2 * Skin);

        var moved = place - Feet;
        Feet = place;
        return moved;
    }

    private Capsule BodyAt(Double3 feet) => new(feet + Up * Radius, feet + Up * Math.Max(Height - Radius, Radius), Radius);

    private Double3 PushedClear(Double3 feet)
    {
        for (int push = 0; push < 2 * MostSlides && queries.Overlaps(BodyAt(feet), out var hit); push++)
            feet += hit.Normal * (Skin - hit.Distance);
        return feet;
    }

    /// <summary>Moves until the skin touches something, and returns whether it did.</summary>
    private bool Advance(ref Double3 feet, Double3 motion, out Hit3 hit)
    {
        double length = motion.Length;
        hit = default;
        if (length == 0 || !queries.Sweep(BodyAt(feet), motion, length + Skin, out hit))
        {
            feet += motion;
            return false;
        }

        double closing = Math.Max(-hit.Normal.Dot(motion) / length, SkinShare);
        feet += motion * (Scalar.Clamp(hit.Distance - Skin / closing, 0, length) / length);
        return true;
    }

    /// <summary>Makes a level or an upright move, and turns what is left of it along whatever it meets.</summary>
    private Double3 Slide(Double3 feet, Double3 motion, out bool isBlocked)
    {
        var wanted = motion;
        var lastNormal = default(Double3);
        isBlocked = false;
        for (int slide = 0; slide < MostSlides && motion.Dot(wanted) > 0; slide++)
        {
            var from = feet;
            if (!Advance(ref feet, motion, out var hit) || (wanted.Y < 0 && CanStandOn(hit, feet)))
                break;

            // Walking into what is too steep must not climb it, so that counts as an upright wall.
            bool isWall = wanted.Y == 0 && !IsGentle(hit.Normal);
            var normal = isWall && hit.Normal.Y > 0 ? (hit.Normal with { Y = 0 }).Normalized() : hit.Normal;
            isBlocked |= isWall;
            motion -= feet - from;
            motion -= normal * Math.Min(motion.Dot(normal), 0);

            // Between two surfaces, only the line where they meet is left.
            if (motion.Dot(lastNormal) < 0)
            {
                var crease = normal.Cross(lastNormal).Normalized();
                motion = crease * motion.Dot(crease);
            }

            lastNormal = normal;
        }

        return feet;
    }

    /// <summary>Goes up, along and down again.</summary>
    private bool TryStep(Double3 start, Double3 across, out Double3 feet)
    {
        feet = start;
        Advance(ref feet, Up * StepHeight, out _);
        feet = Slide(feet, across, out _);
        bool lands = Advance(ref feet, Up * -Math.Max(feet.Y - start.Y, Skin), out var hit) && CanStandOn(hit, feet);
        return lands && hit.Point.Y - start.Y <= StepHeight;
    }

    private bool TryLand(ref Double3 feet, double depth)
    {
        var lower = feet;
        if (!Advance(ref lower, Up * -depth, out var hit) || !CanStandOn(hit, lower))
            return false;

        feet = lower;
        return true;
    }

    private bool IsGentle(Double3 normal) => normal.Y >= Scalar.Cos(MaxSlope);

    /// <summary>The edge of a step pushes sideways, however flat its top is. So it also looks at the ground just past the contact.</summary>
    private bool CanStandOn(Hit3 contact, Double3 feet)
    {
        if (IsGentle(contact.Normal))
            return true;

        double past = 4 * Skin;
        var above = contact.Point - (contact.Normal with { Y = 0 }).Normalized() * past + Up * (2 * past);
        return contact.Point.Y - feet.Y < Math.Min(StepHeight, Radius - Skin)
            && queries.Raycast(above, -Up, 4 * past, out var top) && top.Distance > 0 && IsGentle(top.Normal);
    }
}
