using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace Isocarve;

/// <summary>
/// Keeps only the chunks near a terrain's viewers in memory. The others come from a store if they were ever edited, and otherwise
/// from a generator. An edit or query that reaches a missing chunk loads it on the spot, so only one thread may use the terrain.
/// Chunks that come into view or leave it are reported as dirty, and one that is out of view has an empty mesh.
/// </summary>
public sealed class TerrainStreamer : IDisposable, IChunkPager
{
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
    private double reach;
    private long bytes;
    private int requested;
    private bool mayHaveStrays, disposed;

    /// <summary>Starts streaming into an empty terrain.</summary>
    /// <exception cref="InvalidDataException">The store belongs to a terrain with other settings.</exception>
    public TerrainStreamer(Terrain terrain, ITerrainGenerator generator, IChunkStore store, StreamOptions? options = null)
    {
        (grid, voxelSize, this.options) = (Guard.NotNull(terrain).Grid, terrain.Settings.VoxelSize, options ?? new());
        if (grid.Chunks.Count > 0 || grid.Pager is not null)
            throw new ArgumentException("Only an empty terrain can be streamed, and only by one streamer.", nameof(terrain));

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
            return bytes;
        }
    }

    /// <summary>Whether chunks in view are still on their way.</summary>
    public bool IsLoading => loading.Count > 0 || requested < view.Count;

    /// <summary>Whether any edit is not in the store yet.</summary>
    public bool HasUnsavedEdits => unsaved.Count + saving.Count > 0;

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
        if (view.Move(places))
            (requested, reach, mayHaveStrays) = (0, Math.Min(reach + 1, view.Reach), true);
        Trim();
        Request();
        ThrowIfFailed();
    }

    /// <summary>Starts saving every edit so far as one transaction, unless a save is under way. Call it now and then to autosave.</summary>
    public void BeginFlush()
    {
        CheckNotDisposed();
        if (saving.Count > 0 || unsaved.Count == 0)
            return;

        var chunks = unsaved.Select(key => (Key: key, Chunk: grid.Pin(key))).ToList();
        saving.UnionWith(unsaved);
        unsaved.Clear();
        InBackground(() => supply.Save(chunks), succeeded =>
        {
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
        if (saving.Count > 0)
        {
            workers.Drain();
            TakeFinished();
            failure = null;
        }

        if (unsaved.Count > 0)
            supply.Save([.. unsaved.Select(key => (key, grid[key]))]);
        unsaved.Clear();
        mayHaveStrays = true;
    }

    /// <summary>Flushes and stops. If flushing throws, nothing is stopped. The terrain cannot be edited afterwards, and the store stays open.</summary>
    public void Dispose()
    {
        if (disposed)
            return;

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
        return Install(key, supply.Load(key));
    }

    bool IChunkPager.IsInView(ChunkKey key) => view.IsShown(key);

    private void CheckNotDisposed() => _ = disposed ? throw new ObjectDisposedException(nameof(TerrainStreamer)) : 0;

    private void NoteEdit(ChunkKey key)
    {
        CheckNotDisposed();
        unsaved.Add(key);
        bytes -= resized.Add(key) ? grid[key].Bytes : 0;
    }

    private Chunk Install(ChunkKey key, Chunk chunk)
    {
        bytes += chunk.Bytes;
        arrived.Add(key);
        return grid[key] = chunk;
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
        arrived.ForEach(view.Arrived);
        arrived.Clear();
    }

    private void ThrowIfFailed()
    {
        (var thrown, failure) = (failure, null);
        thrown?.Throw();
    }

    private void Request()
    {
        supply.Prepare();
        for (; requested < view.Count && loading.Count < 64 * Math.Max(options.Threads, 1); requested++)
        {
            var (key, ticket, chunk) = (view[requested], new object(), grid.Layout.Empty);
            if (grid.Chunks.ContainsKey(key) || view.DistanceTo(key) > reach || !loading.TryAdd(key, ticket))
                continue;

            InBackground(() => chunk = supply.Load(key), succeeded =>
            {
                if (loading.GetValueOrDefault(key) == ticket && loading.Remove(key) && succeeded)
                    Install(key, chunk);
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
            Drop(key, distance);
        }
    }

    private void Drop(ChunkKey key, double distance)
    {
        if (unsaved.Contains(key) || saving.Contains(key))
        {
            BeginFlush();
            return;
        }

        view.Leaving(key);
        bytes -= grid[key].Bytes;
        grid.Chunks.Remove(key);
        reach = Math.Min(reach, distance - 1e-6);
    }
}
