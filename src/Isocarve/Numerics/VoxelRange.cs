using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>The voxels from <paramref name="Min"/> to <paramref name="Max"/>, both included.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly record struct VoxelRange(Int3 Min, Int3 Max)
{
    public static VoxelRange None => new(new(int.MaxValue, int.MaxValue, int.MaxValue), new(int.MinValue, int.MinValue, int.MinValue));

    public bool IsEmpty => Min.X > Max.X || Min.Y > Max.Y || Min.Z > Max.Z;

    public Int3 Size => Max - Min + new Int3(1, 1, 1);

    /// <summary>The bits from Min.X to Max.X, for a range within one chunk.</summary>
    public ulong RowMask => Bits.Below(Max.X + 1) & ~Bits.Below(Min.X);

    public static VoxelRange At(Int3 corner, Int3 size) => new(corner, corner + size - new Int3(1, 1, 1));

    public bool Contains(Int3 voxel) =>
        voxel.X >= Min.X && voxel.X <= Max.X && voxel.Y >= Min.Y && voxel.Y <= Max.Y && voxel.Z >= Min.Z && voxel.Z <= Max.Z;

    public VoxelRange Intersect(VoxelRange other) => new(Int3.Max(Min, other.Min), Int3.Min(Max, other.Max));

    public VoxelRange Union(VoxelRange other) => new(Int3.Min(Min, other.Min), Int3.Max(Max, other.Max));

    public VoxelRange Grown(Int3 margin) => new(Min - margin, Max + margin);

    public VoxelRange Moved(Int3 offset) => new(Min + offset, Max + offset);

    public VoxelRange RelativeTo(Int3 origin) => new(Min - origin, Max - origin);
}
