using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>
/// A shape laid over the voxel grid: which samples it covers, and where edges leave it. Points and distances are in voxels. Released
/// worlds depend on every bit of its results.
/// </summary>
internal readonly struct Stencil<TShape>(TShape shape, Traits traits, double voxelSize, ChunkLayout layout) where TShape : IShape3D
{
    /// <summary>Half the span over which a slope is taken: half a step of a crossing.</summary>
    private const double Nudge = 0.5 / Crossing.Steps;

    /// <summary>Skipping samples makes the next wait for this one's distance, which only pays for several.</summary>
    private const double LeastSkip = 4;

    /// <summary>Added to a distance and rounded down, it counts the samples that are surely nearer than that, with room for rounding.</summary>
    private const double NearlyOne = 0.99;

    /// <summary>From a cube's middle to its corners, as a share of its side: a little over half the root of 3.</summary>
    private const double HalfDiagonal = 0.87;

    /// <summary>
    /// How far outside a shape, in voxels, a point may really be when its distance is within <see cref="WorldBounds.Tolerance"/> of zero.
    /// It is under half a step of a crossing, and over the tolerance for any distance that grows by at least a hundredth of the true one.
    /// </summary>
    private const double NearEnough = 1e-5;

    /// <summary>Below this change over two nudges, rounding against the tolerance would start to show in a normal.</summary>
    private const double FaintSlope = 1e-12;

    /// <summary>A ball of over this radius has normals under 40 degrees apart across any face of a cell: see <see cref="Chord.SteepCosine"/>.</summary>
    private const double LeastWideRadius = 2.1;

    /// <summary>On a larger one they are so alike that rounding could turn one of them round.</summary>
    private const double MostWideRadius = 64;

    /// <summary>Past this radius, or under this square of half the chord, rounding spoils the closed form of a ball's exit.</summary>
    private const double MostGuessedRadius = 1e4, LeastHalfChordSquared = 1e-3;

    /// <summary>Secants that have not found an exit in this many tries have stalled.</summary>
    private const int MostSecants = 6;

    /// <summary>The shape if it is a sphere or a circle, and otherwise one of no size. Mono would box a struct to test its type.</summary>
    private static readonly Func<TShape, Sphere> AsBall = new Func<Sphere, Sphere>(sphere => sphere) as Func<TShape, Sphere>
        ?? new Func<Flat<Circle>, Sphere>(flat => new(flat.Shape.Center.WithZ(0), flat.Shape.Radius)) as Func<TShape, Sphere>
        ?? (typeof(TShape).IsValueType ? _ => default : boxed => boxed is Sphere sphere ? sphere : default);

    private readonly double perVoxel = 1 / voxelSize;
    private readonly Sphere ball = AsBall(shape);

    public bool IsRound => traits.IsRound;

    /// <summary>Whether it is a ball that leaves no crease between any two of its own crossings.</summary>
    public bool IsWideBall => ball.Radius * perVoxel is > LeastWideRadius and < MostWideRadius;

    /// <summary>Below 0 if the shape covers all of a chunk, above 0 if it covers none of it, and otherwise 0.</summary>
    public int Classify(Int3 origin)
    {
        if (!traits.IsMetric)
            return 0;

        double distance = At(origin.Sample + layout.One.ToDouble() * (layout.Size / 2));
        return Math.Abs(distance) > layout.Size * HalfDiagonal ? Math.Sign(distance) : 0;
    }

    /// <summary>The samples of a row that lie inside the shape or on its boundary.</summary>
    public ulong Cover(in RowWriter row)
    {
        var (firstX, y, z) = row.Place(0).Sample;
        ulong covered = 0;
        for (int x = row.MinX; x <= row.MaxX;)
        {
            double distance = At(firstX + x, y, z);
            if (!traits.IsMetric || Math.Abs(distance) < LeastSkip)
            {
                covered |= (distance <= 0 ? 1UL : 0) << x;
                x++;
                continue;
            }

            // A true distance says that the samples within it are on the same side.
            int alike = (int)Scalar.Min(Math.Abs(distance) + NearlyOne, layout.Side);
            covered |= distance <= 0 ? Bits.Below(alike) << x : 0;
            x += alike;
        }

        return covered & row.Mask;
    }

    /// <summary>How many steps from its covered end an edge leaves the shape. It is step k if that is between k - 0.5 and k + 0.5.</summary>
    /// <param name="inside">The covered end.</param>
    /// <param name="direction">The way to the other end.</param>
    /// <param name="isClear">Whether it leaves a ball, well away from both ends and not at a glancing angle.</param>
    public int FindExit(Double3 inside, Double3 direction, out bool isClear)
    {
        int likely = GuessExit(inside, direction);
        isClear = likely is > Crossing.FirstStep and < Crossing.LastStep
            && AtStep(inside, direction, likely - 0.5) <= 0
            && AtStep(inside, direction, likely + 0.5) > 0;
        return isClear ? likely : SearchExit(inside, direction);
    }

    /// <summary>The shape's outward normal where an edge leaves it, of any length.</summary>
    public Double3 NormalAtExit(Double3 inside, Double3 direction, int step)
    {
        // Just past the exit, so that an edge which leaves through a crease gets the face that it crosses.
        var (x, y, z) = inside + direction * ((step + 2.0) / Crossing.Steps);
        double slopeX = Rise(Raw(x + Nudge, y, z), Raw(x - Nudge, y, z));
        double slopeY = Rise(Raw(x, y + Nudge, z), Raw(x, y - Nudge, z));
        double slopeZ = layout.Dimensions == 3 ? Rise(Raw(x, y, z + Nudge), Raw(x, y, z - Nudge)) : 0;
        var gradient = new Double3(slopeX, slopeY, slopeZ);
        if (!traits.IsMetric && gradient.Length < FaintSlope)
            gradient = FaintGradient(new(x, y, z));

        bool isUsable = gradient.Dot(gradient) is > 0 and < double.MaxValue && gradient.Dot(direction) >= 0;
        return isUsable ? gradient : direction;
    }

    /// <summary>The tolerance cancels, but its rounding is part of the released bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Rise(double ahead, double behind) => (ahead - WorldBounds.Tolerance) - (behind - WorldBounds.Tolerance);

    private static void ThrowNaN(double x, double y, double z, double scale) =>
        throw Guard.OutOfRange("shape", $"The shape's distance at {new Double3(x, y, z) * scale} is not a number.");

    /// <summary>Secants find the exit in a few tries on any smooth boundary. Halving takes over on an edge that runs within a flat face.</summary>
    private int SearchExit(Double3 inside, Double3 direction)
    {
        var previous = (Step: 0.0, Distance: At(inside));
        var latest = (Step: (double)Crossing.Steps, Distance: At(inside + direction));
        if (latest.Distance <= 0)
            return Crossing.LastStep;

        // The exit is after low, and no later than high.
        int low = -1;
        int high = Crossing.Steps;
        for (int tries = 0; high - low > 1 && high > Crossing.FirstStep && low < Crossing.LastStep - 1; tries++)
        {
            int halfway = (low + high + 1) / 2;
            double guess = halfway;
            if (tries < MostSecants && latest.Distance != previous.Distance)
                guess = latest.Step - latest.Distance * (latest.Step - previous.Step) / (latest.Distance - previous.Distance);

            int step = (int)Scalar.Clamp(double.IsNaN(guess) ? 0 : guess, low + 1, high - 1);
            previous = latest;
            latest = (step + 0.5, AtStep(inside, direction, step + 0.5));
            if (latest.Distance <= 0)
                low = step;
            else
                high = step;
        }

        return Math.Min(Math.Max(high, Crossing.FirstStep), Crossing.LastStep);
    }

    /// <summary>A ball's exit in closed form, or 0. It only saves the search.</summary>
    private int GuessExit(Double3 inside, Double3 direction)
    {
        double radius = ball.Radius * perVoxel;
        var offset = (layout.Dimensions == 3 ? inside : inside with { Z = 0 }) - ball.Center * perVoxel;
        double along = offset.Dot(direction);
        double halfChordSquared = along * along - offset.Dot(offset) + radius * radius;
        bool canGuess = radius is > 0 and < MostGuessedRadius && halfChordSquared > LeastHalfChordSquared;
        return canGuess ? (int)Scalar.Min((Math.Sqrt(halfChordSquared) - along) * Crossing.Steps + 0.5, Crossing.Steps) : 0;
    }

    /// <summary>The gradient of a distance on any scale, brought to a length of about 1.</summary>
    private Double3 FaintGradient(Double3 point)
    {
        var gradient = default(Double3);
        for (int axis = 0; axis < layout.Dimensions; axis++)
            gradient += Double3.Along(axis, Raw(point + Double3.Along(axis, Nudge)) - Raw(point - Double3.Along(axis, Nudge)));
        var size = gradient.Abs();
        return gradient / (size.X + size.Y + size.Z);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double AtStep(Double3 start, Double3 direction, double step)
    {
        double share = step / Crossing.Steps;
        return At(start.X + direction.X * share, start.Y + direction.Y * share, start.Z + direction.Z * share);
    }

    private double At(Double3 point) => At(point.X, point.Y, point.Z);

    /// <summary>The distance, which is 0 or less on the boundary. The hot callers give coordinates, since Mono copies a vector at every step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double At(double x, double y, double z)
    {
        // A game's own distance may be on any scale, so a tiny one need not mean that the boundary is near.
        double distance = Raw(x, y, z);
        if (!traits.IsMetric && distance is > 0 and <= WorldBounds.Tolerance && !IsNearBoundary(new(x, y, z), distance))
            return distance;
        return distance - WorldBounds.Tolerance;
    }

    private bool IsNearBoundary(Double3 point, double distance)
    {
        for (int axis = 0; axis < layout.Dimensions; axis++)
        {
            var step = Double3.Along(axis, NearEnough);
            if (Math.Abs(Raw(point + step) - distance) >= distance || Math.Abs(Raw(point - step) - distance) >= distance)
                return true;
        }

        return false;
    }

    private double Raw(Double3 point) => Raw(point.X, point.Y, point.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Raw(double x, double y, double z)
    {
        double distance = shape.Distance(new(x * voxelSize, y * voxelSize, z * voxelSize)) * perVoxel;
        if (double.IsNaN(distance))
            ThrowNaN(x, y, z, voxelSize);
        return distance;
    }
}
