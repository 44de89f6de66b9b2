namespace Isocarve;

/// <summary>
/// Names a chunk's contents, and recalls where its last few edits fell. Whoever has worked something out from the chunk can then
/// tell which part of that still holds. Chunks with the same revision have the same contents.
/// </summary>
internal sealed class Revisions(ChunkLayout layout)
{
    /// <summary>Enough for the edits of a few frames, or for several threads that take turns to mesh a chunk.</summary>
    private const int Recalled = 8;

    private static long lastGiven;

    /// <summary>The latest edit comes first.</summary>
    private readonly Change[] changes = new Change[Recalled];

    public long Latest { get; private set; } = Interlocked.Increment(ref lastGiven);

    /// <summary>The cells that the latest edit touched, if <see cref="KnowsLastCells"/> is set. They are far fewer than those of its range.</summary>
    public CellSet LastCells { get; } = new(layout);

    public bool KnowsLastCells { get; private set; }

    /// <summary>The revision before the latest edit, or 0.</summary>
    public long Previous => changes[0].From;

    /// <summary>Notes that the contents are new throughout.</summary>
    public void Renew()
    {
        Array.Clear(changes, 0, Recalled);
        KnowsLastCells = false;
        Latest = Interlocked.Increment(ref lastGiven);
    }

    /// <summary>Notes that the contents are those of another chunk, but for a range of samples and the edges that start at them.</summary>
    /// <param name="earlier">The other chunk's revisions.</param>
    /// <param name="changed">The range.</param>
    /// <param name="hadFlatSide">Whether its cells had any of <see cref="Roughness.FlatSided"/> before.</param>
    public void Follow(Revisions earlier, VoxelRange changed, bool hadFlatSide)
    {
        Array.Copy(earlier.changes, 0, changes, 1, Recalled - 1);
        KnowsLastCells = false;
        changes[0] = new(earlier.Latest, Pack(changed.Min), Pack(changed.Max), hadFlatSide);
        Latest = Interlocked.Increment(ref lastGiven);
    }

    /// <summary>Adds to <see cref="Follow"/> which cells of a range have a corner in a plane of touched samples.</summary>
    public void NoteCells(VoxelRange cells, ulong[] touched)
    {
        KnowsLastCells = true;
        LastCells.Clear();
        for (int z = cells.Min.Z; z <= cells.Max.Z; z++)
        {
            for (int y = cells.Min.Y; y <= cells.Max.Y; y++)
                LastCells.Add(y, z, CellRow.Of(touched, layout.Row(y, z), layout.Side).Any & cells.RowMask);
        }
    }

    public void CopyFrom(Revisions source)
    {
        KnowsLastCells = source.KnowsLastCells;
        if (KnowsLastCells)
            LastCells.CopyFrom(source.LastCells);
        source.changes.CopyTo(changes, 0);
        Latest = source.Latest;
    }

    /// <summary>Finds the range that has changed since a revision, unless that is not one of the last few.</summary>
    public bool TryFindChangeSince(long revision, out VoxelRange changed, out bool hadFlatSide)
    {
        hadFlatSide = false;
        changed = VoxelRange.None;
        long reached = Latest;
        for (int i = 0; i < Recalled && reached != revision && changes[i].From != 0; i++)
        {
            changed = changed.Union(new(Unpack(changes[i].Min), Unpack(changes[i].Max)));
            hadFlatSide |= changes[i].HadFlatSide;
            reached = changes[i].From;
        }

        return reached == revision;
    }

    private static int Pack(Int3 sample) => sample.X | (sample.Y << 8) | (sample.Z << 16);

    private static Int3 Unpack(int packed) => new(packed & 0xFF, (packed >> 8) & 0xFF, packed >> 16);

    private readonly record struct Change(long From, int Min, int Max, bool HadFlatSide);
}
