namespace Isocarve;

/// <summary>
/// Measures distances to the outline in and around a 2D chunk, in voxels from its origin. It works on differences between points of the
/// lattice, which are exact, and visits the cells in the world's order. So a neighbour gets the same bits for a point on their border.
/// </summary>
internal sealed class OutlineDistances
{
    public const int None = -1;

    /// <summary>Past a segment's end, the direction to that end counts once it is 20 degrees off the normal there: the end is a corner.</summary>
    private const double CornerCosine = 0.94;

    private readonly SquareCell cell;
    private readonly Outline outline;
    private Buffer<Stretch> stretches = new();

    /// <summary>The first stretch of each cell of the window, row by row, and then their number.</summary>
    private Buffer<int> firstInCell = new();
    private int reach, side;

    public OutlineDistances(MeshRules rules)
    {
        cell = new(rules);
        outline = new(cell);
    }

    public bool IsEmpty => stretches.Count == 0;

    /// <summary>Traces the outline within some cells of a chunk, which must be no more than its size.</summary>
    public void Load(ChunkGrid grid, ChunkKey key, int cells)
    {
        var layout = grid.Layout;
        reach = cells;
        side = layout.Size + 2 * reach;
        stretches.Count = 0;
        firstInCell.Count = 0;
        for (int y = -reach; y < layout.Size + reach; y++)
        {
            for (int x = -reach; x < layout.Size + reach;)
            {
                var step = layout.Owner(new(x, y, 0));
                var corner = layout.Origin(step);
                var chunk = grid[key.Offset(new(step.X, step.Y, 0))];
                ulong cut = chunk.Samples.SurfaceCells(y - corner.Y, 0);
                for (; x < Math.Min(corner.X + layout.Size, layout.Size + reach); x++)
                {
                    firstInCell.Add(stretches.Count);
                    if (Bits.Has(cut, x - corner.X))
                        AddCell(chunk, new Int3(x, y, 0) - corner, new(x + 0.5, y + 0.5));
                }
            }
        }

        firstInCell.Add(stretches.Count);
    }

    /// <summary>The nearest stretch of the outline, or <see cref="None"/> if none is within a limit.</summary>
    public int Nearest(Double2 point, double limit, out double distance)
    {
        int CellOf(double place) => (int)Scalar.Clamp(Math.Floor(place - 0.5) + reach, 0, side - 1);

        int left = CellOf(point.X - limit);
        int right = CellOf(point.X + limit);
        int nearest = None;
        double least = limit * limit;
        for (int y = CellOf(point.Y - limit), top = CellOf(point.Y + limit); y <= top; y++)
        {
            for (int stretch = firstInCell[left + side * y]; stretch < firstInCell[right + 1 + side * y]; stretch++)
            {
                var way = WayTo(stretch, point, out _);
                if (way.Dot(way) < least)
                {
                    nearest = stretch;
                    least = way.Dot(way);
                }
            }
        }

        distance = nearest == None ? limit : Math.Sqrt(least);
        return nearest;
    }

    /// <summary>The unit direction out of the solid, as seen from a point that is nearest to a stretch.</summary>
    public Double2 Outwards(int stretch, Double2 point)
    {
        var way = WayTo(stretch, point, out double share).Normalized();
        var (_, _, fromNormal, toNormal) = stretches[stretch];
        var normal = (fromNormal + (toNormal - fromNormal) * share).Normalized();
        bool isPastCorner = share is 0 or 1 && way != default && way.Dot(normal) is < CornerCosine and > -CornerCosine;
        return isPastCorner ? way : normal;
    }

    private Double2 WayTo(int stretch, Double2 point, out double share)
    {
        var along = stretches[stretch].To - stretches[stretch].From;
        var start = stretches[stretch].From - point;
        share = Scalar.Clamp(-start.Dot(along) / along.Dot(along), 0, 1);
        return start + along * share;
    }

    private void AddCell(Chunk chunk, Int3 place, Double2 corner)
    {
        cell.Load(chunk, place);
        outline.Trace();
        foreach (var chain in outline.Chains)
        {
            foreach (ref readonly var segment in outline.SegmentsOf(chain))
            {
                if (!segment.From.Is(segment.To))
                    stretches.Add(new Stretch(corner + segment.From.XY, corner + segment.To.XY, segment.FromNormal.XY, segment.ToNormal.XY));
            }
        }
    }

    private readonly record struct Stretch(Double2 From, Double2 To, Double2 FromNormal, Double2 ToNormal);
}
