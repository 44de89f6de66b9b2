namespace Isocarve;

// Finds and replaces the chunks that a store has damaged.
public sealed partial class TerrainStreamer
{
    /// <summary>Reads every chunk in the store, and lists those that are damaged.</summary>
    /// <exception cref="NotSupportedException">The store has no <see cref="IChunkStore.ListKeys"/>.</exception>
    public ChunkKey[] FindDamagedChunks()
    {
        CheckNotDisposed();
        supply.Prepare();
        return [.. ListStored().Where(key => !unsaved.Contains(key) && !saving.Contains(key) && IsDamaged(key))];
    }

    /// <summary>
    /// Gives a chunk its generated ground back, and so forgets its edits. No crack opens: a damaged chunk is made to fit its neighbours,
    /// and the neighbours of a sound one are made to fit it.
    /// </summary>
    public void Regenerate(ChunkKey chunk)
    {
        CheckNotDisposed();
        supply.Prepare();
        var generated = supply.Generate(terrain.Allowed(chunk, nameof(chunk)));
        if (grid.Chunks.ContainsKey(chunk) || !IsDamaged(chunk))
        {
            terrain.Paste([(chunk, generated)]);
            return;
        }

        // The terrain itself cannot be edited here, since an edit looks at the neighbours, and those may be damaged too.
        var scratch = terrain.NewLike(terrain.Settings, terrain.World.Box);
        scratch.Grid[chunk] = generated;
        scratch.Runner.OnlyChunk = chunk;
        foreach (var near in grid.Around(chunk))
        {
            if (grid.Chunks.TryGetValue(near, out var loaded))
                scratch.Paste([(near, loaded)]);
            else if (!IsDamaged(near))
                scratch.Paste([(near, supply.Load(new(near, 0)))]);
        }

        loading.Remove(chunk);
        Install(chunk, scratch.Grid[chunk], wasStored: true);
        NoteEdit(chunk);
    }

    private bool IsDamaged(ChunkKey key)
    {
        try
        {
            supply.ReadStored(new(key, 0));
            return false;
        }
        catch (InvalidDataException)
        {
            return true;
        }
    }
}
