namespace Isocarve;

/// <summary>
/// Undo and redo. It records every edit of a terrain from its creation on, and keeps only the rows of voxels that each step changed.
/// Protected materials are not part of it, and the palette only with <see cref="CoversPalette"/>.
/// </summary>
public sealed class TerrainHistory : IDisposable
{
    private readonly long maxBytes;
    private readonly Palette palette;
    private readonly ChangeRecorder open;
    private readonly LinkedList<Step> undoable = new(), redoable = new();

    /// <summary>The palette as it was when the open step began.</summary>
    private MaterialInfo[] materials;

    /// <summary>Starts recording. The oldest steps are forgotten when all take more than <paramref name="maxBytes"/>.</summary>
    public TerrainHistory(Terrain terrain, long maxBytes = 64L << 20)
    {
        this.maxBytes = (long)Guard.InRange(maxBytes, 0, 1L << 60);
        open = new(Guard.NotNull(terrain));
        palette = terrain.Palette;
        materials = [.. palette.Entries];
    }

    /// <summary>Whether changes to the materials' names and colours are undone too.</summary>
    public bool CoversPalette { get; init; }

    /// <summary>Whether there is a step to take back. Edits since the last <see cref="EndStep"/> count as one.</summary>
    public bool CanUndo => IsStepOpen || undoable.Count > 0;

    /// <summary>Whether a step has been taken back, with no edit since.</summary>
    public bool CanRedo => !IsStepOpen && redoable.Count > 0;

    /// <summary>The memory that the ended steps take. An open step also holds on to the chunks that it has changed.</summary>
    public long Bytes { get; private set; }

    private bool IsStepOpen => open.Changed.Count > 0 || HasNewPalette;

    private bool HasNewPalette => CoversPalette && !palette.Entries.SequenceEqual(materials);

    /// <summary>Makes the edits since the last call one step. Call it when a stroke ends.</summary>
    public void EndStep()
    {
        if (!IsStepOpen)
            return;

        Forget(redoable, whileOver: -1);
        PushOpenStep(undoable);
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

    private EditReport Travel(LinkedList<Step> from, LinkedList<Step> to)
    {
        EndStep();
        if (from.Last?.Value is not { } step)
            return default;

        var report = open.Revert(step.Rows);
        if (step.Materials is not null)
            palette.Reset(step.Materials);
        from.RemoveLast();
        Bytes -= step.Bytes;
        PushOpenStep(to);
        return report;
    }

    /// <summary>A step only applies to the terrain that the next one left, so one that is too large takes all before it along.</summary>
    private void PushOpenStep(LinkedList<Step> steps)
    {
        var oldMaterials = HasNewPalette ? materials : null;
        if (oldMaterials is not null)
            materials = [.. palette.Entries];
        if (open.TakeStep(maxBytes) is not { } rows)
        {
            Forget(steps, whileOver: -1);
            return;
        }

        Bytes += steps.AddLast(new Step(rows, oldMaterials)).Value.Bytes;
        Forget(undoable, maxBytes);
        Forget(redoable, maxBytes);
    }

    private void Forget(LinkedList<Step> steps, long whileOver)
    {
        for (; Bytes > whileOver && steps.First is { } furthest; steps.RemoveFirst())
            Bytes -= furthest.Value.Bytes;
    }

    /// <summary>What to put back: rows of voxels, and the palette if that changed.</summary>
    private sealed record Step(byte[] Rows, MaterialInfo[]? Materials)
    {
        private const int EntryBytes = 16;

        public long Bytes => Rows.Length + (Materials?.Length ?? 0) * EntryBytes;
    }
}
