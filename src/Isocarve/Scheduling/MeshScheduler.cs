using System.Diagnostics;

namespace Isocarve;

/// <summary>
/// Keeps a terrain's meshes up to date without stalling a frame. Workers mesh snapshots, nearest to the viewer first, while the game
/// goes on editing. The chunks that one edit changed are delivered in the same call, and each chunk's meshes in the order of its edits.
/// Use it from the thread that edits the terrain. It takes the place of <see cref="Terrain.TakeDirtyChunks"/>, one to a terrain.
/// </summary>
public sealed class MeshScheduler : IDisposable
{
    /// <summary>A group is started while fewer chunks than this, that are at least as near, are still to be delivered.</summary>
    private const int Backlog = 64;

    private readonly Terrain terrain;
    private readonly WaitingGroups waiting;
    private readonly WorkerPool<(ChunkGroup Group, ChunkUpdate Update)> workers;
    private readonly List<ChunkGroup> started = [];
    private readonly HashSet<ChunkKey> busy = [];
    private readonly Stack<ChunkUpdate> spares = new();
    private bool disposed, delivering;

    /// <summary>Starts meshing every chunk that the terrain has, and from then on those that change.</summary>
    /// <param name="terrain">The terrain.</param>
    /// <param name="options">How to mesh it, if not the default.</param>
    /// <param name="threads">How many to start, up to 64. With 0, as in a WebGL build, the work is done within each update's budget.</param>
    /// <param name="colliders">Whether to build colliders too.</param>
    public MeshScheduler(Terrain terrain, MeshOptions? options = null, int threads = 1, bool colliders = false)
    {
        Guard.InRange(threads, 0, 64);
        var changes = Guard.NotNull(terrain).Grid.Changes;
        if (changes.Scheduler is not null)
            throw new InvalidOperationException("The terrain already has a scheduler. Dispose of that one first.");

        (this.terrain, waiting) = (terrain, new(terrain.Grid.Layout));
        workers = new(threads, "Isocarve meshing", () =>
        {
            var mesher = new Mesher(options);
            return job =>
            {
                job.Update.Build(mesher, job.Group.Snapshot, terrain.Settings.VoxelSize, job.Group.Keys[job.Update.Key]);
                Interlocked.Decrement(ref job.Group.Unbuilt);
            };
        });
        changes.Scheduler = (meshes, shapes) => waiting.Add(meshes, colliders ? shapes : default);
        changes.MarkEach([.. changes.DirtyMeshes.Take(), .. terrain.GetChunks().Where(key => terrain.Grid[key].IsDrawn)]);
    }

    /// <summary>Where the player is, in world units. Z is ignored in 2D.</summary>
    public Double3 Viewer { get; set => field = Guard.Finite(value, nameof(Viewer)); }

    /// <summary>How many meshes are still to be delivered.</summary>
    public int Pending => waiting.Chunks + busy.Count;

    /// <summary>
    /// Call once a frame. It delivers finished meshes until the budget is spent, counting the callback's time. It always makes some
    /// progress and never splits an edit, so it can run over by one edit's meshes.
    /// </summary>
    public void Update(TimeSpan budget, Action<ChunkUpdate> deliver)
    {
        double deadline = Stopwatch.GetTimestamp() + budget.TotalSeconds * Stopwatch.Frequency;
        Check(deliver);
        StartGroups();
        while ((DeliverNearest(deliver) || (!workers.HasThreads && workers.RunOne())) && Stopwatch.GetTimestamp() < deadline)
        {
            if (started.Count == 0)
                StartGroups();
        }

        StartGroups();
    }

    /// <summary>Delivers everything, however long it takes, as behind a loading screen.</summary>
    public void Finish(Action<ChunkUpdate> deliver)
    {
        for (Check(deliver); Pending > 0 && !disposed;)
        {
            StartGroups();
            workers.Drain();
            while (DeliverNearest(deliver))
            {
            }
        }
    }

    /// <summary>Stops the threads. Chunks that were not delivered go back to <see cref="Terrain.TakeDirtyChunks"/>.</summary>
    public void Dispose()
    {
        if (disposed)
            return;

        disposed = true;
        workers.Dispose();
        terrain.Grid.Changes.Scheduler = null;
        foreach (var group in started.Concat(Enumerable.Range(0, waiting.Count).Select(i => waiting[i])))
        {
            group.DropSnapshot(terrain.Grid);
            terrain.Grid.Changes.MarkEach(group.Keys.Keys);
        }
    }

    private void Check(Action<ChunkUpdate> deliver)
    {
        Guard.NotNull(deliver);
        if (disposed || delivering)
            throw disposed ? new ObjectDisposedException(nameof(MeshScheduler)) : new InvalidOperationException("A callback may edit, but not update.");
        workers.ThrowIfFailed();
    }

    /// <summary>A group waits while an earlier one holds any of its chunks, which is why a stale mesh never follows a newer one.</summary>
    private void StartGroups()
    {
        var layout = terrain.Grid.Layout;
        var viewer = Viewer / (terrain.Settings.VoxelSize * layout.Size) - Double3.All(0.5);
        waiting.Sort(layout.Dimensions == 3 ? viewer : viewer with { Z = 0 });
        for (int next = 0; next < waiting.Count && !disposed && HasRoomFor(waiting[next]);)
        {
            var group = waiting[next];
            if (IsBlocked(group))
            {
                next++;
                continue;
            }

            group.TakeSnapshot(terrain.Grid);
            waiting.RemoveAt(next);
            Start(group);
        }
    }

    private bool HasRoomFor(ChunkGroup group)
    {
        int ahead = 0;
        foreach (var other in started)
            ahead += other.Distance <= group.Distance ? other.Keys.Count : 0;
        return ahead < (workers.HasThreads ? Backlog : 1) && started.Count < 4 * Backlog;
    }

    private bool IsBlocked(ChunkGroup group)
    {
        foreach (var (key, _) in group.Keys)
        {
            if (busy.Contains(key))
                return true;
        }

        return false;
    }

    private void Start(ChunkGroup group)
    {
        if ((group.Unbuilt = group.Keys.Count) == 0)
        {
            waiting.Recycle(group);
            return;
        }

        started.Add(group);
        foreach (var (key, _) in group.Keys)
        {
            var update = spares.TryPop(out var spare) ? spare : new();
            busy.Add(update.Key = key);
            group.Updates.Add(update);
            workers.Add((group, update));
        }
    }

    /// <summary>If the callback throws, the group stays, and is delivered again by the next update.</summary>
    private bool DeliverNearest(Action<ChunkUpdate> deliver)
    {
        ChunkGroup? nearest = null;
        foreach (var group in started)
            nearest = Volatile.Read(ref group.Unbuilt) == 0 && !(group.Distance >= nearest?.Distance) ? group : nearest;
        if (nearest is null || disposed)
            return false;

        try
        {
            delivering = true;
            nearest.Updates.ForEach(deliver);
        }
        finally
        {
            delivering = false;
        }

        foreach (var update in nearest.Updates)
        {
            busy.Remove(update.Key);
            if (spares.Count < 2 * Backlog)
                spares.Push(update);
        }

        started.Remove(nearest);
        nearest.Updates.Clear();
        nearest.DropSnapshot(terrain.Grid);
        waiting.Recycle(nearest);
        return true;
    }
}
