namespace Isocarve;

/// <summary>Numbers in groups that can be joined.</summary>
internal sealed class DisjointSets(int count)
{
    private readonly int[] parents = [.. Enumerable.Range(0, count)];

    /// <summary>The number that stands for an item's group.</summary>
    public int RootOf(int item)
    {
        while (parents[item] != item)
        {
            parents[item] = parents[parents[item]];
            item = parents[item];
        }

        return item;
    }

    public void Join(int a, int b) => parents[RootOf(a)] = RootOf(b);
}
