namespace Isocarve;

/// <summary>Works out which of a view's meshes a change can alter, and asks for those as one group.</summary>
internal sealed class LevelChanges(ChunkGrid grid, MeshStyle style, LevelChunks chunks, HashSet<NodeKey> visible, IMeshQueue queue)
{
    private readonly ChunkLayout layout = grid.Layout;
    private Buffer<NodeKey> meshes = new(), colliders = new();

    /// <summary>The chunks that the current edit has changed, even if they have no surface.</summary>
    private Buffer<ChunkKey> replaced = new();

    /// <summary>Whether two chunks are known to be all air, or both all solid.</summary>
    public static bool AreAlike(Chunk? a, Chunk? b) => a is { IsUniform: true } && b is { IsUniform: true } && a.Samples.Solid == b.Samples.Solid;

    public void NoteReplaced(ChunkKey key) => replaced.Add(key);

    /// <summary>For a chunk that has come into view or left it.</summary>
    public void MarkAlone(NodeKey node, bool hasSurface)
    {
        // One whose mesh is on its way may have had a surface when that was asked for.
        if (!hasSurface && !queue.IsPending(node))
            return;

        Clear();
        Add(node, withCollider: true);
        MarkListed();
    }

    public void MarkEdit(ReadOnlySpan<ChunkKey> dirtyMeshes, ReadOnlySpan<ChunkKey> dirtyColliders)
    {
        Clear();
        foreach (var key in dirtyMeshes)
            AddWithCoarser(new(key, 0));
        foreach (var key in replaced.Span)
            AddCoarser(new(key, 0));
        foreach (var key in dirtyColliders)
        {
            // One that has just left the places that keep colliders needs an empty one.
            if (visible.Contains(new(key, 0)) || dirtyMeshes.IsEmpty || grid.KeepsCollider(key))
                colliders.Add(new NodeKey(key, 0));
        }

        replaced.Count = 0;
        MarkListed();
    }

    /// <summary>The levels need not agree with each other, so each is a group of its own.</summary>
    public void MarkFolded(List<(NodeKey Node, Chunk Chunk)> changed)
    {
        Clear();
        for (int i = 0; i < changed.Count; i++)
        {
            var node = changed[i].Node;
            AddWithCoarser(node);

            // A crease looks one cell into the next chunk, and only an exact crossing can be beside one.
            for (int face = 0; face < Cube.Faces && style == MeshStyle.Sharp; face++)
            {
                var neighbour = node.Offset(Cube.StepThrough(face));
                if (chunks.Find(neighbour) is { } chunk && chunk.Crossings.AnyIsExact(0, chunk.Crossings.All.Length))
                    AddWithCoarser(neighbour);
            }

            if (i + 1 == changed.Count || changed[i + 1].Node.Level != node.Level)
                MarkListed();
        }
    }

    /// <summary>Lists what splitting or merging a chunk alters. Returns false if any of that is still on its way.</summary>
    public bool TryListStep(NodeKey node, bool isVisible)
    {
        Clear();
        var own = chunks.Find(node);
        bool isPlain = true;
        foreach (var key in node.Children)
            isPlain &= AreAlike(own, chunks.Find(new(key, node.Level - 1)));

        if (isVisible)
            AddFamily(node, isPlain);
        for (int place = 0; place < 27; place++)
            AddNeighbour(node, LevelBorder.StepOf(place), isPlain);

        // A finer neighbour's blocks end differently beside a coarser level.
        foreach (var key in node.AroundChildren)
        {
            var fine = new NodeKey(key, node.Level - 1);
            var chunk = style == MeshStyle.Blocks || fine.Level == 0 ? chunks.Find(fine) : null;
            if (chunk is { IsUniform: false } && (style == MeshStyle.Blocks || chunk.Samples.HasBlocks) && visible.Contains(fine))
                meshes.Add(fine);
        }

        foreach (var listed in meshes.Span)
        {
            if (queue.IsPending(listed))
                return false;
        }

        return true;
    }

    public void MarkListed()
    {
        queue.Add(meshes.Span, colliders.Span);
        Clear();
    }

    private void Clear()
    {
        meshes.Count = 0;
        colliders.Count = 0;
    }

    private void Add(NodeKey node, bool withCollider)
    {
        meshes.Add(node);
        if (withCollider && node.Level == 0)
            colliders.Add(node);
    }

    private void AddWithCoarser(NodeKey node)
    {
        if (visible.Contains(node))
            meshes.Add(node);
        AddCoarser(node);
    }

    /// <summary>A chunk of the next level reads the cells that touch it.</summary>
    private void AddCoarser(NodeKey node)
    {
        foreach (var key in node.ParentsAround)
        {
            var coarse = new NodeKey(key, node.Level + 1);
            if (coarse != node.Parent && visible.Contains(coarse))
                meshes.Add(coarse);
        }
    }

    private void AddFamily(NodeKey node, bool isPlain)
    {
        // Even in plain air or rock, the chunk may have drawn something where a finer neighbour's surface reaches it.
        meshes.Add(node);
        foreach (var key in node.Children)
        {
            var child = new NodeKey(key, node.Level - 1);
            if (!isPlain || queue.IsPending(child))
                Add(child, withCollider: true);
        }
    }

    /// <summary>A neighbour's cells along the border change their kind. That alters nothing if no surface is in them, or beyond them.</summary>
    private void AddNeighbour(NodeKey node, Int3 step, bool isPlain)
    {
        var neighbour = node.Offset(step);
        if (step == default || !visible.Contains(neighbour))
            return;

        var border = layout.Cells.Intersect(layout.Cells.Moved(step * (1 - layout.Size)));
        if (!isPlain || queue.IsPending(neighbour) || chunks.Find(neighbour)?.HasSurfaceIn(border) != false)
            meshes.Add(neighbour);
    }
}
