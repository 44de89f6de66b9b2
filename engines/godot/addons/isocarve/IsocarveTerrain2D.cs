#nullable enable
using System.Collections.Generic;
using Godot;
using static Isocarve.Conversions;

namespace Isocarve;

/// <summary>
/// Shows a <see cref="Terrain2D"/> in its palette's colours, and keeps its meshes and collision shapes up to date. Settings are read
/// when it starts to show. The terrain's Y points up, so it lies above this node.
/// </summary>
[GlobalClass]
public partial class IsocarveTerrain2D : Node2D
{
    private Terrain2D? terrain;
    private ChunkNodes<StaticBody2D>? chunks;

    /// <inheritdoc cref="IsocarveTerrain3D.Save"/>
    [Export(PropertyHint.File, "*.carve")]
    public string Save { get; set; } = "";

    /// <summary>How large one of the terrain's units is drawn. In a terrain that starts empty, a unit is a voxel.</summary>
    [Export(PropertyHint.Range, "0.01,256,0.01,or_greater")]
    public double PixelsPerUnit { get; set; } = 8;

    /// <inheritdoc cref="IsocarveTerrain3D.Style"/>
    [Export]
    public MeshStyle Style { get; set; }

    /// <summary>A square texture that repeats over the terrain, a texel a pixel, tinted by each material's colour.</summary>
    [Export]
    public Texture2D? Texture { get; set; }

    /// <inheritdoc cref="IsocarveTerrain3D.CollisionLayer"/>
    [Export(PropertyHint.Layers2DPhysics)]
    public uint CollisionLayer { get; set; } = 1;

    /// <inheritdoc cref="IsocarveTerrain3D.Threads"/>
    [Export(PropertyHint.Range, "0,16")]
    public int Threads { get; set; } = 1;

    /// <inheritdoc cref="IsocarveTerrain3D.MillisecondsPerFrame"/>
    [Export(PropertyHint.Range, "0,100,0.1")]
    public double MillisecondsPerFrame { get; set; } = 2;

    /// <summary>The terrain, to edit or to replace.</summary>
    public Terrain2D Terrain
    {
        get => terrain ??= string.IsNullOrEmpty(Save) ? new() : Terrain2D.Load(Open(Save));
        set
        {
            Stop();
            terrain = value;
        }
    }

    private MeshOptions Options => new() { Style = Style, TextureSize = (Texture?.GetWidth() ?? 0) / PixelsPerUnit };

    /// <inheritdoc cref="IsocarveTerrain3D.ToTerrain"/>
    public Double2 ToTerrain(Vector2 globalPoint)
    {
        var local = ToLocal(globalPoint);
        return new Double2(local.X, -local.Y) / PixelsPerUnit;
    }

    /// <inheritdoc cref="IsocarveTerrain3D.FromTerrain"/>
    public Vector2 FromTerrain(Double2 point) => ToGlobal(ToPixels(point));

    /// <inheritdoc/>
    public override void _Process(double delta)
    {
        chunks ??= new(this, new(Terrain, Options, Threads, colliders: CollisionLayer != 0), NewBody, Fill);
        chunks.Update(GetViewport().GetCamera2D() is { } camera ? ToTerrain(camera.GlobalPosition).WithZ(0) : default, MillisecondsPerFrame);
    }

    /// <inheritdoc/>
    public override void _ExitTree() => Stop();

    private void Stop()
    {
        chunks?.Dispose();
        chunks = null;
    }

    private Vector2 ToPixels(Double2 point) => new((float)(point.X * PixelsPerUnit), (float)(-point.Y * PixelsPerUnit));

    private StaticBody2D NewBody()
    {
        var body = new StaticBody2D { CollisionLayer = CollisionLayer, CollisionMask = 0, UseParentMaterial = true };
        body.AddChild(new MeshInstance2D { Mesh = new ArrayMesh(), Texture = Texture, TextureRepeat = TextureRepeatEnum.Enabled, UseParentMaterial = true });
        body.AddChild(new CollisionShape2D());
        return body;
    }

    private void Fill(StaticBody2D body, ChunkUpdate update)
    {
        var (mesh, instance) = (update.Mesh, body.GetChild<MeshInstance2D>(0));
        using var arrays = SurfaceArrays(mesh);
        arrays[(int)Mesh.ArrayType.Vertex] = Map(mesh.Positions, position => ToPixels(new(position.X, position.Y)));
        arrays[(int)Mesh.ArrayType.Color] = Map(mesh.Materials, material => ToGodot(Terrain.Palette[material]));
        arrays[(int)Mesh.ArrayType.Index] = mesh.Indices.ToArray();
        body.Position = ToPixels(mesh.Origin.XY);
        ((ArrayMesh)instance.Mesh).ClearSurfaces();
        ((ArrayMesh)instance.Mesh).AddSurfaceFromArrays(Mesh.PrimitiveType.Triangles, arrays);
        instance.QueueRedraw();
        if (update.Outlines is { } outlines)
            body.GetChild<CollisionShape2D>(1).Shape = outlines.Chains.IsEmpty ? null : new ConcavePolygonShape2D { Segments = Segments(outlines) };
    }

    private Vector2[] Segments(Outlines outlines)
    {
        var ends = new List<Vector2>();
        foreach (var chain in outlines.Chains)
        {
            var points = outlines.PointsOf(chain);
            for (int i = chain.IsLoop ? 0 : 1; i < points.Length; i++)
                ends.AddRange([ToPixels(i == 0 ? points[^1] : points[i - 1]), ToPixels(points[i])]);
        }

        return [.. ends];
    }
}
