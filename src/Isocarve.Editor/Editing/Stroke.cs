namespace Isocarve.Editor;

/// <summary>
/// One press of the button with a stencil or a brush. It aims at the terrain as that was when it began, so a held brush neither climbs
/// towards the camera nor digs on for ever.
/// </summary>
internal sealed class Stroke : IDisposable
{
    /// <summary>A fast drag is cut into at most two to this power of parts, to follow the surface.</summary>
    private const int MaxSplits = 5;

    /// <summary>
    /// A stencil moves on in steps of at least this share of its radius. In shorter ones it follows every pixel and every bump, and each
    /// change of course leaves a ridge.
    /// </summary>
    private const double LeastStep = 0.35;

    /// <summary>A move whose sine against the pointer's ray is under this has slipped off a ridge, onto ground far behind it.</summary>
    private const double JumpSine = 0.2;

    private readonly Terrain terrain;
    private readonly TerrainSnapshot before;
    private readonly Picker picker;
    private (Ray Ray, Target Target)? last;
    private Target? first;

    /// <summary>Where the stencil has been moved to, if that is less than a step from where it was last applied.</summary>
    private (BrushSettings Brush, Double3 Center)? unapplied;

    public Stroke(Terrain terrain, MeshOptions options)
    {
        this.terrain = terrain;
        before = new(terrain);
        picker = new(before.Terrain, options);
    }

    public Target? MoveTo(Ray ray, BrushSettings brush, int splits = 0)
    {
        if (picker.Pick(ray, brush, first?.Center) is not { } target)
        {
            Finish();
            last = null;
            return null;
        }

        first ??= target;
        var (lastRay, lastTarget) = last ?? (ray, target);
        var move = target.Center - lastTarget.Center;
        bool isFar = move.Length > Math.Max(brush.Radius, 2);
        if (isFar && splits < MaxSplits)
        {
            MoveTo(new((lastRay.Origin + ray.Origin) / 2, (lastRay.Direction + ray.Direction).Normalized()), brush, splits + 1);
            return MoveTo(ray, brush, splits + 1);
        }

        if (!brush.Sculpts && last is not null && move.Length < LeastStep * brush.Radius && !brush.Snaps)
        {
            unapplied = (brush, target.Center);
            return target;
        }

        bool jumps = isFar && terrain.Dimensions == 3 && move.Normalized().Cross(ray.Direction).Length < JumpSine;
        if (brush.Sculpts || last is null || move != default)
            Apply(brush, jumps ? target.Center : lastTarget.Center, target.Center);
        last = (ray, target);
        return target;
    }

    /// <summary>Takes the stencil the rest of the way to the pointer.</summary>
    public void Finish()
    {
        if (unapplied is var (brush, center) && last is var (_, target))
            Apply(brush, target.Center, center);
    }

    public void Dispose() => before.Dispose();

    private void Apply(BrushSettings brush, Double3 from, Double3 to)
    {
        unapplied = null;
        if (brush.Sculpts)
            brush.WithMirror(mirror => Sculpting.Sweep(terrain, brush, from, to, first!.Value, mirror));
        else
            brush.WithMirror(mirror => Stencils.Sweep(terrain, brush, from, to, mirror));
    }
}
