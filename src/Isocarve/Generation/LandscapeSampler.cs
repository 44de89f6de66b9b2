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
    private ValueRange heightRange;

    public LandscapeSampler(Landscape landscape, int dimensions, double voxelSize) : base(dimensions, voxelSize)
    {
        this.landscape = landscape;
        noise = new(landscape, dimensions);
        heights = new(noise, Columns, LandscapeEdges.Nudge * voxelSize, dimensions);
        edgeSolver = new(landscape, noise, heights, this);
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
        material = layer.Material;
        return depth.Min > 0 && depth.Max < layer.Bottom && landscape.Caves == 0;
    }

    public override void StandOn(int firstColumn)
    {
        x.Load(Columns.X, firstColumn);
        z.Load(Columns.Z, firstColumn);
        hills.Load(heights.Over, firstColumn);
    }

    public override void FindMaterials(Doubles[] y, ulong wanted, ref Buffer<MaterialGroup> found)
    {
        for (int i = 0; i < depths.Length; i++)
            depths[i] = hills[i] - y[i];

        ulong solid = depths.Above(0) & wanted;
        if (solid != 0 && landscape.Caves > 0)
            solid &= OutsideCaves(y, solid);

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
