namespace Isocarve;

internal interface ILatticeTriangles
{
    /// <summary>Takes a counter-clockwise triangle of samples.</summary>
    void Add(Int2 a, Int2 b, Int2 c);
}

/// <summary>
/// Triangulates a chunk's square using only the marked samples, so that the triangles grow with the outline rather than the area.
/// Rows are added from the bottom, each sample joining the front below it. Any two marked samples one step apart end up joined, so
/// when all the corners of the mixed cells are marked, no triangle reaches both into such a cell and out of it.
/// </summary>
internal static class InteriorSweep
{
    /// <param name="marked">A row of bits for each sample row, with the four corners among them.</param>
    /// <param name="output">Takes the triangles, in mixed and empty cells too.</param>
    public static void Run<TOutput>(ReadOnlySpan<ulong> marked, ref TOutput output) where TOutput : struct, ILatticeTriangles
    {
        // The front runs from left to right through the highest sample so far in each of its columns.
        Span<int> heights = stackalloc int[64];
        heights.Clear();
        ulong front = marked[0];
        for (int y = 1; y < marked.Length; y++)
        {
            int left = -1;
            ulong ahead = front;
            for (ulong row = marked[y]; row != 0;)
            {
                int x = Bits.Pop(ref row);
                while (ahead != 0 && Bits.Lowest(ahead) < x)
                    left = Bits.Pop(ref ahead);

                bool stacked = Bits.Has(ahead, x);
                ahead &= ~(1UL << x);
                int right = ahead == 0 ? -1 : Bits.Lowest(ahead);
                if (!stacked)
                    output.Add(new(left, heights[left]), new(right, heights[right]), new(x, y));
                if (stacked && left >= 0)
                    output.Add(new(left, heights[left]), new(x, heights[x]), new(x, y));
                if (stacked && right >= 0)
                    output.Add(new(x, heights[x]), new(right, heights[right]), new(x, y));
                heights[x] = y;
                left = x;
            }

            front |= marked[y];
        }

        FillValleys(front, heights, ref output);
    }

    private static void FillValleys<TOutput>(ulong front, ReadOnlySpan<int> heights, ref TOutput output) where TOutput : struct, ILatticeTriangles
    {
        Span<Int2> stack = stackalloc Int2[64];
        for (int count = 0; front != 0; count++)
        {
            int x = Bits.Pop(ref front);
            var next = new Int2(x, heights[x]);
            for (; count >= 2 && TurnsLeft(stack[count - 2], stack[count - 1], next); count--)
                output.Add(stack[count - 2], stack[count - 1], next);
            stack[count] = next;
        }
    }

    private static bool TurnsLeft(Int2 a, Int2 b, Int2 c) => (b.X - a.X) * (c.Y - a.Y) > (b.Y - a.Y) * (c.X - a.X);
}
