namespace Isocarve;

/// <summary>
/// Guesses each of a chunk's crossings from those before it, so that a store need only keep the small differences. Ground is mostly
/// a height over columns, with layers under it, so the upright edges come first, and the level ones are guessed from those:
/// <code>
///   a: from the three columns behind it      b: from a, and the gap in the column before
///
///   |    a    |        c: where the line between the crossings of its two columns passes
///   +--c-+----+
///   |    b    |
/// </code>
/// A bad guess only costs bytes. Every guess is part of the format, and so must never change.
/// </summary>
internal sealed class CrossingPredictor(Chunk chunk)
{
    private const int StepMask = Crossing.Steps - 1;

    private readonly ChunkLayout layout = chunk.Layout;

    /// <summary>The crossings of each column's upright edges so far, from the top down.</summary>
    private readonly List<Known>?[] columns = new List<Known>?[chunk.Layout.Side * chunk.Layout.Layers];

    /// <summary>For each place in a column's list, how far below the one above it the last such crossing was.</summary>
    private readonly int[] gaps = new int[chunk.Layout.Side];

    private Crossing last = Crossing.Midpoint(axis: 1);

    /// <summary>The crossed edges in the order of guessing. It needs only the samples.</summary>
    public List<(Int3 Start, int Axis)> Order()
    {
        var edges = new List<(Int3 Start, int Axis)>();
        for (int z = 0; z < layout.Layers; z++)
        {
            int first = edges.Count;
            AddLayer(z, axis: 1, edges);
            edges.Sort(first, edges.Count - first, ByColumn.Instance);
        }

        for (int z = 0; z < layout.Layers; z++)
        {
            AddLayer(z, axis: 0, edges);
            if (layout.Dimensions == 3)
                AddLayer(z, axis: 2, edges);
        }

        return edges;
    }

    public Crossing Guess(Int3 start, int axis)
    {
        var guess = axis == 1 ? GuessUpright(start) : GuessLevel(start, axis);
        return guess with { Packed = (ushort)(guess.Step | (last.Packed & ~StepMask)) };
    }

    public void Note(Int3 start, int axis, Crossing crossing)
    {
        last = crossing;
        if (axis != 1)
            return;

        var column = columns[start.X + start.Z * layout.Side] ??= [];
        var known = new Known(start.Y * Crossing.Steps + crossing.Step, crossing);
        if (column.Count > 0)
            gaps[column.Count] = column[^1].Height - known.Height;
        column.Add(known);
    }

    /// <summary>Turns the normal to the side of the edge's end, as it is stored.</summary>
    private static Crossing Along(int axis, int step, Double3 normal)
    {
        normal = normal == default ? Double3.Along(axis, 1) : normal[axis] < 0 ? -normal : normal;
        return Crossing.AtStep(step & StepMask, normal, soft: false);
    }

    private void AddLayer(int z, int axis, List<(Int3, int)> edges)
    {
        for (int y = 0; y < layout.Side; y++)
        {
            for (ulong crossed = chunk.Samples.CrossedEdges(y, z, axis); crossed != 0;)
                edges.Add((new(Bits.Pop(ref crossed), y, z), axis));
        }
    }

    private List<Known>? Column(int x, int z) => x < 0 || z < 0 ? null : columns[x + z * layout.Side];

    private Crossing GuessUpright(Int3 start)
    {
        var (x, _, z) = start;
        if (Column(x, z) is { } own)
            return own[^1].Crossing with { Packed = (ushort)((own[^1].Height - gaps[own.Count]) & StepMask) };
        if (Column(x - 1, z) is not [var left, ..])
            return Column(x, z - 1)?[0].Crossing ?? last;
        if (Column(x, z - 1) is not [var back, ..] || Column(x - 1, z - 1) is not [var corner, ..])
            return left.Crossing;
        return Along(axis: 1, left.Height + back.Height - corner.Height, left.Normal + back.Normal - corner.Normal);
    }

    /// <summary>The boundary that crosses a level edge lies above it in one of its columns, and below it in the other.</summary>
    private Crossing GuessLevel(Int3 start, int axis)
    {
        var end = start + Int3.Along(axis);
        var from = Column(start.X, start.Z);
        var to = Column(end.X, end.Z);
        int height = start.Y * Crossing.Steps;
        for (int rank = 0; rank < Math.Min(from?.Count ?? 0, to?.Count ?? 0); rank++)
        {
            var first = from![rank];
            var second = to![rank];
            if ((first.Height > height) == (second.Height > height))
                continue;

            double share = (height - first.Height) / (double)(second.Height - first.Height);
            return Along(axis, Crossing.StepOf(share), first.Normal * (1 - share) + second.Normal * share);
        }

        return last;
    }

    /// <summary>A crossing of an upright edge, with its height in steps.</summary>
    private readonly record struct Known(int Height, Crossing Crossing)
    {
        public Double3 Normal => Crossing.Normal;
    }

    private sealed class ByColumn : IComparer<(Int3 Start, int Axis)>
    {
        public static readonly ByColumn Instance = new();

        public int Compare((Int3 Start, int Axis) a, (Int3 Start, int Axis) b) => a.Start.X != b.Start.X ? a.Start.X - b.Start.X : b.Start.Y - a.Start.Y;
    }
}
