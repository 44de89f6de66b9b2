namespace Isocarve;

/// <summary>A move that maps the voxel grid onto itself: quarter turns and mirrors about the origin, and then whole voxels.</summary>
/// <param name="Axes">Where each axis goes. Each is a unit step along an axis.</param>
/// <param name="Offset">The move.</param>
internal readonly record struct GridTurn(Rotation Axes, Int3 Offset)
{
    private readonly bool onlyMoves = Axes == Rotation.Identity;

    public static GridTurn None => new(Rotation.Identity, default);

    public static bool KeepsGrid(Rotation turn) => IsAxis(turn.X) && IsAxis(turn.Y) && IsAxis(turn.Z);

    public Int3 Apply(Int3 voxel) => onlyMoves ? voxel + Offset : Int3.Floor(Axes.Apply(voxel.Sample)) + Offset;

    public Int3 Undo(Int3 voxel) => onlyMoves ? voxel - Offset : Int3.Floor(Axes.Undo((voxel - Offset).Sample));

    public VoxelRange Apply(VoxelRange range) => Between(Apply(range.Min), Apply(range.Max));

    public VoxelRange Undo(VoxelRange range) => Between(Undo(range.Min), Undo(range.Max));

    /// <summary>A crossing after the move, on an edge that may then run the other way. A packed normal's parts are whole numbers, so none is lost.</summary>
    public Crossing Apply(Crossing crossing, bool isReversed)
    {
        if (onlyMoves)
            return crossing;

        crossing.Unfold(out int x, out int y, out int z);
        var normal = Axes.Apply(new(x, y, z));
        return Crossing.AtStep(isReversed ? Crossing.Steps - crossing.Step : crossing.Step, isReversed ? -normal : normal, crossing.IsSoft);
    }

    private static bool IsAxis(Double3 way) => way.Abs() is (1, 0, 0) or (0, 1, 0) or (0, 0, 1);

    private static VoxelRange Between(Int3 a, Int3 b) => new(Int3.Min(a, b), Int3.Max(a, b));
}
