namespace Isocarve.Tests;

/// <summary>A landscape as 0.1.0 generated it, a sample and an edge at a time. It is the oracle for the bits that stores depend on.</summary>
internal readonly struct ReleasedLandscape(Landscape landscape, ChunkLayout layout, double voxelSize) : IChunkEdit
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
                double height = heights[layout.Row(x, z)] = HeightAt(point.X, point.Z);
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

    private double Depth(Double3 point) => HeightAt(point.X, point.Z) - point.Y;

    /// <summary>Below 0 in the solid.</summary>
    private double Emptiness(Double3 point, double depth) => Math.Max(-depth, CaveDepth(point, layout.Dimensions));

    private byte MaterialAt(Double3 point, double depth) => depth > 0 && Emptiness(point, depth) < 0 ? landscape.LayerAt(depth).Material : (byte)0;

    public double HeightAt(double x, double z = 0)
    {
        double sum = 0, amplitude = landscape.HillHeight;
        (x, z) = (x / landscape.HillWidth, z / landscape.HillWidth);
        for (int octave = 0; octave < landscape.Octaves && amplitude > 0; octave++)
        {
            // The offsets keep the octaves' lattices apart, and 2D off the line where the noise is weakest.
            (x, z) = (x + 0.37, z + 0.41);
            sum += amplitude * ReleasedNoise.At(SeedFor(octave), x, z);
            (x, z, amplitude) = (2 * x, 2 * z, amplitude * 0.45);
        }

        return landscape.Level + sum;
    }

    private double CaveDepth(Double3 point, int dimensions)
    {
        if (landscape.Caves == 0)
            return double.NegativeInfinity;

        point = point / landscape.CaveSpacing + Double3.All(0.31);
        double a = ReleasedNoise.At(SeedFor(-1), point), b = dimensions == 3 ? ReleasedNoise.At(SeedFor(-2), point + Double3.All(0.5)) : 0;
        return (landscape.Caves * (dimensions == 3 ? 0.35 : 0.2) - Math.Sqrt(a * a + b * b)) * landscape.CaveSpacing;
    }

    private uint SeedFor(int purpose) => (uint)Bits.Mix((uint)landscape.Seed, (ulong)purpose << 32);

    private readonly record struct Stretch(Double3 Start, Double3 End, double StartDepth, double EndDepth, int Axis);
}

/// <summary>The gradient noise of 0.1.0.</summary>
internal static class ReleasedNoise
{
    public static double At(uint seed, double x, double y)
    {
        uint cellX = Split(ref x), cellY = Split(ref y);
        return Layer(seed, cellX, cellY, x, y, 0) * 1.4;
    }

    public static double At(uint seed, Double3 point)
    {
        var (x, y, z) = point;
        uint cellX = Split(ref x), cellY = Split(ref y);
        seed += Split(ref z) * 0x27D4EB2F;
        return Scalar.Lerp(Layer(seed, cellX, cellY, x, y, z), Layer(seed + 0x27D4EB2F, cellX, cellY, x, y, z - 1), Fade(z)) * 1.4;
    }

    /// <summary>Returns a coordinate's lattice cell, and leaves its fraction.</summary>
    private static uint Split(ref double coordinate)
    {
        double cell = Math.Floor(coordinate);
        coordinate -= cell;
        return (uint)(long)cell;
    }

    private static double Layer(uint seed, uint cellX, uint cellY, double x, double y, double z)
    {
        const uint StepX = 0x9E3779B1, StepY = 0x85EBCA77;
        uint corner = seed + cellX * StepX + cellY * StepY;
        double across = Fade(x);
        return Scalar.Lerp(
            Scalar.Lerp(Slope(corner, x, y, z), Slope(corner + StepX, x - 1, y, z), across),
            Scalar.Lerp(Slope(corner + StepY, x, y - 1, z), Slope(corner + StepX + StepY, x - 1, y - 1, z), across),
            Fade(y));
    }

    /// <summary>The offset from a lattice point, projected on that point's random gradient.</summary>
    private static double Slope(uint hash, double x, double y, double z)
    {
        hash = (hash ^ hash >> 16) * 0x7FEB352D;
        hash = (hash ^ hash >> 15) * 0x846CA68B;
        return ((sbyte)(hash >> 24) * x + (sbyte)(hash >> 16) * y + (sbyte)(hash >> 8) * z) * (1.0 / 128);
    }

    private static double Fade(double t) => t * t * t * (t * (t * 6 - 15) + 10);
}
