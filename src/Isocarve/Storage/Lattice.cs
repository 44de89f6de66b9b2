using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>Rounds places in a cell to the lattice of <see cref="Crossing.Steps"/>, on which every vertex lies.</summary>
internal static class Lattice
{
    public const double Step = 1.0 / Crossing.Steps;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Float3 Snap(Float3 point) => (point * Crossing.Steps + Float3.All(0.5)).Floor() * Step;

    /// <summary>Never rounds onto a face of the cell, where the next cell has vertices of its own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Float3 SnapInCell(Float3 point)
    {
        // The clamp only counts where it moves the point by a step: one that is further out belongs to a lifted triangle.
        point = Snap(point);
        var nudge = point.Clamp(Step, 1 - Step) - point;
        return nudge.Is(default) ? point : point + new Float3(OneStep(nudge.X), OneStep(nudge.Y), OneStep(nudge.Z));
    }

    /// <summary>The same for a point in the plane through the origin that lies across an axis. It stays in that plane, and off the face's sides.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Float3 SnapInFace(Float3 point, Float3 across) => SnapInCell(point + across * 0.5) - across * 0.5;

    private static double OneStep(double nudge) => Math.Abs(nudge) == Step ? nudge : 0;
}
