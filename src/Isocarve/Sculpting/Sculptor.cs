namespace Isocarve;

/// <summary>
/// The brushes. Each measures the distance to the surface around it, and changes those distances in the <see cref="Clay"/>.
/// A <see cref="SculptEdit"/> then moves the surface as far as their zero has moved.
/// </summary>
internal sealed class Sculptor(Terrain terrain)
{
    /// <summary>The noise that roughens stays within this many times its height.</summary>
    public const double NoiseReach = 3 * GradientNoise.ReachPerAxis;

    /// <summary>Layers of distances that a moved surface needs beyond it, for its crossings and their normals.</summary>
    private const int SpareLayers = 2;

    private const int MostSmoothingPasses = 8;

    private readonly Clay clay = new(terrain.Grid, terrain.World);
    private readonly double voxelSize = terrain.Settings.VoxelSize;

    public EditReport Smooth(Brush brush)
    {
        clay.Begin(brush, reach: 0, depth: SpareLayers, terrain.Protected);
        clay.Smooth(passes: (int)Scalar.Clamp(brush.Radius / voxelSize / 2, 1, MostSmoothingPasses));
        return Commit();
    }

    public EditReport Flatten(Brush brush, Double3 point, Double3 normal)
    {
        point = Guard.Finite(point) / voxelSize;
        normal = Guard.Finite(normal).Normalized();
        if (normal == default)
            throw Guard.OutOfRange(nameof(normal), $"normal must not be zero.");

        clay.Begin(brush, reach: 0, SurfaceDistances.Everywhere, terrain.Protected);
        foreach (ref readonly var sample in clay.Samples)
            Approach(sample, normal.Dot(sample.Point - point));
        clay.FinishRim(brush.Strength);
        return Commit(keepsDetail: brush.Strength < 1);
    }

    public EditReport Ramp(Brush brush)
    {
        var start = brush.Center / voxelSize;
        var travel = brush.Travel / voxelSize;
        var run = travel with { Y = 0 };
        double runSquared = run.Dot(run);
        if (runSquared == 0 && travel.Y != 0)
            throw Guard.OutOfRange(nameof(brush), $"A ramp cannot go straight up or down.");

        clay.Begin(brush, reach: 0, SurfaceDistances.Everywhere, terrain.Protected);
        foreach (ref readonly var sample in clay.Samples)
        {
            // It is level from side to side, and beyond both ends.
            var offset = sample.Point - start;
            double along = runSquared == 0 ? 0 : Scalar.Clamp(offset.Dot(run) / runSquared, 0, 1);
            Approach(sample, offset.Y - along * travel.Y);
        }

        clay.FinishRim(brush.Strength);
        return Commit(keepsDetail: brush.Strength < 1);
    }

    public EditReport Grow(Brush brush, double distance)
    {
        distance = Guard.Finite(distance) / voxelSize;
        BeginMoving(brush, Math.Abs(distance));
        foreach (ref readonly var sample in clay.Samples)
            clay.Push(sample, distance);
        return FinishMoving(brush, distance);
    }

    public EditReport Roughen(Brush brush, double height, double size, int seed)
    {
        height = Guard.Finite(height) / voxelSize;
        double frequency = 1 / Scalar.Max(Guard.Positive(size) / voxelSize, 1);
        BeginMoving(brush, Math.Abs(height) * NoiseReach);
        var cells = default(SolidCells);
        foreach (ref readonly var sample in clay.Samples)
        {
            var point = sample.Point * frequency;
            double noise = Simd.First(GradientNoise.At((uint)seed, Simd.Of(point.X), Simd.Of(point.Y), Simd.Of(point.Z), ref cells));
            clay.Push(sample, height * noise);
        }

        // Rounding in full would take the bumps away again.
        return FinishMoving(brush, Scalar.Min(Math.Abs(height), Clay.FullStroke) / 4);
    }

    public EditReport Paint(Brush brush, byte material, SurfaceRule rule)
    {
        Guard.Material(material);
        Guard.NotNull(rule).Validate();
        clay.Begin(brush, reach: 1, SurfaceCoat.Layers, locked: default);
        if (clay.Samples.IsEmpty)
            return terrain.Runner.Run(default(SculptEdit), VoxelRange.None);

        return terrain.ApplyStencil(new SurfaceCoat(clay, brush, rule, terrain), traits: default, new(material), MaterialSet.Solids, keepsBlocks: true);
    }

    private void Approach(in Clay.Held sample, double target) => clay.Push(sample, clay.After[sample.Index] - target);

    private void BeginMoving(in Brush brush, double furthest)
    {
        double reach = Math.Ceiling(furthest);

        // Layers are steps along the axes, and a diagonal takes 1.73 of those for each voxel.
        clay.Begin(brush, reach, depth: (int)Scalar.Min(2 * reach, Limits.SculptVoxels) + SpareLayers, terrain.Protected);
    }

    private EditReport FinishMoving(in Brush brush, double distance)
    {
        clay.FinishRim(Scalar.Min(Math.Abs(distance) * brush.Strength / Clay.FullStroke, 1));
        return Commit();
    }

    private EditReport Commit(bool keepsDetail = true) =>
        terrain.Runner.Run(new SculptEdit(clay, terrain, keepsDetail), clay.Samples.IsEmpty ? VoxelRange.None : clay.Range);
}
