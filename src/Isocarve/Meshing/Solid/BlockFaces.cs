using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>
/// Draws blocks where only blocks meet. A block's face belongs to the edge that pierces it, and its corners are the centres of the
/// four cells around that edge. It is two triangles, unless some of those cells have round voxels: they draw their own quarters,
/// and the rest fans from the middle of the face, so no T-junction is left.
/// </summary>
internal static class BlockFaces
{
    public const int Quarters = 4;

    /// <summary>The axis after one from 0 to 3, where 3 is X again. The answers are two bits each of one constant.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int NextAxis(int axis) => (0b01_00_10_01 >> (2 * axis)) & 3;

    /// <summary>The whole face on one edge.</summary>
    public static BlockQuad Whole(Int3 start, int axis, bool solidStart, byte material) =>
        new(start[axis], start[NextAxis(axis)], start[NextAxis(axis + 1)], Width: 1, Height: 1, BlockQuad.FacingOf(axis, solidStart), material);

    /// <summary>Adds what the cells around an edge leave of its face.</summary>
    /// <param name="mesh">Takes the triangles.</param>
    /// <param name="start">The edge's first sample.</param>
    /// <param name="axis">The edge's axis.</param>
    /// <param name="solidStart">Whether the block is at the edge's start.</param>
    /// <param name="material">The block's material.</param>
    /// <param name="mixed">A bit for each quarter, by <see cref="CellOf"/>, that its cell draws.</param>
    public static void AddPart(TerrainMesh mesh, Int3 start, int axis, bool solidStart, byte material, int mixed)
    {
        var middle = start.Sample + Double3.Along(axis, 0.5);
        var normal = Double3.Along(axis, solidStart ? 1 : -1);
        for (int quarter = 0; quarter < Quarters; quarter++)
        {
            // Each side of the face runs past two quarters, and its triangle stops halfway if one of them is taken.
            int next = (quarter + 1) % Quarters;
            bool isFromTaken = Bits.Has((ulong)mixed, quarter);
            bool isToTaken = Bits.Has((ulong)mixed, next);
            if (isFromTaken && isToTaken)
                continue;

            var from = Corner(start, axis, quarter);
            var to = Corner(start, axis, next);
            var halfway = (from + to) * 0.5;
            int a = mesh.AddVertex(isFromTaken ? halfway : from, normal, material);
            int b = mesh.AddVertex(isToTaken ? halfway : to, normal, material);
            mesh.AddTriangle(mesh.AddVertex(middle, normal, material), solidStart ? a : b, solidStart ? b : a);
        }
    }

    /// <summary>The cell that holds a quarter of the face, counting counter-clockwise about the edge from the lowest.</summary>
    public static Int3 CellOf(Int3 start, int axis, int quarter)
    {
        int backU = quarter is 0 or 3 ? 1 : 0;
        int backV = quarter is 0 or 1 ? 1 : 0;
        return start - Int3.Along(NextAxis(axis), backU) - Int3.Along(NextAxis(axis + 1), backV);
    }

    private static Double3 Corner(Int3 start, int axis, int quarter) => CellOf(start, axis, quarter).ToDouble() + Double3.All(1);
}
