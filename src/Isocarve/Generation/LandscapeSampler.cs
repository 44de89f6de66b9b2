using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>Finds which of a <see cref="Landscape"/>'s samples hold what. <see cref="LandscapeEdges"/> finds what lies between them.</summary>
internal sealed class LandscapeSampler : GroundSampler
{
    private readonly Landscape landscape;
    private readonly LandscapeNoise noise;
    private readonly HillHeights heights;
    private readonly LandscapeEdges edgeSolver;
    private readonly Doubles[] x = Batch.New(), z = Batch.New(), hills = Batch.New(), depths = Batch.New();
    private readonly ValueRange allHeights;
    private readonly double caveReach;
    private ValueRange heightRange;

    public LandscapeSampler(Landscape landscape, int dimensions, double voxelSize, int level) : base(dimensions, voxelSize)
    {
        this.landscape = landscape;
        caveReach = landscape.Caves > 0 ? CaveReach(landscape.CaveSpacing, voxelSize, level) : double.NegativeInfinity;
        noise = new(landscape, dimensions);
        heights = new(noise, Columns, LandscapeEdges.Nudge * voxelSize, dimensions);
        edgeSolver = new(landscape, noise, heights, this, caveReach);
        allHeights = noise.HeightsOver(ValueRange.Everything, ValueRange.Everything);
    }

    public override bool Enter(Bounds3 box, out byte material)
    {
        // The range over the whole world costs nothing, and settles all but the chunks near the surface.
        var y = new ValueRange(box.Min.Y, box.Max.Y);
        heightRange = allHeights;
        if (IsUniform(y, out material))
            return true;

        heightRange = noise.HeightsOver(new(box.Min.X, box.Max.X), new(box.Min.Z, box.Max.Z));
        return IsUniform(y, out material);
    }

    public override void TakeColumns()
    {
        heights.Find();
        heightRange = ValueRange.Of(heights.Over.AsSpan(0, Columns.Count));
    }

    public override bool IsUniform(ValueRange y, out byte material)
    {
        var depth = heightRange.Plus(y.Negated());
        material = 0;
        if (depth.Max <= 0)
            return true;

        var layer = landscape.LayerAt(depth.Min);
        material = IgnoresMaterials ? (byte)1 : layer.Material;
        return depth.Min > Math.Max(caveReach, 0) && (depth.Max < layer.Bottom || IgnoresMaterials);
    }

    public override void StandOn(int firstColumn)
    {
        x.Load(Columns.X, firstColumn);
        z.Load(Columns.Z, firstColumn);
        hills.Load(heights.Over, firstColumn);
    }

    [MethodImpl(Compile.AtOnce)]
    public override void FindMaterials(Doubles[] y, ulong wanted, ref Buffer<MaterialGroup> found)
    {
        for (int i = 0; i < depths.Length; i++)
            depths[i] = hills[i] - y[i];

        ulong solid = depths.Above(0) & wanted;
        ulong mayBeHollow = caveReach < 0 ? 0 : double.IsInfinity(caveReach) ? solid : solid & ~depths.Above(caveReach);
        if (mayBeHollow != 0)
            solid &= ~mayBeHollow | OutsideCaves(y, mayBeHollow);
        if (IgnoresMaterials)
        {
            found.Add(new MaterialGroup(1, solid));
            return;
        }

        // Each turn takes the uppermost layer that is left.
        for (var layer = landscape.LayerAt(0); solid != 0; layer = landscape.LayerAt(layer.Bottom))
        {
            ulong inLayer = double.IsInfinity(layer.Bottom) ? solid : solid & depths.Below(layer.Bottom);
            if (inLayer != 0)
                found.Add(new MaterialGroup(layer.Material, inLayer));
            solid &= ~inLayer;
        }
    }

    public override void FindCrossings(EdgeBatch edges) => edgeSolver.Solve(edges);

    private ulong OutsideCaves(Doubles[] y, ulong wanted)
    {
        ulong outside = 0;
        for (int i = 0; i < y.Length; i++)
        {
            if (Batch.Wants(wanted, i))
                outside |= Simd.Less(noise.CaveDepth(i, x[i], y[i], z[i], matters: Simd.Of(0)), Simd.Of(0)) << (i * Simd.Width);
        }

        return outside;
    }
}
