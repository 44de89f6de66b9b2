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
    /// <summary>One field, since a struct that is written in bytes and then copied whole stalls the processor.</summary>
    private readonly ushort code;

    /// <summary>A voxel of a material from 1 to 255, or an empty one for 0.</summary>
    public Voxel(byte material, VoxelShape shape = VoxelShape.Round) => code = (ushort)(material != 0 && shape == VoxelShape.Block ? material | 256 : material);

    private Voxel(ushort validCode) => code = validCode;

    /// <summary>The material, or 0 for empty.</summary>
    public byte Material => (byte)code;

    /// <summary>Round or a block. An empty voxel is always round.</summary>
    public VoxelShape Shape => (VoxelShape)(code >> 8);

    /// <summary>Whether it holds a material.</summary>
    public bool IsSolid => code != 0;

    internal bool IsBlock => code > byte.MaxValue;

    /// <summary>A number under 512 that no other voxel has.</summary>
    internal int Code => code;

    /// <inheritdoc/>
    public bool Equals(Voxel other) => code == other.code;

    /// <inheritdoc/>
    public override int GetHashCode() => code;

    internal static Voxel FromCode(int code) => new((byte)code, (VoxelShape)(code >> 8));

    internal static Voxel FromValidCode(int code) => new((ushort)code);
}
