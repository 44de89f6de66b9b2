using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>
/// Chooses the level for each part of the view, as an octree of chunks. A chunk is split in eight while a viewer is near it, or near
/// enough to miss something that it loses. Chunks that touch are never more than one level apart.
/// </summary>
internal sealed class LevelPlan
{
    /// <summary>A chunk stays split until the viewer is this share of its width further away, so a viewer who hovers changes nothing.</summary>
    private const double Stickiness = 0.25;

    private readonly ChunkLayout layout;
    private readonly FarEdits edits;
    private readonly Viewers viewers;
    private readonly double detail, view, up, down;

    /// <summary>The split chunks of each level.</summary>
    private readonly List<NodeKey>[] splitByLevel;
    private readonly HashSet<ChunkKey> roots = [];
    private HashSet<NodeKey> splitBefore = [];
    private VoxelRange extent = VoxelRange.None;
    private long viewersVersion = -1, missedVersion;

    public LevelPlan(ChunkLayout layout, double voxelSize, DetailOptions options, Viewers viewers, FarEdits edits)
    {
        this.layout = layout;
        this.viewers = viewers;
        this.edits = edits;
        detail = options.DetailDistance / voxelSize;
        view = Math.Min(options.ViewDistance / voxelSize, 4.0 * Limits.Coordinate);
        up = options.ViewUp / voxelSize;
        down = options.ViewDown / voxelSize;
        Top = 1;
        while (Top < NodeKey.MaxLevel && Math.Max(detail, layout.Size) * (1 << Top) < view)
            Top++;
        splitByLevel = [.. Enumerable.Range(0, Top + 1).Select(_ => new List<NodeKey>())];
    }

    /// <summary>The coarsest level. Its chunks have no parents.</summary>
    public int Top { get; }

    public HashSet<NodeKey> Split { get; private set; } = [];

    /// <summary>The chunks in view that are not split.</summary>
    public List<NodeKey> Leaves { get; } = [];

    public bool IsCurrent(VoxelRange ground) => viewersVersion == viewers.Version && missedVersion == edits.MissedVersion && extent == ground;

    /// <summary>Plans again if anything has changed, and returns whether it did.</summary>
    /// <param name="ground">Holds every voxel that may be solid.</param>
    [MethodImpl(Compile.AtOnce)]
    public bool Update(VoxelRange ground)
    {
        if (IsCurrent(ground))
            return false;

        viewersVersion = viewers.Version;
        missedVersion = edits.MissedVersion;
        extent = ground;
        (Split, splitBefore) = (splitBefore, Split);
        Split.Clear();
        foreach (var level in splitByLevel)
            level.Clear();

        FindRoots();
        foreach (var root in roots)
            SplitIfNear(new(root, Top));
        Balance();

        Leaves.Clear();
        foreach (var root in roots)
            ListLeaves(new(root, Top));
        return true;
    }

    /// <summary>Whether a chunk may hold ground, and comes within some of its own widths of the view.</summary>
    public bool IsInView(NodeKey node, double widths) => !node.Voxels(layout).Intersect(extent).IsEmpty && IsNearView(node, widths);

    /// <summary>The same, whether or not it may hold ground.</summary>
    public bool IsNearView(NodeKey node, double widths)
    {
        var voxels = node.Voxels(layout);
        double slack = widths * (layout.Size << node.Level) + viewers.Slack;
        foreach (var viewer in viewers.Settled)
        {
            bool isLevel = voxels.Min.Y - viewer.Y <= up + slack && viewer.Y - voxels.Max.Y <= down + slack;
            if (isLevel && Viewers.SquaredDistance(viewer, voxels) <= (view + slack) * (view + slack))
                return true;
        }

        return false;
    }

    /// <summary>Whether a chunk that is drawn should stay so.</summary>
    public bool StaysInView(NodeKey node) => IsInView(node, Stickiness);

    [MethodImpl(Compile.AtOnce)]
    private void FindRoots()
    {
        roots.Clear();
        foreach (var viewer in viewers.Settled)
        {
            double reach = view + viewers.Slack;
            var low = viewer - new Double3(reach, Math.Min(reach, down + viewers.Slack), reach);
            var high = viewer + new Double3(reach, Math.Min(reach, up + viewers.Slack), reach);
            var range = new VoxelRange(Int3.Floor(low), Int3.Floor(high)).Intersect(extent);
            if (range.IsEmpty)
                continue;

            // A chunk also holds the first samples of the next.
            foreach (var key in new KeyRange(RootOf(range.Min - layout.One), RootOf(range.Max)))
                roots.Add(key);
        }
    }

    private ChunkKey RootOf(Int3 voxel) => layout.Owner(new(voxel.X >> Top, voxel.Y >> Top, voxel.Z >> Top));

    private void SplitIfNear(NodeKey node)
    {
        // The viewers may move by their slack before the next plan, and the last cell before a coarser level is not quite the full one.
        double near = Math.Max(detail * (1 << (node.Level - 1)), edits.MissedBelow(node)) + viewers.Slack + 2;
        double distance = viewers.DistanceTo(node.Voxels(layout));
        bool isSplit = distance < near || (distance < near + Stickiness * (layout.Size << node.Level) && splitBefore.Contains(node));
        if (!isSplit || !StaysInView(node))
            return;

        AddSplit(node);
        if (node.Level == 1)
            return;

        foreach (var child in node.Children)
            SplitIfNear(new(child, node.Level - 1));
    }

    private void AddSplit(NodeKey node)
    {
        if (Split.Add(node))
            splitByLevel[node.Level].Add(node);
    }

    /// <summary>All the neighbours of a split chunk must exist at its own level.</summary>
    [MethodImpl(Compile.AtOnce)]
    private void Balance()
    {
        for (int level = 1; level < Top; level++)
        {
            foreach (var node in splitByLevel[level])
            {
                foreach (var parent in node.ParentsAround)
                    AddSplit(new(parent, level + 1));
            }
        }
    }

    private void ListLeaves(NodeKey node)
    {
        if (node.Level == 0 || !Split.Contains(node))
        {
            if (IsInView(node, widths: 0))
                Leaves.Add(node);
            return;
        }

        foreach (var child in node.Children)
            ListLeaves(new(child, node.Level - 1));
    }
}
