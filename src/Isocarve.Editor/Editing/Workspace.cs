using Isocarve.Formats;

namespace Isocarve.Editor;

/// <summary>The one document of an editor, its file, and the tabs that show it. Hold <see cref="Lock"/> to use any of them.</summary>
internal sealed class Workspace : IDisposable
{
    private readonly List<Tab> tabs = [];
    private readonly Autosave autosave;

    /// <summary>The only path that is ever written, apart from autosaves. A file of another format is never overwritten.</summary>
    private readonly string? savePath;

    /// <summary>Starts with a terrain read from a path, or with a sample if that is null.</summary>
    public Workspace(Terrain? terrain, string? path, string autosaveFolder)
    {
        savePath = path is not null && IsSave(path) ? Path.GetFullPath(path) : null;
        Document = new(terrain ?? Samples.Read(Samples.First), Path.GetFileNameWithoutExtension(path) ?? Samples.First, isBound: savePath is not null);
        autosave = new(this, autosaveFolder, path is null ? "" : Path.GetFullPath(path));
    }

    public Lock Lock { get; } = new();

    public Document Document { get; private set; }

    public static bool IsSave(string path) => path.EndsWith(".carve", StringComparison.OrdinalIgnoreCase);

    public void Join(Tab tab)
    {
        tabs.Add(tab);
        tab.Outbox.Tell(Document.Terrain.GetChunks());
    }

    public void Leave(Tab tab)
    {
        tab.Dispose();
        tabs.Remove(tab);
    }

    public void EndStrokes() => tabs.ForEach(tab => tab.EndStroke());

    public void Warn(string message) => tabs.ForEach(tab =>
    {
        tab.Outbox.Header.Error = message;
        tab.Outbox.Wake();
    });

    /// <summary>Sends every tab the document's state, and the chunks that have changed.</summary>
    public void Publish(bool modified)
    {
        var chunks = Document.Terrain.TakeDirtyChunks();
        tabs.ForEach(tab => tab.Outbox.Tell(chunks));
        Document.Version += modified ? 1 : 0;
        if (modified)
            autosave.Schedule();
    }

    public void SetView(ViewSettings view)
    {
        Document.SetView(view);
        tabs.ForEach(tab => tab.Outbox.Tell(Document.Terrain.GetChunks()));
    }

    /// <summary>Another terrain only takes over the editor's file while that does not exist yet.</summary>
    public void Replace(Terrain terrain, string name, bool isBound = false)
    {
        isBound = savePath is not null && (isBound || !File.Exists(savePath));
        var next = new Document(terrain, isBound ? Path.GetFileNameWithoutExtension(savePath)! : name, isBound);
        EndStrokes();
        Document.Dispose();
        Document = next;
        autosave.Clear();
        tabs.ForEach(tab => tab.ShowNewDocument());
    }

    public void Save()
    {
        TerrainFile.Write(Document.Terrain, Document.IsBound ? savePath! : throw new NotSupportedException("This terrain has no file. Download it instead."));
        MarkSaved(Document, Document.Version);
    }

    public void MarkSaved(Document document, long version)
    {
        document.SavedVersion = version;
        if (!Document.IsModified)
            autosave.Clear();
        Publish(modified: false);
    }

    public void AnswerRecovery(bool restore)
    {
        if (restore && autosave.ReadRecovery() is var (terrain, wasBound))
        {
            Replace(terrain, "recovered", wasBound);
            Document.Version++;
            autosave.Write();
        }

        autosave.DeleteRecovery();
        Publish(modified: false);
    }

    public DocumentState Describe()
    {
        var (terrain, history) = (Document.Terrain, Document.History);
        var (voxelSize, palette) = (terrain.Settings.VoxelSize, terrain.Palette);
        return new(
            Document.Id, Document.Name, terrain.Dimensions, voxelSize, terrain.Settings.ChunkSize,
            terrain.World.Box is var (min, max) ? [Point.From(min / voxelSize), Point.From(max / voxelSize)] : [],
            [.. Enumerable.Range(1, palette.Count).Select(material => palette[(byte)material])], Document.View,
            history.CanUndo, history.CanRedo, Document.IsModified, Document.IsBound, autosave.RecoveryTime, TerrainFile.InputExtensions, Samples.Names);
    }

    public void Dispose() => autosave.Dispose();
}
