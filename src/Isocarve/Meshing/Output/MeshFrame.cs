using System.Numerics;

namespace Isocarve;

/// <summary>What a mesh was made of.</summary>
/// <param name="Dimensions">2 or 3.</param>
/// <param name="VoxelSize">In world units.</param>
/// <param name="ChunkSize">In cells, or 0 for a field, which has no neighbours.</param>
/// <param name="Level">The level of detail.</param>
internal readonly record struct MeshFrame(int Dimensions, double VoxelSize, int ChunkSize, int Level = 0)
{
    public double CellSize => VoxelSize * (1 << Level);

    /// <summary>Whether a position in world units is on a side of a 2D chunk.</summary>
    public bool IsOnFlatBorder(Vector3 position)
    {
        if (Dimensions != 2 || ChunkSize == 0)
            return false;

        float low = (float)(0.5 * VoxelSize);
        float high = (float)((ChunkSize + 0.5) * VoxelSize);
        return position.X == low || position.X == high || position.Y == low || position.Y == high;
    }
}
