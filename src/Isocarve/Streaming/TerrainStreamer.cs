using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace Isocarve;

/// <summary>
/// Keeps only the chunks near a terrain's viewers in memory. The others come from a store if they were ever edited, and otherwise
/// from a generator. An edit or query that reaches a missing chunk loads it on the spot, so only one thread may use the terrain.
/// Chunks that come into view or leave it are reported as dirty, and one that is out of view has an empty mesh.
/// A scheduler <see cref="MeshScheduler.WithLevels">with levels</see> takes over the view, and updates the streamer itself.
/// </summary>
public sealed class TerrainStreamer : IDisposable, IChunkPager
{
    /// <summary>When more far chunks than this have changed, as in a migration, they are saved without waiting for the game's next flush.</summary>
    private const int MostUnsavedFar = 256;

    private readonly ChunkGrid grid;
    private readonly StreamOptions options;
    private readonly ChunkSupply supply;
    private readonly ChunkView view;
    private readonly WorkerPool<Action> workers;
    private readonly double voxelSize;

    /// <summary>What workers leave for the terrain's thread to do.</summary>
    private readonly ConcurrentQueue<Action> finished = new();

    /// <summary>A ticket for each chunk being loaded. Loading it on the spot voids the ticket, since an edit may follow.</summary>
    private readonly Dictionary<ChunkKey, object> loading = [];
    private readonly HashSet<ChunkKey> unsaved = [], saving = [], resized = [];
    private readonly List<ChunkKey> arrived = [];
    private ExceptionDispatchInfo? failure;
    private IChunkHolder? holder;
    private double reach;
    private long bytes;
    private int requested;
    private bool mayHaveStrays, isSaving, hasHadLevels, disposed;

    /// <summary>Starts streaming into an empty terrain.</summary>
    /// <exception cref="InvalidDataException">The store belongs to a terrain with other settings.</exception>
    public TerrainStreamer(Terrain terrain, ITerrainGenerator generator, IChunkStore store, StreamOptions? options = null)
    {
        (grid, voxelSize, this.options) = (Guard.NotNull(terrain).Grid, terrain.Settings.VoxelSize, options ?? new());
        if (grid.Chunks.Count > 0 || grid.Pager is not null)
            throw new ArgumentException("Only an empty terrain can be streamed, and only by one streamer.", nameof(terrain));
        if (grid.Changes.HasLevels)
            throw new ArgumentException("Make the streamer before a scheduler with levels of detail.", nameof(terrain));

        supply = new(terrain, Guard.NotNull(generator), Guard.NotNull(store));
        view = new(grid, this.options.ViewChunks);
        reach = view.Reach;
        workers = new(this.options.Threads, "Isocarve streaming", () => job => job());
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

    /// <summary>Whether chunks in view are still on their way.</summary>
    public bool IsLoading => holder?.IsLoading ?? (loading.Count > 0 || requested < view.Count);

    /// <summary>Whether any edit is not in the store yet.</summary>
    public bool HasUnsavedEdits => unsaved.Count + saving.Count > 0;

    internal ChunkSupply Supply => supply;

    private bool HasAnythingToSave => unsaved.Count > 0 || supply.FarEdits.NeedsSaving;

    /// <summary>
    /// Call once a frame, with the viewers' places in world units. It takes in loaded chunks, asks for more, and lets distant ones go,
    /// saving edits in the background first. What failed in the background is thrown here, once, and loses nothing.
    /// </summary>
    public void Update(params ReadOnlySpan<Double3> viewers)
    {
        CheckNotDisposed();
        Span<ChunkKey> places = viewers.Length <= 64 ? stackalloc ChunkKey[viewers.Length] : new ChunkKey[viewers.Length];
        for (int i = 0; i < places.Length; i++)
        {
            var voxel = Int3.Floor((Guard.Finite(viewers[i], nameof(viewers)) / voxelSize).Clamp(-Limits.Coordinate, Limits.Coordinate));
            places[i] = grid.Layout.Owner(voxel with { Z = voxel.Z * grid.Layout.One.Z });
        }

        for (int jobs = 0; jobs < 4 && !workers.HasThreads; jobs++)
            workers.RunOne();
        TakeFinished();
        supply.Prepare();
        if (holder is null)
        {
            if (view.Move(places))
                (requested, reach, mayHaveStrays) = (0, Math.Min(reach + 1, view.Reach), true);
            Trim();
            Request();
        }
        else if (supply.FarEdits.UnsavedChunks > MostUnsavedFar)
        {
            BeginFlush();
        }

        ThrowIfFailed();
    }

    /// <summary>Starts saving every edit so far as one transaction, unless a save is under way. Call it now and then to autosave.</summary>
    public void BeginFlush()
    {
        CheckNotDisposed();
        if (isSaving || !HasAnythingToSave)
            return;

        var chunks = unsaved.Select(key => (Key: key, Chunk: grid.Pin(key))).ToList();
        saving.UnionWith(unsaved);
        unsaved.Clear();
        var far = supply.FarEdits.BeginSave();
        isSaving = true;
        InBackground(() => supply.Save(chunks, far), succeeded =>
        {
            isSaving = false;
            supply.FarEdits.FinishSave(far, succeeded);
            chunks.ForEach(entry => grid.Unpin(entry.Key, entry.Chunk));
            unsaved.UnionWith(succeeded ? [] : saving);
            saving.Clear();
            mayHaveStrays |= succeeded;
        });
    }

    /// <summary>Saves every edit so far as one transaction, and waits for it.</summary>
    /// <exception cref="IOException">The store could not be written. The edits stay in memory, so try again later.</exception>
    public void Flush()
    {
        CheckNotDisposed();
        if (isSaving)
        {
            workers.Drain();
            TakeFinished();
            failure = null;
        }

        mayHaveStrays = true;
        if (!HasAnythingToSave)
            return;

        var far = supply.FarEdits.BeginSave();
        bool succeeded = false;
        try
        {
            supply.Save([.. unsaved.Select(key => (key, grid[key]))], far);
            unsaved.Clear();
            succeeded = true;
        }
        finally
        {
            supply.FarEdits.FinishSave(far, succeeded);
        }
    }

    /// <summary>Flushes and stops. If flushing throws, nothing is stopped. The terrain cannot be edited afterwards, and the store stays open.</summary>
    public void Dispose()
    {
        if (disposed)
            return;

        if (hasHadLevels && holder is null)
            FoldLastEdits();
        Flush();
        workers.Dispose();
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
        requested = 0;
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
        return grid[key] = chunk;
    }

    /// <summary>Lets go of a chunk, unless it has to be saved first. That is then begun.</summary>
    internal bool TryDrop(ChunkKey key)
    {
        if (unsaved.Contains(key) || saving.Contains(key))
        {
            BeginFlush();
            return false;
        }

        if (holder is null)
            view.Leaving(key);
        bytes -= resized.Remove(key) ? 0 : grid[key].Bytes;
        supply.Recycle(grid[key], level: 0);
        grid.Chunks.Remove(key);
        return true;
    }

    private void CheckNotDisposed() => _ = disposed ? throw new ObjectDisposedException(nameof(TerrainStreamer)) : 0;

    private void NoteEdit(ChunkKey key)
    {
        CheckNotDisposed();
        unsaved.Add(key);
        supply.FarEdits.NoteEdit(key);
        bytes -= resized.Add(key) ? grid[key].Bytes : 0;
    }

    /// <summary>Spares the next game from reading the fine chunks. If it fails, they stay listed in the store, and that game folds them.</summary>
    private void FoldLastEdits()
    {
        const int MostChunks = 512;
        var fold = new FoldJob(grid, supply.FarEdits, supply.Load);
        supply.FarEdits.CancelFold();
        if (!fold.TryStart(MostChunks))
            return;

        supply.Prepare();
        fold.Run();
        fold.Finish();
    }

    private void InBackground(Action work, Action<bool> then) => workers.Add(() =>
    {
        try
        {
            work();
            finished.Enqueue(() => then(true));
        }
        catch (Exception error)
        {
            var captured = ExceptionDispatchInfo.Capture(error);
            finished.Enqueue(() => then((failure ??= captured) is null));
        }
    });

    private void TakeFinished()
    {
        while (finished.TryDequeue(out var step))
            step();
        for (int i = 0; i < arrived.Count && holder is null; i++)
            view.Arrived(arrived[i]);
        arrived.Clear();
    }

    private void ThrowIfFailed()
    {
        (var thrown, failure) = (failure, null);
        thrown?.Throw();
    }

    private void Request()
    {
        for (; requested < view.Count && loading.Count < 64 * Math.Max(options.Threads, 1); requested++)
        {
            var (key, ticket, chunk) = (view[requested], new object(), grid.Layout.Empty);
            if (grid.Chunks.ContainsKey(key) || view.DistanceTo(key) > reach || !loading.TryAdd(key, ticket))
                continue;

            bool wasStored = false;
            InBackground(() => chunk = supply.Load(new(key, 0), out wasStored), succeeded =>
            {
                if (loading.GetValueOrDefault(key) == ticket && loading.Remove(key) && succeeded)
                    Install(key, chunk, wasStored);
            });
        }
    }

    /// <summary>Drops the chunks out of reach. Near the budget it also drops the furthest, and reaches less far from then on.</summary>
    private void Trim()
    {
        bool isFull = Bytes > options.MaxBytes * 0.9;
        if (!isFull && !mayHaveStrays)
            return;

        if (bytes > options.MaxBytes && failure is null)
            Flush();
        mayHaveStrays = false;
        var places = grid.Chunks.Keys.Select(key => (Key: key, Distance: view.DistanceTo(key)));
        places = isFull ? places.OrderByDescending(place => place.Distance) : places.Where(place => place.Distance > view.Reach + 1);
        foreach (var (key, distance) in places.ToList())
        {
            if (distance <= view.Reach + 1 && bytes <= options.MaxBytes * 0.8)
                break;
            if (TryDrop(key))
                reach = Math.Min(reach, distance - 1e-6);
        }
    }
}
