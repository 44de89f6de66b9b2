using System.Numerics;
using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>A rectangle of block faces. Its U and V are the two axes that follow its own, so that U × V points along that.</summary>
/// <param name="Layer">Along its axis, the samples that its edges start at.</param>
/// <param name="U">The first of those samples along U.</param>
/// <param name="V">The first along V.</param>
/// <param name="Width">How many there are along U.</param>
/// <param name="Height">How many there are along V.</param>
/// <param name="Facing">See <see cref="FacingOf"/>.</param>
/// <param name="Material">The blocks' material.</param>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly record struct BlockQuad(int Layer, int U, int V, byte Width, byte Height, byte Facing, byte Material)
{
    public const int Facings = 6;

    /// <summary>Twice the axis, plus 1 if the face looks along it, which is when the block is at the edge's start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static byte FacingOf(int axis, bool solidStart) => (byte)(2 * axis + (solidStart ? 1 : 0));
}

/// <summary>Gathers rectangles of block faces, and writes them to a mesh in one go.</summary>
internal sealed unsafe class BlockQuads
{
    private const int Corners = 4, Indices = 6;
    private const uint EachByte = 0x01010101;

    /// <summary>For each facing, its normal once for each corner.</summary>
    private static readonly Vector3[] Normals = [.. Enumerable.Range(0, BlockQuad.Facings * Corners).Select(i => NormalOf(i / Corners))];

    private Buffer<BlockQuad> waiting = new();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in BlockQuad quad) => waiting.Add(quad);

    public void Flush(TerrainMesh mesh)
    {
        if (waiting.Count == 0)
            return;

        int firstVertex = mesh.AddVertices(Corners * waiting.Count);
        fixed (BlockQuad* quads = waiting.Items)
        fixed (Vector3* positions = &mesh.PositionBuffer[firstVertex], normals = &mesh.NormalBuffer[firstVertex], allNormals = Normals)
        fixed (byte* materials = &mesh.MaterialBuffer[firstVertex])
        fixed (int* indices = mesh.IndexBuffer.Extend(Indices * waiting.Count))
        {
            for (int i = 0; i < waiting.Count; i++)
            {
                Place(quads + i, (float*)(positions + Corners * i));
                ((FourVectors*)normals)[i] = ((FourVectors*)allNormals)[quads[i].Facing];
                ((uint*)materials)[i] = quads[i].Material * EachByte;
                Join(firstVertex + Corners * i, indices + Indices * i);
            }
        }

        waiting.Count = 0;
    }

    private static Vector3 NormalOf(int facing) => (Vector3)Int3.Along(facing / 2, facing % 2 == 1 ? 1 : -1).ToDouble();

    /// <summary>
    /// The corners go counter-clockwise as seen from outside, so a face that looks against its axis has 1 and 3 the other way round.
    /// <code>
    ///   V  3 --- 2
    ///   |  |     |
    ///   |  0 --- 1
    ///   +------- U
    /// </code>
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Place(BlockQuad* quad, float* corners)
    {
        const int Stride = 3;
        int axis = quad->Facing >> 1;
        float* depth = corners + axis;
        float* u = corners + BlockFaces.NextAxis(axis);
        float* v = corners + BlockFaces.NextAxis(axis + 1);
        int towardsV = Stride + 2 * Stride * (quad->Facing & 1);
        int towardsU = 4 * Stride - towardsV;

        float layer = quad->Layer + 1;
        depth[0] = depth[Stride] = depth[2 * Stride] = depth[3 * Stride] = layer;
        u[0] = u[towardsV] = quad->U;
        u[towardsU] = u[2 * Stride] = quad->U + quad->Width;
        v[0] = v[towardsU] = quad->V;
        v[towardsV] = v[2 * Stride] = quad->V + quad->Height;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Join(int first, int* indices)
    {
        indices[0] = first;
        indices[1] = first + 1;
        indices[2] = first + 2;
        indices[3] = first;
        indices[4] = first + 2;
        indices[5] = first + 3;
    }

    private readonly record struct FourVectors(Vector3 A, Vector3 B, Vector3 C, Vector3 D);
}
