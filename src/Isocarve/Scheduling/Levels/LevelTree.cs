namespace Isocarve;

/// <summary>The levels that meshes are made for now. It follows a <see cref="LevelPlan"/> one split or merge at a time, and so stays balanced.</summary>
internal sealed class LevelTree(int top)
{
    public HashSet<NodeKey> Split { get; } = [];

    public bool IsSplit(NodeKey node) => node.Level > 0 && Split.Contains(node);

    public bool Exists(NodeKey node) => node.Level == top || Split.Contains(node.Parent);

    public bool IsLeaf(NodeKey node) => Exists(node) && !IsSplit(node);

    /// <summary>A chunk may be split once all its neighbours exist at its own level.</summary>
    public bool CanSplit(NodeKey node)
    {
        foreach (var parent in node.ParentsAround)
        {
            if (node.Level < top && !Split.Contains(new(parent, node.Level + 1)))
                return false;
        }

        return true;
    }

    /// <summary>A chunk's children may be merged once none of them, and none that touches them, is split.</summary>
    public bool CanMerge(NodeKey node)
    {
        foreach (var child in node.AroundChildren)
        {
            if (IsSplit(new(child, node.Level - 1)))
                return false;
        }

        return true;
    }

    public LevelBorder BorderOf(NodeKey leaf)
    {
        uint finer = 0;
        uint coarser = 0;
        uint bit = 1;
        foreach (var key in leaf.Around)
        {
            var neighbour = new NodeKey(key, leaf.Level);
            finer |= IsSplit(neighbour) ? bit : 0;
            coarser |= Exists(neighbour) ? 0 : bit;
            bit <<= 1;
        }

        return new(finer, coarser);
    }
}
