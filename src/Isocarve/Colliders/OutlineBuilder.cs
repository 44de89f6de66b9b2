using System.Numerics;

namespace Isocarve;

/// <summary>Traces the outlines of a chunk or a field, and writes them out simplified.</summary>
internal sealed unsafe class OutlineBuilder
{
    private readonly OutlineWalker walker = new();
    private readonly Simplifier simplifier = new();
    private readonly SquareCell cell;
    private readonly Outline outline;
    private readonly double optionsTolerance;
    private Buffer<ulong> signs = new();

    /// <summary>The chains as traced. Each is simplified only once all are known, so that it keeps clear of the others.</summary>
    private Buffer<Double2> traced = new(), ends = new();
    private Buffer<(int Start, int Count, bool IsLoop, Double2 Before, Double2 After)> chains = new();
    private ChainSpacing? spacing;
    private Outlines target = new();
    private double scale, tolerance;

    public OutlineBuilder(MeshOptions options)
    {
        cell = new(new(options));
        outline = new(cell);
        optionsTolerance = options.OutlineTolerance;
    }

    public void Build(ChunkGrid grid, double voxelSize, ChunkKey key, Outlines outlines, double? exactTo = null)
    {
        target = outlines;
        scale = voxelSize;
        tolerance = exactTo ?? optionsTolerance;
        spacing = exactTo is null ? new(voxelSize) : null;
        outlines.Reset(grid.Layout.Origin(key).ToDouble().XY * voxelSize);
        if (!grid.HasCollider(key) || grid[key].IsUniform)
            return;

        var cells = new ChunkCells(this, grid, key, grid[key]);
        walker.Walk(ref cells, grid[key].Samples.Solid, grid.Layout.Size, grid.Layout.Size);
        WriteTraced(grid.Layout.Size);
    }

    public void Build(ScalarField field, Outlines outlines)
    {
        var size = field.Size;
        int words = (size.X + 63) / 64;
        if (!new SignKernel(size.X, words, 64, field.Iso, field.SolidAbove).Pack(field.Values, signs.Reset(words * size.Y)))
            field.CheckFinite();

        // The cells read two words at a time, and so one past the last.
        signs.Reserve(1);
        fixed (float* values = field.Values)
        fixed (ulong* solid = signs.Items)
        {
            target = outlines;
            scale = 1;
            tolerance = optionsTolerance;
            spacing = null;
            outlines.Reset(default);
            var cells = new FieldCells(this, cell, values, solid, size, field.Iso, field.SolidAbove);
            if (size.X > 1 && size.Y > 1)
                walker.Walk(ref cells, signs.Span, size.X - 1, size.Y - 1);
            WriteTraced(chunkSize: 0);
        }
    }

    /// <summary>Takes a chain, given the points beyond its ends if it is not a loop.</summary>
    public void Add(Span<Double2> points, bool isLoop, Double2 before, Double2 after)
    {
        if (tolerance == 0 && spacing is null)
        {
            Write(points[..simplifier.Simplify(points, isLoop, tolerance)], isLoop, before, after);
            return;
        }

        chains.Add((traced.Count, points.Length, isLoop, before, after));
        traced.Add(points);
        if (!isLoop)
            ends.Add([points[0], points[^1]]);
    }

    private void WriteTraced(int chunkSize)
    {
        simplifier.KeepClearOf(traced.Span);
        foreach (var (start, count, isLoop, before, after) in chains.Span)
        {
            var points = traced.Span.Slice(start, count);
            points = points[..simplifier.Simplify(points, isLoop, tolerance)];
            if (spacing is { } rule)
                WriteSpaced(rule, points, isLoop, before, after, chunkSize);
            else
                Write(points, isLoop, before, after);
        }

        chains.Count = 0;
        traced.Count = 0;
        ends.Count = 0;
    }

    /// <summary>A chain whose ends come to meet is a loop, and one that is too small for an engine is dropped.</summary>
    private void WriteSpaced(ChainSpacing rule, Span<Double2> points, bool isLoop, Double2 before, Double2 after, int chunkSize)
    {
        if (!isLoop)
        {
            var first = points[0];
            var last = points[^1];
            points[0] = rule.PlaceEnd(first, ends.Span, chunkSize);
            points[^1] = rule.PlaceEnd(last, ends.Span, chunkSize);
            before = rule.PlaceGhost(before, first, points[0]);
            after = rule.PlaceGhost(after, last, points[^1]);
            isLoop = points[0] == points[^1];
        }

        points = points[..rule.Thin(points, isLoop)];
        if (!isLoop || points.Length >= 3)
            Write(points, isLoop, before, after);
    }

    private void Write(Span<Double2> points, bool isLoop, Double2 before, Double2 after)
    {
        var chain = new OutlineChain(target.PointBuffer.Count, points.Length, isLoop, World(isLoop ? points[^1] : before), World(isLoop ? points[0] : after));
        target.ChainBuffer.Add(chain);
        var written = target.PointBuffer.Extend(points.Length);
        for (int i = 0; i < written.Length; i++)
            written[i] = World(points[i]);
    }

    private Vector2 World(Double2 point) => (Vector2)(point * scale);

    /// <summary>The chain of a cell that comes in through a side, or that goes out through it.</summary>
    private Chain Trace(Chunk chunk, int x, int y, int side)
    {
        cell.Load(chunk, new(x, y, 0));
        outline.Trace();
        return outline.Chains[outline.Chains[0].Exit == side || outline.Chains[0].Entry == side ? 0 : 1];
    }

    /// <summary>Two blocks that touch at a corner would both run through it. Each is drawn back a little.</summary>
    private Double2 Place(Double3 point, Chain chain, int x, int y)
    {
        if (point == SquareCell.Centre && outline.Chains.Length == 2)
            point += (SquareCell.CornerPoint(chain.Exit) - point) * (2 * Crossing.Margin);
        return new(x + 0.5 + point.X, y + 0.5 + point.Y);
    }

    private readonly struct ChunkCells(OutlineBuilder owner, ChunkGrid grid, ChunkKey key, Chunk chunk) : IOutlineCells
    {
        public int Cross(OutlineStep step, ref Buffer<Double2> points)
        {
            var chain = owner.Trace(chunk, step.X, step.Y, step.Side);
            foreach (ref readonly var segment in owner.outline.SegmentsOf(chain))
                points.Add(owner.Place(segment.From, chain, step.X, step.Y));
            return chain.Entry;
        }

        public void End(OutlineStep step, int side, ref Buffer<Double2> points) => points.Add(owner.Place(owner.cell.Point(side), default, step.X, step.Y));

        public void Take(Span<Double2> points, bool isLoop, OutlineStep first, OutlineStep beyond) =>
            owner.Add(points, isLoop, isLoop ? default : Ghost(first.Through(first.Side)), isLoop ? default : Ghost(beyond));

        /// <summary>The outline's first point past a side, in a cell of the next chunk.</summary>
        private Double2 Ghost(OutlineStep step)
        {
            int last = grid.Layout.Size - 1;
            var next = grid[key.Offset(new(step.X < 0 ? -1 : step.X > last ? 1 : 0, step.Y < 0 ? -1 : step.Y > last ? 1 : 0, 0))];
            int x = step.X & last;
            int y = step.Y & last;
            if (!next.EdgeAt(new(x + (step.Side == 1 ? 1 : 0), y + (step.Side == 2 ? 1 : 0), 0), step.Side & 1).IsSurface)
                return owner.Place(SquareCell.Centre, default, step.X, step.Y);

            var chain = owner.Trace(next, x, y, step.Side);
            var segments = owner.outline.SegmentsOf(chain);
            return owner.Place(chain.Exit == step.Side ? segments[0].To : segments[^1].From, chain, step.X, step.Y);
        }
    }
}
