namespace Isocarve.Editor;

internal enum Tool
{
    Fill,
    Carve,
    Paint,
    Smooth,
    Flatten,
    Grow,
    Erode,
    Roughen,

    /// <summary>Paints the surface by its slope and height.</summary>
    Coat,
    Ramp,

    /// <summary>Drags out a shape and fills it.</summary>
    Build,

    /// <summary>Drags out a shape and carves it.</summary>
    Cut,
    Select,
    Paste,

    /// <summary>The eyedropper.</summary>
    Pick,
}

internal enum StencilShape
{
    Ball,
    Box,
    Capsule,

    /// <summary>A cylinder in 3D, and a triangle in 2D.</summary>
    Prism,
}

/// <summary>What is dragged out.</summary>
internal enum Figure
{
    Box,
    Line,
    Cylinder,
}

internal enum AxisChoice
{
    X,
    Y,
    Z,
    None,
}

/// <summary>What a stroke does. Material 0 is the eraser, and <paramref name="Level"/> flattens to the horizontal, not to the slope.</summary>
internal sealed record BrushSettings(
    Tool Tool, StencilShape Shape, double Radius, double Turn, double Tilt, bool Blocks, bool Snap, byte Material, double Strength, double Falloff, bool Level)
        : Message
{
    private const double MaxRadius = 64;

    public Figure Figure { get; init; }

    /// <summary>How far a dragged box or cylinder reaches from the plane that it is drawn on.</summary>
    public double Height { get; init; } = 8;

    /// <summary>The height to flatten to, in place of where the stroke starts.</summary>
    public double? FlattenTo { get; init; }

    /// <summary>Keeps the pointer on the plane across this axis: at <see cref="PlaneAt"/>, or else through where the stroke starts.</summary>
    public AxisChoice Plane { get; init; } = AxisChoice.None;

    public double? PlaneAt { get; init; }

    /// <summary>Does everything a second time, mirrored in the plane across this axis at <see cref="MirrorAt"/>.</summary>
    public AxisChoice Mirror { get; init; } = AxisChoice.None;

    public double MirrorAt { get; init; }

    /// <summary>The page hides what is above this height, so the pointer passes through it.</summary>
    public double? Slice { get; init; }

    /// <summary>Whether a ramp is painted as a road.</summary>
    public bool Paves { get; init; }

    public double MinSlope { get; init; }

    public double MaxSlope { get; init; } = 180;

    public double? MinHeight { get; init; }

    public double? MaxHeight { get; init; }

    public bool Sculpts => Tool is >= Tool.Smooth and <= Tool.Ramp;

    public bool DragsOut => Tool is Tool.Ramp or Tool.Build or Tool.Cut or Tool.Select;

    public bool Adds => Tool == Tool.Paste || (Tool is Tool.Fill or Tool.Build && Material != 0);

    public bool Snaps => Tool <= Tool.Paint && (Snap || Blocks);

    /// <summary>An odd width is centred on a voxel and an even one on a corner, so that a box's sides follow the grid.</summary>
    public double GridOffset => Math.Round(2 * Radius) % 2 / 2;

    public BrushSettings Checked()
    {
        Geometry.Within(Radius, 0.5, MaxRadius, "radius");
        Geometry.Within(Turn, -360, 360, "turn");
        Geometry.Within(Tilt, -360, 360, "tilt");
        foreach (double? length in (double?[])[Height, FlattenTo, PlaneAt, MirrorAt, Slice, MinHeight, MaxHeight])
            Geometry.Within(length ?? 0, -Limits.Coordinate, Limits.Coordinate, "A height or place");
        return this;
    }

    /// <summary>Runs some work as it is, and again in the mirror if there is one.</summary>
    public void WithMirror(Action<Reflection> work)
    {
        work(default);
        if (Mirror != AxisChoice.None)
            work(new((int)Mirror, MirrorAt));
    }
}

/// <summary>A mirror across an axis. The default changes nothing.</summary>
internal readonly record struct Reflection(int? Axis, double At)
{
    public Double3 Point(Double3 point) => Axis is { } axis ? point.With(axis, 2 * At - point.On(axis)) : point;

    public Double3 Direction(Double3 direction) => Axis is { } axis ? direction.With(axis, -direction.On(axis)) : direction;

    /// <summary>A turn about an axis goes the other way in a mirror, unless the mirror is across that axis.</summary>
    public double Angle(double degrees, int about) => Axis is null || Axis == about ? degrees : -degrees;
}
