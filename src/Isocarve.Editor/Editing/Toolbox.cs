namespace Isocarve.Editor;

/// <summary>What one tab's pointer does to the document: its stroke, the figure that it drags out, and its selection.</summary>
internal sealed class Toolbox(Workspace workspace, Outbox outbox) : IDisposable
{
    private Stroke? stroke;
    private DragOut? drag;
    private Picker? picker;

    /// <summary>The terrain's version when the stroke began.</summary>
    private long startVersion;

    /// <summary>The version that the last figure left, for as long as that is the step which an undo would take back.</summary>
    private long? builtVersion;

    public BrushSettings Brush { get; private set; } =
        new(Tool.Carve, StencilShape.Ball, Radius: 4, Turn: 0, Tilt: 0, Blocks: false, Snap: false, Material: 1, Strength: 0.5, Falloff: 0.5, Level: true);

    /// <summary>The selection, or the figure that is being dragged out or was last built.</summary>
    public Region? Region { get; private set; }

    public Double3? Cursor { get; private set; }

    private Document Document => workspace.Document;

    private Terrain Terrain => Document.Terrain;

    private Bounds3 Selection => Brush.Tool == Tool.Select && Region is { } region ? region.Box : throw new InvalidDataException("Select a region first.");

    public void SetBrush(BrushSettings brush)
    {
        // Shift swaps building for cutting, which is still the same tool.
        bool isSameTool = brush.Tool == Brush.Tool || (brush.Tool is Tool.Build or Tool.Cut && Brush.Tool is Tool.Build or Tool.Cut);
        var next = brush.Checked();
        if (!isSameTool && (next.Tool > Tool.Coat || Brush.Tool > Tool.Coat))
        {
            EndStroke();
            Deselect();
        }

        Brush = next;
    }

    public void Follow(PointerPhase phase, Ray ray)
    {
        if (picker?.Terrain != Terrain || picker.Options != Document.MeshOptions)
            picker = new(Terrain, Document.MeshOptions);
        if (phase == PointerPhase.Cancel)
            Cancel();
        else if (phase != PointerPhase.Drag)
            Release();
        if (phase == PointerPhase.Down)
            Press(picker, ray);

        Region = drag?.MoveTo(ray, Brush) ?? Region;
        var target = stroke is null ? picker.Pick(ray, Brush) : stroke.MoveTo(ray, Brush);
        Cursor = drag is not null ? null : Brush.Tool == Tool.Paste ? target?.Center.Rounded() : target?.Center;
    }

    /// <summary>Takes a region's numbers as they were typed. A figure that was just built is built again in its place.</summary>
    public void SetRegion(Region region)
    {
        Region = region.Checked();
        if (builtVersion == Terrain.Version && Brush.Tool != Tool.Select)
            Document.History.Undo();
        Build();
    }

    public void Run(CommandName command)
    {
        var clipboard = workspace.Clipboard;
        bool isPasting = Brush.Tool == Tool.Paste;
        switch (command)
        {
            case CommandName.Copy or CommandName.Cut:
                clipboard.Hold(Clipboard.Lift(Terrain, Selection));
                if (command == CommandName.Cut)
                    Erase(Selection);
                break;
            case CommandName.Delete:
                Erase(Selection);
                break;
            case CommandName.Turn or CommandName.Mirror when isPasting:
                clipboard.Hold(Clipboard.Changed(clipboard.For(Terrain), mirrors: command == CommandName.Mirror));
                break;
            case CommandName.Turn or CommandName.Mirror:
                ChangeInPlace(mirrors: command == CommandName.Mirror);
                break;
            default:
                clipboard.Keep(isPasting ? clipboard.For(Terrain) : Clipboard.Lift(Terrain, Selection));
                break;
        }
    }

    /// <summary>Ends a stroke where it is, and drops a figure that is being dragged out.</summary>
    public void EndStroke()
    {
        drag = null;
        if (stroke is null)
            return;

        stroke.Dispose();
        stroke = null;
        Document.History.EndStep();
    }

    public void Deselect()
    {
        Region = null;
        builtVersion = null;
    }

    /// <summary>The palette has changed or a step was undone, so the last figure is no longer the last step.</summary>
    public void ForgetFigure() => builtVersion = null;

    public void Dispose() => EndStroke();

    private void Press(Picker aim, Ray ray)
    {
        Document.History.EndStep();
        startVersion = Terrain.Version;
        if (Brush.Tool <= Tool.Coat)
        {
            stroke = new(Terrain, Document.MeshOptions);
            return;
        }

        Deselect();
        if (aim.Pick(ray, Brush) is not { } target)
            return;

        if (Brush.DragsOut)
            drag = new(aim, target);
        else if (Brush.Tool == Tool.Pick)
            outbox.Header.Picked = target.Material;
        else
            Paste(workspace.Clipboard.For(Terrain), target.Center.Rounded());
    }

    private void Release()
    {
        bool wasDragging = drag is not null;
        try
        {
            stroke?.Finish();
        }
        finally
        {
            EndStroke();
        }

        // A click that dragged out nothing only drops the selection.
        if (wasDragging && Region is { } region && region.Size.ToDouble3().With(Brush.Tool == Tool.Ramp ? 1 : region.Axis, 0) == default)
            Deselect();
        if (wasDragging)
            Build();
    }

    private void Cancel()
    {
        bool hasEdited = stroke is not null && Terrain.Version != startVersion;
        EndStroke();
        Deselect();
        if (hasEdited)
            Document.History.Undo();
    }

    private void Build()
    {
        builtVersion = null;
        if (Region is not { } region || !Brush.DragsOut || Brush.Tool == Tool.Select)
            return;

        long before = Terrain.Version;
        Document.History.EndStep();
        if (Brush.Tool == Tool.Ramp)
            Brush.WithMirror(mirror => Sculpting.Ramp(Terrain, Brush, region, mirror));
        else
            Brush.WithMirror(mirror => Stencils.Build(Terrain, Brush, region, mirror));
        Document.History.EndStep();
        builtVersion = Terrain.Version != before ? Terrain.Version : null;
    }

    private void Paste(Terrain piece, Double3 place)
    {
        Brush.WithMirror(mirror =>
            Terrain.StampAt(mirror.Axis is { } axis && axis < Terrain.Dimensions ? piece.Mirrored(axis) : piece, mirror.Point(place).Rounded()));
        Document.History.EndStep();
    }

    private void Erase(Bounds3 box) =>
        Stencils.Build(Terrain, Brush with { Tool = Tool.Cut, Figure = Figure.Box }, Editor.Region.Between(box.Min, box.Max, axis: 1), default);

    private void ChangeInPlace(bool mirrors)
    {
        var box = Selection;
        var foot = Clipboard.FootOf(box);
        var piece = Clipboard.Changed(Clipboard.Lift(Terrain, box), mirrors);
        Erase(box);

        // A box of an odd width has its foot half a voxel off its middle, and a mirrored piece must still fill the same box.
        var place = mirrors ? foot.With(0, Math.Round(box.Min.X + box.Max.X - foot.X)) : foot;
        Terrain.StampAt(piece, place);
        if (mirrors)
            return;

        var summary = piece.Summarize();
        Region = Editor.Region.Between(place + summary.Min.ToPoint(), (place + summary.Max.ToPoint()).With(2, Depth(summary) + place.Z), Region!.Axis);
    }

    private double Depth(TerrainSummary summary) => Terrain.Dimensions == 3 ? summary.Max.Z : 0;
}
