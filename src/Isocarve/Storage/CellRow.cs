using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>
/// A row of cube cells along X, given by one bit for each sample of the four sample rows around it.
/// Its edges form eight streams: along X in each of the four rows, along Y in two of them, and along Z in two.
/// </summary>
/// <param name="Near">The samples at (y, z).</param>
/// <param name="NextY">The samples at (y + 1, z).</param>
/// <param name="NextZ">The samples at (y, z + 1).</param>
/// <param name="Far">The samples at (y + 1, z + 1).</param>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly record struct CellRow(ulong Near, ulong NextY, ulong NextZ, ulong Far)
{
    public const int Streams = 8;

    public ulong Cut => CutCells(Near, NextY, NextZ, Far);

    /// <summary>The cells with a bit at any corner.</summary>
    public ulong Any => Near | NextY | NextZ | Far | ((Near | NextY | NextZ | Far) >> 1);

    /// <summary>The cells with a face on which only two opposite corners have their bits.</summary>
    public ulong Ambiguous
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            // On such a face the ends of all four sides differ, and if those of three do, so do those of the fourth.
            ulong nearY = Near ^ NextY;
            ulong farY = NextZ ^ Far;
            ulong nearZ = Near ^ NextZ;
            ulong farZ = NextY ^ Far;
            ulong acrossX = nearY & farY & nearZ;
            ulong fromNear = (Near ^ (Near >> 1)) & ((nearY & (nearY >> 1)) | (nearZ & (nearZ >> 1)));
            ulong fromFar = (Far ^ (Far >> 1)) & ((farY & (farY >> 1)) | (farZ & (farZ >> 1)));
            return acrossX | (acrossX >> 1) | fromNear | fromFar;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public CellRow Without(in CellRow other) => new(Near & ~other.Near, NextY & ~other.NextY, NextZ & ~other.NextZ, Far & ~other.Far);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static CellRow Of(ulong[] plane, int row, int layerStride) =>
        new(plane[row], plane[row + 1], plane[row + layerStride], plane[row + layerStride + 1]);

    /// <summary>The cells whose corners are not all alike. The caller masks off the bits past its last cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong CutCells(ulong a, ulong b, ulong c, ulong d)
    {
        ulong any = a | b | c | d;
        ulong all = a & b & c & d;
        return (any | (any >> 1)) & ~(all & (all >> 1));
    }

    /// <summary>The cells with a cut edge that is not among some edges, which are given for each row and axis.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong CutBesides(ulong[] edges, int at, int nextZ)
    {
        ulong alongX = ((Near ^ (Near >> 1)) & ~edges[at]) | ((NextY ^ (NextY >> 1)) & ~edges[at + 3])
            | ((NextZ ^ (NextZ >> 1)) & ~edges[at + nextZ]) | ((Far ^ (Far >> 1)) & ~edges[at + nextZ + 3]);
        ulong alongY = ((Near ^ NextY) & ~edges[at + 1]) | ((NextZ ^ Far) & ~edges[at + nextZ + 1]);
        ulong alongZ = ((Near ^ NextZ) & ~edges[at + 2]) | ((NextY ^ Far) & ~edges[at + 3 + 2]);
        return alongX | alongY | alongZ | ((alongY | alongZ) >> 1);
    }

    /// <summary>The constant is a table: one hex digit for each edge of <see cref="Cube"/>, with edge 0 on the right.</summary>
    public static int StreamOf(int edge) => (int)(0x7766_5544_3210 >> (4 * edge)) & 7;

    /// <summary>The eight corner bits of a cell, numbered as in <see cref="Cube"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int CornersAt(int x) => (int)(((Near >> x) & 3) | (((NextY >> x) & 3) << 2) | (((NextZ >> x) & 3) << 4) | (((Far >> x) & 3) << 6));
}
