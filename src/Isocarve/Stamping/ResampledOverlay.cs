namespace Isocarve;

/// <summary>Another terrain, scaled, turned and moved. Its crossings are found by asking where its mesh lies.</summary>
/// <param name="source">The terrain.</param>
/// <param name="turn">How it is turned.</param>
/// <param name="offset">Where its origin goes, in the target's voxels.</param>
/// <param name="step">The width of a target's voxel, in the source's.</param>
/// <param name="map">The new number of each material.</param>
internal readonly struct ResampledOverlay(Terrain source, Rotation turn, Double3 offset, double step, byte[] map) : IOverlay
{
    /// <summary>A sample on the face between two of the source's voxels belongs to the higher. This many voxels is far more than rounding.</summary>
    private const double TieBreak = 1e-5;

    private readonly SurfaceQueries queries = new(source, null);
    private readonly ChunkGrid grid = source.Grid;
    private readonly double voxelSize = source.Settings.VoxelSize;

    public ChunkEffect Preview(VoxelRange samples, out Voxel fill)
    {
        var centre = ToSource((samples.Min.Sample + samples.Max.Sample) * 0.5);
        var half = (samples.Max - samples.Min).ToDouble() * (step / 2);
        var reach = new Double3(turn.X.Abs().Dot(half), turn.Y.Abs().Dot(half), turn.Z.Abs().Dot(half)) + grid.Layout.One.ToDouble() * 2;
        fill = default;
        return step > 16 ? ChunkEffect.Partial : CopiedOverlay.Survey(grid, new(Int3.Floor(centre - reach), Int3.Floor(centre + reach)), map, out fill);
    }

    public Voxel At(Int3 place)
    {
        var point = ToSource(place.Sample) + grid.Layout.One.ToDouble() * TieBreak;
        var voxel = point == point.Clamp(-Limits.Coordinate, Limits.Coordinate) ? grid.VoxelAt(Int3.Floor(point)) : default;
        return voxel.IsBlock ? CopiedOverlay.Mapped(voxel, map) : new(MaterialAt(point));
    }

    public Edge EdgeAt(Int3 start, int axis, Voxel first, Voxel second)
    {
        var from = ToSource(start.Sample);
        var way = turn.Undo(Double3.Along(axis, step));
        if (first.IsSolid && second.IsSolid)
            return new(first, second, Border(from, way, axis, 0, 1, first.Material));

        // The ray runs from the empty end, and a little past the solid one, where rounding may have left the surface.
        const double Overshoot = 1.001;
        var emptyEnd = first.IsSolid ? from + way : from;
        if (!queries.Raycast(emptyEnd * voxelSize, first.IsSolid ? -way : way, step * voxelSize * Overshoot, out var hit))
            return new(first, second, Crossing.Midpoint(axis, soft: true));

        double travelled = hit.Distance / (step * voxelSize);
        double position = first.IsSolid ? 1 - travelled : travelled;
        var surface = Crossing.At(position, Turned(hit.Normal, axis), Nearest(hit.Point / voxelSize, onSurface: true)?.IsSoft ?? false);
        byte solid = (byte)(first.Material | second.Material);
        byte shown = map[hit.Material];
        return shown == solid || source.Dimensions == 2
            ? new(first, second, surface)
            : new(first, second, surface, Skin.Between(shown, Border(from, way, axis, first.IsSolid ? 0 : 1, position, solid), surface, first.IsSolid));
    }

    private Double3 ToSource(Double3 place) => turn.Undo((source.Dimensions == 2 ? place with { Z = 0 } : place) - offset) * step;

    private byte MaterialAt(Double3 point) =>
        point == point.Clamp(-2.0 * Limits.Coordinate, 2.0 * Limits.Coordinate) ? map[queries.MaterialAt(point * voxelSize)] : (byte)0;

    private Double3 Turned(Double3 normal, int axis)
    {
        var turned = turn.Apply(normal);
        return turned[axis] < 0 ? -turned : turned;
    }

    /// <summary>Finds by halving where a material ends, between a place on the edge that has it and one that does not.</summary>
    private Crossing Border(Double3 from, Double3 way, int axis, double inside, double outside, byte material)
    {
        for (int round = 0; round < 12; round++)
        {
            double middle = (inside + outside) / 2;
            (inside, outside) = MaterialAt(from + way * middle) == material ? (middle, outside) : (inside, middle);
        }

        var near = Nearest(from + way * inside, onSurface: false);
        return Crossing.At((inside + outside) / 2, near is { } known ? Turned(known.Normal, axis) : Double3.Along(axis, 1), near?.IsSoft ?? true);
    }

    /// <summary>Of the crossings around a point, the one whose tangent plane passes nearest.</summary>
    private Crossing? Nearest(Double3 point, bool onSurface)
    {
        var place = point - grid.Layout.One.ToDouble() * 0.5;
        var search = new NearestCrossing(place, onSurface);
        grid.VisitEdges(new(Int3.Floor(place), Int3.Floor(place) + grid.Layout.One), ref search);
        return search.Found;
    }

    private struct NearestCrossing(Double3 point, bool onSurface) : IEdgeVisitor
    {
        private double least = double.PositiveInfinity;

        public Crossing? Found { get; private set; }

        public void Visit(Int3 start, int axis, in Edge edge)
        {
            var crossing = edge.IsSurface && !onSurface ? edge.Skin.Border : edge.Crossing;
            var gap = point - start.ToDouble() - Double3.Along(axis, crossing.Position);
            double miss = Math.Abs(crossing.Normal.Dot(gap)) + gap.Length / 16;
            if ((edge.IsSurface == onSurface || edge.Skin.Exists) && miss < least)
            {
                least = miss;
                Found = crossing;
            }
        }
    }
}
