namespace Isocarve;

/// <summary>What a game keeps for one chunk, such as its vertex buffers and collider. Disposing of it takes them out of the game.</summary>
public interface IChunkView : IDisposable
{
    /// <summary>Replaces what it shows. The mesh is empty if only a collider is left.</summary>
    void Show(ChunkUpdate update);
}

/// <summary>Keeps a view for each chunk that has a mesh or a collider, at each level of detail, as a scheduler delivers them.</summary>
/// <typeparam name="TView">The game's own class.</typeparam>
public sealed class ChunkViews<TView> : IDisposable where TView : class, IChunkView
{
    private readonly Dictionary<NodeKey, TView> views = [];

    /// <summary>An update without a collider leaves the last one standing, so it takes this to know whether a view is empty.</summary>
    private readonly HashSet<NodeKey> colliding = [];
    private readonly Func<ChunkUpdate, TView> create;
    private readonly Action<ChunkUpdate> deliver;
    private Bounds3? unsettled;

    /// <param name="scheduler">A scheduler that has delivered nothing yet. It is disposed of with the views.</param>
    /// <param name="create">Makes an empty view for a chunk's first update, which it is then shown.</param>
    public ChunkViews(MeshScheduler scheduler, Func<ChunkUpdate, TView> create)
    {
        Scheduler = Guard.NotNull(scheduler);
        this.create = Guard.NotNull(create);
        deliver = Deliver;
    }

    /// <summary>
    /// Raised when nothing is pending any more, with a box in the terrain's units around the chunks in full detail that have been rebuilt
    /// since the last time. That is when and where to rebuild a navigation mesh.
    /// </summary>
    public event Action<Bounds3>? Settled;

    /// <summary>Takes the viewers, and tells what is pending.</summary>
    public MeshScheduler Scheduler { get; }

    /// <summary>The views, in no order.</summary>
    public IReadOnlyCollection<TView> All => views.Values;

    /// <inheritdoc cref="MeshScheduler.Update"/>
    public void Update(TimeSpan budget)
    {
        Scheduler.Update(budget, deliver);
        ReportIfSettled();
    }

    /// <inheritdoc cref="MeshScheduler.Finish"/>
    public void Finish()
    {
        Scheduler.Finish(deliver);
        ReportIfSettled();
    }

    /// <summary>Disposes of the scheduler and every view.</summary>
    public void Dispose()
    {
        Scheduler.Dispose();
        foreach (var view in views.Values)
            view.Dispose();
        views.Clear();
        colliding.Clear();
    }

    private void Deliver(ChunkUpdate update)
    {
        bool? hasCollider = update.Collider is { } collider ? !collider.IsEmpty : !update.Outlines?.Chains.IsEmpty;
        if (hasCollider == true)
            colliding.Add(update.Node);
        else if (hasCollider == false)
            colliding.Remove(update.Node);

        if (!update.Mesh.IsEmpty || colliding.Contains(update.Node))
            ViewFor(update).Show(update);
        else if (views.Remove(update.Node, out var gone))
            gone.Dispose();
        else
            return;

        if (update.Level == 0)
        {
            var box = Scheduler.BoundsOf(update.Key);
            unsettled = unsettled?.Union(box) ?? box;
        }
    }

    private TView ViewFor(ChunkUpdate update)
    {
        if (!views.TryGetValue(update.Node, out var view))
        {
            view = create(update);
            views.Add(update.Node, view);
        }

        return view;
    }

    private void ReportIfSettled()
    {
        if (unsettled is not { } box || Scheduler.Pending > 0)
            return;

        unsettled = null;
        Settled?.Invoke(box);
    }
}
