using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>
/// Finds a <see cref="Landscape"/>'s crossings: the position by linear interpolation, and the normal from a nudge along each axis.
/// Released worlds depend on the result of every step, and so on their order.
/// </summary>
internal sealed class LandscapeEdges
{
    /// <summary>In voxels.</summary>
    public const double Nudge = 1.0 / 64;

    private readonly Landscape landscape;
    private readonly int dimensions;
    private readonly double nudge, caveReach;
    private readonly LandscapeNoise noise;
    private readonly HillHeights hills;
    private readonly CrossingPacker packer = new();
    private readonly Doubles[] startDepths = Batch.New(), endDepths = Batch.New(), positions = Batch.New(), along = Batch.New();
    private readonly Doubles[] heights = Batch.New(), heightsX = Batch.New(), heightsZ = Batch.New();
    private readonly Doubles[] surfaceDepths = Batch.New(), solidDepths = Batch.New();

    /// <summary>1 where the emptiness rises towards the edge's end, and -1 where it falls.</summary>
    private readonly Doubles[] signs = Batch.New();
    private readonly PackedCrossing[] borders = new PackedCrossing[Batch.Size];
    private readonly byte[] shown = new byte[Batch.Size];

    public LandscapeEdges(Landscape landscape, LandscapeNoise noise, HillHeights hills, GroundSampler sampler, double caveReach)
    {
        this.caveReach = caveReach;
        this.landscape = landscape;
        this.noise = noise;
        this.hills = hills;
        dimensions = sampler.Dimensions;
        nudge = Nudge * sampler.VoxelSize;
    }

    public void Solve(EdgeBatch edges)
    {
        startDepths.Gather(hills.Over, edges.Columns);
        endDepths.Gather(hills.Over, edges.Columns, edges.ColumnStep);
        for (int i = 0; i < startDepths.Length; i++)
        {
            startDepths[i] -= edges.StartY[i];
            endDepths[i] -= edges.EndY[i];
        }

        if (!edges.IsSurface)
        {
            FindBorderDepths(startDepths, endDepths, edges.Mask);
            CrossLayers(edges, edges.Mask, edges.Crossings);
            return;
        }

        PlaceSurface(edges);
        Cross(edges, edges.Mask, followsCaves: caveReach > 0, edges.Crossings);
        if (dimensions == 3 && landscape.Layers.Count > 1)
            AddSkins(edges);
    }

    private void PlaceSurface(EdgeBatch edges)
    {
        for (int i = 0; i < positions.Length && Batch.Wants(edges.Mask, i); i++)
        {
            var atStart = -startDepths[i];
            var atEnd = -endDepths[i];
            if (caveReach > 0)
            {
                var end = edges.Ends;
                atStart = Emptiness(i, edges.Start[0][i], edges.StartY[i], edges.Start[2][i], atStart);
                atEnd = Emptiness(i, end.X[i], end.Y[i], end.Z[i], atEnd);
            }

            positions[i] = atStart / (atStart - atEnd);
        }

        var sign = signs.Scalars();
        for (int i = 0; i < edges.Count; i++)
            sign[i] = 2 * (int)((edges.SolidStarts >> i) & 1) - 1;
    }

    /// <summary>The solid sample may already lie in a deeper layer than the surface above it.</summary>
    private void AddSkins(EdgeBatch edges)
    {
        double topLayer = landscape.LayerAt(0).Bottom;
        ulong deep = edges.Mask & ~(startDepths.Below(topLayer) & endDepths.Below(topLayer));
        if (deep == 0)
            return;

        for (int i = 0; i < positions.Length; i++)
        {
            surfaceDepths[i] = Simd.Max(Batch.Lerp(startDepths[i], endDepths[i], positions[i]), Simd.Of(0));
            solidDepths[i] = Simd.IfLess(signs[i], Simd.Of(0), endDepths[i], startDepths[i]);
        }

        ulong skinned = 0;
        while (deep != 0)
        {
            int i = Bits.Pop(ref deep);
            shown[i] = landscape.LayerAt(surfaceDepths.Scalars()[i]).Material;
            skinned |= shown[i] == landscape.LayerAt(solidDepths.Scalars()[i]).Material ? 0 : 1UL << i;
        }

        if (skinned == 0)
            return;

        FindBorderDepths(surfaceDepths, solidDepths, skinned);
        CrossLayers(edges, skinned, borders);
        while (skinned != 0)
        {
            int i = Bits.Pop(ref skinned);
            edges.SetSkin(i, shown[i], borders[i]);
        }
    }

    /// <summary>Finds where the layer at each depth ends, going towards another, and leaves that in <see cref="positions"/>.</summary>
    private void FindBorderDepths(Doubles[] depths, Doubles[] towards, ulong wanted)
    {
        // Each layer in turn overwrites all that lie no higher than its top.
        var layer = landscape.LayerAt(0);
        var top = Simd.Of(double.NegativeInfinity);
        while (true)
        {
            for (int i = 0; i < depths.Length; i++)
            {
                var border = Simd.IfLess(depths[i], towards[i], Simd.Of(layer.Bottom), Simd.Of(layer.Top));
                positions[i] = Simd.IfLess(depths[i], top, positions[i], border);
            }

            if (double.IsInfinity(layer.Bottom) || (wanted & ~depths.Below(layer.Bottom)) == 0)
                return;

            top = Simd.Of(layer.Bottom);
            layer = landscape.LayerAt(layer.Bottom);
        }
    }

    /// <summary>Finds the crossings at the depths that <see cref="positions"/> holds.</summary>
    private void CrossLayers(EdgeBatch edges, ulong wanted, PackedCrossing[] crossings)
    {
        for (int i = 0; i < positions.Length; i++)
        {
            positions[i] = (positions[i] - startDepths[i]) / (endDepths[i] - startDepths[i]);
            signs[i] = Simd.IfLess(endDepths[i], startDepths[i], Simd.Of(1), Simd.Of(-1));
        }

        Cross(edges, wanted, followsCaves: false, crossings);
    }

    [MethodImpl(Compile.AtOnce)]
    private void Cross(EdgeBatch edges, ulong wanted, bool followsCaves, PackedCrossing[] crossings)
    {
        // A position that is not a number becomes one half.
        for (int i = 0; i < positions.Length; i++)
            positions[i] = Simd.IfLess(Simd.Of(-1), Simd.Abs(positions[i]), Batch.Saturate(positions[i]), Simd.Of(0.5));

        edges.PlaceAt(positions, along);

        // Without caves, an upright edge needs only its column's heights.
        var (x, y, z) = edges.IsUpright && !followsCaves ? (along, along, along) : edges.PointsAt(along);
        FindHeights(edges, x, z, wanted);
        var step = Simd.Of(nudge);
        for (int i = 0; i < positions.Length; i++)
        {
            // How far each point is above the hills, and then how far it is out of the solid.
            var depth = heights[i] - y[i];
            var here = -depth;
            var alongX = -(heightsX[i] - y[i]);
            var alongY = -(depth - step);
            var alongZ = dimensions == 3 ? -(heightsZ[i] - y[i]) : here;
            if (followsCaves && Batch.Wants(wanted, i))
            {
                here = Emptiness(i, x[i], y[i], z[i], here);
                alongX = Emptiness(i, x[i] + step, y[i], z[i], alongX);
                alongY = Emptiness(i, x[i], y[i] + step, z[i], alongY);
                alongZ = dimensions == 3 ? Emptiness(i, x[i], y[i], z[i] + step, alongZ) : here;
            }

            packer.Normals[0][i] = (alongX - here) * signs[i];
            packer.Normals[1][i] = (alongY - here) * signs[i];
            packer.Normals[2][i] = (alongZ - here) * signs[i];
        }

        packer.Pack(positions, edges.Axis, soft: true, wanted, crossings);
    }

    /// <summary>Finds the hills' heights over some points, and a nudge away along X and Z.</summary>
    private void FindHeights(EdgeBatch edges, Doubles[] x, Doubles[] z, ulong wanted)
    {
        if (edges.IsUpright)
        {
            heights.Gather(hills.Over, edges.Columns);
            heightsX.Gather(hills.Beside.AlongX, edges.Columns);
            if (dimensions == 3)
                heightsZ.Gather(hills.Beside.AlongZ, edges.Columns);
            return;
        }

        for (int i = 0; i < x.Length; i++)
        {
            if (!Batch.Wants(wanted, i))
                continue;

            heights[i] = noise.HeightsAt(i, x[i], z[i]);
            heightsX[i] = noise.HeightsAt(i, x[i] + Simd.Of(nudge), z[i]);
            if (dimensions == 3)
                heightsZ[i] = noise.HeightsAt(i, x[i], z[i] + Simd.Of(nudge));
        }
    }

    /// <summary>Below 0 in the solid.</summary>
    private Doubles Emptiness(int slot, Doubles x, Doubles y, Doubles z, Doubles aboveHills) =>
        Simd.Max(aboveHills, Simd.Min(noise.CaveDepth(slot, x, y, z, matters: aboveHills), Simd.Of(caveReach) + aboveHills));
}
