namespace Isocarve;

/// <summary>
/// The shape of a terrain's chunks. A chunk of size N holds N + 1 samples a side: the last layer repeats the next
/// chunk's first, so each chunk holds every corner and edge of its cells. A 2D chunk is a single layer.
/// </summary>
internal sealed class ChunkLayout
{
    private static readonly ChunkLayout[] All = [new(2, 3), new(2, 4), new(2, 5), new(3, 3), new(3, 4), new(3, 5)];

    private readonly Chunk?[] uniform = new Chunk?[512];
    private readonly int shift;

    private ChunkLayout(int dimensions, int shift)
    {
        this.shift = shift;
        Dimensions = dimensions;
        Size = 1 << shift;
        Side = Size + 1;
        Layers = dimensions == 3 ? Side : 1;
        Rows = Side * Layers;
        SampleMask = Bits.Below(Side);
        CellMask = Bits.Below(Size);
        One = new(1, 1, dimensions - 2);
        Samples = new(default, new(Size, Size, Layers - 1));
        Cells = new(default, Samples.Max - One);
        FullPlane = [.. Enumerable.Repeat(SampleMask, Rows)];
        EmptyPlane = new ulong[Rows];
        Empty = Uniform(default);
    }

    public int Dimensions { get; }

    /// <summary>Cells a side.</summary>
    public int Size { get; }

    /// <summary>Samples a side.</summary>
    public int Side { get; }

    public int Layers { get; }

    public int Rows { get; }

    public ulong SampleMask { get; }

    public ulong CellMask { get; }

    /// <summary>One step along each axis that the terrain has.</summary>
    public Int3 One { get; }

    public VoxelRange Samples { get; }

    /// <summary>The cells by their lowest corners, which also are the samples that the chunk owns rather than repeats.</summary>
    public VoxelRange Cells { get; }

    /// <summary>The voxels within <see cref="Limits.Coordinate"/>.</summary>
    public VoxelRange Allowed => default(VoxelRange).Grown(One * Limits.Coordinate);

    public ulong[] FullPlane { get; }

    public ulong[] EmptyPlane { get; }

    public Chunk Empty { get; }

    /// <summary>The size is 8, 16 or 32.</summary>
    public static ChunkLayout Of(int dimensions, int size) => All[(dimensions - 2) * 3 + size / 16];

    /// <summary>The one shared chunk that holds nothing but this voxel.</summary>
    public Chunk Uniform(Voxel voxel)
    {
        // Two threads may both make it, and then both take the first.
        if (uniform[voxel.Code] is null)
            Interlocked.CompareExchange(ref uniform[voxel.Code], new Chunk(this, voxel), null);
        return uniform[voxel.Code]!;
    }

    /// <summary>Whether a chunk holds any voxel of <see cref="Allowed"/>.</summary>
    public bool Allows(ChunkKey key)
    {
        var first = Owner(Allowed.Min - One);
        var last = Owner(Allowed.Max);
        return new VoxelRange(new(first.X, first.Y, first.Z), new(last.X, last.Y, last.Z)).Contains(new(key.X, key.Y, key.Z));
    }

    public int Row(int y, int z) => y + z * Side;

    public Int3 Origin(ChunkKey key) => new(key.X << shift, key.Y << shift, key.Z << shift);

    public ChunkKey Owner(Int3 voxel) => new(voxel.X >> shift, voxel.Y >> shift, voxel.Z >> shift);
}
