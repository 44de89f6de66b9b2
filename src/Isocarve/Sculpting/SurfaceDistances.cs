namespace Isocarve;

/// <summary>
/// A dense copy of a region's voxels, with the signed distance from each sample to the round surface, in voxels.
/// Distances are measured to the tangent plane of the nearest crossing, so a flat surface at any slant is reproduced exactly.
/// </summary>
internal sealed class SurfaceDistances(ChunkGrid grid, WorldBounds bounds)
{
    /// <summary>How far a crossing's plane is trusted sideways. On a flat surface, no point is further than this from a crossing.</summary>
    private const double PlaneReach = 1.25;

    private Buffer<Voxel> voxels = new();
    private Buffer<int> nearest = new();
    private Buffer<double> values = new();
    private Buffer<Seed> seeds = new();
    private Int3 size;

    public VoxelRange Range { get; private set; }

    public Span<double> Values => values.Span;

    /// <summary>How far the index moves for a step along each axis.</summary>
    public Int3 Strides => new(1, size.X, size.X * size.Y);

    public int IndexOf(Int3 voxel) => voxel.X - Range.Min.X + size.X * (voxel.Y - Range.Min.Y + size.Y * (voxel.Z - Range.Min.Z));

    public Voxel VoxelAt(int index) => voxels[index];

    /// <summary>The material that the surface shows nearest to a sample, or 0 if the region has no round surface.</summary>
    public byte NearestMaterial(int index) => nearest[index] < 0 ? (byte)0 : seeds[nearest[index]].Material;

    public void Measure(VoxelRange range)
    {
        (Range, size) = (range, range.Size);
        int count = size.X * size.Y * size.Z;
        CopyVoxels(voxels.Reset(count));
        nearest.Reset(count).Fill(-1);
        values.Reset(count).Fill(double.MaxValue);
        seeds.Count = 0;
        var seeder = new Seeder(this);
        grid.VisitEdges(range with { Max = range.Max - grid.Layout.One }, ref seeder);

        // A vector distance transform: samples hand their nearest crossing on to their neighbours. Values hold squared distances.
        for (int pass = 0; pass < 2 && seeds.Count > 0; pass++)
        {
            Sweep(1);
            Sweep(-1);
        }

        for (int z = 0, index = 0; z < size.Z; z++)
        {
            for (int y = 0; y < size.Y; y++)
            {
                for (int x = 0; x < size.X; x++, index++)
                    values[index] = SignedDistance(index, new(x, y, z));
            }
        }
    }

    private void CopyVoxels(Span<Voxel> target)
    {
        foreach (var key in grid.Owners(Range))
        {
            var samples = grid[key].Samples;
            var origin = grid.Layout.Origin(key);
            var local = Range.RelativeTo(origin).Intersect(grid.Layout.Cells);
            for (int z = local.Min.Z; z <= local.Max.Z; z++)
            {
                for (int y = local.Min.Y; y <= local.Max.Y; y++)
                {
                    int row = grid.Layout.Row(y, z), first = IndexOf(origin + new Int3(0, y, z));
                    for (int x = local.Min.X; x <= local.Max.X; x++)
                        target[first + x] = samples[row, x];
                }
            }
        }
    }

    private void AddSeed(Int3 start, int axis, in Edge edge)
    {
        if (!edge.IsSurface || edge.HasBlock || bounds.WallOn(start, axis) == edge.Crossing)
            return;

        var place = (start - Range.Min).ToDouble();
        int index = IndexOf(start);
        int rank = 3 * (index - index % size.X) + axis * size.X + index % size.X;
        seeds.Add(new Seed(place + Double3.Along(axis, edge.Crossing.Position), edge.Outward, edge.SurfaceMaterial, rank));
        OfferOwnEdge(index, place, seeds.Count - 1);
        OfferOwnEdge(index + Strides[axis], place + Double3.Along(axis, 1), seeds.Count - 1);
    }

    /// <summary>The edges come chunk by chunk, so a tie goes by their ranks and not to the first, or the chunk size would decide it.</summary>
    private void OfferOwnEdge(int index, Double3 place, int seed)
    {
        var offset = place - seeds[seed].Point;
        if (offset.Dot(offset) == values[index] && seeds[seed].Rank < seeds[nearest[index]].Rank)
            nearest[index] = seed;
        Offer(index, place, seed);
    }

    private void Sweep(int step)
    {
        Int3 first = step > 0 ? default : size - new Int3(1, 1, 1), end = step > 0 ? size : new(-1, -1, -1), strides = Strides;
        for (int z = first.Z, index = step > 0 ? 0 : nearest.Count - 1; z != end.Z; z += step)
        {
            for (int y = first.Y; y != end.Y; y += step)
            {
                for (int x = first.X; x != end.X; x += step, index += step)
                {
                    var place = new Double3(x, y, z);
                    if (x != first.X)
                        Offer(index, place, nearest[index - step]);
                    if (y != first.Y)
                        Offer(index, place, nearest[index - step * strides.Y]);
                    if (z != first.Z)
                        Offer(index, place, nearest[index - step * strides.Z]);
                }
            }
        }
    }

    private void Offer(int index, Double3 place, int seed)
    {
        if (seed < 0 || seed == nearest[index])
            return;

        var offset = place - seeds[seed].Point;
        double squared = offset.Dot(offset);
        if (squared >= values[index])
            return;

        values[index] = squared;
        nearest[index] = seed;
    }

    private double SignedDistance(int index, Int3 place)
    {
        var voxel = voxels[index];
        if (nearest[index] < 0)
            return (voxel.IsSolid ? -1 : 1) * size.ToDouble().Length;

        // The surface is taken to run straight on through blocks and past the bounds, so that it does not curl up at a wall.
        double height = seeds[nearest[index]].Normal.Dot(place.ToDouble() - seeds[nearest[index]].Point);
        if (voxel.IsBlock || !bounds.Voxels.Contains(place + Range.Min))
            return height;

        double beyond = Math.Sqrt(Scalar.Max(values[index] - height * height, 0)) - PlaneReach;
        double distance = Scalar.Max(beyond > 0 ? Math.Sqrt(height * height + beyond * beyond) : Math.Abs(height), 1e-6);
        return voxel.IsSolid ? -distance : distance;
    }

    /// <summary>A crossing. Its rank orders it by row, then by axis, then along the row.</summary>
    private readonly record struct Seed(Double3 Point, Double3 Normal, byte Material, int Rank);

    private readonly struct Seeder(SurfaceDistances owner) : IEdgeVisitor
    {
        public void Visit(Int3 start, int axis, in Edge edge) => owner.AddSeed(start, axis, edge);
    }
}
