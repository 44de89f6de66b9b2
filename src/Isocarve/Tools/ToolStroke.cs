namespace Isocarve;

/// <summary>
/// One drag of a tool across a terrain, as in an editor. It aims at the ground as it was when the stroke began, or else each ball would land
/// on the last one, and climb towards the eye.
/// </summary>
public sealed class ToolStroke : IDisposable
{
    /// <summary>In radii: near enough for the dabs to read as one line.</summary>
    private const double DabSpacing = 0.25;

    /// <summary>In voxels.</summary>
    private const double Reach = 8192;

    private readonly Terrain terrain;
    private readonly TerrainSnapshot before;
    private readonly Probe3D? probe;
    private readonly HandTool tool;
    private Double3? lastDab;

    /// <summary>Begins a stroke on a terrain that is not streamed.</summary>
    public ToolStroke(Terrain terrain, HandTool tool)
    {
        this.terrain = Guard.NotNull(terrain);
        this.tool = tool;
        before = new(terrain);
        probe = ProbeOf(before.Terrain);
    }

    /// <summary>
    /// Finds where a ray points. If it misses a 3D terrain, that is on the plane y = 0, so that there is somewhere to start. For a 2D
    /// terrain it is on the plane z = 0.
    /// </summary>
    public static bool TryAim(Terrain terrain, Double3 eye, Double3 direction, out Hit3 hit) =>
        TryAim(Guard.NotNull(terrain), ProbeOf(terrain), eye, direction, out hit);

    /// <summary>Uses the tool where a ray points, unless that is next to the last place. Returns whether it did.</summary>
    public bool Drag(Double3 eye, Double3 direction)
    {
        if (!TryAim(before.Terrain, probe, eye, direction, out var hit))
            return false;

        double size = tool.Kind == ToolKind.Block ? terrain.Settings.VoxelSize : tool.Radius;
        if (lastDab is { } last && (hit.Point - last).Length < DabSpacing * size)
            return false;

        terrain.Apply(tool.EditAt(terrain, hit.Point, hit.Normal));
        lastDab = hit.Point;
        return true;
    }

    /// <summary>Ends the stroke.</summary>
    public void Dispose() => before.Dispose();

    private static Probe3D? ProbeOf(Terrain terrain) => terrain is Terrain3D solid ? new(solid) : null;

    private static bool TryAim(Terrain terrain, Probe3D? probe, Double3 eye, Double3 direction, out Hit3 hit)
    {
        double reach = Reach * terrain.Settings.VoxelSize;
        if (probe is not null && probe.Raycast(eye, direction, reach, out hit))
            return true;

        var normal = Double3.Along(axis: terrain.Dimensions == 3 ? 1 : 2, 1);
        var way = direction.Normalized();
        double distance = -eye.Dot(normal) / way.Dot(normal);
        hit = new(eye + way * distance, normal, Material: 0, Voxel: default, distance);

        // A 2D view may look from any distance. In 3D, a glancing ray would point past the horizon.
        return distance >= 0 && (terrain.Dimensions == 2 ? double.IsFinite(distance) : distance <= reach);
    }
}
