using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>The cells of a pinned 2D field, for <see cref="OutlineWalker"/>. A field has no features, so a cell holds one straight segment.</summary>
internal readonly unsafe struct FieldCells(OutlineBuilder output, SquareCell cell, float* values, ulong* solid, Int3 size, float iso, bool solidAbove)
    : IOutlineCells
{
    private readonly MeshStyle style = cell.Rules.Style;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Cross(OutlineStep step, ref Buffer<Double2> points)
    {
        // With the corners turned so that the outline comes in between the first two, the other two decide where it leaves.
        // They come from the packed bits, so that the walk need not wait for the values to arrive from memory.
        int high = Pair(step.X, step.Y + 1);
        int corners = Pair(step.X, step.Y) | ((high & 2) << 1) | ((high & 1) << 3);
        int far = ((corners * 17) >> (step.Side + 2)) & 3;
        int turn = far == 1 ? TurnAtDiagonal(step) : 3 - (far >> 1) - (far & 1);
        End(step, step.Side, ref points);
        if (style == MeshStyle.Blocks)
        {
            points.Add(new Double2(step.X + 1, step.Y + 1) + (far == 1
                ? (SquareCell.CornerPoint(step.Side) - SquareCell.Centre).XY * (2 * Crossing.Margin)
                : default));
        }

        return (step.Side + turn) & 3;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void End(OutlineStep step, int side, ref Buffer<Double2> points)
    {
        int x = step.X + (side == 1 ? 1 : 0);
        int y = step.Y + (side == 2 ? 1 : 0);
        int axis = side & 1;
        float* start = values + x + (nint)y * size.X;
        double atStart = (double)*start - iso;
        double atEnd = (double)start[axis == 0 ? 1 : size.X] - iso;
        double position = style >= MeshStyle.Midpoint ? 0.5 : Crossing.StepOf(atStart / (atStart - atEnd)) * (1.0 / Crossing.Steps);
        points.Add(new Double2(x + 0.5 + position * (1 - axis), y + 0.5 + position * axis));
    }

    public void Take(Span<Double2> points, bool isLoop, OutlineStep first, OutlineStep beyond) =>
        output.Add(points, isLoop, points[0] * 2 - points[1], points[^1] * 2 - points[^2]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Pair(int x, int y)
    {
        ulong* word = solid + (nint)y * ((size.X + 63) >> 6) + (x >> 6);
        return (int)((word[0] >> x) | (word[1] << 1 << ~x)) & 3;
    }

    private int TurnAtDiagonal(OutlineStep step)
    {
        var field = new FieldEdit(new(values, VoxelRange.At(default, size)), iso, solidAbove, default, 1);
        for (int side = 0; side < 4; side++)
        {
            cell.Corners[side] = new((byte)(~(side ^ step.Side) & 1), style == MeshStyle.Blocks ? VoxelShape.Block : VoxelShape.Round);
            cell.Cuts[side] = new(SampledCrossing.On(field, new(step.X + (side == 1 ? 1 : 0), step.Y + (side == 2 ? 1 : 0), 0), side & 1));
        }

        return cell.Connection(step.Side & 1) > 0 ? 1 : 3;
    }
}
