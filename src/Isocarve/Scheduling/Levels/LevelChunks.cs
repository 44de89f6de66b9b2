using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>
/// The chunks of every level that a view has in memory. It loads those that are asked for in the background, and lets go of those that
/// are no longer needed. A terrain that is not streamed has them all: its far chunks are its edits, and the rest is empty.
/// </summary>
internal sealed class LevelChunks(ChunkGrid grid, TerrainStreamer? streamer, FarEdits edits, Action<IBackgroundJob> run)
{
    /// <summary>How many chunks are looked at in each update, to see whether they are still needed.</summary>
    private const int SweptEachUpdate = 256;

    /// <summary>A streamed terrain's far chunks. Only the terrain's thread changes it, under its lock.</summary>
    private readonly Dictionary<NodeKey, Chunk> far = [];

    /// <summary>An edit takes a chunk out of here, so that a load which began before it is thrown away.</summary>
    private readonly Dictionary<NodeKey, LoadJob> loading = [];
    private readonly ConcurrentQueue<LoadJob> finished = new();
    private readonly Stack<LoadJob> spares = new();
    private readonly Queue<NodeKey> toSweep = new();

    /// <summary>How many loads have been started and not yet taken in.</summary>
    public int Loading { get; private set; }

    public long FarBytes { get; private set; }

    /// <summary>A chunk, if it is in memory.</summary>
    public Chunk? Find(NodeKey node)
    {
        if (streamer is null)
            return node.Level == 0 ? grid[node.Key] : edits.Unsaved(node) ?? grid.Layout.Empty;
        return node.Level == 0 ? grid.Chunks.GetValueOrDefault(node.Key) : far.GetValueOrDefault(node);
    }

    /// <summary>The same, and otherwise it starts loading it.</summary>
    public Chunk? Request(NodeKey node)
    {
        var chunk = Find(node);
        if (chunk is not null || loading.ContainsKey(node))
            return chunk;

        var job = spares.TryPop(out var spare) ? spare : new(this);
        job.Node = node;
        loading[node] = job;
        Loading++;
        run(job);
        return null;
    }

    /// <summary>Returns whether all of some chunks are in memory, and starts loading the others.</summary>
    public bool RequestAll(KeyRange keys, int level)
    {
        bool hasAll = true;
        foreach (var key in keys)
            hasAll &= streamer is null || Request(new(key, level)) is not null;
        return hasAll;
    }

    /// <summary>A far chunk as it is now, or a fine one as it is stored. Any thread may ask.</summary>
    public Chunk Load(NodeKey node)
    {
        lock (far)
        {
            if (far.TryGetValue(node, out var known))
                return known;
        }

        return streamer?.Supply.Load(node) ?? edits.Unsaved(node) ?? grid.Layout.Empty;
    }

    public void NoteEdit(NodeKey node) => loading.Remove(node);

    /// <summary>Puts a far chunk that an edit has changed in the place of the old one.</summary>
    public void Replace(NodeKey node, Chunk chunk)
    {
        NoteEdit(node);
        if (far.ContainsKey(node))
            SetFar(node, chunk);
    }

    /// <summary>Is told of each chunk that the streamer takes in, for whatever reason.</summary>
    public void Track(ChunkKey key) => toSweep.Enqueue(new(key, 0));

    /// <summary>Takes in the loads that have finished, and returns the error of one that failed. That one is tried again when next asked for.</summary>
    [MethodImpl(Compile.AtOnce)]
    public Exception? TakeFinished()
    {
        Exception? failure = null;
        while (finished.TryDequeue(out var job))
        {
            Loading--;
            failure ??= job.Failure;
            if (loading.GetValueOrDefault(job.Node) == job && loading.Remove(job.Node) && job.Chunk is { } chunk && Find(job.Node) is null)
                Install(job.Node, chunk, job.WasStored);
            job.Chunk = null;
            job.Failure = null;
            spares.Push(job);
        }

        return failure;
    }

    /// <summary>Looks at the next few chunks, and lets go of those that are not needed.</summary>
    [MethodImpl(Compile.AtOnce)]
    public void Sweep(Func<NodeKey, bool> isNeeded, bool isFolding)
    {
        for (int count = Math.Min(toSweep.Count, SweptEachUpdate); count > 0; count--)
        {
            var node = toSweep.Dequeue();
            if (isNeeded(node) || !(node.Level == 0 ? streamer!.TryDrop(node.Key) : TryDropFar(node, isFolding)))
                toSweep.Enqueue(node);
        }
    }

    /// <summary>A fold may be reading any far chunk, and an edited one is still to be saved.</summary>
    private bool TryDropFar(NodeKey node, bool isFolding)
    {
        var chunk = far[node];
        if (isFolding && !chunk.IsUniform)
            return false;

        SetFar(node, null);
        if (edits.Unsaved(node) is null)
            streamer!.Supply.Recycle(chunk, node.Level);
        return true;
    }

    private void Install(NodeKey node, Chunk chunk, bool wasStored)
    {
        if (node.Level == 0)
        {
            streamer!.Install(node.Key, chunk, wasStored);
            return;
        }

        SetFar(node, chunk);
        toSweep.Enqueue(node);
    }

    private void SetFar(NodeKey node, Chunk? chunk)
    {
        lock (far)
        {
            FarBytes += (chunk?.Bytes ?? 0) - (far.Remove(node, out var old) ? old.Bytes : 0);
            if (chunk is not null)
                far[node] = chunk;
        }
    }

    private void Run(LoadJob job)
    {
        try
        {
            job.Chunk = streamer!.Supply.Load(job.Node, out bool wasStored);
            job.WasStored = wasStored;
        }
        catch (Exception error)
        {
            job.Failure = error;
        }

        finished.Enqueue(job);
    }

    private sealed class LoadJob(LevelChunks owner) : IBackgroundJob
    {
        public NodeKey Node { get; set; }

        public Chunk? Chunk { get; set; }

        public bool WasStored { get; set; }

        public Exception? Failure { get; set; }

        public void Run() => owner.Run(this);
    }
}
