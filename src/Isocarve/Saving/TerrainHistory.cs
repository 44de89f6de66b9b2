namespace Isocarve;

/// <summary>
/// Undo and redo. It records every edit of a terrain from its creation on, and keeps only the rows of voxels that each step changed.
/// The palette and protected materials are not part of it.
/// </summary>
public sealed class TerrainHistory : IDisposable
{
    private readonly Terrain terrain;
    private readonly long maxBytes;

    /// <summary>The chunks as they were before the open step, pinned so that edits leave them alone.</summary>
    private readonly Dictionary<ChunkKey, Chunk> open = [];
    private readonly LinkedList<byte[]> undoable = new(), redoable = new();
    private readonly Chunk scratch;

    /// <summary>Starts recording. The oldest steps are forgotten when all take more than <paramref name="maxBytes"/>.</summary>
    public TerrainHistory(Terrain terrain, long maxBytes = 64L << 20)
    {
        this.terrain = Guard.NotNull(terrain);
        this.maxBytes = (long)Guard.InRange(maxBytes, 0, 1L << 60);
        scratch = new(terrain.Grid.Layout);
        terrain.Grid.Changes.Replacing += Remember;
    }

    /// <summary>Whether there is a step to take back. Edits since the last <see cref="EndStep"/> count as one.</summary>
    public bool CanUndo => open.Count > 0 || undoable.Count > 0;

    /// <summary>Whether a step has been taken back, with no edit since.</summary>
    public bool CanRedo => open.Count == 0 && redoable.Count > 0;

    /// <summary>The memory that the ended steps take. An open step also holds on to the chunks that it has changed.</summary>
    public long Bytes { get; private set; }

    /// <summary>Makes the edits since the last call one step. Call it when a stroke ends.</summary>
    public void EndStep()
    {
        if (open.Count == 0)
            return;

        var (grid, writer) = (terrain.Grid, new ByteWriter());
        foreach (var (key, before) in open)
        {
            if (writer.Length <= Math.Min(maxBytes, 1 << 30))
                ChunkCodec.Write(before, grid[key], writer.Key(key));
            grid.Unpin(key, before);
        }

        open.Clear();
        Forget(redoable, whileOver: -1);
        Push(undoable, writer);
    }

    /// <summary>Takes back the last step, if there is one. The terrain gets its earlier hash back.</summary>
    public EditReport Undo() => Travel(undoable, redoable);

    /// <summary>Makes the last step that was taken back again, if there is one.</summary>
    public EditReport Redo() => Travel(redoable, undoable);

    /// <summary>Stops recording, and forgets every step.</summary>
    public void Dispose()
    {
        terrain.Grid.Changes.Replacing -= Remember;
        foreach (var (key, before) in open)
            terrain.Grid.Unpin(key, before);
        open.Clear();
        Forget(undoable, whileOver: -1);
        Forget(redoable, whileOver: -1);
    }

    private void Remember(ChunkKey key)
    {
        if (!open.ContainsKey(key))
            open[key] = terrain.Grid.Pin(key);
    }

    private EditReport Travel(LinkedList<byte[]> from, LinkedList<byte[]> to)
    {
        EndStep();
        if (from.Last?.Value is not { } step)
            return default;

        var (grid, back, chunks) = (terrain.Grid, new ByteWriter(), new List<(ChunkKey, Chunk)>());
        for (var reader = new ByteReader(step); !reader.AtEnd;)
        {
            var key = reader.Key(grid.Layout);
            var restored = ChunkCodec.Read(ref reader, grid[key], scratch);
            ChunkCodec.Write(grid[key], restored, back.Key(key));
            chunks.Add((key, grid.CopyOf(restored)));
        }

        grid.Changes.Replacing -= Remember;
        try
        {
            var report = terrain.Runner.Replace(chunks);
            from.RemoveLast();
            Bytes -= step.Length;
            Push(to, back);
            return report;
        }
        finally
        {
            grid.Changes.Replacing += Remember;
        }
    }

    /// <summary>A step only applies to the terrain that the next one left, so one that is too large takes all before it along.</summary>
    private void Push(LinkedList<byte[]> steps, ByteWriter step)
    {
        if (step.Length > Math.Min(maxBytes, 1 << 30))
        {
            Forget(steps, whileOver: -1);
            return;
        }

        Bytes += steps.AddLast(step.ToArray()).Value.Length;
        Forget(undoable, maxBytes);
        Forget(redoable, maxBytes);
    }

    private void Forget(LinkedList<byte[]> steps, long whileOver)
    {
        for (; Bytes > whileOver && steps.First is { } furthest; steps.RemoveFirst())
            Bytes -= furthest.Value.Length;
    }
}
