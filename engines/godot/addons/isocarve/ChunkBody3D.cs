#nullable enable
using System.Collections.Generic;
using System.Linq;
using Godot;
using static Isocarve.Conversions;

namespace Isocarve;

/// <summary>One 3D chunk's static body, with its mesh, its collision shape and what is scattered on it.</summary>
internal sealed class ChunkBody3D : IChunkView
{
    private const int MostDebrisParts = 8;

    private readonly IsocarveTerrain3D ground;
    private readonly StaticBody3D body;
    private readonly ArrayMesh drawn = new();
    private readonly CollisionShape3D shape = new();
    private readonly List<MultiMesh> scattered = [];

    public ChunkBody3D(IsocarveTerrain3D ground, IsocarveScatter[] scatter)
    {
        this.ground = ground;
        body = new() { CollisionLayer = ground.CollisionLayer, CollisionMask = 0 };
        body.AddChild(new MeshInstance3D { Mesh = drawn });
        body.AddChild(shape);
        foreach (var layer in scatter)
        {
            scattered.Add(new() { TransformFormat = MultiMesh.TransformFormatEnum.Transform3D, Mesh = layer.Mesh });
            body.AddChild(new MultiMeshInstance3D { Multimesh = scattered[^1] });
        }

        ground.Keeper.Adopt(body);
    }

    /// <summary>A frozen rigid body at the piece's centre of mass.</summary>
    public static RigidBody3D NewDebris(IsocarveTerrain3D ground, Piece piece)
    {
        var center = piece.CenterOfMass;
        var debris = new RigidBody3D { Position = ToGodot(center), Mass = (float)piece.Volume, Freeze = true };
        debris.CollisionMask |= ground.CollisionLayer;
        debris.CenterOfMassMode = RigidBody3D.CenterOfMassModeEnum.Custom;
        foreach (var part in piece.GetConvexParts(MostDebrisParts))
            debris.AddChild(new CollisionShape3D { Shape = new ConvexPolygonShape3D { Points = [.. part.Points.Select(point => ToGodot(point - center))] } });

        var mesher = new Mesher(ground.Options);
        var mesh = new TerrainMesh();
        foreach (var key in piece.Terrain.GetChunks())
        {
            var shown = new ArrayMesh();
            mesher.Build(piece.Terrain, key, mesh);
            ground.Look.Fill(shown, mesh);
            debris.AddChild(new MeshInstance3D { Mesh = shown, Position = ToGodot(mesh.Origin - center) });
        }

        return debris;
    }

    public void Show(ChunkUpdate update)
    {
        body.Position = ToGodot(update.Mesh.Origin);
        ground.Look.Fill(drawn, update.Mesh);
        if (update.Collider is { } collider)
            shape.Shape = collider.IsEmpty ? null : new ConcavePolygonShape3D { Data = Map(collider.Indices, index => ToGodot(collider.Positions[index])) };
        for (int layer = 0; layer < scattered.Count; layer++)
            Place(scattered[layer], update.GetScatterPoints(layer), update.Mesh.Origin);
        ground.Keeper.NoteRebuilt(body);
    }

    public void Dispose() => Free(body);

    private static void Place(MultiMesh instances, IReadOnlyList<ScatterPoint> points, Double3 origin)
    {
        instances.InstanceCount = points.Count;
        for (int i = 0; i < points.Count; i++)
        {
            var bearing = new Basis(Vector3.Up, Mathf.DegToRad((float)(points[i].Variety % 360)));
            instances.SetInstanceTransform(i, new(bearing, ToGodot(points[i].Position - origin)));
        }
    }
}
