using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>A shape laid over the voxel grid: which samples it covers, and where edges leave it.</summary>
internal readonly struct Stencil<TShape>(TShape shape, Traits traits, double voxelSize, ChunkLayout layout) where TShape : IShape3D
{
    private const double Nudge = 1.0 / 65536;

    /// <summary>Skipping samples makes the next wait for this one's distance, which only pays for several.</summary>
    private const double LeastSkip = 4;

    /// <summary>
    /// How far outside a shape, in voxels, a point may really be when its distance is within <see cref="WorldBounds.Tolerance"/> of zero.
    /// It is under half a step of a crossing, and over the tolerance for any distance that grows by at least a hundredth of the true one.
    /// </summary>
    private const double NearEnough = 1e-5;

    /// <summary>Below this change over two nudges, rounding against the tolerance would start to show in a normal.</summary>
    private const double FaintSlope = 1e-12;

    /// <summary>The shape if it is a sphere or a circle, and otherwise one of no size. Mono would box a struct to test its type.</summary>
    private static readonly Func<TShape, Sphere> AsBall = new Func<Sphere, Sphere>(sphere => sphere) as Func<TShape, Sphere>
        ?? new Func<Flat<Circle>, Sphere>(flat => new(flat.Shape.Center.WithZ(0), flat.Shape.Radius)) as Func<TShape, Sphere>
        ?? (typeof(TShape).IsValueType ? _ => default : boxed => boxed is Sphere sphere ? sphere : default);

    private readonly double perVoxel = 1 / voxelSize;
    private readonly Sphere ball = AsBall(shape);

    public bool IsRound => traits.IsRound;

    /// <summary>Below 0 if the shape covers all of a chunk, above 0 if it covers none of it, and otherwise 0.</summary>
    public int Classify(Int3 origin)
    {
        double distance = traits.IsMetric ? At(origin.Sample + layout.One.ToDouble() * (layout.Size / 2)) : 0;
        return Math.Abs(distance) > layout.Size * 0.87 ? Math.Sign(distance) : 0;
    }

    /// <summary>The samples of a row that lie inside the shape or on its boundary.</summary>
    public ulong Cover(in RowWriter row)
    {
        var first = row.Place(0).Sample;
        ulong covered = 0;
        for (int x = row.MinX; x <= row.MaxX;)
        {
            double distance = At(first with { X = first.X + x });
            if (!traits.IsMetric || Math.Abs(distance) < LeastSkip)
            {
                covered |= (distance <= 0 ? 1UL : 0) << x++;
                continue;
            }

            int alike = (int)Scalar.Min(Math.Abs(distance) + 0.99, 33);
            covered |= distance <= 0 ? Bits.Below(alike) << x : 0;
            x += alike;
        }

        return covered & row.Mask;
    }

    /// <summary>
    /// Whether it is a ball whose normals are under 40 degrees apart across any face of a cell (see <see cref="Chord.SteepCosine"/>), and
    /// not so large that rounding could turn one of them round.
    /// </summary>
    public bool IsWideBall => ball.Radius * perVoxel is > 2.1 and < 64;

    /// <summary>How many steps from its covered end an edge leaves the shape.</summary>
    /// <param name="inside">The covered end.</param>
    /// <param name="direction">The way to the other end.</param>
    /// <param name="isClear">Whether it leaves a ball, well away from both ends and not at a glancing angle.</param>
    public int FindExit(Double3 inside, Double3 direction, out bool isClear)
    {
        int likely = GuessExit(inside, direction);
        isClear = likely is > Crossing.FirstStep and < Crossing.LastStep
            && At(inside + direction * ((likely - 0.5) / Crossing.Steps)) <= 0
            && At(inside + direction * ((likely + 0.5) / Crossing.Steps)) > 0;
        return isClear ? likely : SearchExit(inside, direction);
    }

    private int SearchExit(Double3 inside, Double3 direction)
    {
        // Step k is the answer when the shape ends between k - 0.5 and k + 0.5. Secants find that in a few tries on any smooth
        // boundary. Halving takes over when they stall, as they do on an edge that runs within a flat face.
        int low = -1, high = Crossing.Steps;
        double previous = 0, atPrevious = At(inside), latest = Crossing.Steps, atLatest = At(inside + direction);
        if (atLatest <= 0)
            return Crossing.LastStep;

        for (int tries = 0; high - low > 1 && high > Crossing.FirstStep && low < Crossing.LastStep - 1; tries++)
        {
            double guess = tries < 6 && atLatest != atPrevious ? latest - atLatest * (latest - previous) / (atLatest - atPrevious) : (low + high + 1) / 2;
            int step = (int)Scalar.Clamp(double.IsNaN(guess) ? 0 : guess, low + 1, high - 1);
            (previous, atPrevious, latest) = (latest, atLatest, step + 0.5);
            atLatest = At(inside + direction * (latest / Crossing.Steps));
            (low, high) = atLatest <= 0 ? (step, high) : (low, step);
        }

        return Math.Min(Math.Max(high, Crossing.FirstStep), Crossing.LastStep);
    }

    /// <summary>The shape's outward normal where an edge leaves it, of any length.</summary>
    public Double3 NormalAtExit(Double3 inside, Double3 direction, int step)
    {
        // Just past the exit, so that an edge which leaves through a crease gets the face that it crosses.
        var point = inside + direction * ((step + 2.0) / Crossing.Steps);
        var gradient = new Double3(Slope(point, 0), Slope(point, 1), layout.Dimensions == 3 ? Slope(point, 2) : 0);
        if (!traits.IsMetric && gradient.Length < FaintSlope)
            gradient = FaintGradient(point);
        double size = gradient.Dot(gradient);
        return size is > 0 and < double.MaxValue && gradient.Dot(direction) >= 0 ? gradient : direction;
    }

    /// <summary>A ball's exit in closed form, or 0. It only saves the search.</summary>
    private int GuessExit(Double3 inside, Double3 direction)
    {
        double radius = ball.Radius * perVoxel;
        var offset = (layout.Dimensions == 3 ? inside : inside with { Z = 0 }) - ball.Center * perVoxel;
        double along = offset.Dot(direction), square = along * along - offset.Dot(offset) + radius * radius;
        return radius is > 0 and < 1e4 && square > 1e-3 ? (int)Scalar.Min((Math.Sqrt(square) - along) * Crossing.Steps + 0.5, Crossing.Steps) : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Slope(Double3 point, int axis) =>
        Raw(point + Double3.Along(axis, Nudge)) - WorldBounds.Tolerance - (Raw(point - Double3.Along(axis, Nudge)) - WorldBounds.Tolerance);

    /// <summary>The gradient of a distance on any scale, brought to a length of about 1.</summary>
    private Double3 FaintGradient(Double3 point)
    {
        var gradient = default(Double3);
        for (int axis = 0; axis < layout.Dimensions; axis++)
            gradient += Double3.Along(axis, Raw(point + Double3.Along(axis, Nudge)) - Raw(point - Double3.Along(axis, Nudge)));
        var size = gradient.Abs();
        return gradient / (size.X + size.Y + size.Z);
    }

    /// <summary>The distance in voxels, at a point in voxels. It is 0 or less on the boundary.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double At(Double3 point)
    {
        // A game's own distance may be on any scale, so a tiny one need not mean that the boundary is near.
        double distance = Raw(point);
        if (!traits.IsMetric && distance is > 0 and <= WorldBounds.Tolerance && !IsNearBoundary(point, distance))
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Raw(Double3 point)
    {
        double distance = shape.Distance(point * voxelSize) * perVoxel;
        if (double.IsNaN(distance))
            ThrowNaN(point.X, point.Y, point.Z, voxelSize);
        return distance;
    }

    private static void ThrowNaN(double x, double y, double z, double scale) =>
        throw Guard.OutOfRange("shape", $"The shape's distance at {new Double3(x, y, z) * scale} is not a number.");
}
