using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>
/// The signed distance to the round surface, in voxels, for a band of samples on both sides of it. Each is measured to the tangent
/// plane of the nearest crossing, so a flat surface at any slant is reproduced exactly.
/// </summary>
internal sealed class SurfaceDistances(ChunkGrid grid, WorldBounds bounds)
{
    /// <summary>A depth that reaches every sample.</summary>
    public const int Everywhere = int.MaxValue;

    /// <summary>How far a crossing's plane is trusted sideways. On a flat surface, no point is further than this from a crossing.</summary>
    private const double PlaneReach = 1.25;

    /// <summary>The reach grows with height by this much, since the search does not always find the very nearest crossing.</summary>
    private const double ReachPerVoxel = 0.3;

    /// <summary>Keeps a sample that lies on a crossing's plane on its own side of zero.</summary>
    private const double LeastDistance = 1e-6;

    private const int NoSeed = -1;

    private Buffer<int> nearest = new();
    private Buffer<double> values = new();
    private Buffer<Seed> seeds = new();
    private Buffer<BandSample> band = new();
    private Int3 size;

    public VoxelRange Range { get; private set; }

    /// <summary>One for each sample of the range. Outside the band they mean nothing.</summary>
    public Span<double> Values => values.Span;

    /// <summary>The samples that were measured, nearest first.</summary>
    public ReadOnlySpan<BandSample> Band => band.Span;

    /// <summary>How far the index moves for a step along each axis.</summary>
    public Int3 Strides => new(1, size.X, size.X * size.Y);

    /// <summary>The material that all of the surface shows, or 0 if it shows several.</summary>
    public byte OnlyMaterial { get; private set; }

    public int IndexOf(Int3 voxel) => voxel.X - Range.Min.X + size.X * (voxel.Y - Range.Min.Y + size.Y * (voxel.Z - Range.Min.Z));

    public bool IsInBand(int index) => nearest[index] != NoSeed;

    /// <summary>The material that the surface shows nearest to a sample of the band.</summary>
    public byte MaterialNear(int index) => seeds[nearest[index]].Material;

    /// <summary>The surface's normal nearest to a sample of the band.</summary>
    public ref readonly Double3 NormalNear(int index) => ref seeds[nearest[index]].Normal;

    /// <param name="range">Where to measure.</param>
    /// <param name="depth">How many layers of samples to measure on each side, beyond those next to the surface.</param>
    public void Measure(VoxelRange range, int depth)
    {
        Range = range;
        size = range.Size;
        int count = size.X * size.Y * size.Z;
        nearest.Reset(count).Fill(NoSeed);
        values.Reset(count);
        seeds.Count = 0;
        var seeder = new Seeder(this);
        grid.VisitEdges(range with { Max = range.Max - grid.Layout.One }, ref seeder);

        ListSeeded();
        Spread(depth);
        SignDistances();
    }

    /// <summary>Where some values, laid out like these, pass zero on an edge of the band, and their unit normal towards the edge's end.</summary>
    public (double Position, Double3 Normal) ZeroOf(ReadOnlySpan<double> field, int start, int axis)
    {
        int end = start + Strides[axis];
        double rise = field[end] - field[start];
        double position = rise == 0 ? 0.5 : -field[start] / rise;
        var gradient = Double3.Lerp(Gradient(field, start), Gradient(field, end), position);
        return (position, SampledCrossing.Towards(gradient, axis, rise).Normalized());
    }

    private Double3 Gradient(ReadOnlySpan<double> field, int index) =>
        new(Slope(field, index, 1), Slope(field, index, size.X), size.Z == 1 ? 0 : Slope(field, index, size.X * size.Y));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Slope(ReadOnlySpan<double> field, int index, int stride)
    {
        int back = IsInBand(index - stride) ? index - stride : index;
        int ahead = IsInBand(index + stride) ? index + stride : index;
        return (field[ahead] - field[back]) * (back == index || ahead == index ? 1 : 0.5);
    }

    private void AddSeed(Int3 start, int axis, in Edge edge)
    {
        if (!edge.IsSurface || edge.HasBlock || bounds.WallOn(start, axis) == edge.Crossing)
            return;

        byte material = edge.SurfaceMaterial;
        OnlyMaterial = seeds.Count == 0 || material == OnlyMaterial ? material : (byte)0;
        var place = (start - Range.Min).ToDouble();
        int index = IndexOf(start);
        seeds.Add(new Seed(place + Double3.Along(axis, edge.Crossing.Position), edge.Outward, material, rank: 3 * index + axis));
        OfferOwnEdge(index, edge.Crossing.Position);
        OfferOwnEdge(index + Strides[axis], 1 - edge.Crossing.Position);
    }

    /// <summary>The edges come chunk by chunk, so a tie goes by their ranks and not to the first, or the chunk size would decide it.</summary>
    private void OfferOwnEdge(int index, double distance)
    {
        int seed = seeds.Count - 1;
        double squared = distance * distance;
        if (IsInBand(index) && (squared > values[index] || (squared == values[index] && seeds[seed].Rank > seeds[nearest[index]].Rank)))
            return;

        values[index] = squared;
        nearest[index] = seed;
    }

    private void ListSeeded()
    {
        band.Count = 0;
        var found = nearest.Span;
        for (int index = 0; index < found.Length; index++)
        {
            if (found[index] == NoSeed)
                continue;

            int row = index / size.X;
            band.Add(new BandSample(index, new(index - row * size.X, row % size.Y, row / size.Y)));
        }
    }

    /// <summary>Layer by layer, samples hand their nearest crossing on to their neighbours. Meanwhile, the values are squared distances.</summary>
    private void Spread(int depth)
    {
        var strides = Strides;
        for (int layer = 0, next = 0; layer < depth && next < band.Count; layer++)
        {
            for (int end = band.Count; next < end; next++)
            {
                var (index, at) = band[next];
                int seed = nearest[index];
                if (at.X > 0)
                    Offer(index - 1, at with { X = at.X - 1 }, seed);
                if (at.X < size.X - 1)
                    Offer(index + 1, at with { X = at.X + 1 }, seed);
                if (at.Y > 0)
                    Offer(index - strides.Y, at with { Y = at.Y - 1 }, seed);
                if (at.Y < size.Y - 1)
                    Offer(index + strides.Y, at with { Y = at.Y + 1 }, seed);
                if (at.Z > 0)
                    Offer(index - strides.Z, at with { Z = at.Z - 1 }, seed);
                if (at.Z < size.Z - 1)
                    Offer(index + strides.Z, at with { Z = at.Z + 1 }, seed);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Offer(int index, Int3 at, int seed)
    {
        int held = nearest[index];
        if (seed == held)
            return;

        var offset = at.ToDouble() - seeds[seed].Point;
        double squared = offset.Dot(offset);
        if (held == NoSeed)
            band.Add(new BandSample(index, at));
        else if (squared >= values[index])
            return;

        values[index] = squared;
        nearest[index] = seed;
    }

    private void SignDistances()
    {
        var layout = grid.Layout;
        var held = VoxelRange.None;
        var samples = layout.Empty.Samples;
        var inBounds = bounds.Voxels;
        foreach (var (index, at) in band.Span)
        {
            var place = at + Range.Min;
            if (!held.Contains(place))
            {
                var key = layout.Owner(place);
                samples = grid[key].Samples;
                held = layout.Cells.Moved(layout.Origin(key));
            }

            var local = place - held.Min;
            int row = layout.Row(local.Y, local.Z);
            ref readonly var seed = ref seeds[nearest[index]];
            double height = seed.Normal.Dot(at.ToDouble() - seed.Point);

            // The surface is taken to run straight on through blocks and past the bounds, so that it does not curl up at a wall.
            if (Bits.Has(samples.Blocks[row], local.X) || !inBounds.Contains(place))
                values[index] = height;
            else
                values[index] = Distance(Math.Abs(height), values[index]) * (Bits.Has(samples.Solid[row], local.X) ? -1 : 1);
        }
    }

    /// <summary>The distance to a small disc around a crossing, from the height over its plane and the squared distance to its centre.</summary>
    private static double Distance(double height, double squared)
    {
        double reach = PlaneReach + ReachPerVoxel * height;
        double sidewaysSquared = squared - height * height;
        if (sidewaysSquared <= reach * reach)
            return Scalar.Max(height, LeastDistance);

        double beyond = Math.Sqrt(sidewaysSquared) - reach;
        return Math.Sqrt(height * height + beyond * beyond);
    }

    /// <summary>A crossing. Its rank orders it by its edge's place.</summary>
    private readonly struct Seed(Double3 point, Double3 normal, byte material, int rank)
    {
        public readonly Double3 Point = point, Normal = normal;
        public readonly byte Material = material;
        public readonly int Rank = rank;
    }

    private readonly struct Seeder(SurfaceDistances owner) : IEdgeVisitor
    {
        public void Visit(Int3 start, int axis, in Edge edge) => owner.AddSeed(start, axis, edge);
    }
}

/// <summary>A sample's index among the values, and its place from the corner of their range.</summary>
internal readonly record struct BandSample(int Index, Int3 At);
