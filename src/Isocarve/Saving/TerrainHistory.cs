namespace Isocarve;

/// <summary>
/// Undo and redo. It records every edit of a terrain from its creation on, and keeps only the rows of voxels that each step changed.
/// The palette and protected materials are not part of it.
/// </summary>
public sealed class TerrainHistory : IDisposable
{
    private readonly long maxBytes;
    private readonly ChangeRecorder open;
    private readonly LinkedList<byte[]> undoable = new(), redoable = new();

    /// <summary>Starts recording. The oldest steps are forgotten when all take more than <paramref name="maxBytes"/>.</summary>
    public TerrainHistory(Terrain terrain, long maxBytes = 64L << 20)
    {
        this.maxBytes = (long)Guard.InRange(maxBytes, 0, 1L << 60);
        open = new(Guard.NotNull(terrain));
    }

    /// <summary>Whether there is a step to take back. Edits since the last <see cref="EndStep"/> count as one.</summary>
    public bool CanUndo => open.Changed.Count > 0 || undoable.Count > 0;

    /// <summary>Whether a step has been taken back, with no edit since.</summary>
    public bool CanRedo => open.Changed.Count == 0 && redoable.Count > 0;

    /// <summary>The memory that the ended steps take. An open step also holds on to the chunks that it has changed.</summary>
    public long Bytes { get; private set; }

    /// <summary>Makes the edits since the last call one step. Call it when a stroke ends.</summary>
    public void EndStep()
    {
        if (open.Changed.Count == 0)
            return;

        Forget(redoable, whileOver: -1);
        Push(undoable, open.TakeStep(maxBytes));
    }

    /// <summary>Takes back the last step, if there is one. The terrain gets its earlier hash back.</summary>
    public EditReport Undo() => Travel(undoable, redoable);

    /// <summary>Makes the last step that was taken back again, if there is one.</summary>
    public EditReport Redo() => Travel(redoable, undoable);

    /// <summary>Stops recording, and forgets every step.</summary>
    public void Dispose()
    {
        open.Dispose();
        Forget(undoable, whileOver: -1);
        Forget(redoable, whileOver: -1);
    }

    private EditReport Travel(LinkedList<byte[]> from, LinkedList<byte[]> to)
    {
        EndStep();
        if (from.Last?.Value is not { } step)
            return default;

        var report = open.Revert(step);
        from.RemoveLast();
        Bytes -= step.Length;
        Push(to, open.TakeStep(maxBytes));
        return report;
    }

    /// <summary>A step only applies to the terrain that the next one left, so one that is too large takes all before it along.</summary>
    private void Push(LinkedList<byte[]> steps, byte[]? step)
    {
        if (step is null)
        {
            Forget(steps, whileOver: -1);
            return;
        }

        Bytes += steps.AddLast(step).Value.Length;
        Forget(undoable, maxBytes);
        Forget(redoable, maxBytes);
    }

    private void Forget(LinkedList<byte[]> steps, long whileOver)
    {
        for (; Bytes > whileOver && steps.First is { } furthest; steps.RemoveFirst())
            Bytes -= furthest.Value.Length;
    }
}
