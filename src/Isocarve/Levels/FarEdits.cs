namespace Isocarve;

/// <summary>
/// What a terrain's edits have done to its far levels, and which are still to be carried up there. A streamer saves it along with the
/// edits, so a far view never reads the fine chunks. It belongs to the terrain's thread, except for <see cref="Unsaved"/>.
/// </summary>
internal sealed class FarEdits
{
    private const int Version = 1;

    /// <summary>The edited chunks that no fold has taken yet, and those that one is working on.</summary>
    private readonly HashSet<ChunkKey> waiting = [], folding = [];

    /// <summary>The far chunks that differ from the store or the generator. Only the terrain's thread changes it, under its lock.</summary>
    private readonly Dictionary<NodeKey, Chunk> unsaved = [];

    /// <summary>For each chunk with something that the next level loses, <see cref="ChunkFolder.MissedWithin"/>.</summary>
    private readonly Dictionary<NodeKey, float> missed = [];

    /// <summary>For each chunk above those, the most of any below it.</summary>
    private readonly Dictionary<NodeKey, float> missedBelow = [];

    /// <summary>Whether edits are followed at all. That starts with the first view that has levels, and a store remembers it.</summary>
    public bool IsKept { get; private set; }

    /// <summary>Whether every edited chunk is known. A store from 0.1.0 that cannot list its chunks may hold others.</summary>
    public bool KnowsAll { get; private set; }

    public int Waiting => waiting.Count + folding.Count;

    public int UnsavedChunks => unsaved.Count;

    public bool NeedsSaving { get; private set; }

    /// <summary>Counts the changes to <see cref="MissedBelow"/>.</summary>
    public long MissedVersion { get; private set; }

    /// <summary>Starts following edits, given the chunks that have been edited so far if those are known.</summary>
    public void StartKeeping(IEnumerable<ChunkKey>? edited)
    {
        IsKept = true;
        KnowsAll = edited is not null;
        waiting.UnionWith(edited ?? []);
    }

    public void NoteEdit(ChunkKey key)
    {
        if (IsKept)
            waiting.Add(key);
    }

    public float MissedBelow(NodeKey node) => missedBelow.Count == 0 ? 0 : missedBelow.GetValueOrDefault(node);

    /// <summary>A far chunk that has been edited since the last save. Any thread may ask.</summary>
    public Chunk? Unsaved(NodeKey node)
    {
        lock (unsaved)
            return unsaved.GetValueOrDefault(node);
    }

    /// <summary>Takes some waiting chunks for a fold, unless one is under way.</summary>
    public IReadOnlyCollection<ChunkKey> BeginFold(int most)
    {
        if (folding.Count > 0 || waiting.Count == 0)
            return [];

        folding.UnionWith(waiting.Take(most));
        waiting.ExceptWith(folding);
        return folding;
    }

    public void CancelFold()
    {
        waiting.UnionWith(folding);
        folding.Clear();
    }

    public void FinishFold(List<(NodeKey Node, Chunk Chunk)> changed, List<(NodeKey Node, float Distance)> measured)
    {
        folding.Clear();
        NeedsSaving = true;
        lock (unsaved)
        {
            foreach (var (node, chunk) in changed)
                unsaved[node] = chunk;
        }

        foreach (var (node, distance) in measured)
            SetMissed(node, distance);
    }

    /// <summary>What to save: the changed far chunks, and a record of the rest.</summary>
    public FarSave? BeginSave()
    {
        if (!IsKept)
            return null;

        var writer = new ByteWriter().Byte(Version).Byte(KnowsAll ? 1 : 0).Count(Waiting);
        foreach (var key in waiting.Concat(folding))
            writer.Key(key);
        writer.Count(missed.Count);
        foreach (var (node, distance) in missed)
            writer.Key(node.Key).Byte(node.Level).Number(distance);

        NeedsSaving = false;
        return new([.. unsaved.Select(entry => (entry.Key, entry.Value))], writer.ToChecked());
    }

    public void FinishSave(FarSave? save, bool succeeded)
    {
        NeedsSaving |= save is not null && !succeeded;
        lock (unsaved)
        {
            foreach (var (node, chunk) in succeeded ? save?.Chunks ?? [] : [])
            {
                if (unsaved.GetValueOrDefault(node) == chunk)
                    unsaved.Remove(node);
            }
        }
    }

    /// <summary>Reads the record of <see cref="BeginSave"/>.</summary>
    public void Load(ReadOnlySpan<byte> record, ChunkLayout layout)
    {
        var reader = ByteReader.Checked(record, "The store's record of far levels is");
        int version = reader.Byte();
        if (version != Version)
            throw ByteReader.Invalid($"The store's far levels have format version {version}, and this Isocarve reads up to version {Version}.");

        IsKept = true;
        KnowsAll = reader.Count(1, "a flag") == 1;
        for (int count = reader.Count(record.Length, "the number of chunks"); count > 0; count--)
            waiting.Add(reader.Key(layout));
        for (int count = reader.Count(record.Length, "the number of chunks"); count > 0; count--)
            SetMissed(new(reader.Key(layout), reader.Count(NodeKey.MaxLevel, "a level")), (float)reader.Number());
        reader.RequireEnd();
    }

    private static void SetOrRemove(Dictionary<NodeKey, float> distances, NodeKey node, float distance)
    {
        if (distance > 0)
            distances[node] = distance;
        else
            distances.Remove(node);
    }

    private void SetMissed(NodeKey node, float distance)
    {
        if (missed.GetValueOrDefault(node) == distance)
            return;

        SetOrRemove(missed, node, distance);
        MissedVersion++;
        for (var parent = node.Parent; parent.Level <= NodeKey.MaxLevel; parent = parent.Parent)
        {
            float most = 0;
            foreach (var key in parent.Children)
            {
                var child = new NodeKey(key, parent.Level - 1);
                most = Math.Max(most, Math.Max(missed.GetValueOrDefault(child), missedBelow.GetValueOrDefault(child)));
            }

            SetOrRemove(missedBelow, parent, most);
        }
    }
}

/// <summary>The far levels' part of one write to a store.</summary>
internal sealed record FarSave(List<(NodeKey Node, Chunk Chunk)> Chunks, byte[] Record);
