#nullable enable
using Godot;

namespace Isocarve.Demo;

/// <summary>Makes hills. The left button digs them, and the right one builds.</summary>
public partial class Dig2D : Node2D
{
    private IsocarveTerrain2D Ground => GetNode<IsocarveTerrain2D>("Ground");

    /// <inheritdoc/>
    public override void _Ready()
    {
        var map = new Bounds2(new(-80, -48), new(80, 48));
        var terrain = Ground.Terrain = new(bounds: map);
        byte soil = terrain.Palette.Add("soil", 0x7A5A3C), grass = terrain.Palette.Add("grass", 0x5D9B4A);
        terrain.Generate(new Landscape { Caves = 0.3, Layers = [new(grass, 2), new(soil, 0)] }, map);
    }

    /// <inheritdoc/>
    public override void _Process(double delta)
    {
        var brush = new Circle(Ground.ToTerrain(GetGlobalMousePosition()), 4);
        if (Input.IsMouseButtonPressed(MouseButton.Left))
            Ground.Terrain.Carve(brush);
        else if (Input.IsMouseButtonPressed(MouseButton.Right))
            Ground.Terrain.Fill(brush, 1);
    }
}
