using Isocarve.Formats;

namespace Isocarve.Editor;

/// <summary>The one document of an editor, its file, and the tabs that show it. Hold <see cref="Lock"/> to use any of them.</summary>
internal sealed class Workspace : IDisposable
{
    private const int FewChunks = 512;

    private readonly List<Tab> tabs = [];
    private readonly Autosave autosave;

    /// <summary>The only path that is ever written, apart from autosaves. A file of another format is never overwritten.</summary>
    private readonly string? savePath;

    /// <summary>Starts with a terrain read from a path, or with a sample if that is null.</summary>
    public Workspace(Terrain? terrain, string? path, string autosaveFolder)
    {
        savePath = path is not null && IsSave(path) ? Path.GetFullPath(path) : null;
        Document = new(terrain ?? Samples.Read(Samples.First), Path.GetFileNameWithoutExtension(path) ?? Samples.First, isBound: savePath is not null);
        Clipboard = new(Path.Combine(autosaveFolder, "stamps"));
        autosave = new(this, autosaveFolder, path is null ? "" : Path.GetFullPath(path));
    }

    public Lock Lock { get; } = new();

    public Document Document { get; private set; }

    public Clipboard Clipboard { get; }

    public static bool IsSave(string path) => path.EndsWith(".carve", StringComparison.OrdinalIgnoreCase);

    public void Join(Tab tab)
    {
        tabs.Add(tab);

        // A small terrain arrives whole in the first frame.
        UpdateMeshes(finishes: Document.Meshes.Pending < FewChunks);
        tab.Outbox.Tell(Document.Meshes.Keys);
    }

    public void Leave(Tab tab)
    {
        tab.Dispose();
        tabs.Remove(tab);
    }

    public void EndStrokes() => tabs.ForEach(tab => tab.Tools.EndStroke());

    public void Warn(string message) => tabs.ForEach(tab =>
    {
        tab.Outbox.Header.Error = message;
        tab.Outbox.Wake();
    });

    /// <summary>Sends every tab the document's state.</summary>
    public void Publish(bool modified)
    {
        tabs.ForEach(tab => tab.Outbox.Tell([]));
        Document.Version += modified ? 1 : 0;
        if (modified)
            autosave.Schedule();
    }

    public void PublishClipboard()
    {
        tabs.ForEach(tab => tab.Outbox.HasNewStencil = true);
        Publish(modified: false);
    }

    /// <summary>Meshes for a moment, or until all is done, and tells every tab what has changed.</summary>
    public void UpdateMeshes(bool finishes)
    {
        var changed = Document.Meshes.Pending > 0 ? Document.Meshes.Update(finishes) : [];
        if (changed.Count > 0)
            tabs.ForEach(tab => tab.Outbox.Tell(changed));
    }

    public void MoveViewers() => Document.Meshes.SetViewers(tabs.SelectMany(tab => tab.Viewers));

    /// <summary>The old meshes stay on the page until all the new ones are made.</summary>
    public void SetView(ViewSettings view)
    {
        List<MeshKey> old = [.. Document.Meshes.Keys];
        Document.SetView(view);
        MoveViewers();
        UpdateMeshes(finishes: true);
        tabs.ForEach(tab => tab.Outbox.Tell(old));
    }

    /// <summary>A new or recovered terrain takes over the editor's file. A sample or an opened one only does while that does not exist.</summary>
    public void Replace(Terrain terrain, string name, bool isBound = false, bool isNew = false)
    {
        isBound = savePath is not null && (isBound || !File.Exists(savePath));
        var next = new Document(terrain, isBound ? Path.GetFileNameWithoutExtension(savePath)! : name, isBound)
        {
            ReplacesFile = isNew && File.Exists(savePath),
        };
        EndStrokes();
        Document.Dispose();
        Document = next;
        autosave.Clear();
        tabs.ForEach(tab => tab.ShowNewDocument());
    }

    public void Save()
    {
        TerrainFile.Write(Document.Terrain, Document.IsBound ? savePath! : throw new NotSupportedException("This terrain has no file. Download it instead."));
        Document.ReplacesFile = false;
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
        var terrain = Document.Terrain;
        var history = Document.History;
        double voxelSize = terrain.Settings.VoxelSize;
        var palette = terrain.Palette;
        return new(
            Document.Id, Document.Name, terrain.Dimensions, voxelSize, terrain.Settings.ChunkSize,
            terrain.BoundsInVoxels() is var (min, max) ? [Point.From(min), Point.From(max)] : [],
            [.. Enumerable.Range(1, palette.Count).Select(material => palette[(byte)material])], Document.View,
            history.CanUndo, history.CanRedo, Document.IsModified, Document.IsBound, autosave.RecoveryTime, TerrainFile.InputExtensions, Samples.Names,
            Document.ReplacesFile, Clipboard.Piece?.Dimensions == terrain.Dimensions, Clipboard.Stamps);
    }

    public void Dispose() => autosave.Dispose();
}
