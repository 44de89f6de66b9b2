namespace Isocarve;

/// <summary>
/// Keeps the solved cells of the last few worn chunks that a mesher has built, so that after an edit it only solves the cells near that
/// edit. <see cref="Revisions"/> says where each chunk has changed since, so what is kept is exactly what solving anew would give.
/// </summary>
internal sealed class SolvedCache
{
    /// <summary>A dig reaches up to eight chunks, and a worn one takes about 400 KB.</summary>
    private const int MaxChunks = 12;

    /// <summary>Fewer cells are solved in about the time that it takes to look after them.</summary>
    private const int LeastCells = 32;

    /// <summary>The revision of a chunk that is not in the grid. No chunk has it.</summary>
    private const long Absent = -1;

    /// <summary>The place of a chunk among the 27 around it.</summary>
    private const int Middle = 13;

    private readonly List<Entry> entries = new(MaxChunks);
    private readonly CellSet?[] staleSets = new CellSet?[3];
    private long spentCredit;

    /// <summary>Finds what was kept of a chunk, and which cells of that no longer hold. It is null if none do.</summary>
    public (SolvedCells Cells, CellSet Stale)? Find(ChunkGrid grid, ChunkKey key)
    {
        int index = IndexOf(key);
        if (index < 0 || !grid[key].Revisions.TryFindChangeSince(entries[index].Revisions[Middle], out _, out _))
            return null;

        var stale = staleSets[grid.Layout.Size / 16] ??= new(grid.Layout);
        stale.Clear();
        int number = 0;
        foreach (var neighbour in grid.Around(key))
        {
            long known = entries[index].Revisions[number++];
            var chunk = grid.Chunks.GetValueOrDefault(neighbour);
            if (RevisionOf(chunk) != known)
                AddStale(stale, grid, key, neighbour, chunk?.Revisions, known);
        }

        return (entries[index].Cells, stale);
    }

    /// <summary>Keeps a chunk's cells if they are worth it, and returns a list that is free for the next chunk.</summary>
    public SolvedCells Exchange(ChunkGrid grid, ChunkKey key, SolvedCells cells)
    {
        if (cells.Cells.Count < LeastCells)
            return cells;

        var entry = Take(key);
        entry.Key = key;
        entry.Credit = spentCredit + cells.Cells.Count;
        int number = 0;
        foreach (var neighbour in grid.Around(key))
            entry.Revisions[number++] = RevisionOf(grid.Chunks.GetValueOrDefault(neighbour));

        // The lists go round between chunks. With equal room in all, none has to grow once the largest chunk has been seen.
        var free = entry.Cells;
        entry.Cells = cells;
        free.MatchRoom(cells);
        return free;
    }

    /// <summary>Adds the cells of a chunk that look at what has changed, since a known revision, in itself or a neighbour.</summary>
    private static void AddStale(CellSet stale, ChunkGrid grid, ChunkKey key, ChunkKey neighbour, Revisions? revisions, long known)
    {
        var layout = grid.Layout;
        if (revisions is null || !revisions.TryFindChangeSince(known, out var changed, out bool hadFlatSide))
        {
            changed = layout.Samples;
            hadFlatSide = true;
        }

        var cells = Seams.CellsHolding(changed).Moved(layout.Origin(neighbour));
        int reach = hadFlatSide ? Roughness.LiftReach : Seams.ReachAround(grid, cells);
        if (neighbour == key && reach == Roughness.Reach && revisions!.KnowsLastCells && revisions.Previous == known)
            stale.AddWithNeighbours(revisions.LastCells);
        else
            stale.Add(cells.Grown(layout.One * reach).RelativeTo(layout.Origin(key)).Intersect(layout.Cells));
    }

    private static long RevisionOf(Chunk? chunk) => chunk?.Revisions.Latest ?? Absent;

    private int IndexOf(ChunkKey key)
    {
        int index = entries.Count - 1;
        while (index >= 0 && entries[index].Key != key)
            index--;
        return index;
    }

    /// <summary>
    /// A chunk's entry, or else a new one, or else the one with the least credit. By GreedyDual (Young 1994), an entry lasts the longer the
    /// more work it saves, so a stream of fresh chunks does not push out the place where someone digs.
    /// </summary>
    private Entry Take(ChunkKey key)
    {
        int index = IndexOf(key);
        if (index >= 0)
            return entries[index];

        if (entries.Count < MaxChunks)
        {
            entries.Add(new());
            return entries[^1];
        }

        var poorest = entries[0];
        foreach (var entry in entries)
            poorest = entry.Credit < poorest.Credit ? entry : poorest;
        spentCredit = poorest.Credit;
        return poorest;
    }

    private sealed class Entry
    {
        /// <summary>Those of the chunk and the 26 around it.</summary>
        public long[] Revisions { get; } = new long[27];

        public ChunkKey Key { get; set; }

        public long Credit { get; set; }

        public SolvedCells Cells { get; set; } = new();
    }
}
