namespace Isocarve;

/// <summary>A cell, and the side through which an outline comes into it. Sides are numbered as in <see cref="SquareCell"/>.</summary>
internal readonly record struct OutlineStep(int X, int Y, int Side)
{
    /// <summary>The step into the next cell, for an outline that leaves this one through a side.</summary>
    public OutlineStep Through(int side) => new(X + (side & 1) * (2 - side), Y + (~side & 1) * (side - 1), side ^ 2);
}

internal interface IOutlineCells
{
    /// <summary>Adds the outline's points in a cell but for the last, in voxels, and returns the side through which it leaves.</summary>
    int Cross(OutlineStep step, ref Buffer<Double2> points);

    /// <summary>Adds the point at which an outline leaves a cell through a side.</summary>
    void End(OutlineStep step, int side, ref Buffer<Double2> points);

    /// <summary>Takes a finished loop, or a chain with the steps that come in at its start and go out past its end.</summary>
    void Take(Span<Double2> points, bool isLoop, OutlineStep first, OutlineStep beyond);
}

/// <summary>Follows the outlines of a grid of cells from one cell to the next, so that their points come out in order.</summary>
internal sealed class OutlineWalker
{
    /// <summary>A bit for each edge along X through which an outline still has to be followed upwards. Every loop has such an edge.</summary>
    private Buffer<ulong> rising = new();
    private Buffer<Double2> points = new();
    private int words, width, height;

    /// <summary>Walks a grid of cells, given a bit for each solid sample, with each row starting a new word.</summary>
    public void Walk<TCells>(ref TCells cells, ReadOnlySpan<ulong> solid, int cellsX, int cellsY) where TCells : struct, IOutlineCells
    {
        width = cellsX;
        height = cellsY;
        words = cellsX / 64 + 1;
        FindRising(solid);
        for (int x = 0; x < width; x++)
        {
            if (Has(solid, x, 0) && !Has(solid, x + 1, 0))
                Follow(ref cells, new(x, 0, 0));
            if (Has(solid, x + 1, height) && !Has(solid, x, height))
                Follow(ref cells, new(x, height - 1, 2));
        }

        for (int y = 0; y < height; y++)
        {
            if (Has(solid, width, y) && !Has(solid, width, y + 1))
                Follow(ref cells, new(width - 1, y, 1));
            if (Has(solid, 0, y + 1) && !Has(solid, 0, y))
                Follow(ref cells, new(0, y, 3));
        }

        for (int word = words; word < words * height; word++)
        {
            while (rising[word] != 0)
                Follow(ref cells, new(word % words * 64 + Bits.Lowest(rising[word]), word / words, 0));
        }
    }

    private bool Has(ReadOnlySpan<ulong> solid, int x, int y) => Bits.Has(solid[y * words + (x >> 6)], x & 63);

    private void FindRising(ReadOnlySpan<ulong> solid)
    {
        var edges = rising.Reset(words * height);
        for (int row = 0; row < edges.Length; row += words)
        {
            for (int word = row; word < row + words; word++)
                edges[word] = solid[word] & ~((solid[word] >> 1) | (word + 1 < row + words ? solid[word + 1] << 63 : 0));
            edges[row + words - 1] &= Bits.Below(width & 63);
        }
    }

    private void Follow<TCells>(ref TCells cells, OutlineStep first) where TCells : struct, IOutlineCells
    {
        points.Count = 0;
        for (var step = first; ;)
        {
            rising[step.Y * words + (step.X >> 6)] &= ~((step.Side == 0 ? 1UL : 0) << step.X);
            int side = cells.Cross(step, ref points);
            var next = step.Through(side);
            bool leaves = (uint)next.X >= (uint)width || (uint)next.Y >= (uint)height;
            if (leaves)
                cells.End(step, side, ref points);
            if (leaves || next == first)
            {
                cells.Take(points.Span, !leaves, first, next);
                return;
            }

            step = next;
        }
    }
}
