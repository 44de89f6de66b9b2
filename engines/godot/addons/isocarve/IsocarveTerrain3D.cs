#nullable enable
using System.Collections.Generic;
using Godot;
using static Isocarve.Conversions;

namespace Isocarve;

/// <summary>Shows a <see cref="Terrain3D"/>, and keeps its meshes and collision shapes up to date. Settings are read when it starts to show.</summary>
[GlobalClass]
public partial class IsocarveTerrain3D : Node3D
{
    private readonly Dictionary<byte, Material> plainMaterials = [];
    private Terrain3D? terrain;
    private ChunkNodes<StaticBody3D>? chunks;

    /// <summary>A .carve file to start from. Without one, the terrain starts empty.</summary>
    [Export(PropertyHint.File, "*.carve")]
    public string Save { get; set; } = "";

    /// <summary>The width of a voxel, for a terrain that starts empty.</summary>
    [Export]
    public double VoxelSize { get; set; } = 1;

    /// <summary>How round voxels are drawn.</summary>
    [Export]
    public MeshStyle Style { get; set; }

    /// <summary>What to draw materials 1, 2 and so on with. One that is missing gets its colour from the palette.</summary>
    [Export]
    public Godot.Collections.Array<Material> Materials { get; set; } = [];

    /// <summary>Above 0, meshes get coordinates for a texture that repeats at this distance.</summary>
    [Export]
    public double TextureSize { get; set; }

    /// <summary>The physics layers that the terrain is on. With none, no collision shapes are built.</summary>
    [Export(PropertyHint.Layers3DPhysics)]
    public uint CollisionLayer { get; set; } = 1;

    /// <summary>How many threads build meshes. With 0, they are built within the frame.</summary>
    [Export(PropertyHint.Range, "0,16")]
    public int Threads { get; set; } = 1;

    /// <summary>How long to spend on new meshes in each frame.</summary>
    [Export(PropertyHint.Range, "0,100,0.1")]
    public double MillisecondsPerFrame { get; set; } = 2;

    /// <summary>The terrain, to edit or to replace. Its units are this node's local ones.</summary>
    public Terrain3D Terrain
    {
        get => terrain ??= string.IsNullOrEmpty(Save) ? new(new() { VoxelSize = VoxelSize }) : Terrain3D.Load(Open(Save));
        set
        {
            Stop();
            terrain = value;
        }
    }

    private MeshOptions Options => new() { Style = Style, Space = MeshSpace.Clockwise, TextureSize = TextureSize };

    /// <summary>Where a global point lies in the terrain.</summary>
    public Double3 ToTerrain(Vector3 globalPoint)
    {
        var local = ToLocal(globalPoint);
        return new(local.X, local.Y, local.Z);
    }

    /// <summary>Where a point of the terrain lies in the scene.</summary>
    public Vector3 FromTerrain(Double3 point) => ToGlobal(ToGodot(point));

    /// <inheritdoc/>
    public override void _Process(double delta)
    {
        chunks ??= new(this, new(Terrain, Options, Threads, colliders: CollisionLayer != 0), NewBody, Fill);
        chunks.Update(GetViewport().GetCamera3D() is { } camera ? ToTerrain(camera.GlobalPosition) : default, MillisecondsPerFrame);
    }

    /// <inheritdoc/>
    public override void _ExitTree() => Stop();

    private void Stop()
    {
        chunks?.Dispose();
        chunks = null;
        plainMaterials.Clear();
    }

    private StaticBody3D NewBody()
    {
        var body = new StaticBody3D { CollisionLayer = CollisionLayer, CollisionMask = 0 };
        body.AddChild(new MeshInstance3D { Mesh = new ArrayMesh() });
        body.AddChild(new CollisionShape3D());
        return body;
    }

    private void Fill(StaticBody3D body, ChunkUpdate update)
    {
        var (mesh, shown) = (update.Mesh, (ArrayMesh)body.GetChild<MeshInstance3D>(0).Mesh);
        using var arrays = SurfaceArrays(mesh);
        arrays[(int)Mesh.ArrayType.Vertex] = Map(mesh.Positions, position => ToGodot(position));
        arrays[(int)Mesh.ArrayType.Normal] = Map(mesh.Normals, normal => ToGodot(normal));
        body.Position = ToGodot(mesh.Origin);
        shown.ClearSurfaces();
        foreach (var range in mesh.Ranges)
        {
            arrays[(int)Mesh.ArrayType.Index] = mesh.Indices.Slice(range.Start, range.Count).ToArray();
            shown.AddSurfaceFromArrays(Mesh.PrimitiveType.Triangles, arrays);
            shown.SurfaceSetMaterial(shown.GetSurfaceCount() - 1, MaterialFor(range.Material));
        }

        if (update.Collider is { } collider)
        {
            var shape = (ConcavePolygonShape3D)(body.GetChild<CollisionShape3D>(1).Shape ??= new ConcavePolygonShape3D());
            shape.Data = Map(collider.Indices, index => ToGodot(collider.Positions[index]));
        }
    }

    private Material MaterialFor(byte number)
    {
        if (number <= Materials.Count && Materials[number - 1] is { } chosen)
            return chosen;
        return plainMaterials.TryGetValue(number, out var plain)
            ? plain
            : plainMaterials[number] = new StandardMaterial3D { AlbedoColor = ToGodot(Terrain.Palette[number]) };
    }
}
