#if TOOLS
#nullable enable
using System;
using Godot;

namespace Isocarve;

/// <summary>The dock that holds the brush's settings.</summary>
[Tool]
public partial class BrushPanel : VBoxContainer
{
    /// <summary>Whether the left button sculpts.</summary>
    public bool IsSculpting => GetNode<CheckButton>("Sculpt").ButtonPressed;

    /// <summary>Makes the controls. The constructor cannot, since it runs again for each new build.</summary>
    public static BrushPanel Create()
    {
        var kinds = new OptionButton { Name = "Kind" };
        foreach (var kind in Enum.GetValues<ToolKind>())
            kinds.AddItem(kind.ToString(), (int)kind);
        kinds.Selected = (int)ToolKind.Fill;

        var panel = new BrushPanel { Name = "Isocarve" };
        panel.AddChild(new CheckButton { Name = "Sculpt", Text = "Sculpt the selected terrain" });
        panel.AddChild(kinds);
        panel.AddChild(new SpinBox { Name = "Radius", Prefix = "Radius", Suffix = "voxels", MinValue = 1, MaxValue = 32, Step = 0.5, Value = 3 });
        panel.AddChild(new SpinBox { Name = "Material", Prefix = "Material", MinValue = 1, MaxValue = byte.MaxValue, Value = 1 });
        panel.AddChild(new Button { Name = "Discard", Text = "Discard what was sculpted" });
        return panel;
    }

    internal HandTool ToolFor(Terrain terrain)
    {
        var kind = (ToolKind)GetNode<OptionButton>("Kind").GetSelectedId();
        double radius = GetNode<SpinBox>("Radius").Value * terrain.Settings.VoxelSize;
        return new(kind, radius, (byte)GetNode<SpinBox>("Material").Value);
    }
}
#endif
