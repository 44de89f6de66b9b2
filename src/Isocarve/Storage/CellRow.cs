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
    public ulong Any => Near | NextY | NextZ | Far | (Near | NextY | NextZ | Far) >> 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static CellRow Of(ulong[] plane, int row, int layerStride) =>
        new(plane[row], plane[row + 1], plane[row + layerStride], plane[row + layerStride + 1]);

    /// <summary>The cells whose corners are not all alike. The caller masks off the bits past its last cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong CutCells(ulong a, ulong b, ulong c, ulong d)
    {
        ulong any = a | b | c | d, all = a & b & c & d;
        return (any | any >> 1) & ~(all & all >> 1);
    }

    public static int StreamOf(int edge) => (int)(0x7766_5544_3210 >> 4 * edge) & 7;

    /// <summary>Which of the four sample rows a stream's edges start in.</summary>
    public static int RowOf(int stream) => stream < 4 ? stream : stream < 6 ? (stream - 4) * 2 : stream - 6;

    public static int AxisOf(int stream) => stream < 4 ? 0 : stream / 2 - 1;

    /// <summary>The eight corner bits of a cell, numbered as in <see cref="Cube"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int CornersAt(int x) => (int)(Near >> x & 3 | (NextY >> x & 3) << 2 | (NextZ >> x & 3) << 4 | (Far >> x & 3) << 6);
}
