namespace Isocarve.Formats;

/// <summary>A turn by right angles, possibly mirrored, and then a move. Each row has one entry of 1 or -1.</summary>
internal readonly record struct VoxPlacement(Double3 RowX, Double3 RowY, Double3 RowZ, Double3 Move)
{
    public static VoxPlacement Identity => new(new(1, 0, 0), new(0, 1, 0), new(0, 0, 1), default);

    /// <summary>Bits 0-1 and 2-3 give the columns of the first two rows' entries, and bits 4 to 6 the three rows' signs.</summary>
    public static VoxPlacement? Unpack(int rotation, Double3 move)
    {
        int first = rotation & 3;
        int second = (rotation >> 2) & 3;
        Double3 Row(int column, int signBit) =>
            new Double3(column == 0 ? 1 : 0, column == 1 ? 1 : 0, column == 2 ? 1 : 0) * (1 - 2 * ((rotation >> signBit) & 1));
        return first == 3 || second == 3 || first == second ? null : new(Row(first, 4), Row(second, 5), Row(3 - first - second, 6), move);
    }

    public Double3 Apply(Double3 point) => new Double3(RowX.Dot(point), RowY.Dot(point), RowZ.Dot(point)) + Move;

    /// <summary>The placement of a child within this one.</summary>
    public VoxPlacement Of(VoxPlacement child)
    {
        Double3 Row(Double3 row) => child.RowX * row.X + child.RowY * row.Y + child.RowZ * row.Z;
        return new(Row(RowX), Row(RowY), Row(RowZ), Apply(child.Move));
    }
}
