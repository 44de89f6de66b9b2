namespace Isocarve;

/// <summary>
/// The distances under a brush, as they were and as a stroke reshapes them. Solid is where they are negative. All lengths are in voxels.
/// </summary>
internal sealed class Clay(ChunkGrid grid, WorldBounds bounds)
{
    /// <summary>A stroke that moves the surface this far has its rim rounded in full.</summary>
    public const double FullStroke = 0.25;

    /// <summary>Samples needed around the brush: one for the far end of an edge, one for its gradient, and one to find crossings.</summary>
    private const int Apron = 3;

    /// <summary>Normals over 120 degrees apart belong to the two sides of a wall or a gap, and not to one bent surface.</summary>
    private const double OppositeCosine = -0.5;

    /// <summary>Stored crossings are rounded, so even flat ground shows this much bend. Smoothing it would only make it drift.</summary>
    private const double RoundingBend = 1e-3;

    /// <summary>The outer ring of a brush is kept for rounding off the rim of what it made: this wide, or this share of a small one.</summary>
    private const double RingWidth = 1.5, RingShare = 0.25;

    /// <summary>The bend of a ball of radius 7. Samples cannot draw a much tighter one without teeth.</summary>
    private const double TightestBend = 0.3;

    /// <summary>At the brush's very edge, a slope stops steepening at this sine: about 12 degrees.</summary>
    private const double EdgeSlope = 0.2;

    private const int RimPasses = 3;

    private Buffer<double> after = new(), changes = new();
    private Buffer<sbyte> pushes = new();
    private Buffer<Held> held = new();
    private Brush brush;
    private double ring;

    private enum Relaxing
    {
        Evenly,
        Rim,
    }

    public SurfaceDistances Before { get; } = new(grid, bounds);

    public Span<double> After => after.Span;

    /// <summary>The samples that the brush may change.</summary>
    public ReadOnlySpan<Held> Samples => held.Span;

    /// <summary>The voxels under the brush.</summary>
    public VoxelRange Range { get; private set; }

    /// <param name="brush">Where the stroke works.</param>
    /// <param name="reach">How far outside the brush the surface matters.</param>
    /// <param name="depth">See <see cref="SurfaceDistances.Measure"/>.</param>
    /// <param name="locked">Materials whose surface stays.</param>
    public void Begin(in Brush brush, double reach, int depth, MaterialSet locked)
    {
        Range = bounds.Clip(brush.Bounds, nameof(brush));
        this.brush = brush;
        held.Count = 0;
        if (Range.IsEmpty)
            return;

        var size = Range.Size.ToDouble() + grid.Layout.One.ToDouble() * (2 * (Apron + reach));
        double voxels = size.X * size.Y * size.Z;
        if (voxels > Limits.SculptVoxels)
            throw Guard.OutOfRange(nameof(brush), $"The brush spans {voxels:G3} voxels, over the limit of {Limits.SculptVoxels:N0} for sculpting.");

        Before.Measure(Range.Grown(grid.Layout.One * (Apron + (int)reach)), depth);
        Before.Values.CopyTo(after.Reset(Before.Values.Length));
        pushes.Reset(after.Count);
        ring = Scalar.Min(RingWidth, RingShare * brush.Radius / bounds.VoxelSize);
        Hold(locked);
    }

    /// <summary>Evens the distances out with their neighbours', as far as the brush's weight says.</summary>
    public void Smooth(int passes)
    {
        for (int pass = 0; pass < passes; pass++)
            Relax(Relaxing.Evenly, brush.Strength);
    }

    /// <summary>
    /// Moves the surface at a sample outwards, by a distance times the brush's weight. In the falloff, it slows to a stop as the surface
    /// turns to face the brush's edge. So a held brush makes a mound or a hollow that runs out gently into the ground.
    /// </summary>
    public void Push(in Held sample, double distance)
    {
        var normal = Before.NormalNear(sample.Index);
        var onSurface = sample.Point - normal * after[sample.Index];
        var fromCentre = Capsule.FromSegment(onSurface * bounds.VoxelSize - brush.Center, brush.Travel) / brush.Radius;
        double facing = normal.Dot(fromCentre) * Math.Sign(distance);
        double freedom = Scalar.Clamp(1 - facing * (1 - sample.Fade) / EdgeSlope, 0, 1);
        pushes[sample.Index] = (sbyte)Math.Sign(distance);
        after[sample.Index] -= distance * brush.Strength * sample.Fade * freedom;
    }

    /// <summary>
    /// With little falloff, a held brush would go on until every sample within its reach had changed and none outside, which is a staircase. So the change is
    /// kept within a slightly smaller ball, and the crease where that meets the ground is rounded.
    /// </summary>
    /// <param name="share">From 0 to 1: how much rounding to do. A faint stroke needs little.</param>
    public void FinishRim(double share)
    {
        var before = Before.Values;
        foreach (ref readonly var sample in held.Span)
        {
            double old = before[sample.Index];
            double toBall = ring - sample.Depth;
            after[sample.Index] = Scalar.Clamp(after[sample.Index], Scalar.Min(old, toBall), Scalar.Max(old, -toBall));
        }

        for (int pass = 0; pass < RimPasses; pass++)
            Relax(Relaxing.Rim, share);
    }

    private void Hold(MaterialSet locked)
    {
        // The brush also works just past the bounds, where the surface is taken to run on. Nothing is written there.
        var reached = Range.Grown(grid.Layout.One);
        var corner = Before.Range.Min;
        bool isFlat = grid.Layout.Dimensions == 2;
        double perVoxel = 1 / bounds.VoxelSize;
        foreach (var (index, at) in Before.Band)
        {
            var place = at + corner;
            if (!reached.Contains(place))
                continue;

            var point = isFlat ? place.Sample with { Z = 0 } : place.Sample;
            double depth = brush.DepthAt(point * bounds.VoxelSize);
            if (depth <= 0 || (after[index] > 0 && locked.Contains(Before.MaterialNear(index))))
                continue;

            // Past the bounds, a neighbour further out has not moved along, and would pass for a bend.
            int axes = Range.Contains(place) ? SmoothAxes(index) : SmoothAxes(index) & AxesWithin(place);
            held.Add(new Held(index, point, depth * perVoxel, brush.FadeAt(depth), axes));
        }
    }

    /// <summary>
    /// The distances have a ridge in the middle of a thin roof. That is no bump in its surface, so an axis counts only if the neighbours
    /// on both sides are near the same side of the solid.
    /// </summary>
    private int SmoothAxes(int index)
    {
        var strides = Before.Strides;
        ref readonly var normal = ref Before.NormalNear(index);
        int axes = IsAlike(index - 1, normal) && IsAlike(index + 1, normal) ? 1 : 0;
        if (IsAlike(index - strides.Y, normal) && IsAlike(index + strides.Y, normal))
            axes |= 2;
        if (grid.Layout.Dimensions == 3 && IsAlike(index - strides.Z, normal) && IsAlike(index + strides.Z, normal))
            axes |= 4;
        return axes;
    }

    private int AxesWithin(Int3 place)
    {
        int axes = 0;
        for (int axis = 0; axis < 3; axis++)
            axes |= place[axis] >= Range.Min[axis] && place[axis] <= Range.Max[axis] ? 1 << axis : 0;
        return axes;
    }

    private bool IsAlike(int neighbour, in Double3 normal) => Before.IsInBand(neighbour) && Before.NormalNear(neighbour).Dot(normal) > OppositeCosine;

    /// <summary>One step of diffusion.</summary>
    private void Relax(Relaxing how, double share)
    {
        var samples = held.Span;
        var values = after.Span;
        var steps = changes.Reset(samples.Length);
        var strides = Before.Strides;
        double rate = share / (2 * grid.Layout.Dimensions + 1);
        for (int i = 0; i < samples.Length; i++)
        {
            ref readonly var sample = ref samples[i];
            int index = sample.Index;
            double twice = 2 * values[index];
            double bend = 0;
            if ((sample.Axes & 1) != 0)
                bend += values[index - 1] + values[index + 1] - twice;
            if ((sample.Axes & 2) != 0)
                bend += values[index - strides.Y] + values[index + strides.Y] - twice;
            if ((sample.Axes & 4) != 0)
                bend += values[index - strides.Z] + values[index + strides.Z] - twice;

            if (how == Relaxing.Evenly)
            {
                steps[i] = Math.Abs(bend) > RoundingBend ? bend * rate * sample.Fade : 0;
                continue;
            }

            // In the falloff, a bend that bulges the way of the push is eased, which keeps ripples from growing. Easing the other kind
            // too would drag the foot of a mound out to the brush's edge, so only what is too tight is taken from those.
            double excess = bend - Scalar.Clamp(bend, -TightestBend, TightestBend);
            double eased = bend * pushes[index] > 0 ? Scalar.Lerp(excess, bend, 4 * sample.Fade * (1 - sample.Fade)) : excess;
            steps[i] = eased * rate * Scalar.Min(sample.Depth / ring, 1) * Scalar.Min(sample.Fade * 4, 1);
        }

        for (int i = 0; i < samples.Length; i++)
            values[samples[i].Index] += steps[i];
    }

    /// <param name="Index">Where its distance is.</param>
    /// <param name="Point">Where it lies.</param>
    /// <param name="Depth">How far inside the brush.</param>
    /// <param name="Fade">From 0 at its edge to 1 inside its falloff.</param>
    /// <param name="Axes">A bit for each axis along which it may be compared with its neighbours.</param>
    internal readonly record struct Held(int Index, Double3 Point, double Depth, double Fade, int Axes);
}
