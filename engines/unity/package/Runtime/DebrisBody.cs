#nullable enable
using System;
using System.Collections.Generic;
using System.Linq;
using UnityEngine;

namespace Isocarve
{
    /// <summary>One loose piece's object, at its centre of mass, with its meshes and convex colliders.</summary>
    internal sealed class DebrisBody : IDisposable
    {
        private const int MostParts = 8;

        private readonly List<ChunkObject> chunks = new();
        private readonly List<Mesh> shapes = new();
        private Action? letGo;

        public DebrisBody(TerrainBehaviour ground, Piece piece, double density)
        {
            var center = Conversions.Mirrored(piece.CenterOfMass);
            Owner = new GameObject("Debris") { layer = ground.gameObject.layer };
            Owner.transform.SetParent(ground.transform, worldPositionStays: false);
            Owner.transform.localPosition = center;

            var mesher = new Mesher(ground.Options);
            var mesh = new TerrainMesh();
            foreach (var key in piece.Terrain.GetChunks())
            {
                mesher.Build(piece.Terrain, key, mesh);
                chunks.Add(new ChunkObject(ground.View, Owner, Conversions.ToUnity(mesh.Origin) - center));
                chunks[^1].Draw(mesh);
            }

            float mass = (float)(piece.Volume * density);
            if (piece.Terrain.Dimensions == 2)
                AddFlatBody(piece, mass);
            else
                AddSolidBody(piece, mass);
        }

        public GameObject Owner { get; }

        public float Age { get; set; }

        public void LetGo()
        {
            letGo?.Invoke();
            letGo = null;
        }

        public void Dispose()
        {
            foreach (var chunk in chunks)
                chunk.Dispose();
            Conversions.Discard(Owner);
            foreach (var shape in shapes)
                Conversions.Discard(shape);
        }

        private void AddSolidBody(Piece piece, float mass)
        {
            foreach (var part in piece.GetConvexParts(MostParts))
            {
                // Mirroring turns the triangles inside out, and reading their corners backwards turns them back.
                var corners = part.Points.Select(point => (System.Numerics.Vector3)(point - piece.CenterOfMass) * new System.Numerics.Vector3(1, 1, -1));
                shapes.Add(MeshUpload.NewShape(corners.ToArray(), Enumerable.Reverse(part.Indices).ToArray()));

                var collider = Owner.AddComponent<MeshCollider>();
                collider.convex = true;
                collider.sharedMesh = shapes[^1];
            }

            var body = Owner.AddComponent<Rigidbody>();
            body.mass = mass;
            body.isKinematic = true;
            letGo = () => body.isKinematic = false;
        }

        private void AddFlatBody(Piece piece, float mass)
        {
            foreach (var part in piece.GetConvexParts(MostParts))
            {
                var corners = part.Points.Select(point => point - piece.CenterOfMass);
                Owner.AddComponent<PolygonCollider2D>().points = corners.Select(point => new Vector2((float)point.X, (float)point.Y)).ToArray();
            }

            var body = Owner.AddComponent<Rigidbody2D>();
            body.mass = mass;
            body.bodyType = RigidbodyType2D.Kinematic;
            letGo = () => body.bodyType = RigidbodyType2D.Dynamic;
        }
    }
}
