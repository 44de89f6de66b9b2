namespace Isocarve;

/// <summary>Chooses ground by its slope and its height, for <see cref="Terrain3D.PaintSurface"/>. The default chooses all of it.</summary>
public sealed record SurfaceRule
{
    /// <summary>The least slope, in degrees: 0 is level, 90 a wall and 180 a ceiling.</summary>
    public double MinSlope { get; init; }

    /// <summary>The greatest slope.</summary>
    public double MaxSlope { get; init; } = 180;

    /// <summary>The least Y, in world units.</summary>
    public double MinHeight { get; init; } = double.MinValue;

    /// <summary>The greatest Y.</summary>
    public double MaxHeight { get; init; } = double.MaxValue;

    internal void Validate()
    {
        Guard.InRange(MinSlope, 0, 180);
        Guard.InRange(MaxSlope, MinSlope, 180);
        if (Guard.Finite(MaxHeight) < Guard.Finite(MinHeight))
            throw Guard.OutOfRange(nameof(MaxHeight), $"MaxHeight must not be under MinHeight.");
    }
}
