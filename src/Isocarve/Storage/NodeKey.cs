namespace Isocarve;

/// <summary>
/// Names a chunk at a level of detail. Level L keeps the samples whose coordinates are multiples of 2^L, so its chunk covers the same
/// ground as eight of the level below. Level 0 is the terrain itself.
/// </summary>
internal readonly record struct NodeKey(ChunkKey Key, int Level)
{
    /// <summary>At this level, a few chunks of the smallest size span the whole world.</summary>
    public const int MaxLevel = 20;

    public NodeKey Parent => new(new(Key.X >> 1, Key.Y >> 1, Key.Z >> 1), Level + 1);

    /// <summary>The keys of its eight children.</summary>
    public KeyRange Children => ChildrenFrom(0, 1);

    /// <summary>The keys of its children, and of all the chunks that touch those.</summary>
    public KeyRange AroundChildren => ChildrenFrom(-1, 2);

    /// <summary>Its own key and those of the 26 chunks that touch it.</summary>
    public KeyRange Around => new(Key.Offset(new(-1, -1, -1)), Key.Offset(new(1, 1, 1)));

    /// <summary>The keys of the eight parents of <see cref="Around"/>.</summary>
    public KeyRange ParentsAround => new(Offset(new(-1, -1, -1)).Parent.Key, Offset(new(1, 1, 1)).Parent.Key);

    public ChunkKey FirstChild => new(2 * Key.X, 2 * Key.Y, 2 * Key.Z);

    public NodeKey Offset(Int3 chunks) => new(Key.Offset(chunks), Level);

    /// <summary>The voxels from its first sample to its last.</summary>
    public VoxelRange Voxels(ChunkLayout layout) => new(layout.Origin(Key) * (1 << Level), layout.Origin(Key.Offset(layout.One)) * (1 << Level));

    public bool Equals(NodeKey other) => (Key.X == other.Key.X) & (Key.Y == other.Key.Y) & (Key.Z == other.Key.Z) & (Level == other.Level);

    public override int GetHashCode() => (int)((uint)Key.X * 0x9E3779B1 + (uint)Key.Y * 0x85EBCA77 + (uint)Key.Z * 0xC2B2AE3D + (uint)Level * 0x27D4EB2F);

    public override string ToString() => FormattableString.Invariant($"chunk ({Key.X}, {Key.Y}, {Key.Z}) of level {Level}");

    private KeyRange ChildrenFrom(int first, int last) => new(FirstChild.Offset(new(first, first, first)), FirstChild.Offset(new(last, last, last)));
}
