using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace Isocarve;

/// <summary>
/// Keeps a terrain's meshes up to date without stalling a frame. Workers mesh snapshots, nearest to the viewer first, while the game
/// goes on editing. The chunks that one edit changed are delivered in the same call, and each chunk's meshes in the order of its edits.
/// Use it from the thread that edits the terrain. It takes the place of <see cref="Terrain.TakeDirtyChunks"/>, one to a terrain.
/// </summary>
public sealed class MeshScheduler : IDisposable, IMeshQueue
{
    /// <summary>A group is started while fewer chunks than this, that are at least as near, are still to be delivered.</summary>
    private const int Backlog = 64;

    /// <summary>Nearer groups keep overtaking those that have been started. This caps the snapshots that all of them hold.</summary>
    private const int MostStarted = 4 * Backlog;

    /// <summary>The most that a streamed terrain may have in full detail, in chunks from a viewer.</summary>
    private const int MostDetailChunks = 64;

    private readonly Terrain terrain;
    private readonly WaitingGroups waiting;
    private readonly Viewers viewers;
    private readonly WorkerPool<Job> workers;
    private readonly bool buildsColliders;
    private readonly List<ChunkGroup> started = [];
    private readonly HashSet<NodeKey> busy = [];
    private readonly SpareUpdates spares = new();

    /// <summary>With levels of detail, the chunks whose last mesh, or last collider, was not empty. The game hears nothing of the rest.</summary>
    private readonly HashSet<NodeKey> shown = [], colliding = [];
    private Buffer<NodeKey> dirtyMeshes = new(), dirtyColliders = new();
    private int mostPending;
    private bool disposed, delivering, hasUpdated;

    /// <summary>Starts meshing every chunk that the terrain has, and from then on those that change.</summary>
    /// <param name="terrain">The terrain.</param>
    /// <param name="options">How to mesh it, if not the default.</param>
    /// <param name="threads">How many to start, up to 64. With 0, as in a WebGL build, the work is done within each update's budget.</param>
    /// <param name="colliders">Whether to build colliders too.</param>
    public MeshScheduler(Terrain terrain, MeshOptions? options = null, int threads = 1, bool colliders = false)
        : this(Guard.NotNull(terrain), options ?? new(), threads, colliders, detail: null)
    {
    }

    private MeshScheduler(Terrain terrain, MeshOptions options, int threads, bool colliders, DetailOptions? detail)
    {
        Guard.InRange(threads, 0, 64);
        var changes = terrain.Grid.Changes;
        if (changes.Scheduler is not null)
            throw new InvalidOperationException("The terrain already has a scheduler. Dispose of that one first.");

        Mesher.NoteReach(terrain.Grid, options, terrain.Settings.VoxelSize);
        this.terrain = terrain;
        buildsColliders = colliders;
        waiting = new(terrain.Grid.Layout);
        viewers = new(terrain.Grid.Layout, terrain.Settings.VoxelSize);
        Levels = detail is null ? null : new(terrain, detail, options.Style, viewers, this);
        workers = new(threads, "Isocarve meshing", () => NewWorker(options, findsTargets: detail?.CoarserPositions ?? false));
        changes.HasLevels = Levels is not null;
        changes.Scheduler = Levels is null ? MarkEdit : Levels.MarkEdit;

        var dirty = changes.DirtyMeshes.Take();
        if (Levels is null)
            changes.MarkEach([.. dirty, .. terrain.GetChunks().Where(key => terrain.Grid[key].IsDrawn)]);
    }

    /// <summary>Where the player is, in world units. Z is ignored in 2D. For several, use <see cref="SetViewers"/>.</summary>
    public Double3 Viewer
    {
        get;
        set
        {
            field = Guard.Finite(value, nameof(Viewer));
            viewers.Move([value], hasUpdated);
        }
    }

    /// <summary>How many meshes are still to be delivered. With levels of detail, it also counts the chunks that may turn out to need one.</summary>
    public int Pending => waiting.Chunks + busy.Count + (Levels?.Pending ?? 0);

    /// <summary>For a loading screen: how much has been done of the most that was pending at once since nothing was, from 0 to 1.</summary>
    public double Progress => Pending == 0 ? 1 : 1 - (double)Pending / Math.Max(mostPending, Pending);

    /// <summary>
    /// Kinds of points for the workers to find on each chunk in full detail, as a <see cref="Scatterer"/> would. They arrive in
    /// <see cref="ChunkUpdate.GetScatterPoints"/>. Set it before the first update.
    /// </summary>
    public IReadOnlyList<ScatterOptions> Scatter
    {
        get;
        set
        {
            if (hasUpdated)
                throw new InvalidOperationException("Set Scatter before the scheduler's first update.");
            foreach (var kind in Guard.NotNull(value, nameof(Scatter)))
                Scatterer.SpacingInVoxels(Guard.NotNull(kind, nameof(Scatter)), terrain.Settings.VoxelSize);
            field = [.. value];
        }
    } = [];

    internal LevelView? Levels { get; }

    /// <summary>
    /// Makes a scheduler that draws far ground with fewer triangles. Whichever of its updates have been delivered, the meshes meet with
    /// no crack or overlap. For a streamed terrain, make the streamer first: the scheduler then decides what is loaded.
    /// </summary>
    /// <param name="terrain">The terrain.</param>
    /// <param name="detail">How far it sees.</param>
    /// <param name="options">How to mesh it, if not the default.</param>
    /// <param name="threads">How many to start, up to 64. They generate and load the chunks too.</param>
    /// <param name="colliders">Whether to build colliders too, for the chunks that are in full detail.</param>
    public static MeshScheduler WithLevels(Terrain3D terrain, DetailOptions detail, MeshOptions? options = null, int threads = 1, bool colliders = false)
    {
        double chunk = Guard.NotNull(terrain).Settings.VoxelSize * terrain.Settings.ChunkSize;
        double inFull = Math.Min(Guard.NotNull(detail).DetailDistance, detail.ViewDistance) / chunk;
        if (terrain.Grid.Pager is not null && inFull > MostDetailChunks)
            throw Guard.OutOfRange(nameof(detail), $"The detail distance is {inFull:G3} chunks, past the limit of {MostDetailChunks} for a streamed terrain.");
        return new(terrain, options ?? new(), threads, colliders, detail);
    }

    /// <summary>Says where each of several viewers is, in world units, in place of <see cref="Viewer"/>. There may be from 1 to 64.</summary>
    public void SetViewers(ReadOnlySpan<Double3> places)
    {
        Guard.InRange(places.Length, 1, 64, "The number of viewers");
        foreach (var place in places)
            Guard.Finite(place, nameof(places));
        viewers.Move(places, hasUpdated);
    }

    /// <summary>
    /// Call once a frame. It delivers finished meshes until the budget is spent, counting the callback's time. It always makes some
    /// progress and never splits an edit, so it can run over by one edit's meshes. A chunk that failed to load is thrown here, and tried again.
    /// </summary>
    public void Update(TimeSpan budget, Action<ChunkUpdate> deliver)
    {
        double now = Stopwatch.GetTimestamp();
        double deadline = now + budget.TotalSeconds * Stopwatch.Frequency;
        Check(deliver);

        // The levels get half the budget, so that a busy view still delivers.
        var failure = UpdateLevels((now + deadline) / 2);
        StartGroups(deadline);
        while (Advance(deliver) && Stopwatch.GetTimestamp() < deadline)
        {
            if (started.Count == 0)
                StartGroups(deadline);
        }

        StartGroups(deadline);
        failure?.Throw();
    }

    /// <summary>Delivers everything, however long it takes, as behind a loading screen.</summary>
    public void Finish(Action<ChunkUpdate> deliver)
    {
        Check(deliver);
        while (Pending > 0 && !disposed)
        {
            UpdateLevels(deadline: double.PositiveInfinity)?.Throw();
            StartGroups(deadline: double.PositiveInfinity);
            workers.Drain();
            while (DeliverNearest(deliver))
            {
            }
        }
    }

    /// <summary>Stops the threads. Chunks that were not delivered, or with levels of detail all, go back to <see cref="Terrain.TakeDirtyChunks"/>.</summary>
    public void Dispose()
    {
        if (disposed)
            return;

        disposed = true;
        workers.Dispose();
        var changes = terrain.Grid.Changes;
        changes.Scheduler = null;
        changes.HasLevels = false;
        Levels?.Dispose();
        foreach (var group in started.Concat(Enumerable.Range(0, waiting.Count).Select(i => waiting[i])))
        {
            group.DropSnapshot(terrain.Grid);
            if (Levels is null)
                changes.MarkEach(group.Keys.Keys.Select(node => node.Key));
        }

        if (Levels is not null)
            changes.MarkEach(terrain.GetChunks());
    }

    void IMeshQueue.Add(ReadOnlySpan<NodeKey> meshes, ReadOnlySpan<NodeKey> colliders) => waiting.Add(meshes, buildsColliders ? colliders : default);

    bool IMeshQueue.IsPending(NodeKey node) => waiting.Contains(node) || busy.Contains(node);

    void IMeshQueue.Run(IBackgroundJob job) => workers.Add(new(null, null, job));

    /// <summary>The box in world units that holds a chunk's mesh.</summary>
    internal Bounds3 BoundsOf(ChunkKey key) => terrain.World.BoxOfCells(terrain.Grid.Layout.Cells.Moved(terrain.Grid.Layout.Origin(key)));

    private Action<Job> NewWorker(MeshOptions options, bool findsTargets)
    {
        var mesher = new Mesher(options);
        var targets = findsTargets ? new CoarserTargets(terrain.Grid.Layout, options) : null;
        double voxelSize = terrain.Settings.VoxelSize;
        var scatterSurface = new ScatterSurface(options);
        Scatterer[]? scatterers = null;
        return job =>
        {
            if (job is not ({ } group, { } update, _))
            {
                job.Other!.Run();
                return;
            }

            update.Build(mesher, group, voxelSize);
            scatterers ??= [.. Scatter.Select(kind => new Scatterer(kind))];
            update.Scatter(scatterers, scatterSurface, group, voxelSize);
            if (!update.Mesh.IsEmpty)
                targets?.Find(group.SnapshotOf(update.Level)[update.Key], update.Level, voxelSize, update.Mesh);
            Interlocked.Decrement(ref group.Unbuilt);
        };
    }

    /// <summary>Delivers a group, or without threads builds a chunk. Returns whether there was anything to do.</summary>
    private bool Advance(Action<ChunkUpdate> deliver) => DeliverNearest(deliver) || (!workers.HasThreads && workers.RunOne());

    private void MarkEdit(ReadOnlySpan<ChunkKey> meshes, ReadOnlySpan<ChunkKey> colliders)
    {
        dirtyMeshes.Count = 0;
        dirtyColliders.Count = 0;
        foreach (var key in meshes)
            dirtyMeshes.Add(new NodeKey(key, 0));
        foreach (var key in colliders)
            dirtyColliders.Add(new NodeKey(key, 0));
        ((IMeshQueue)this).Add(dirtyMeshes.Span, dirtyColliders.Span);
    }

    private ExceptionDispatchInfo? UpdateLevels(double deadline)
    {
        hasUpdated = true;
        mostPending = Pending == 0 ? 0 : Math.Max(mostPending, Pending);
        var failure = Levels?.Update(deadline);
        mostPending = Math.Max(mostPending, Pending);
        return failure is null ? null : ExceptionDispatchInfo.Capture(failure);
    }

    private void Check(Action<ChunkUpdate> deliver)
    {
        Guard.NotNull(deliver);
        if (disposed)
            throw new ObjectDisposedException(nameof(MeshScheduler));
        if (delivering)
            throw new InvalidOperationException("A callback may edit, but not update.");
        workers.ThrowIfFailed();
    }

    /// <summary>A group waits while an earlier one holds any of its chunks, which is why a stale mesh never follows a newer one.</summary>
    private void StartGroups(double deadline)
    {
        waiting.Sort(viewers);
        for (int next = 0; next < waiting.Count && !disposed && HasRoomFor(waiting[next]);)
        {
            var group = waiting[next];
            if (IsBlocked(group))
            {
                next++;
                continue;
            }

            TakeSnapshot(group);
            waiting.RemoveAt(next);
            Start(group);
            if (Levels is not null && Stopwatch.GetTimestamp() >= deadline)
                return;
        }
    }

    private bool HasRoomFor(ChunkGroup group)
    {
        int ahead = 0;
        foreach (var other in started)
            ahead += other.Rank <= group.Rank ? other.Keys.Count : 0;
        return ahead < (workers.HasThreads ? Backlog : 1) && started.Count < MostStarted;
    }

    private bool IsBlocked(ChunkGroup group)
    {
        foreach (var (node, _) in group.Keys)
        {
            if (busy.Contains(node))
                return true;
        }

        bool isLoaded = true;
        foreach (var (node, _) in group.Keys)
            isLoaded &= Levels?.Prepare(node) ?? true;
        return !isLoaded;
    }

    private void TakeSnapshot(ChunkGroup group)
    {
        var grid = terrain.Grid;
        group.Updates.Clear();
        foreach (var (node, _) in group.Keys)
        {
            var update = spares.Take();
            update.Node = node;
            update.IsInView = Levels?.IsVisible(node) ?? grid.IsInView(node.Key);
            update.Border = update.IsInView && Levels is not null ? Levels.Tree.BorderOf(node) : default;
            group.Updates.Add(update);
            group.SnapshotOf(node.Level);
            update.KeepsCollider = node.Level == 0 && grid.KeepsCollider(node.Key);
            if (update.IsInView && Levels is not null)
            {
                Levels.AddToSnapshot(node, update.Border, group);
            }
            else if (update.IsInView || update.KeepsCollider)
            {
                foreach (var key in grid.Around(node.Key))
                    group.Pin(new(key, 0), grid[key]);
            }
        }
    }

    private void Start(ChunkGroup group)
    {
        group.Unbuilt = group.Updates.Count;
        if (group.Unbuilt == 0)
        {
            waiting.Recycle(group);
            return;
        }

        started.Add(group);
        foreach (var update in group.Updates)
        {
            busy.Add(update.Node);
            workers.Add(new(group, update, null), isUrgent: true);
        }
    }

    /// <summary>If the callback throws, the group stays, and is delivered again by the next update.</summary>
    private bool DeliverNearest(Action<ChunkUpdate> deliver)
    {
        ChunkGroup? nearest = null;
        foreach (var group in started)
        {
            bool isBuilt = Volatile.Read(ref group.Unbuilt) == 0;
            if (isBuilt && (nearest is null || group.Rank < nearest.Rank))
                nearest = group;
        }

        if (nearest is null || disposed)
            return false;

        try
        {
            delivering = true;
            foreach (var update in nearest.Updates)
            {
                if (Levels is null || IsNews(update))
                    deliver(update);
            }
        }
        finally
        {
            delivering = false;
        }

        foreach (var update in nearest.Updates)
        {
            busy.Remove(update.Node);
            if (Levels is not null)
                NoteDelivered(update);
            spares.Return(update);
        }

        started.Remove(nearest);
        nearest.Updates.Clear();
        nearest.DropSnapshot(terrain.Grid);
        waiting.Recycle(nearest);
        return true;
    }

    private bool IsNews(ChunkUpdate update)
    {
        bool changesMesh = !update.Mesh.IsEmpty || shown.Contains(update.Node);
        bool changesCollider = update.Collider is { } collider && (!collider.IsEmpty || colliding.Contains(update.Node));
        return changesMesh || changesCollider;
    }

    private void NoteDelivered(ChunkUpdate update)
    {
        if (update.Mesh.IsEmpty)
            shown.Remove(update.Node);
        else
            shown.Add(update.Node);

        if (update.Collider is { IsEmpty: true })
            colliding.Remove(update.Node);
        else if (update.Collider is not null)
            colliding.Add(update.Node);
    }

    /// <summary>One update of a group to build, or else some other work.</summary>
    private readonly record struct Job(ChunkGroup? Group, ChunkUpdate? Update, IBackgroundJob? Other);
}
