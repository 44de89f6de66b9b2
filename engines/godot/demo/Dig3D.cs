#nullable enable
using Godot;

namespace Isocarve.Demo;

/// <summary>Makes hills. The left button digs them, and the right one builds.</summary>
public partial class Dig3D : Node3D
{
    private IsocarveTerrain3D Ground => GetNode<IsocarveTerrain3D>("Ground");

    /// <inheritdoc/>
    public override void _Ready()
    {
        var map = new Bounds3(new(-48, -24, -48), new(48, 48, 48));
        var terrain = Ground.Terrain = new(bounds: map);
        byte grass = terrain.Palette.Add("grass", 0x5D9B4A), soil = terrain.Palette.Add("soil", 0x7A5A3C);
        terrain.Generate(new Landscape { Layers = [new(grass, 2), new(soil, 0)] }, map);
    }

    /// <inheritdoc/>
    public override void _UnhandledInput(InputEvent @event)
    {
        if (@event is not InputEventMouseButton { Pressed: true, ButtonIndex: MouseButton.Left or MouseButton.Right } click)
            return;

        var camera = GetViewport().GetCamera3D();
        var eye = camera.ProjectRayOrigin(click.Position);
        Double3 from = Ground.ToTerrain(eye), direction = Ground.ToTerrain(eye + camera.ProjectRayNormal(click.Position)) - from;
        if (!new Probe3D(Ground.Terrain).Raycast(from, direction, 500, out var hit))
            return;

        if (click.ButtonIndex == MouseButton.Left)
            Ground.Terrain.Carve(new Sphere(hit.Point, 4));
        else
            Ground.Terrain.Fill(new Sphere(hit.Point, 4), hit.Material);
    }
}
