namespace Isocarve;

/// <summary>
/// Smooths, flattens and grows. Each measures the distance to the surface around the brush, changes those distances, and moves
/// the crossings by as much as the distances' zero moved. A weak stroke so changes little, and an edge that is still crossed
/// keeps the detail that the distances could not hold.
/// </summary>
internal sealed class Sculptor(ChunkGrid grid, WorldBounds bounds, EditRunner runner)
{
    /// <summary>Samples needed around the brush: one for the far end of an edge, one for its gradient, and two to find crossings.</summary>
    private const int Apron = 4;

    private readonly SurfaceDistances before = new(grid, bounds);
    private Buffer<double> after = new(), weights = new(), previous = new();
    private Buffer<Weighted> active = new();
    private VoxelRange range;
    private MaterialSet locked;

    public EditReport Smooth(Brush brush, MaterialSet protectedMaterials)
    {
        Begin(brush, 0, protectedMaterials);
        int dimensions = grid.Layout.Dimensions, passes = (int)Scalar.Clamp(brush.Radius / bounds.VoxelSize / 2, 1, 8);
        var strides = before.Strides;
        for (int pass = 0; pass < passes; pass++)
        {
            after.Span.CopyTo(previous.Reset(after.Count));
            foreach (var (index, _) in active.Span)
            {
                double sum = previous[index];
                for (int axis = 0; axis < dimensions; axis++)
                    sum += previous[index - strides[axis]] + previous[index + strides[axis]];
                after[index] = Scalar.Lerp(previous[index], sum / (2 * dimensions + 1), weights[index]);
            }
        }

        return runner.Run(new Edit(this, keepsDetail: false), range);
    }

    public EditReport Flatten(Brush brush, Double3 point, Double3 normal, MaterialSet protectedMaterials)
    {
        point = Guard.Finite(point) / bounds.VoxelSize;
        normal = Guard.Finite(normal).Normalized();
        if (normal == default)
            throw Guard.OutOfRange(nameof(normal), $"normal must not be zero.");

        Begin(brush, 0, protectedMaterials);
        foreach (var (index, place) in active.Span)
            after[index] = Scalar.Lerp(after[index], normal.Dot(place.Sample - point), weights[index]);
        return runner.Run(new Edit(this, keepsDetail: false), range);
    }

    public EditReport Grow(Brush brush, double distance, MaterialSet protectedMaterials)
    {
        distance = Guard.Finite(distance) / bounds.VoxelSize;
        Begin(brush, Math.Ceiling(Math.Abs(distance)), protectedMaterials);
        foreach (var (index, _) in active.Span)
            after[index] -= distance * weights[index];
        return runner.Run(new Edit(this, keepsDetail: true), range);
    }

    private void Begin(Brush brush, double reach, MaterialSet protectedMaterials)
    {
        // The brush also works just past the bounds, where the surface is taken to run on. Nothing is written there.
        (range, locked, active.Count) = (bounds.Clip(brush.Bounds, nameof(brush)), protectedMaterials, 0);
        if (range.IsEmpty)
            return;

        var layout = grid.Layout;
        var size = range.Size.ToDouble() + layout.One.ToDouble() * (2 * (Apron + reach));
        if (size.X * size.Y * size.Z is var voxels && voxels > Limits.SculptVoxels)
            throw Guard.OutOfRange(nameof(brush), $"The brush spans {voxels:G3} voxels, over the limit of {Limits.SculptVoxels:N0} for sculpting.");

        int margin = Apron + (int)reach;
        before.Measure(range.Grown(new(margin, margin, layout.One.Z * margin)));
        before.Values.CopyTo(after.Reset(before.Values.Length));
        weights.Reset(after.Count).Clear();
        var reached = range.Grown(layout.One);
        for (int z = reached.Min.Z; z <= reached.Max.Z; z++)
        {
            for (int y = reached.Min.Y; y <= reached.Max.Y; y++)
            {
                for (int x = reached.Min.X; x <= reached.Max.X; x++)
                    Weigh(brush, new(x, y, z));
            }
        }
    }

    private void Weigh(in Brush brush, Int3 place)
    {
        int index = before.IndexOf(place);
        var point = place.Sample * bounds.VoxelSize;
        double weight = brush.WeightAt(grid.Layout.Dimensions == 3 ? point : point with { Z = 0 });
        byte nearest = before.NearestMaterial(index);
        if (weight == 0 || nearest == 0 || (!before.VoxelAt(index).IsSolid && locked.Contains(nearest)))
            return;

        weights[index] = weight;
        active.Add(new Weighted(index, place));
    }

    private Voxel NewVoxel(int index)
    {
        var old = before.VoxelAt(index);
        return old.IsBlock || locked.Contains(old.Material) || old.IsSolid == after[index] < 0 ? old
            : old.IsSolid ? default : new(before.NearestMaterial(index));
    }

    private Edge NewEdge(in EdgeChange change, bool keepsDetail)
    {
        int start = before.IndexOf(change.Place), end = before.IndexOf(change.EndPlace), axis = change.Axis;
        bool startSolid = change.Start.IsSolid, sameEnds = change.Before.Start == change.Start && change.Before.End == change.End;
        if (change.Before.IsCrossed && (locked.Contains(change.Before.Start.Material) || locked.Contains(change.Before.End.Material)))
            return sameEnds ? change.Before : change.With(change.Before.Crossing);
        if (startSolid == change.End.IsSolid || after[start] < 0 != startSolid || after[end] < 0 == startSolid)
            return change.Wall is { } wall ? change.With(wall) : change.Fallback(soft: true);

        Field old = new(this, isNew: false), fresh = new(this, isNew: true);
        if (!sameEnds || change.Wall == change.Before.Crossing)
            return change.With(SampledCrossing.On(fresh, change.Place, axis));

        var kept = change.Before.Crossing;
        double was = SampledCrossing.Position(old, change.Place, axis), now = SampledCrossing.Position(fresh, change.Place, axis);
        var normalWas = SampledCrossing.Normal(old, change.Place, axis, was).Normalized();
        var normalNow = SampledCrossing.Normal(fresh, change.Place, axis, now).Normalized();
        double detail = keepsDetail ? 1 : 1 - Scalar.Max(weights[start], weights[end]);
        var normal = normalNow + (kept.Normal - normalWas) * detail;
        var moved = Crossing.At(now + (kept.Position - was) * detail, normal[axis] > 0 ? normal : normalNow, kept.IsSoft);
        var skin = change.Before.Skin;
        return change.With(moved, skin.Exists ? Skin.Between(skin.Material, skin.Border, moved, startSolid) : default);
    }

    private readonly record struct Weighted(int Index, Int3 Place);

    private readonly struct Field(Sculptor owner, bool isNew) : ISampledField
    {
        public VoxelRange Range => owner.before.Range;

        public double this[Int3 sample] => (isNew ? owner.after.Span : owner.before.Values)[owner.before.IndexOf(sample)];
    }

    private readonly struct Edit(Sculptor owner, bool keepsDetail) : IChunkEdit
    {
        public ChunkEffect Preview(Int3 origin, Chunk before, out Voxel fill)
        {
            fill = default;
            return owner.active.Count == 0 ? ChunkEffect.None : ChunkEffect.Partial;
        }

        public ulong EditRow(ref RowWriter row)
        {
            ulong touched = 0;
            for (int x = row.MinX, index = owner.before.IndexOf(row.Place(x)); x <= row.MaxX; x++, index++)
            {
                if (owner.weights[index] == 0)
                    continue;
                row.Set(x, owner.NewVoxel(index));
                touched |= 1UL << x;
            }

            return touched;
        }

        public Edge EditEdge(ref EdgeChange change) => owner.NewEdge(change, keepsDetail);
    }
}
