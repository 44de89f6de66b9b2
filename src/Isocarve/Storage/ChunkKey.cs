namespace Isocarve;

/// <summary>
/// Names a chunk. With chunks of size N, chunk (1, 0, 0) is the part of the terrain between the centres of voxels
/// (N, 0, 0) and (2N, N, N).
/// </summary>
/// <param name="X">Chunks along X.</param>
/// <param name="Y">Chunks along Y.</param>
/// <param name="Z">Chunks along Z: always 0 in 2D.</param>
public readonly record struct ChunkKey(int X, int Y, int Z = 0)
{
    /// <inheritdoc/>
    public override int GetHashCode() => (X * 73856093) ^ (Y * 19349663) ^ (Z * 83492791);

    internal static int Compare(ChunkKey a, ChunkKey b) => a.Z != b.Z ? a.Z.CompareTo(b.Z) : a.Y != b.Y ? a.Y.CompareTo(b.Y) : a.X.CompareTo(b.X);

    internal ChunkKey Offset(Int3 chunks) => new(X + chunks.X, Y + chunks.Y, Z + chunks.Z);
}
