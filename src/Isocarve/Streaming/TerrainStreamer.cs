using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace Isocarve;

/// <summary>
/// Keeps only the chunks near a terrain's viewers in memory. The others come from a store if they were ever edited, and otherwise
/// from a generator. An edit or query that reaches a missing chunk loads it on the spot, so only one thread may use the terrain.
/// Chunks that come into view or leave it are reported as dirty, and one that is out of view has an empty mesh.
/// A scheduler <see cref="MeshScheduler.WithLevels">with levels</see> takes over the view, and updates the streamer itself.
/// </summary>
public sealed partial class TerrainStreamer : IDisposable, IChunkPager
{
    /// <summary>When more far chunks than this have changed, as in a migration, they are saved without waiting for the game's next flush.</summary>
    private const int MostUnsavedFar = 256;

    /// <summary>Chunks are dropped from the first share of the budget down to the second. The gap keeps them from coming and going.</summary>
    private const double FullShare = 0.9, TrimmedShare = 0.8;

    /// <summary>In chunks: less than any two chunks' distances differ by.</summary>
    private const double JustNearer = 1e-6;

    /// <summary>Enough to keep a thread busy between two frames, and few enough to follow a viewer who turns back.</summary>
    private const int LoadsPerThread = 64;

    /// <summary>Without threads, an update does this many loads or saves itself, which is a millisecond or two.</summary>
    private const int JobsPerUpdate = 4;

    private readonly Terrain terrain;
    private readonly ChunkGrid grid;
    private readonly StreamOptions options;
    private readonly ChunkSupply supply;
    private readonly NearChunks view, colliderView;
    private readonly WorkerPool<Action> workers;

    /// <summary>What workers leave for the terrain's thread to do.</summary>
    private readonly ConcurrentQueue<Action> finished = new();

    /// <summary>A ticket for each chunk being loaded. Loading it on the spot voids the ticket, since an edit may follow.</summary>
    private readonly Dictionary<ChunkKey, object> loading = [];
    private readonly HashSet<ChunkKey> resized = [];
    private readonly List<ChunkKey> arrived = [];
    private ExceptionDispatchInfo? loadFailure, saveFailure;
    private IChunkHolder? holder;
    private double reach;
    private long bytes;
    private bool mayHaveStrays, hasHadLevels, disposed;

    /// <summary>Starts streaming into an empty terrain.</summary>
    /// <exception cref="InvalidDataException">The store belongs to another world: the message names the setting, seed or material that differs.</exception>
    public TerrainStreamer(Terrain terrain, ITerrainGenerator generator, IChunkStore store, StreamOptions? options = null)
    {
        this.terrain = Guard.NotNull(terrain);
        this.options = options ?? new();
        grid = terrain.Grid;
        if (grid.Chunks.Count > 0 || grid.Pager is not null)
            throw new ArgumentException("Only an empty terrain can be streamed, and only by one streamer.", nameof(terrain));
        if (grid.Changes.HasLevels)
            throw new ArgumentException("Make the streamer before a scheduler with levels of detail.", nameof(terrain));

        supply = new(terrain, Guard.NotNull(generator), Guard.NotNull(store), this.options.AcceptsOtherWorld);
        view = new(grid, this.options.ViewChunks);
        colliderView = new(grid, this.options.ColliderChunks, isDrawn: false);
        reach = view.Reach;
        workers = new(this.options.Threads, "Isocarve streaming", () => job => job());
        saver = new(Math.Min(this.options.Threads, 1), "Isocarve saving", () => job => job());
        grid.Pager = this;
        grid.Changes.Replacing += NoteEdit;
    }

    /// <summary>The memory that the loaded chunks take.</summary>
    public long Bytes
    {
        get
        {
            foreach (var key in resized)
                bytes += grid[key].Bytes;
            resized.Clear();
            return bytes + (holder?.FarBytes ?? 0);
        }
    }

    /// <summary>Whether chunks in view, or those for <see cref="KeepColliders(Double3[])"/>, are still on their way.</summary>
    public bool IsLoading => loading.Count > 0 || colliderView.Requested < colliderView.Count || (holder?.IsLoading ?? view.Requested < view.Count);

    internal ChunkSupply Supply => supply;

    internal IEnumerable<ChunkKey> KeptColliders => colliderView.Shown.Where(key => grid[key].IsDrawn);

    /// <summary>
    /// Call once a frame, with the viewers' places in world units. It takes in loaded chunks, asks for more, and lets distant ones go,
    /// saving edits in the background first. What failed in the background is thrown here, once, and loses nothing.
    /// </summary>
    public void Update(params ReadOnlySpan<Double3> viewers)
    {
        CheckNotDisposed();
        foreach (var viewer in viewers)
            Guard.Finite(viewer, nameof(viewers));

        for (int jobs = 0; jobs < JobsPerUpdate && !workers.HasThreads; jobs++)
        {
            if (!saver.RunOne())
                workers.RunOne();
        }

        TakeFinished();
        supply.Prepare();
        Request(colliderView, colliderView.Reach);
        if (holder is null)
        {
            if (Move(view, viewers, nameof(viewers)))
            {
                reach = Math.Min(reach + 1, view.Reach);
                mayHaveStrays = true;
            }

            Trim();
            Request(view, reach);
        }
        else if (supply.FarEdits.UnsavedChunks > MostUnsavedFar)
        {
            BeginFlush();
        }

        SaveIfDue();
        ThrowIfFailed();
    }

    /// <inheritdoc cref="Update(ReadOnlySpan{Double3})"/>
    /// <remarks>Before C# 13, only an array can stand for a list of arguments.</remarks>
    public void Update(params Double3[]? viewers) => Update(new ReadOnlySpan<Double3>(viewers));

    /// <summary>
    /// Keeps the colliders within <see cref="StreamOptions.ColliderChunks"/> of some places in world units, though nobody views them, as a
    /// server needs around its bodies. Each call replaces the last one's places, and later updates load what they lack.
    /// </summary>
    public void KeepColliders(params ReadOnlySpan<Double3> places)
    {
        CheckNotDisposed();
        mayHaveStrays |= Move(colliderView, places, nameof(places));
    }

    /// <inheritdoc cref="KeepColliders(ReadOnlySpan{Double3})"/>
    /// <remarks>Before C# 13, only an array can stand for a list of arguments.</remarks>
    public void KeepColliders(params Double3[]? places) => KeepColliders(new ReadOnlySpan<Double3>(places));

    /// <summary>Flushes and stops. If flushing throws, nothing is stopped. The terrain cannot be edited afterwards, and the store stays open.</summary>
    public void Dispose()
    {
        if (disposed)
            return;

        if (hasHadLevels && holder is null)
            FoldLastEdits();
        Flush();
        workers.Dispose();
        saver.Dispose();
        disposed = true;
    }

    Chunk IChunkPager.Load(ChunkKey key)
    {
        CheckNotDisposed();
        supply.Prepare();
        loading.Remove(key);
        mayHaveStrays |= view.DistanceTo(key) > view.Reach + 1;
        var chunk = supply.Load(new(key, 0), out bool wasStored);
        return Install(key, chunk, wasStored);
    }

    bool IChunkPager.IsInView(ChunkKey key) => holder?.IsShown(key) ?? view.IsShown(key);

    bool IChunkPager.KeepsCollider(ChunkKey key) => colliderView.IsShown(key);

    void IChunkPager.RestoreMaterials() => supply.World.RestoreLaterMaterials();

    /// <summary>Starts following edits up the levels of detail, from those that the store already holds.</summary>
    internal FarEdits KeepFarEdits()
    {
        CheckNotDisposed();
        var edits = supply.FarEdits;
        if (!edits.KnowsAll)
        {
            edits.StartKeeping(supply.ListStored());
            foreach (var key in unsaved.Concat(saving))
                edits.NoteEdit(key);
        }

        hasHadLevels = true;
        return edits;
    }

    /// <summary>Gives the view to a holder, or with null takes it back.</summary>
    internal void HandOver(IChunkHolder? next)
    {
        view.Move([]);
        loading.Clear();
        colliderView.Requested = 0;
        holder = next;
        foreach (var key in grid.Chunks.Keys)
            next?.Track(key);
    }

    internal Chunk Install(ChunkKey key, Chunk chunk, bool wasStored)
    {
        bytes += chunk.Bytes;
        arrived.Add(key);
        holder?.Track(key);
        if (wasStored && !supply.FarEdits.KnowsAll)
            supply.FarEdits.NoteEdit(key);
        grid[key] = chunk;
        return chunk;
    }

    /// <summary>Lets go of a chunk, unless a collider needs it or it has to be saved first. That is then begun.</summary>
    internal bool TryDrop(ChunkKey key)
    {
        if (colliderView.DistanceTo(key) <= colliderView.Reach + 1)
            return false;

        if (unsaved.Contains(key) || saving.Contains(key))
        {
            BeginFlush();
            return false;
        }

        if (holder is null)
            view.Leaving(key);
        if (!resized.Remove(key))
            bytes -= grid[key].Bytes;
        supply.Recycle(grid[key], level: 0);
        grid.Chunks.Remove(key);
        return true;
    }

    private void CheckNotDisposed()
    {
        if (disposed)
            throw new ObjectDisposedException(nameof(TerrainStreamer));
    }

    private void NoteEdit(ChunkKey key)
    {
        CheckNotDisposed();
        unsaved.Add(key);
        supply.FarEdits.NoteEdit(key);

        // Its new size is counted when Bytes is next read.
        if (resized.Add(key))
            bytes -= grid[key].Bytes;
    }

    private bool Move(NearChunks moved, ReadOnlySpan<Double3> places, string name)
    {
        Span<ChunkKey> keys = places.Length <= 64 ? stackalloc ChunkKey[places.Length] : new ChunkKey[places.Length];
        for (int i = 0; i < keys.Length; i++)
            keys[i] = terrain.ChunkNear(Guard.Finite(places[i], name));
        return moved.Move(keys);
    }

    /// <summary>Runs work on a pool, and then on the terrain's thread gives a callback what it threw, or null.</summary>
    private void InBackground(WorkerPool<Action> pool, Action work, Action<ExceptionDispatchInfo?> then) => pool.Add(() =>
    {
        ExceptionDispatchInfo? failure = null;
        try
        {
            work();
        }
        catch (Exception error)
        {
            failure = ExceptionDispatchInfo.Capture(error);
        }

        finished.Enqueue(() => then(failure));
    });

    private void TakeFinished()
    {
        while (finished.TryDequeue(out var step))
            step();
        foreach (var key in arrived)
        {
            view.Arrived(key);
            colliderView.Arrived(key);
        }

        arrived.Clear();
    }

    private void ThrowIfFailed()
    {
        var thrown = saveFailure ?? loadFailure;
        if (saveFailure is null)
            loadFailure = null;
        saveFailure = null;
        thrown?.Throw();
    }

    private void Request(NearChunks wanted, double within)
    {
        for (; wanted.Requested < wanted.Count && loading.Count < LoadsPerThread * Math.Max(options.Threads, 1); wanted.Requested++)
        {
            var key = wanted[wanted.Requested];
            var ticket = new object();
            var chunk = grid.Layout.Empty;
            if (grid.Chunks.ContainsKey(key) || wanted.DistanceTo(key) > within || !loading.TryAdd(key, ticket))
                continue;

            bool wasStored = false;
            InBackground(workers, () => chunk = supply.Load(new(key, 0), out wasStored), failure =>
            {
                loadFailure ??= failure;

                // The ticket is void if the chunk has been loaded on the spot since, or the view has been handed over.
                if (loading.GetValueOrDefault(key) != ticket)
                    return;

                loading.Remove(key);
                if (failure is null)
                    Install(key, chunk, wasStored);

                // A disk's trouble may pass, so that is tried again. Damage would only be thrown in every frame.
                if (failure?.SourceException is IOException)
                    wanted.Requested = 0;
            });
        }
    }

    /// <summary>Drops the chunks out of reach. Near the budget it also drops the furthest, and reaches less far from then on.</summary>
    private void Trim()
    {
        // Reading Bytes counts the edited chunks back in, so the field is up to date from here on.
        bool isFull = Bytes > options.MaxBytes * FullShare;
        if (!isFull && !mayHaveStrays)
            return;

        if (bytes > options.MaxBytes && saveFailure is null)
            Flush();
        mayHaveStrays = false;
        var places = grid.Chunks.Keys.Select(key => (Key: key, Distance: view.DistanceTo(key)));
        double keptWithin = view.Reach + 1;
        places = isFull ? places.OrderByDescending(place => place.Distance) : places.Where(place => place.Distance > keptWithin);
        foreach (var (key, distance) in places.ToList())
        {
            if (distance <= keptWithin && bytes <= options.MaxBytes * TrimmedShare)
                break;
            if (TryDrop(key))
                reach = Math.Min(reach, distance - JustNearer);
        }
    }
}
