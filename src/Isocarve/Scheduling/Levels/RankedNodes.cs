using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>Chunks with something to be done, nearest first. Those that are done are marked during a pass over them, and dropped after it.</summary>
internal sealed class RankedNodes
{
    private Buffer<NodeKey> nodes = new();
    private Buffer<double> ranks = new();

    /// <summary>Where the list starts in the buffers. The ones that are done are mostly near the front, so the rest move towards the back.</summary>
    private int first;
    private int lastDone = -1;

    public int Count => nodes.Count - first;

    public NodeKey this[int index] => nodes[first + index];

    public void Clear()
    {
        nodes.Count = 0;
        ranks.Count = 0;
        first = 0;
    }

    public void Add(NodeKey node, double rank)
    {
        nodes.Add(node);
        ranks.Add(rank);
    }

    public void Sort() => Array.Sort(ranks.Items, nodes.Items, 0, nodes.Count);

    public void MarkDone(int index)
    {
        lastDone = first + index;
        ranks[lastDone] = double.NaN;
    }

    [MethodImpl(Compile.AtOnce)]
    public void DropDone()
    {
        int target = lastDone;
        for (int i = lastDone; i >= first; i--)
        {
            if (double.IsNaN(ranks[i]))
                continue;

            nodes[target] = nodes[i];
            ranks[target--] = ranks[i];
        }

        first = Math.Max(first, target + 1);
        lastDone = -1;
    }
}
