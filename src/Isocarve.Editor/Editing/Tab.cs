using System.Diagnostics;

namespace Isocarve.Editor;

/// <summary>One open page, and what its messages mean.</summary>
internal sealed class Tab : IDisposable
{
    private const int MaxEvents = 256;

    private readonly Workspace workspace;

    /// <summary>The material whose entry is being typed. All those changes are one step of undo.</summary>
    private byte? renamed;

    public Tab(Workspace workspace)
    {
        this.workspace = workspace;
        Tools = new(workspace, Outbox);
    }

    public Outbox Outbox { get; } = new();

    public Toolbox Tools { get; }

    /// <summary>Where this page wants the most detail, in voxels.</summary>
    public Double3[] Viewers { get; private set; } = [];

    private Document Document => workspace.Document;

    public void Handle(Message message)
    {
        switch (message)
        {
            case BrushSettings settings:
                Tools.SetBrush(settings);
                Outbox.HasNewStencil = true;
                break;
            case PointerMessage pointer:
                Outbox.Header.Acknowledged = pointer.Id;
                if (pointer.Events.Length > MaxEvents)
                    throw new InvalidDataException($"There are more events than the limit of {MaxEvents}.");
                Edit(() => Array.ForEach(pointer.Events, Follow));
                break;
            case Region region:
                Edit(() => Tools.SetRegion(region));
                break;
            case CameraMessage camera:
                Viewers = [camera.Position.Checked(), camera.Target.Checked()];
                workspace.MoveViewers();
                break;
            case ViewSettings view:
                workspace.SetView(view);
                break;
            case OverlaySettings overlays when overlays != Outbox.Overlays:
                Outbox.Overlays = overlays;
                Outbox.Tell(Document.Meshes.Keys);
                break;
            case MaterialMessage material:
                SetMaterial(material);
                break;
            case StampMessage stamp:
                Action<string> work = stamp.Forget ? workspace.Clipboard.Forget : workspace.Clipboard.Use;
                work(stamp.Name);
                workspace.PublishClipboard();
                break;
            case NewTerrain request:
                workspace.Replace(request.Create(), "untitled", isBound: true, isNew: true);
                break;
            case SampleMessage sample:
                workspace.Replace(Samples.Read(sample.Name), sample.Name);
                break;
            case CommandMessage command:
                workspace.EndStrokes();
                Document.History.EndStep();
                Tools.ForgetFigure();
                Run(command.Name);
                Document.History.EndStep();
                break;
        }
    }

    public void ShowNewDocument()
    {
        Tools.Deselect();
        Outbox.HasNewStencil = true;
        Outbox.Tell([], forgetOthers: true);
    }

    public void Dispose() => Tools.Dispose();

    private void SetMaterial(MaterialMessage material)
    {
        if (renamed != material.Number)
            Document.History.EndStep();
        renamed = material.Number;
        Tools.ForgetFigure();
        Document.Terrain.Palette[material.Number] = new(material.Name, material.Color);
        workspace.Publish(modified: true);
    }

    private void Run(CommandName command)
    {
        var history = Document.History;
        switch (command)
        {
            case CommandName.Undo when history.CanUndo:
                Edit(() => history.Undo(), isChange: true);
                break;
            case CommandName.Redo when history.CanRedo:
                Edit(() => history.Redo(), isChange: true);
                break;
            case CommandName.RemoveFloating:
                Edit(() => Outbox.Header.Notice = Document.RemoveFloating() switch
                {
                    0 => "Nothing is floating.",
                    1 => "Removed 1 floating piece.",
                    var count => $"Removed {count} floating pieces.",
                });
                break;
            case CommandName.Save:
                workspace.Save();
                Outbox.Header.Notice = "Saved.";
                break;
            case CommandName.Restore or CommandName.Discard:
                workspace.AnswerRecovery(restore: command == CommandName.Restore);
                break;
            case >= CommandName.Copy:
                Edit(() => Tools.Run(command));
                workspace.PublishClipboard();
                break;
        }
    }

    /// <summary>Does some work, and publishes whatever it changed even if it then failed. An undo may change the palette alone.</summary>
    private void Edit(Action work, bool isChange = false)
    {
        long start = Stopwatch.GetTimestamp();
        long version = Document.Terrain.Version;
        bool wasSettled = Document.Meshes.Pending == 0;
        try
        {
            work();
        }
        finally
        {
            if (isChange || Document.Terrain.Version != version)
            {
                Outbox.Header.EditMilliseconds = Stopwatch.GetElapsedTime(start).TotalMilliseconds;
                workspace.UpdateMeshes(finishes: wasSettled);
                workspace.Publish(modified: true);
            }
        }
    }

    private void Follow(PointerEvent? pointer)
    {
        if (pointer is null)
            throw new InvalidDataException("An event is null.");
        Tools.Follow(pointer.Phase, new(pointer.Origin.Checked(), pointer.Direction.Checked().Normalized()));
    }
}
