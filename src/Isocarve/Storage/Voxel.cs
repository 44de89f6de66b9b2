namespace Isocarve;

/// <summary>How a solid voxel is drawn.</summary>
public enum VoxelShape : byte
{
    /// <summary>Its surface lies wherever edits put it, between its sample and its neighbours'.</summary>
    Round,

    /// <summary>A whole cube or square, in every style.</summary>
    Block,
}

/// <summary>What a voxel holds. The default is empty.</summary>
public readonly record struct Voxel
{
    /// <summary>A voxel of a material from 1 to 255, or an empty one for 0.</summary>
    public Voxel(byte material, VoxelShape shape = VoxelShape.Round)
    {
        Material = material;
        Shape = material != 0 && shape == VoxelShape.Block ? VoxelShape.Block : VoxelShape.Round;
    }

    /// <summary>The material, or 0 for empty.</summary>
    public byte Material { get; }

    /// <summary>Round or a block. An empty voxel is always round.</summary>
    public VoxelShape Shape { get; }

    /// <summary>Whether it holds a material.</summary>
    public bool IsSolid => Material != 0;

    internal bool IsBlock => Shape == VoxelShape.Block;

    /// <summary>A number under 512 that no other voxel has.</summary>
    internal int Code => Material | (int)Shape << 8;

    internal static Voxel FromCode(int code) => new((byte)code, (VoxelShape)(code >> 8));
}
