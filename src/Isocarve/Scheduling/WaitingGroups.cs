namespace Isocarve;

/// <summary>The groups that wait to be meshed, in order of distance. No chunk is in two: groups that share one are merged.</summary>
internal sealed class WaitingGroups(ChunkLayout layout)
{
    private const int MaxSpares = 256;

    private static readonly Comparer<ChunkGroup> FurthestFirst = Comparer<ChunkGroup>.Create((a, b) => b.Rank.CompareTo(a.Rank));

    /// <summary>A group that has been merged into another stays here, empty, until its turn comes.</summary>
    private readonly List<ChunkGroup> groups = [];
    private readonly Dictionary<NodeKey, ChunkGroup> groupOf = [];
    private readonly Stack<ChunkGroup> spares = new();
    private long sortedFor;
    private int sorted;

    public int Chunks => groupOf.Count;

    public int Count => groups.Count;

    /// <summary>The groups by their place from the back, where the nearest are.</summary>
    public ChunkGroup this[int fromBack] => groups[groups.Count - 1 - fromBack];

    public bool Contains(NodeKey node) => groupOf.ContainsKey(node);

    public void Add(ReadOnlySpan<NodeKey> meshes, ReadOnlySpan<NodeKey> colliders)
    {
        if (meshes.IsEmpty && colliders.IsEmpty)
            return;

        var group = spares.TryPop(out var spare) ? spare : new(layout);
        groups.Add(group);
        foreach (var key in meshes)
            Join(group, key, withCollider: false);
        foreach (var key in colliders)
            Join(group, key, withCollider: true);
    }

    /// <summary>Sorts the new groups in, or all of them once the viewers have moved.</summary>
    public void Sort(Viewers viewers)
    {
        // A few new groups are inserted one by one. Past that, the whole list is sorted again.
        int mostInserted = 16 + sorted / 8;
        if (viewers.Version != sortedFor || groups.Count - sorted > mostInserted)
        {
            sorted = 0;
            sortedFor = viewers.Version;
        }

        for (int i = sorted; i < groups.Count; i++)
            groups[i].Measure(viewers);
        if (sorted == 0)
            groups.Sort(FurthestFirst);
        for (int i = sorted == 0 ? groups.Count : sorted; i < groups.Count; i++)
        {
            var group = groups[i];
            int place = groups.BinarySearch(0, i, group, FurthestFirst);
            groups.RemoveAt(i);
            groups.Insert(place < 0 ? ~place : place, group);
        }

        sorted = groups.Count;
    }

    public void RemoveAt(int fromBack)
    {
        foreach (var (key, _) in this[fromBack].Keys)
            groupOf.Remove(key);
        groups.RemoveAt(groups.Count - 1 - fromBack);
        sorted--;
    }

    public void Recycle(ChunkGroup group)
    {
        // A huge edit's group would keep its large tables for ever.
        const int MostKeysInSpare = 128;
        bool isSmall = group.Keys.Count < MostKeysInSpare;
        group.Keys.Clear();
        if (isSmall && spares.Count < MaxSpares)
            spares.Push(group);
    }

    private void Join(ChunkGroup group, NodeKey key, bool withCollider)
    {
        if (groupOf.TryGetValue(key, out var other) && other != group)
        {
            foreach (var (moved, collider) in other.Keys)
            {
                groupOf[moved] = group;
                group.Add(moved, collider);
            }

            other.Keys.Clear();
        }

        groupOf[key] = group;
        group.Add(key, withCollider);
    }
}
