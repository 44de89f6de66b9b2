namespace Isocarve;

/// <summary>
/// A host's latest edits in order, each with the way back. To take one back, it rewinds that edit and the later ones that build on it,
/// and makes those again: the terrain is then as if the edit had never been made.
/// </summary>
internal sealed class EditLog(Terrain terrain) : IDisposable
{
    private const int MostEntries = 4096;
    private const long MostBytes = 64L << 20;

    /// <summary>How far beyond its box an edit may read, in voxels.</summary>
    private const int Margin = 4;

    private readonly ChangeRecorder recorder = new(terrain);
    private readonly List<LoggedEdit> entries = [];
    private long bytes;

    /// <summary>The number of the last entry. The first is 1.</summary>
    public long Last { get; private set; }

    public IEnumerable<LoggedEdit> After(long number) => entries.Skip((int)Math.Clamp(entries.Count - (Last - number), 0, entries.Count));

    public EditReport Apply(TerrainEdit edit, Author author, long maxVoxels)
    {
        NoteDirectChanges();
        var entry = new LoggedEdit(Last + 1, edit, author, terrain.Protected);
        var report = terrain.Apply(edit, maxVoxels);
        Add(entry with { Reach = ReachOf(edit) });
        return report;
    }

    /// <summary>Takes back the last edit whose author fits. It fails if that has been forgotten, or a direct change builds on it.</summary>
    public bool TryUndo(Func<Author, bool> isMeant)
    {
        NoteDirectChanges();
        int first = entries.FindLastIndex(entry => entry is { IsUndone: false, Edit: not null, Reach.IsEmpty: false } && isMeant(entry.Author));
        if (first < 0)
            return false;

        var chain = ChainFrom(first);
        if (chain.Exists(entry => entry.Edit is null || entry.WayBack is null))
            return false;

        foreach (var entry in Enumerable.Reverse(chain))
            recorder.Revert(entry.WayBack!);
        recorder.Clear();
        chain[0].IsUndone = true;
        SetWayBack(chain[0], []);

        var protectedNow = terrain.Protected;
        foreach (var entry in chain.Skip(1))
        {
            terrain.Protected = entry.Protected;
            terrain.Apply(entry.Edit!, long.MaxValue);
            SetWayBack(entry, recorder.TakeStep(MostBytes));
        }

        terrain.Protected = protectedNow;
        return true;
    }

    /// <summary>What the game did to the terrain itself cannot be made again, so it is logged as a place that no undo may rewind.</summary>
    public void NoteDirectChanges()
    {
        if (recorder.Changed.Count == 0)
            return;

        var reach = recorder.Changed.Select(key => new Int3(key.X, key.Y, key.Z)).Aggregate(VoxelRange.None, (box, key) => box.Union(new(key, key)));
        var changed = new HashSet<ChunkKey>(recorder.Changed);
        recorder.Clear();
        Add(new(Last + 1, Edit: null, default, default) { Reach = reach, Only = changed });
    }

    public void Dispose() => recorder.Dispose();

    private VoxelRange ReachOf(TerrainEdit edit)
    {
        if (edit.GetBounds(terrain) is not { } box)
            return VoxelRange.None;

        var margin = Double3.All(Margin * terrain.Settings.VoxelSize);
        var first = terrain.ChunkNear(box.Min - margin);
        var last = terrain.ChunkNear(box.Max + margin);
        return new(new(first.X, first.Y, first.Z), new(last.X, last.Y, last.Z));
    }

    /// <summary>An entry, and every later one that shares a chunk with one before it in the chain.</summary>
    private List<LoggedEdit> ChainFrom(int first)
    {
        var chain = new List<LoggedEdit> { entries[first] };
        var reaches = new HashSet<VoxelRange> { entries[first].Reach };
        foreach (var entry in entries.Skip(first + 1))
        {
            if (entry.IsUndone || !reaches.Any(entry.Meets))
                continue;

            chain.Add(entry);
            reaches.Add(entry.Reach);
        }

        return chain;
    }

    private void Add(LoggedEdit entry)
    {
        Last++;
        entries.Add(entry);
        bytes += entry.Bytes;
        SetWayBack(entry, recorder.TakeStep(MostBytes));
        while (entries.Count > MostEntries || (bytes > MostBytes && entries.Count > 1))
        {
            bytes -= entries[0].Bytes;
            entries.RemoveAt(0);
        }
    }

    private void SetWayBack(LoggedEdit entry, byte[]? step)
    {
        bytes -= entry.Bytes;
        entry.WayBack = step;
        bytes += entry.Bytes;
    }
}

/// <summary>Who made an edit: a guest's session and its number there, or for the host, 0 and 0.</summary>
internal readonly record struct Author(ulong Session, long Command);

/// <summary>An entry of an <see cref="EditLog"/>. It has no edit if the game changed the terrain directly.</summary>
internal sealed record LoggedEdit(long Number, TerrainEdit? Edit, Author Author, MaterialSet Protected)
{
    /// <summary>The box of chunks that it may read or change.</summary>
    public VoxelRange Reach { get; init; }

    /// <summary>For a direct change, its chunks, which may lie far apart.</summary>
    public HashSet<ChunkKey>? Only { get; init; }

    /// <summary>Null if that was too large to keep.</summary>
    public byte[]? WayBack { get; set; }

    public bool IsUndone { get; set; }

    public long Bytes => (WayBack?.Length ?? 0) + (Edit?.Length ?? 0) + 16L * (Only?.Count ?? 0);

    public bool Meets(VoxelRange chunks) => !Reach.Intersect(chunks).IsEmpty && (Only?.Any(key => chunks.Contains(new(key.X, key.Y, key.Z))) ?? true);
}
