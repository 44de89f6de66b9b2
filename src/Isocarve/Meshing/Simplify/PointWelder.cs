namespace Isocarve;

/// <summary>Gives equal points one number, counting up in the order in which they are first seen.</summary>
internal sealed class PointWelder
{
    /// <summary>An open-addressed hash table of numbers, each plus one.</summary>
    private Buffer<int> table = new();
    private Buffer<Double3> points = new();
    private int bits;

    public ReadOnlySpan<Double3> Points => points.Span;

    /// <summary>Forgets every point, and makes room for some.</summary>
    public void Reset(int room)
    {
        points.Count = 0;
        NewTable(room);
    }

    public int NumberOf(Double3 point)
    {
        ref int slot = ref SlotOf(point);
        if (slot != 0)
            return slot - 1;

        points.Add(point);
        slot = points.Count;
        if (2 * points.Count > table.Count)
        {
            NewTable(points.Count);
            for (int number = 0; number < points.Count; number++)
                SlotOf(points[number]) = number + 1;
        }

        return points.Count - 1;
    }

    /// <summary>Adding zero turns -0 into 0.</summary>
    private static ulong Stir(ulong hash, double value) => (hash ^ (hash >> 29) ^ (ulong)BitConverter.DoubleToInt64Bits(value + 0.0)) * 0x9E3779B97F4A7C15;

    private void NewTable(int room)
    {
        bits = Bits.Highest((ulong)room | 1) + 2;
        table.Reset(1 << bits).Clear();
    }

    private ref int SlotOf(Double3 point)
    {
        int slot = (int)(Stir(Stir(Stir(Stir(0, point.X), point.Y), point.Z), 0) >> (64 - bits));
        while (table[slot] != 0 && !points[table[slot] - 1].Is(point))
            slot = (slot + 1) & (table.Count - 1);
        return ref table[slot];
    }
}
