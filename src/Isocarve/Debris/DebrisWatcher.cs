namespace Isocarve;

/// <summary>Notes where a terrain's edits take voxels away, whoever makes them, so that a game can look for loose pieces once a frame.</summary>
public sealed class DebrisWatcher : IDisposable
{
    private readonly PieceFinder finder;
    private Buffer<VoxelRange> dug = new();

    /// <summary>Starts watching the finder's terrain.</summary>
    public DebrisWatcher(PieceFinder finder)
    {
        this.finder = Guard.NotNull(finder);
        finder.Terrain.Edited += NoteEdit;
    }

    /// <summary>Finds the pieces that have been cut loose since the last call, each once. It leaves them in the terrain.</summary>
    public IReadOnlyList<Piece> TakeLoose()
    {
        if (dug.Count == 0)
            return [];

        var pieces = finder.FindLooseNear(dug.Span);
        dug.Count = 0;
        return pieces;
    }

    /// <summary>Stops watching.</summary>
    public void Dispose() => finder.Terrain.Edited -= NoteEdit;

    private void NoteEdit(EditReport edit)
    {
        if (edit.HasRemovedSolid)
            dug.Add(edit.Region);
    }
}
