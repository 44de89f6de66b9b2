using System.Diagnostics;

namespace Isocarve.Editor;

/// <summary>One open page: its brush, its stroke, and what its messages mean.</summary>
internal sealed class Tab(Workspace workspace) : IDisposable
{
    private BrushSettings brush =
        new(Tool.Carve, StencilShape.Ball, Radius: 4, Turn: 0, Tilt: 0, Blocks: false, Snap: false, Material: 1, Strength: 0.5, Falloff: 0.5, Level: true);
    private Stroke? stroke;
    private Picker? picker;
    private Point? cursor;

    public Outbox Outbox { get; } = new();

    private Document Document => workspace.Document;

    public void Handle(Message message)
    {
        switch (message)
        {
            case BrushSettings settings:
                Outbox.Stencil = brush = settings.Checked();
                break;
            case PointerMessage pointer:
                (Outbox.Header.Acknowledged, Outbox.Header.Cursor) = (pointer.Id, cursor);
                if (pointer.Events.Length > 256)
                    throw new InvalidDataException("There are more events than the limit of 256.");
                Edit(() => Array.ForEach(pointer.Events, Follow));
                break;
            case ViewSettings view:
                workspace.SetView(view);
                break;
            case OverlaySettings overlays when overlays != Outbox.Overlays:
                Outbox.Overlays = overlays;
                Outbox.Tell(Document.Terrain.GetChunks());
                break;
            case MaterialMessage material:
                Document.Terrain.Palette[material.Number] = new(material.Name, material.Color);
                workspace.Publish(modified: true);
                break;
            case NewTerrain request:
                workspace.Replace(request.Create(), "untitled");
                break;
            case SampleMessage sample:
                workspace.Replace(Samples.Read(sample.Name), sample.Name);
                break;
            case CommandMessage command:
                workspace.EndStrokes();
                Run(command.Name);
                break;
        }
    }

    public void ShowNewDocument()
    {
        Outbox.Stencil = brush;
        Outbox.Tell(Document.Terrain.GetChunks(), forgetOthers: true);
    }

    public void EndStroke()
    {
        if (stroke is null)
            return;

        stroke.Dispose();
        stroke = null;
        Document.History.EndStep();
    }

    public void Dispose() => EndStroke();

    private void Run(CommandName command)
    {
        switch (command)
        {
            case CommandName.Undo or CommandName.Redo:
                Edit(() => _ = command == CommandName.Undo ? Document.History.Undo() : Document.History.Redo());
                break;
            case CommandName.RemoveFloating:
                Edit(() => Outbox.Header.Notice = Document.RemoveFloating() switch
                {
                    0 => "Nothing is floating.",
                    1 => "Removed 1 floating piece.",
                    var count => $"Removed {count} floating pieces.",
                });
                Document.History.EndStep();
                break;
            case CommandName.Save:
                workspace.Save();
                Outbox.Header.Notice = "Saved.";
                break;
            default:
                workspace.AnswerRecovery(restore: command == CommandName.Restore);
                break;
        }
    }

    /// <summary>Does some work, and publishes whatever it changed even if it then failed.</summary>
    private void Edit(Action work)
    {
        var (changes, start) = (Document.Terrain.Grid.Changes, Stopwatch.GetTimestamp());
        long version = changes.Version;
        try
        {
            work();
        }
        finally
        {
            if (changes.Version != version)
            {
                Outbox.Header.EditMilliseconds = Stopwatch.GetElapsedTime(start).TotalMilliseconds;
                workspace.Publish(modified: true);
            }
        }
    }

    private void Follow(PointerEvent? pointer)
    {
        var (origin, direction) = pointer is null ? throw new InvalidDataException("An event is null.") : (pointer.Origin, pointer.Direction);
        Guard.InRange(origin.ToDouble3().Length, 0, 4.0 * Limits.Coordinate, "The camera's distance from the origin");
        var ray = new Ray(origin.ToDouble3(), Guard.Finite(direction.ToDouble3(), "direction").Normalized());
        if (pointer.Phase != PointerPhase.Drag)
            EndStroke();
        if (pointer.Phase == PointerPhase.Down)
            stroke = new(Document.Terrain, Document.MeshOptions);
        if (picker?.Terrain != Document.Terrain || picker.Options != Document.MeshOptions)
            picker = new(Document.Terrain, Document.MeshOptions);

        var target = stroke is null ? picker.Pick(ray, brush) : stroke.MoveTo(ray, brush);
        Outbox.Header.Cursor = cursor = target is { } found ? Point.From(found.Center) : null;
    }
}
