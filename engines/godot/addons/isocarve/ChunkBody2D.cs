#nullable enable
using System.Collections.Generic;
using System.Linq;
using Godot;
using static Isocarve.Conversions;

namespace Isocarve;

/// <summary>One 2D chunk's static body, with its mesh, its collision shape and what is scattered on it.</summary>
internal sealed class ChunkBody2D : IChunkView
{
    private const int MostDebrisParts = 8;

    private readonly IsocarveTerrain2D ground;
    private readonly StaticBody2D body;
    private readonly MeshInstance2D instance;
    private readonly CollisionShape2D shape = new();
    private readonly List<MultiMesh> scattered = [];

    public ChunkBody2D(IsocarveTerrain2D ground, IsocarveScatter[] scatter)
    {
        this.ground = ground;
        instance = NewInstance(ground);
        body = new() { CollisionLayer = ground.CollisionLayer, CollisionMask = 0, UseParentMaterial = true };
        body.AddChild(instance);
        body.AddChild(shape);
        foreach (var layer in scatter)
        {
            scattered.Add(new() { TransformFormat = MultiMesh.TransformFormatEnum.Transform2D, Mesh = layer.Mesh });
            body.AddChild(new MultiMeshInstance2D { Multimesh = scattered[^1], Texture = layer.Texture });
        }

        ground.Keeper.Adopt(body);
    }

    /// <summary>A frozen rigid body at the piece's centre of mass.</summary>
    public static RigidBody2D NewDebris(IsocarveTerrain2D ground, Piece piece)
    {
        var center = piece.CenterOfMass.XY;
        var debris = new RigidBody2D { Position = ground.ToPixels(center), Mass = (float)piece.Volume, Freeze = true, UseParentMaterial = true };
        debris.CollisionMask |= ground.CollisionLayer;
        debris.CenterOfMassMode = RigidBody2D.CenterOfMassModeEnum.Custom;
        foreach (var part in piece.GetConvexParts(MostDebrisParts))
        {
            var convex = new ConvexPolygonShape2D();
            convex.SetPointCloud([.. part.Points.Select(point => ground.ToPixels(point.XY - center))]);
            debris.AddChild(new CollisionShape2D { Shape = convex });
        }

        var mesher = new Mesher(ground.Options);
        var mesh = new TerrainMesh();
        foreach (var key in piece.Terrain.GetChunks())
        {
            var shown = NewInstance(ground);
            mesher.Build(piece.Terrain, key, mesh);
            Fill(ground, shown, mesh);
            shown.Position = ground.ToPixels(mesh.Origin.XY - center);
            debris.AddChild(shown);
        }

        return debris;
    }

    public void Show(ChunkUpdate update)
    {
        var origin = update.Mesh.Origin.XY;
        body.Position = ground.ToPixels(origin);
        Fill(ground, instance, update.Mesh);
        if (update.Outlines is { } outlines)
            shape.Shape = outlines.Chains.IsEmpty ? null : new ConcavePolygonShape2D { Segments = Segments(outlines) };

        for (int layer = 0; layer < scattered.Count; layer++)
        {
            var points = update.GetScatterPoints(layer);
            scattered[layer].InstanceCount = points.Count;
            for (int i = 0; i < points.Count; i++)
                scattered[layer].SetInstanceTransform2D(i, new(rotation: 0, ground.ToPixels(points[i].Position.XY - origin)));
        }

        ground.Keeper.NoteRebuilt(body);
    }

    public void Dispose() => Free(body);

    private static MeshInstance2D NewInstance(IsocarveTerrain2D ground) => new()
    {
        Mesh = new ArrayMesh(),
        Texture = ground.Sprite ?? ground.Texture,
        TextureRepeat = ground.Sprite is null ? CanvasItem.TextureRepeatEnum.Enabled : CanvasItem.TextureRepeatEnum.Disabled,
        UseParentMaterial = true,
    };

    private static void Fill(IsocarveTerrain2D ground, MeshInstance2D target, TerrainMesh mesh)
    {
        var shown = (ArrayMesh)target.Mesh;
        shown.ClearSurfaces();
        target.QueueRedraw();
        if (mesh.IsEmpty)
            return;

        using var arrays = SurfaceArrays(mesh);
        arrays[(int)Mesh.ArrayType.Vertex] = Map(mesh.Positions, position => ground.ToPixels(new(position.X, position.Y)));
        arrays[(int)Mesh.ArrayType.Index] = mesh.Indices.ToArray();
        if (ground.Sprite is null)
            arrays[(int)Mesh.ArrayType.Color] = Map(mesh.Materials, material => ToGodot(ground.Terrain.Palette[material]));
        shown.AddSurfaceFromArrays(Mesh.PrimitiveType.Triangles, arrays);
    }

    private Vector2[] Segments(Outlines outlines)
    {
        var ends = new List<Vector2>();
        foreach (var chain in outlines.Chains)
        {
            var points = outlines.PointsOf(chain);
            for (int i = chain.IsLoop ? 0 : 1; i < points.Length; i++)
            {
                ends.Add(ground.ToPixels(i == 0 ? points[^1] : points[i - 1]));
                ends.Add(ground.ToPixels(points[i]));
            }
        }

        return [.. ends];
    }
}
