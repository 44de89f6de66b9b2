namespace Isocarve;

/// <summary>Knows how far chunks are from the viewers, and which are shown: those in range whose neighbours have all been loaded.</summary>
/// <param name="grid">The chunks.</param>
/// <param name="radius">In chunks.</param>
/// <param name="isDrawn">Whether they get meshes, rather than only colliders.</param>
internal sealed class NearChunks(ChunkGrid grid, int radius, bool isDrawn = true)
{
    /// <summary>Enough to reach the corner neighbours of the furthest chunk in view.</summary>
    private const double Margin = 1.75;

    private readonly HashSet<ChunkKey> shown = [];
    private readonly List<ChunkKey> viewers = [];
    private readonly Int3[] offsets = SortedOffsets(grid.Layout, radius + Margin);

    /// <summary>How far chunks are loaded, in chunks.</summary>
    public double Reach => radius + Margin;

    /// <summary>The number of chunks within reach, counting each once for each viewer.</summary>
    public int Count => offsets.Length * viewers.Count;

    /// <summary>Those chunks, nearest first.</summary>
    public ChunkKey this[int index] => viewers[index % viewers.Count].Offset(offsets[index / viewers.Count]);

    /// <summary>How many of them have been asked for, since the viewers last moved.</summary>
    public int Requested { get; set; }

    public IEnumerable<ChunkKey> Shown => shown;

    public bool IsShown(ChunkKey key) => shown.Contains(key);

    public double DistanceTo(ChunkKey key)
    {
        double least = double.PositiveInfinity;
        foreach (var viewer in viewers)
            least = Scalar.Min(least, new Double3(key.X - viewer.X, key.Y - viewer.Y, key.Z - viewer.Z).Length);
        return least;
    }

    /// <summary>Returns whether any viewer is in another chunk now. A chunk stays shown until it is one further away than the radius.</summary>
    public bool Move(ReadOnlySpan<ChunkKey> places)
    {
        bool same = places.Length == viewers.Count;
        for (int i = 0; same && i < places.Length; i++)
            same = places[i] == viewers[i];
        if (same)
            return false;

        Requested = 0;
        viewers.Clear();
        viewers.AddRange(places.ToArray());
        shown.Where(key => DistanceTo(key) > radius + 1).ToList().ForEach(Hide);
        for (int i = 0; i < Count; i++)
            TryShow(this[i]);
        return true;
    }

    public void Arrived(ChunkKey key)
    {
        if (viewers.Count == 0)
            return;

        foreach (var near in grid.Around(key))
            TryShow(near);
    }

    public void Leaving(ChunkKey key)
    {
        foreach (var near in grid.Around(key))
            Hide(near);
    }

    private static Int3[] SortedOffsets(ChunkLayout layout, double reach)
    {
        var all = new List<Int3>();
        var corner = layout.One * (int)reach;
        foreach (var (x, y, z) in new KeyRange(default(ChunkKey).Offset(corner * -1), default(ChunkKey).Offset(corner)))
            all.Add(new(x, y, z));
        return [.. all.Where(offset => offset.ToDouble().Length <= reach).OrderBy(offset => offset.ToDouble().Length)];
    }

    private void TryShow(ChunkKey key)
    {
        if (shown.Contains(key) || DistanceTo(key) > radius)
            return;

        foreach (var near in grid.Around(key))
        {
            if (!grid.Chunks.ContainsKey(near))
                return;
        }

        shown.Add(key);
        MarkIfDrawn(key);
    }

    private void Hide(ChunkKey key)
    {
        if (shown.Remove(key))
            MarkIfDrawn(key);
    }

    private void MarkIfDrawn(ChunkKey key)
    {
        if (grid[key].IsDrawn)
            grid.Changes.Mark(isDrawn ? [key] : [], [key]);
    }
}
