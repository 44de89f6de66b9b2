using System.Runtime.InteropServices;

namespace Isocarve;

/// <summary>
/// Heights at whole coordinates, with a Catmull-Rom surface through them, whose slope has no jumps. Past a border it repeats the border.
/// Its inputs are the two coordinates.
/// </summary>
internal sealed record HeightGrid : Operation
{
    /// <summary>The heights a side in each tile whose range is kept.</summary>
    private const int Tile = 16;

    /// <summary>The spline's weights add up to 1, and their sizes to at most 1.25 on each axis. So it overshoots by this share of a range.</summary>
    private const double Overshoot = (1.25 * 1.25 - 1) / 2;

    /// <summary>A box over more tiles than this takes the range of the whole grid.</summary>
    private const int MostTiles = 4096;

    private readonly float[] heights;
    private readonly Int2 size;
    private readonly ValueRange[] tiles;
    private readonly int tilesAcross;
    private readonly ValueRange whole;

    /// <summary>It keeps the array, which must never change.</summary>
    public HeightGrid(float[] heights, Int2 size) : base(OperationKind.Heightmap)
    {
        this.heights = heights;
        this.size = size;
        tilesAcross = (size.X + Tile - 1) / Tile;
        tiles = new ValueRange[tilesAcross * ((size.Y + Tile - 1) / Tile)];
        Array.Fill(tiles, new(double.PositiveInfinity, double.NegativeInfinity));
        for (int z = 0; z < size.Y; z++)
        {
            for (int x = 0; x < size.X; x++)
            {
                double height = heights[x + z * size.X];
                if (!double.IsFinite(height))
                    throw Guard.OutOfRange(nameof(heights), $"The height at ({x}, {z}) is {height}.");

                ref var tile = ref tiles[x / Tile + z / Tile * tilesAcross];
                tile = new(Scalar.Min(tile.Min, height), Scalar.Max(tile.Max, height));
            }
        }

        whole = tiles.Aggregate((sum, tile) => sum.Union(tile));
    }

    public override bool IsPlain => false;

    public override double Cost => 4;

    private ReadOnlySpan<int> Words => MemoryMarshal.Cast<float, int>(heights);

    public static HeightGrid Read(ref ByteReader reader)
    {
        var size = new Int2(reader.Count(Limits.HeightmapSamples, "a heightmap's width"), reader.Count(Limits.HeightmapSamples, "a heightmap's depth"));
        var words = new ByteReader(reader.Bytes(4 * CheckedCount(size)));
        var heights = new float[size.X * size.Y];
        for (int i = 0; i < heights.Length; i++)
            heights[i] = BitConverter.Int32BitsToSingle((int)words.Word());
        return new(heights, size);
    }

    public static int CheckedCount(Int2 size) => size.X > 0 && size.Y > 0 && (long)size.X * size.Y <= Limits.HeightmapSamples
        ? size.X * size.Y
        : throw Guard.OutOfRange(nameof(size), $"A heightmap of {size.X} x {size.Y} is empty, or over the limit of {Limits.HeightmapSamples:N0} heights.");

    public bool Equals(HeightGrid? other) => other is not null && size == other.size && (heights == other.heights || Words.SequenceEqual(other.Words));

    public override int GetHashCode() => HashCode.Combine(size, whole);

    public override void Evaluate(Inputs<Doubles[]> inputs, ulong wanted, Doubles[] results)
    {
        var x = inputs.A.Scalars();
        var z = inputs.B.Scalars();
        var values = results.Scalars();
        while (wanted != 0)
        {
            int i = Bits.Pop(ref wanted);
            values[i] = At(Within(x[i], size.X), Within(z[i], size.Y));
        }
    }

    public override ValueRange RangeOf(Inputs<ValueRange> inputs)
    {
        var (firstX, lastX) = TilesUnder(inputs.A, size.X);
        var (firstZ, lastZ) = TilesUnder(inputs.B, size.Y);
        var range = whole;
        if ((lastX - firstX + 1) * (lastZ - firstZ + 1) <= MostTiles)
        {
            range = tiles[firstX + firstZ * tilesAcross];
            for (int z = firstZ; z <= lastZ; z++)
            {
                for (int x = firstX; x <= lastX; x++)
                    range = range.Union(tiles[x + z * tilesAcross]);
            }
        }

        double overshoot = (range.Max - range.Min) * Overshoot;
        return range.Plus(new ValueRange(-overshoot, overshoot)).Loosened();
    }

    public override void WriteSettings(ByteWriter writer)
    {
        writer.Count(size.X).Count(size.Y);
        foreach (int word in Words)
            writer.Word((uint)word);
    }

    /// <summary>NaN gives 0.</summary>
    private static double Within(double coordinate, int count) => coordinate > 0 ? Math.Min(coordinate, count - 1) : 0;

    /// <summary>A value depends on one height before its cell, and two after.</summary>
    private static (int First, int Last) TilesUnder(ValueRange range, int count) =>
        ((int)Within(range.Min - 1, count) / Tile, (int)Within(Math.Max(range.Max, 0) + 2, count) / Tile);

    private static double Spline(double before, double from, double to, double after, double t)
    {
        double cubic = 3 * (from - to) + after - before;
        double square = 2 * before - 5 * from + 4 * to - after;
        return from + 0.5 * t * (to - before + t * (square + t * cubic));
    }

    private double At(double x, double z)
    {
        int cellX = (int)x;
        int cellZ = (int)z;
        double across = x - cellX;
        double Row(int offset) => InRow(cellX, cellZ + offset, across);
        return Spline(Row(-1), Row(0), Row(1), Row(2), z - cellZ);
    }

    private double InRow(int x, int z, double across)
    {
        int row = Math.Clamp(z, 0, size.Y - 1) * size.X;
        int last = size.X - 1;
        return Spline(heights[row + Math.Max(x - 1, 0)], heights[row + x], heights[row + Math.Min(x + 1, last)], heights[row + Math.Min(x + 2, last)], across);
    }
}
