namespace Isocarve;

/// <summary>Replaces a range of voxels with a <see cref="Landscape"/>.</summary>
internal readonly struct LandscapeEdit(Landscape landscape, ChunkLayout layout, double voxelSize) : IChunkEdit
{
    private const double Nudge = 1.0 / 64;

    /// <summary>The hills' height over each column of the current chunk.</summary>
    private readonly double[] heights = new double[layout.Rows];

    public ChunkEffect Preview(Int3 origin, Chunk before, out Voxel fill)
    {
        double lowest = double.MaxValue, highest = double.MinValue;
        for (int z = 0; z < layout.Layers; z++)
        {
            for (int x = 0; x < layout.Side; x++)
            {
                var point = World((origin + new Int3(x, 0, z)).Sample);
                double height = heights[layout.Row(x, z)] = landscape.HeightAt(point.X, point.Z);
                (lowest, highest) = (Math.Min(lowest, height), Math.Max(highest, height));
            }
        }

        double bottom = origin.Sample.Y * voxelSize, leastDepth = lowest - (origin.Sample.Y + layout.Size) * voxelSize;
        var layer = landscape.LayerAt(leastDepth);
        fill = bottom >= highest ? default : new(layer.Material);
        return bottom >= highest || (leastDepth > 0 && highest - bottom < layer.Bottom && landscape.Caves == 0) ? ChunkEffect.Uniform : ChunkEffect.Partial;
    }

    public ulong EditRow(ref RowWriter row)
    {
        for (int x = row.MinX; x <= row.MaxX; x++)
        {
            var point = World(row.Place(x).Sample);
            row.Set(x, new(MaterialAt(point, heights[layout.Row(x, row.Row / layout.Side)] - point.Y)));
        }

        return row.Mask;
    }

    public Edge EditEdge(ref EdgeChange change)
    {
        Double3 start = World(change.Place.Sample), end = World(change.EndPlace.Sample);
        double startDepth = Depth(start), endDepth = Depth(end);
        if (MaterialAt(start, startDepth) != change.Start.Material || MaterialAt(end, endDepth) != change.End.Material)
            return change.Wall is { } wall ? change.With(wall) : change.Fallback(soft: false);

        var span = new Stretch(start, end, startDepth, endDepth, change.Axis);
        if (change.Start.IsSolid && change.End.IsSolid)
            return change.With(LayerBorder(span, startDepth, endDepth));

        double atStart = Emptiness(start, startDepth), position = atStart / (atStart - Emptiness(end, endDepth));
        var surface = CrossingAt(span, position, followsCaves: true, rises: change.Start.IsSolid);

        // The solid sample may already lie in a deeper layer than the surface above it.
        double surfaceDepth = Math.Max(Scalar.Lerp(startDepth, endDepth, position), 0), solidDepth = change.Start.IsSolid ? startDepth : endDepth;
        byte shown = landscape.LayerAt(surfaceDepth).Material;
        return layout.Dimensions == 2 || shown == (change.Start.Material | change.End.Material)
            ? change.With(surface)
            : change.With(surface, Skin.Between(shown, LayerBorder(span, surfaceDepth, solidDepth), surface, change.Start.IsSolid));
    }

    /// <summary>Where the layer at one depth ends, going towards another.</summary>
    private Crossing LayerBorder(in Stretch span, double depth, double towards)
    {
        var layer = landscape.LayerAt(depth);
        double position = ((towards > depth ? layer.Bottom : layer.Top) - span.StartDepth) / (span.EndDepth - span.StartDepth);
        return CrossingAt(span, position, followsCaves: false, rises: span.EndDepth < span.StartDepth);
    }

    private Crossing CrossingAt(in Stretch span, double position, bool followsCaves, bool rises)
    {
        position = double.IsNaN(position) ? 0.5 : Scalar.Clamp(position, 0, 1);
        var point = Double3.Lerp(span.Start, span.End, position);
        double depth = Depth(point), here = followsCaves ? Emptiness(point, depth) : -depth;
        var normal = default(Double3);
        for (int axis = 0; axis < layout.Dimensions; axis++)
        {
            var beside = point + Double3.Along(axis, Nudge * voxelSize);
            double depthBeside = axis == 1 ? depth - Nudge * voxelSize : Depth(beside);
            normal += Double3.Along(axis, ((followsCaves ? Emptiness(beside, depthBeside) : -depthBeside) - here) * (rises ? 1 : -1));
        }

        return Crossing.At(position, normal.Dot(normal) is > 0 and < double.MaxValue ? normal : Double3.Along(span.Axis, 1), soft: true);
    }

    private Double3 World(Double3 sample) => (layout.Dimensions == 3 ? sample : sample with { Z = 0 }) * voxelSize;

    private double Depth(Double3 point) => landscape.HeightAt(point.X, point.Z) - point.Y;

    /// <summary>Below 0 in the solid.</summary>
    private double Emptiness(Double3 point, double depth) => Math.Max(-depth, landscape.CaveDepth(point, layout.Dimensions));

    private byte MaterialAt(Double3 point, double depth) => depth > 0 && Emptiness(point, depth) < 0 ? landscape.LayerAt(depth).Material : (byte)0;

    private readonly record struct Stretch(Double3 Start, Double3 End, double StartDepth, double EndDepth, int Axis);
}
