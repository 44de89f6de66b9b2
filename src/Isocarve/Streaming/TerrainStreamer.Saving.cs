using System.Diagnostics;

namespace Isocarve;

// Writes edits to the store.
public sealed partial class TerrainStreamer
{
    private readonly HashSet<ChunkKey> unsaved = [], saving = [];

    /// <summary>Saving has a thread of its own, so that no load waits behind it.</summary>
    private readonly WorkerPool<Action> saver;
    private readonly Stopwatch sinceAutosave = Stopwatch.StartNew();
    private bool isSaving;

    /// <summary>Whether any edit is not in the store yet.</summary>
    public bool HasUnsavedEdits => unsaved.Count + saving.Count > 0;

    /// <summary>
    /// Bytes of the game's own, such as its players, up to <see cref="Limits.GameDataBytes"/>. A flush saves them in one transaction with the
    /// edits.
    /// </summary>
    public ReadOnlyMemory<byte> GameData
    {
        get => supply.World.GameData;
        set => supply.World.GameData = value.Length <= Limits.GameDataBytes
            ? value.ToArray()
            : throw Guard.OutOfRange(nameof(GameData), $"The game's data has {value.Length:N0} bytes, over the limit of {Limits.GameDataBytes:N0}.");
    }

    private bool HasAnythingToSave => unsaved.Count > 0 || supply.FarEdits.NeedsSaving || supply.World.NeedsSaving;

    /// <summary>Lists every chunk that has been edited, loaded or not, in a fixed order.</summary>
    /// <exception cref="NotSupportedException">The store has no <see cref="IChunkStore.ListKeys"/>.</exception>
    public ChunkKey[] GetEditedChunks()
    {
        ChunkKey[] keys = [.. ListStored().Union(unsaved).Union(saving)];
        Array.Sort(keys, ChunkKey.Compare);
        return keys;
    }

    /// <summary>Starts saving every edit so far as one transaction, unless a save is under way.</summary>
    public void BeginFlush()
    {
        CheckNotDisposed();
        if (isSaving || !HasAnythingToSave)
            return;

        var save = BeginSave();
        InBackground(saver, () => supply.Save(save), failure =>
        {
            saveFailure ??= failure;
            FinishSave(save, succeeded: failure is null);
        });
    }

    /// <summary>Saves every edit so far as one transaction, and waits for it.</summary>
    /// <exception cref="IOException">The store could not be written. The edits stay in memory, so try again later.</exception>
    public void Flush()
    {
        CheckNotDisposed();
        if (isSaving)
        {
            saver.Drain();
            TakeFinished();

            // Whatever that save left is tried again below.
            saveFailure = null;
        }

        mayHaveStrays = true;
        if (!HasAnythingToSave)
            return;

        var save = BeginSave();
        bool succeeded = false;
        try
        {
            supply.Save(save);
            succeeded = true;
        }
        finally
        {
            FinishSave(save, succeeded);
        }
    }

    private void SaveIfDue()
    {
        if (options.SaveEvery is not { } interval || sinceAutosave.Elapsed < interval)
            return;

        sinceAutosave.Restart();
        BeginFlush();
    }

    private List<ChunkKey> ListStored() =>
        supply.ListStored() ?? throw new NotSupportedException("The store cannot list its chunks. Give it a ListKeys method.");

    private StoreSave BeginSave()
    {
        var chunks = unsaved.Select(key => (key, grid.Pin(key))).ToList();
        saving.UnionWith(unsaved);
        unsaved.Clear();
        isSaving = true;
        return new(chunks, supply.FarEdits.BeginSave(), supply.World.BeginSave());
    }

    private void FinishSave(StoreSave save, bool succeeded)
    {
        isSaving = false;
        supply.FarEdits.FinishSave(save.Far, succeeded);
        foreach (var (key, chunk) in save.Chunks)
            grid.Unpin(key, chunk);
        if (succeeded)
            supply.World.FinishSave(save.World);
        else
            unsaved.UnionWith(saving);
        saving.Clear();
        mayHaveStrays |= succeeded;
    }

    /// <summary>Spares the next game from reading the fine chunks. If it fails, they stay listed in the store, and that game folds them.</summary>
    private void FoldLastEdits()
    {
        const int MostChunks = 512;
        var fold = new FoldJob(grid, supply.FarEdits, supply.Load);
        supply.FarEdits.CancelFold();
        if (!fold.TryStart(MostChunks))
            return;

        supply.Prepare();
        fold.Run();
        fold.Finish();
    }
}
