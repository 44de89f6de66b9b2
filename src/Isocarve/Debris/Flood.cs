namespace Isocarve;

/// <summary>
/// Finds connected solid, a run of a row at a time. Voxels are connected along edges, and across the diagonal of a square where the
/// mesh joins them. Every edge and square lies within some chunk, so a flood only passes between chunks by the layers they share.
/// </summary>
internal sealed class Flood(ChunkGrid grid, MeshRules rules)
{
    private readonly ChunkLayout layout = grid.Layout;
    private readonly SquareCell square = new(rules);
    private readonly Dictionary<ChunkKey, Marks> marks = [];
    private readonly Stack<Marks> spares = new();
    private readonly Queue<(Marks Marks, int Row, ulong Run)> waiting = new();

    /// <summary>
    /// The ways into other chunks, which are taken only when the current ones are done: first into loaded chunks, and of each kind first
    /// downwards, where anchors mostly are. Otherwise the flood would race along X, a chunk at a step, loading all that it met.
    /// </summary>
    private readonly Stack<(ChunkKey Key, int Row, ulong Seeds)>[] exits = [new(), new(), new(), new()];
    private bool isAnchored;

    public long MaxVoxels { get; set; }

    public Func<Int3, byte, bool>? IsAnchor { get; set; }

    /// <summary>Materials that are anchors wherever they are, if there are any.</summary>
    public MaterialSet? Anchors { get; set; }

    /// <summary>The chunks that the last piece reaches.</summary>
    public List<Marks> Reached { get; } = [];

    public long Voxels { get; private set; }

    /// <summary>Forgets what has been found. A few marks are kept for the next search.</summary>
    public void Reset()
    {
        foreach (var used in marks.Values)
        {
            if (spares.Count < 64 && !used.Chunk.IsUniform)
                spares.Push(used);
        }

        marks.Clear();
        foreach (var kind in exits)
            kind.Clear();
        Reached.Clear();
    }

    /// <summary>The solid samples of a row that no flood has reached.</summary>
    public ulong Unseen(ChunkKey key, int row)
    {
        var found = MarksOf(key);
        return found.Chunk.Samples.Solid[row] & ~found.Seen[row] & ~found.Own[row];
    }

    /// <summary>Floods from a sample. It stops early, and returns false, at an anchor, past the budget, or on meeting a flood that did.</summary>
    public bool IsLoose(ChunkKey key, int row, int x)
    {
        MarkExitsAsHeld();
        foreach (var earlier in Reached)
            earlier.Settle();
        Reached.Clear();
        waiting.Clear();
        Voxels = 0;
        isAnchored = false;

        Reach(MarksOf(key), row, 1UL << x);
        while (!isAnchored && (waiting.Count > 0 || TakeExit()))
        {
            if (!waiting.TryDequeue(out var next))
                continue;

            if (next.Marks.Chunk.IsUniform)
                LeaveUniform(next.Marks.Key);
            else
                Leave(next.Marks, next.Row % layout.Side, next.Row / layout.Side, next.Run);
        }

        return !isAnchored;
    }

    /// <summary>Widens each bit to the whole run of solid that it lies in.</summary>
    private static ulong Spread(ulong seeds, ulong solid)
    {
        seeds |= ((solid + seeds) ^ solid) & solid;
        for (int shift = 1; shift < 64; solid &= solid >> shift, shift *= 2)
            seeds |= solid & (seeds >> shift);
        return seeds;
    }

    private void AddExit(ChunkKey from, Int3 step, int row, ulong seeds)
    {
        var key = from.Offset(step);
        bool isLoaded = grid.Pager is null || grid.Chunks.ContainsKey(key);
        exits[(isLoaded ? 0 : 2) + (step.Y < 0 ? 0 : 1)].Push((key, row, seeds));
    }

    /// <summary>What a flood that stopped was about to enter is held too. With that marked, the next one nearby stops at once.</summary>
    private void MarkExitsAsHeld()
    {
        foreach (var kind in exits)
        {
            while (kind.TryPop(out var exit))
            {
                if (!grid.Chunks.TryGetValue(exit.Key, out var chunk) || chunk.IsUniform)
                    continue;

                var into = MarksOf(exit.Key);
                if (into.Add(exit.Row, exit.Seeds))
                    Reached.Add(into);
            }
        }
    }

    private bool TakeExit()
    {
        foreach (var kind in exits)
        {
            if (kind.TryPop(out var exit))
            {
                Reach(MarksOf(exit.Key), exit.Row, exit.Seeds);
                return true;
            }
        }

        return false;
    }

    private Marks MarksOf(ChunkKey key)
    {
        if (!marks.TryGetValue(key, out var found))
            marks[key] = found = (grid[key].IsUniform || !spares.TryPop(out var spare) ? new() : spare).For(key, grid[key]);
        return found;
    }

    private void Reach(Marks into, int row, ulong seeds)
    {
        ulong solid = into.Chunk.Samples.Solid[row];
        seeds &= solid & ~into.Own[row];
        isAnchored |= (seeds & into.Seen[row]) != 0;
        if (seeds == 0 || isAnchored)
            return;

        ulong run = Spread(seeds, solid);
        if (into.Add(row, run))
            Reached.Add(into);
        waiting.Enqueue((into, row, run));
        if (!into.Chunk.IsUniform)
        {
            Count(into, row, run);
            return;
        }

        for (row = 0; row < layout.Rows && !isAnchored; row++)
            Count(into, row, run);
    }

    private void Count(Marks chunk, int row, ulong run)
    {
        int y = row % layout.Side;
        int z = row / layout.Side;
        run &= y < layout.Size && z <= layout.Cells.Max.Z ? layout.CellMask : 0;
        Voxels += Bits.Count(run);
        isAnchored |= Voxels > MaxVoxels;
        isAnchored |= Anchors is { } anchors && anchors.Select(chunk.Chunk.Samples, row, run) != 0;
        while (run != 0 && IsAnchor is not null && !isAnchored)
        {
            int x = Bits.Pop(ref run);
            isAnchored = IsAnchor(layout.Origin(chunk.Key) + new Int3(x, y, z), chunk.Chunk.Samples.MaterialAt(row, x));
        }
    }

    private void Leave(Marks from, int y, int z, ulong run)
    {
        int row = layout.Row(y, z);
        int size = layout.Size;
        var solid = from.Chunk.Samples.Solid;
        if (Bits.Has(run, 0))
            AddExit(from.Key, Int3.Along(0, -1), row, 1UL << size);
        if (Bits.Has(run, size))
            AddExit(from.Key, Int3.Along(0), row, 1);

        for (int way = 2; way < 2 * layout.Dimensions; way++)
        {
            var step = Seams.Direction(way);
            Int3 here = new(0, y, z);
            var there = here + step;
            if (!layout.Samples.Contains(there))
            {
                AddExit(from.Key, step, layout.Row(y - step.Y * size, z - step.Z * size), run);
                continue;
            }

            ulong beside = solid[layout.Row(there.Y, there.Z)];
            ulong exposed = run & ~beside;
            Reach(from, layout.Row(there.Y, there.Z), run);
            CrossDiagonals(from, here, step with { X = 1 }, exposed & (beside >> 1) & (~solid[row] >> 1));
            CrossDiagonals(from, here, step with { X = -1 }, exposed & (beside << 1) & (~solid[row] << 1));
            for (int dz = -1; dz < 2 && way < 4 && exposed != 0; dz += 2)
            {
                if ((uint)(z + dz) < layout.Layers)
                    CrossDiagonals(from, here, step with { Z = dz }, exposed & solid[layout.Row(there.Y, z + dz)] & ~solid[layout.Row(y, z + dz)]);
            }
        }
    }

    private void CrossDiagonals(Marks within, Int3 rowStart, Int3 step, ulong starts)
    {
        while (starts != 0)
        {
            var from = rowStart with { X = Bits.Pop(ref starts) };
            var to = from + step;
            square.Load(within.Chunk, Int3.Min(from, to), step.Z == 0 ? 2 : step.Y == 0 ? 1 : 0);
            if (square.Connection(square.Corners[0].IsSolid ? 0 : 1) > 0)
                Reach(within, layout.Row(to.Y, to.Z), 1UL << to.X);
        }
    }

    /// <summary>The side that a solid chunk shares with a neighbour is all solid, so one sample of it leads to the rest.</summary>
    private void LeaveUniform(ChunkKey key)
    {
        for (int way = 0; way < 2 * layout.Dimensions; way++)
        {
            var shared = Int3.Along(way >> 1, (way & 1) == 0 ? layout.Size : 0);
            AddExit(key, Seams.Direction(way), layout.Row(shared.Y, shared.Z), 1UL << shared.X);
        }
    }

    /// <summary>Which of a chunk's samples the current flood has reached, and which the earlier ones. A uniform chunk is reached all at once.</summary>
    internal sealed class Marks
    {
        private int firstRow, lastRow;

        public ChunkKey Key { get; private set; }

        public Chunk Chunk { get; private set; } = ChunkLayout.Of(2, 8).Empty;

        public ulong[] Own { get; private set; } = [];

        public ulong[] Seen { get; private set; } = [];

        public Marks For(ChunkKey key, Chunk chunk)
        {
            Key = key;
            Chunk = chunk;
            firstRow = int.MaxValue;
            lastRow = -1;
            (Own, Seen) = chunk.IsUniform ? (chunk.Layout.EmptyPlane, chunk.Layout.EmptyPlane) : (Blank(Own), Blank(Seen));
            return this;
        }

        /// <summary>Returns whether this is the current flood's first run here.</summary>
        public bool Add(int row, ulong run)
        {
            bool isFirst = lastRow < 0;
            firstRow = Math.Min(firstRow, row);
            lastRow = Math.Max(lastRow, row);
            if (Chunk.IsUniform)
                Own = Chunk.Layout.FullPlane;
            else
                Own[row] |= run;
            return isFirst;
        }

        public void Settle()
        {
            if (Chunk.IsUniform)
                (Seen, Own) = (Own, Seen);
            for (int row = firstRow; row <= lastRow && !Chunk.IsUniform; row++)
            {
                Seen[row] |= Own[row];
                Own[row] = 0;
            }

            firstRow = int.MaxValue;
            lastRow = -1;
        }

        private ulong[] Blank(ulong[] plane)
        {
            Array.Clear(plane, 0, plane.Length);
            return plane.Length > 0 ? plane : new ulong[Chunk.Layout.Rows];
        }
    }
}
