using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>What a <see cref="LevelView"/> needs of its scheduler.</summary>
internal interface IMeshQueue
{
    /// <summary>Asks for new meshes, to be delivered together, and new colliders for some of them.</summary>
    void Add(ReadOnlySpan<NodeKey> meshes, ReadOnlySpan<NodeKey> colliders);

    /// <summary>Whether a chunk's mesh has been asked for and not delivered yet.</summary>
    bool IsPending(NodeKey node);

    void Run(IBackgroundJob job);
}

/// <summary>
/// Decides which chunks of which levels are drawn, and tells a scheduler when any needs a new mesh. Each change, be it an edit, a split or
/// a merge, is one group with every mesh that it can alter. So whichever groups have been delivered, the surface is closed.
/// </summary>
internal sealed class LevelView : IChunkHolder, IDisposable
{
    /// <summary>Enough loads under way to keep the threads busy from one frame to the next, and few enough that the nearest still come first.</summary>
    private const int MostLoads = 512;

    /// <summary>How many of the nearest chunks that are waiting to appear, and of the splits and merges, are tried in each update.</summary>
    private const int MostTries = 256;

    /// <summary>How many edited chunks are folded at once: a few milliseconds' worth, or many while catching up with a whole terrain.</summary>
    private const int FoldedAtOnce = 16, FoldedWhileCatchingUp = 512;

    private readonly ChunkGrid grid;
    private readonly VoxelRange world;
    private readonly TerrainStreamer? streamer;
    private readonly IMeshQueue queue;
    private readonly Viewers viewers;
    private readonly FarEdits edits;
    private readonly LevelPlan plan;
    private readonly LevelChunks chunks;
    private readonly LevelChanges changes;
    private readonly FoldJob fold;
    private readonly Func<NodeKey, bool> isNeeded;

    /// <summary>The leaves of the tree that are drawn, or would be if they held a surface.</summary>
    private readonly HashSet<NodeKey> visible = [];
    private readonly RankedNodes appearing = new(), steps = new();
    private Buffer<NodeKey> leaving = new();

    /// <summary>How many of the chunks that were waiting to be folded at the start still are. Nothing is drawn before they are done.</summary>
    private int backlog;

    public LevelView(Terrain terrain, DetailOptions options, MeshStyle style, Viewers viewers, IMeshQueue queue)
    {
        this.queue = queue;
        this.viewers = viewers;
        grid = terrain.Grid;
        world = terrain.World.Voxels.Intersect(grid.Layout.Allowed);
        streamer = grid.Pager as TerrainStreamer;
        edits = streamer?.KeepFarEdits() ?? new();
        if (streamer is null)
            edits.StartKeeping(grid.SortedKeys());

        plan = new(grid.Layout, terrain.Settings.VoxelSize, options, viewers, edits);
        Tree = new(plan.Top);
        chunks = new(grid, streamer, edits, queue.Run);
        changes = new(grid, style, chunks, visible, queue);
        fold = new(grid, edits, chunks.Load);
        isNeeded = IsNeeded;
        backlog = edits.Waiting;
        grid.Changes.Replacing += NoteEdit;
        streamer?.HandOver(this);
    }

    public LevelTree Tree { get; }

    /// <summary>How much is still to do before the scheduler hears of it: chunks to appear, splits, merges, and edits to carry upwards.</summary>
    public int Pending => appearing.Count + steps.Count + edits.Waiting + (plan.IsCurrent(Ground) ? 0 : 1);

    public bool IsLoading => Pending > 0;

    public long FarBytes => chunks.FarBytes;

    private VoxelRange Ground => streamer is null ? grid.Extent : world;

    public bool IsVisible(NodeKey node) => visible.Contains(node);

    bool IChunkHolder.IsShown(ChunkKey key) => IsVisible(new(key, 0));

    void IChunkHolder.Track(ChunkKey key) => chunks.Track(key);

    /// <summary>Does the next part of the work, and stops early at a deadline. It returns the error of any that failed in the background.</summary>
    public Exception? Update(double deadline)
    {
        streamer?.Update();
        var failure = chunks.TakeFinished();
        failure = Fold() ?? failure;
        if (backlog > 0)
            return failure;

        if (plan.Update(Ground))
            FollowPlan();
        TakeSteps(deadline);
        Appear(deadline);
        chunks.Sweep(isNeeded, fold.IsStarted);
        return failure;
    }

    /// <summary>Is told of an edit's dirty chunks.</summary>
    public void MarkEdit(ReadOnlySpan<ChunkKey> meshes, ReadOnlySpan<ChunkKey> colliders) => changes.MarkEdit(meshes, colliders);

    /// <summary>Returns whether all that a chunk's mesh depends on is in memory, and starts loading the rest.</summary>
    public bool Prepare(NodeKey node) => !visible.Contains(node) || Prepare(node, Tree.BorderOf(node).Finer);

    /// <summary>Gives a group all that a prepared chunk's mesh depends on.</summary>
    public void AddToSnapshot(NodeKey node, LevelBorder border, ChunkGroup group)
    {
        var own = chunks.Find(node)!;
        Add(own.IsUniform ? new(node.Key, node.Key) : node.Around, node.Level);
        for (ulong places = border.Finer; places != 0;)
            Add(FineChunksBeside(node, Bits.Pop(ref places)), node.Level - 1);

        void Add(KeyRange keys, int level)
        {
            foreach (var key in keys)
                group.Pin(new(key, level), chunks.Find(new(key, level))!);
        }
    }

    /// <summary>No background job may be running.</summary>
    public void Dispose()
    {
        grid.Changes.Replacing -= NoteEdit;
        fold.Release();
        streamer?.HandOver(null);
    }

    /// <summary>The finer chunks on both sides of the border with one of the 26 places around a chunk, and those that touch them.</summary>
    private static KeyRange FineChunksBeside(NodeKey node, int place)
    {
        var step = LevelBorder.StepOf(place);
        static int First(int along) => along > 0 ? 1 : -1;
        static int Last(int along) => along < 0 ? 0 : 2;
        var first = node.FirstChild.Offset(new(First(step.X), First(step.Y), First(step.Z)));
        var last = node.FirstChild.Offset(new(Last(step.X), Last(step.Y), Last(step.Z)));
        return new(first, last);
    }

    private void NoteEdit(ChunkKey key)
    {
        edits.NoteEdit(key);
        chunks.NoteEdit(new(key, 0));
        changes.NoteReplaced(key);
    }

    private bool Prepare(NodeKey node, uint finer)
    {
        // A uniform chunk has no cell that looks at its neighbours.
        bool isReady = chunks.Request(node) is { } own && (own.IsUniform || chunks.RequestAll(node.Around, node.Level));
        for (ulong places = finer; places != 0;)
            isReady &= chunks.RequestAll(FineChunksBeside(node, Bits.Pop(ref places)), node.Level - 1);
        return isReady;
    }

    private Exception? Fold()
    {
        Exception? failure = null;
        if (fold.IsStarted && fold.IsDone)
        {
            failure = fold.Finish();
            backlog -= failure is null ? Math.Min(fold.Count, backlog) : 0;
            foreach (var (node, chunk) in fold.Changed)
                chunks.Replace(node, chunk);
            changes.MarkFolded(fold.Changed);
        }

        if (!fold.IsStarted && fold.TryStart(backlog > 0 ? FoldedWhileCatchingUp : FoldedAtOnce))
            queue.Run(fold);
        return failure;
    }

    [MethodImpl(Compile.AtOnce)]
    private void FollowPlan()
    {
        leaving.Count = 0;
        foreach (var node in visible)
        {
            if (!plan.StaysInView(node))
                leaving.Add(node);
        }

        foreach (var node in leaving.Span)
        {
            visible.Remove(node);
            changes.MarkAlone(node, hasSurface: MayHaveSurface(node, Tree.BorderOf(node).Finer));
        }

        // While nothing is drawn, there is nothing to keep closed on the way.
        if (visible.Count == 0)
        {
            Tree.Split.Clear();
            Tree.Split.UnionWith(plan.Split);
        }

        steps.Clear();
        AddSteps(plan.Split, Tree.Split);
        AddSteps(Tree.Split, plan.Split);
        steps.Sort();

        appearing.Clear();
        foreach (var node in plan.Leaves)
        {
            if (!visible.Contains(node))
                appearing.Add(node, viewers.Rank(node));
        }

        appearing.Sort();
    }

    [MethodImpl(Compile.AtOnce)]
    private void AddSteps(HashSet<NodeKey> splitHere, HashSet<NodeKey> notHere)
    {
        foreach (var node in splitHere)
        {
            if (!notHere.Contains(node))
                steps.Add(node, viewers.Rank(node));
        }
    }

    [MethodImpl(Compile.AtOnce)]
    private void TakeSteps(double deadline)
    {
        // A step that has to wait for another costs next to nothing, and does not count as a try.
        int tries = 0;
        for (int i = 0; i < steps.Count && tries < MostTries && (tries == 0 || Stopwatch.GetTimestamp() < deadline); i++)
        {
            var node = steps[i];
            bool isMerge = Tree.IsSplit(node);
            if (isMerge ? !Tree.CanMerge(node) : !Tree.CanSplit(node))
                continue;

            tries++;
            if (TryStep(node, isMerge))
                steps.MarkDone(i);
        }

        steps.DropDone();
    }

    /// <summary>A step waits for its new chunks, and for earlier groups that it would join. Either could hold up an edit's meshes.</summary>
    private bool TryStep(NodeKey node, bool isMerge)
    {
        bool wasVisible = visible.Contains(node);
        foreach (var child in node.Children)
            wasVisible |= visible.Contains(new(child, node.Level - 1));
        if (wasVisible && !(isMerge ? Prepare(node, finer: 0) : PrepareChildren(node)))
            return false;
        if (!changes.TryListStep(node, wasVisible))
            return false;

        Switch(Tree.Split, node, isIn: !isMerge);
        Switch(visible, node, isIn: isMerge && wasVisible);
        foreach (var key in node.Children)
        {
            var child = new NodeKey(key, node.Level - 1);
            Switch(visible, child, isIn: !isMerge && wasVisible && plan.StaysInView(child));
        }

        changes.MarkListed();
        return true;
    }

    private static void Switch(HashSet<NodeKey> set, NodeKey node, bool isIn)
    {
        if (isIn)
            set.Add(node);
        else
            set.Remove(node);
    }

    private bool PrepareChildren(NodeKey node)
    {
        bool areReady = true;
        foreach (var child in node.Children)
            areReady &= Prepare(new(child, node.Level - 1), finer: 0);
        return areReady;
    }

    [MethodImpl(Compile.AtOnce)]
    private void Appear(double deadline)
    {
        int tries = 0;
        for (int i = 0; i < appearing.Count && tries < MostTries + MostLoads && (tries == 0 || Stopwatch.GetTimestamp() < deadline); i++)
        {
            var node = appearing[i];
            if (visible.Contains(node))
            {
                appearing.MarkDone(i);
                continue;
            }

            if (!Tree.IsLeaf(node))
                continue;

            tries++;
            if (chunks.Loading >= MostLoads && chunks.Find(node) is null)
                break;
            if (chunks.Request(node) is not null && TryAppear(node))
                appearing.MarkDone(i);
        }

        appearing.DropDone();
    }

    private bool TryAppear(NodeKey node)
    {
        uint finer = node.Level == 0 ? 0 : Tree.BorderOf(node).Finer;
        if (!Prepare(node, finer))
            return false;

        visible.Add(node);
        changes.MarkAlone(node, MayHaveSurface(node, finer));
        return true;
    }

    private bool MayHaveSurface(NodeKey node, uint finer)
    {
        var own = chunks.Find(node);
        for (ulong places = finer; places != 0;)
        {
            foreach (var key in FineChunksBeside(node, Bits.Pop(ref places)))
            {
                if (!LevelChanges.AreAlike(own, chunks.Find(new(key, node.Level - 1))))
                    return true;
            }
        }

        return own is not { IsUniform: true };
    }

    /// <summary>A chunk is needed near the view, if it or a neighbour is part of the tree or of the plan.</summary>
    private bool IsNeeded(NodeKey node)
    {
        const double WidthsAround = 8;
        if (!plan.IsNearView(node, WidthsAround))
            return false;
        if (Tree.Exists(node))
            return true;

        foreach (var key in node.ParentsAround)
        {
            if (Tree.Split.Contains(new(key, node.Level + 1)) || plan.Split.Contains(new(key, node.Level + 1)))
                return true;
        }

        return false;
    }
}
