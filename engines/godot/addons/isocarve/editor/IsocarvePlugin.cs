#if TOOLS
#nullable enable
using Godot;

namespace Isocarve;

/// <summary>Adds the importer and the brush. Each stroke is stored in its node's Data, so Godot's undo and scene file take care of it.</summary>
[Tool]
public partial class IsocarvePlugin : EditorPlugin
{
    private CarveImporter? importer;
    private BrushPanel? panel;
    private Node? selected;
    private ToolStroke? stroke;

    /// <summary>The brush's outline, in the viewport's pixels.</summary>
    private Vector2 cursor;
    private float cursorRadius;

    private TerrainKeeper? Sculpted => panel is { IsSculpting: true } && IsInstanceValid(selected) ? (selected as ITerrainNode)?.Keeper : null;

    /// <inheritdoc/>
    public override void _EnterTree()
    {
        importer = new();
        panel = BrushPanel.Create();
        panel.GetNode<Button>("Discard").Connect(BaseButton.SignalName.Pressed, new Callable(this, MethodName.Discard));
        AddImportPlugin(importer);
        AddControlToDock(DockSlot.RightBl, panel);
    }

    /// <inheritdoc/>
    public override void _ExitTree()
    {
        RemoveImportPlugin(importer);
        RemoveControlFromDocks(panel);
        panel?.Free();
        importer = null;
        panel = null;
    }

    /// <inheritdoc/>
    public override bool _Handles(GodotObject @object) => @object is ITerrainNode and not IsocarveWorld;

    /// <inheritdoc/>
    public override void _Edit(GodotObject @object)
    {
        EndStroke();
        selected = @object as Node;
    }

    /// <inheritdoc/>
    public override int _Forward3DGuiInput(Camera3D viewportCamera, InputEvent @event)
    {
        if (Sculpted is not { } keeper || selected is not IsocarveTerrain3D ground || @event is not InputEventMouse mouse)
            return (int)AfterGuiInput.Pass;

        var start = viewportCamera.ProjectRayOrigin(mouse.Position);
        var eye = ground.ToTerrain(start);
        var way = ground.ToTerrain(start + viewportCamera.ProjectRayNormal(mouse.Position)) - eye;
        float pixels = 0;
        if (ToolStroke.TryAim(keeper.Terrain, eye, way, out var hit))
        {
            float radius = (float)panel!.ToolFor(keeper.Terrain).Radius * ground.GlobalBasis.Scale.X;
            pixels = viewportCamera.UnprojectPosition(ground.FromTerrain(hit.Point) + viewportCamera.GlobalBasis.X * radius).DistanceTo(mouse.Position);
        }

        MoveCursor(mouse.Position, pixels);
        return (int)(Sculpt(keeper, mouse, eye, way) ? AfterGuiInput.Stop : AfterGuiInput.Pass);
    }

    /// <inheritdoc/>
    public override bool _ForwardCanvasGuiInput(InputEvent @event)
    {
        if (Sculpted is not { } keeper || selected is not IsocarveTerrain2D ground || @event is not InputEventMouse mouse)
            return false;

        var toViewport = ground.GetViewportTransform();
        float zoom = (toViewport * ground.GlobalTransform).Scale.X;
        MoveCursor(mouse.Position, (float)(panel!.ToolFor(keeper.Terrain).Radius * ground.PixelsPerUnit) * zoom);
        var point = ground.ToTerrain(toViewport.AffineInverse() * mouse.Position);
        return Sculpt(keeper, mouse, eye: point.WithZ(1), way: new(0, 0, -1));
    }

    /// <inheritdoc/>
    public override void _Forward3DDrawOverViewport(Control viewportControl) => DrawCursor(viewportControl);

    /// <inheritdoc/>
    public override void _ForwardCanvasDrawOverViewport(Control viewportControl) => DrawCursor(viewportControl);

    private void MoveCursor(Vector2 place, float radius)
    {
        cursor = place;
        cursorRadius = radius;
        UpdateOverlays();
    }

    private void DrawCursor(Control overlay)
    {
        if (Sculpted is not null && cursorRadius > 0)
            overlay.DrawCircle(cursor, cursorRadius, Colors.White, filled: false);
    }

    /// <summary>Returns whether the event was the brush's.</summary>
    private bool Sculpt(TerrainKeeper keeper, InputEventMouse mouse, Double3 eye, Double3 way)
    {
        if (mouse is InputEventMouseButton { ButtonIndex: MouseButton.Left, Pressed: true, AltPressed: false })
            stroke ??= new(keeper.Terrain, panel!.ToolFor(keeper.Terrain));
        if (stroke is null)
            return false;

        if (mouse is InputEventMouseButton { ButtonIndex: MouseButton.Left, Pressed: false })
            EndStroke();
        else if (stroke.Drag(eye, way))
            keeper.Finish();
        return true;
    }

    private void EndStroke()
    {
        if (stroke is null)
            return;

        stroke.Dispose();
        stroke = null;
        Record("Sculpt terrain", keeper => keeper.KeepInScene());
    }

    private void Discard() => Record("Discard sculpting", keeper => keeper.Data = []);

    /// <summary>Changes the selected node's data, as one step of undo.</summary>
    private void Record(string name, System.Action<TerrainKeeper> change)
    {
        if (!IsInstanceValid(selected) || selected is not ITerrainNode { Keeper: var keeper })
            return;

        var history = GetUndoRedo();
        history.CreateAction(name, customContext: selected);
        history.AddUndoProperty(selected, IsocarveTerrain3D.PropertyName.Data, keeper.Data);
        change(keeper);
        history.AddDoProperty(selected, IsocarveTerrain3D.PropertyName.Data, keeper.Data);
        history.CommitAction(execute: false);
    }
}
#endif
