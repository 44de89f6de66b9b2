namespace Isocarve;

/// <summary>Carries some edited chunks up through the levels, until one no longer changes. Only <see cref="Run"/> may be on another thread.</summary>
internal sealed class FoldJob : IBackgroundJob
{
    private readonly ChunkGrid grid;
    private readonly FarEdits edits;
    private readonly Func<NodeKey, Chunk> load;
    private readonly ChunkFolder folder;

    /// <summary>The edited chunks that were in memory, as they were at the start. The others are read from the store.</summary>
    private readonly Dictionary<ChunkKey, Chunk> pinned = [];
    private readonly List<ChunkKey> stored = [];
    private readonly List<(NodeKey Node, float Distance)> measured = [];
    private Exception? failure;
    private volatile bool isDone;

    /// <param name="grid">The terrain's chunks.</param>
    /// <param name="edits">Has the chunks to fold, and takes the results.</param>
    /// <param name="load">Gives a chunk of any level as it is now, on any thread.</param>
    public FoldJob(ChunkGrid grid, FarEdits edits, Func<NodeKey, Chunk> load)
    {
        this.grid = grid;
        this.edits = edits;
        this.load = load;
        folder = new(grid.Layout);
    }

    public bool IsStarted { get; private set; }

    public bool IsDone => isDone;

    /// <summary>How many edited chunks it took.</summary>
    public int Count { get; private set; }

    /// <summary>The far chunks that it has changed.</summary>
    public List<(NodeKey Node, Chunk Chunk)> Changed { get; } = [];

    /// <summary>Takes up to so many waiting chunks. Returns whether there were any.</summary>
    public bool TryStart(int most)
    {
        var keys = edits.BeginFold(most);
        if (keys.Count == 0)
            return false;

        Changed.Clear();
        measured.Clear();
        foreach (var key in keys)
        {
            if (grid.Pager is null || grid.Chunks.ContainsKey(key))
                pinned[key] = grid.Pin(key);
            else
                stored.Add(key);
        }

        Count = keys.Count;
        isDone = false;
        IsStarted = true;
        return true;
    }

    public void Run()
    {
        try
        {
            var edited = new Dictionary<ChunkKey, Chunk>(pinned);
            foreach (var key in stored)
                edited[key] = load(new(key, 0));
            for (int level = 0; level < NodeKey.MaxLevel && edited.Count > 0; level++)
                edited = FoldLevel(edited, level);
        }
        catch (Exception error)
        {
            failure = error;
        }

        isDone = true;
    }

    /// <summary>Hands the results in. If it failed, its chunks wait again, and the error is returned.</summary>
    public Exception? Finish()
    {
        var error = failure;
        if (error is null)
            edits.FinishFold(Changed, measured);
        else
            Changed.Clear();
        Release();
        return error;
    }

    /// <summary>Lets go of the chunks, which wait again unless they have been handed in. No thread may be running it.</summary>
    public void Release()
    {
        edits.CancelFold();
        foreach (var (key, chunk) in pinned)
            grid.Unpin(key, chunk);
        pinned.Clear();
        stored.Clear();
        failure = null;
        IsStarted = false;
    }

    /// <summary>Returns the chunks of the next level that have changed.</summary>
    private Dictionary<ChunkKey, Chunk> FoldLevel(Dictionary<ChunkKey, Chunk> edited, int level)
    {
        var parents = new HashSet<ChunkKey>();
        foreach (var (key, chunk) in edited)
        {
            measured.Add((new(key, level), folder.MissedWithin(chunk, level)));
            foreach (var parent in new NodeKey(key, level).ParentsAround)
                parents.Add(parent);
        }

        var changed = new Dictionary<ChunkKey, Chunk>();
        foreach (var key in parents)
        {
            var node = new NodeKey(key, level + 1);
            var before = load(node);
            var after = folder.Fold(node, before, edited);
            if (after == before)
                continue;

            changed[key] = after;
            Changed.Add((node, after));
        }

        return changed;
    }
}

/// <summary>Work for a scheduler's threads, other than a mesh. It must not throw.</summary>
internal interface IBackgroundJob
{
    void Run();
}
