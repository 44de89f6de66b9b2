#nullable enable
using System;
using System.Collections.Generic;
using System.Runtime.InteropServices;
using UnityEngine;
using UnityEngine.Rendering;
using Object = UnityEngine.Object;

namespace Isocarve
{
    /// <summary>One chunk's object. It refills the same meshes and colliders, and destroys them with itself: Unity would keep the meshes.</summary>
    internal sealed class ChunkObject
    {
        // Unity copies what it is given, and only on its main thread, so all chunks share these.
        private static readonly List<Vector2> ChainPoints = new();
        private static Vector3[] vectors = Array.Empty<Vector3>();
        private static Vector2[] places = Array.Empty<Vector2>();
        private static int[] indices = Array.Empty<int>();

        private readonly GameObject owner;
        private readonly MeshRenderer renderer;
        private readonly Mesh drawn = new();
        private readonly List<EdgeCollider2D> edges = new();
        private (MeshCollider Collider, Mesh Mesh)? solid;

        public ChunkObject(GameObject parent, ChunkUpdate first)
        {
            var (key, origin) = (first.Key, first.Mesh.Origin);
            owner = new GameObject($"Chunk {key.X} {key.Y} {key.Z}") { layer = parent.layer };
            owner.transform.SetParent(parent.transform, worldPositionStays: false);
            owner.transform.localPosition = new Vector3((float)origin.X, (float)origin.Y, (float)origin.Z);
            owner.AddComponent<MeshFilter>().sharedMesh = drawn;
            renderer = owner.AddComponent<MeshRenderer>();
        }

        public void Show(ChunkUpdate update, List<Material> materials)
        {
            Show(update.Mesh);
            renderer.SetSharedMaterials(materials);
            if (update.Collider != null)
                Show(update.Collider);
            if (update.Outlines != null)
                Show(update.Outlines);
        }

        public void Destroy()
        {
            Object.Destroy(owner);
            Object.Destroy(drawn);
            if (solid is { } made)
                Object.Destroy(made.Mesh);
        }

        private static void Begin(Mesh mesh, ReadOnlySpan<System.Numerics.Vector3> positions)
        {
            mesh.Clear();
            mesh.indexFormat = positions.Length < ushort.MaxValue ? IndexFormat.UInt16 : IndexFormat.UInt32;
            mesh.SetVertices(Copy(positions, ref vectors), 0, positions.Length);
        }

        /// <summary>Unity's vectors are laid out as those of System.Numerics.</summary>
        private static TTarget[] Copy<TSource, TTarget>(ReadOnlySpan<TSource> source, ref TTarget[] target) where TSource : struct where TTarget : struct
        {
            if (target.Length < source.Length)
                target = new TTarget[2 * source.Length];
            MemoryMarshal.Cast<TSource, TTarget>(source).CopyTo(target);
            return target;
        }

        private void Show(TerrainMesh mesh)
        {
            Begin(drawn, mesh.Positions);
            drawn.SetNormals(Copy(mesh.Normals, ref vectors), 0, mesh.Normals.Length);
            if (!mesh.TextureCoordinates.IsEmpty)
                drawn.SetUVs(0, Copy(mesh.TextureCoordinates, ref places), 0, mesh.TextureCoordinates.Length);
            Copy(mesh.Indices, ref indices);
            drawn.subMeshCount = mesh.Ranges.Length;
            for (int i = 0; i < mesh.Ranges.Length; i++)
                drawn.SetTriangles(indices, mesh.Ranges[i].Start, mesh.Ranges[i].Count, i);
        }

        private void Show(CollisionMesh shape)
        {
            var (collider, mesh) = solid ??= (owner.AddComponent<MeshCollider>(), new Mesh());
            Begin(mesh, shape.Positions);
            mesh.SetTriangles(Copy(shape.Indices, ref indices), 0, shape.Indices.Length, 0);

            // Assigning it again is what rebuilds the collider.
            collider.sharedMesh = mesh;
        }

        private void Show(Outlines outlines)
        {
            while (edges.Count < outlines.Chains.Length)
                edges.Add(owner.AddComponent<EdgeCollider2D>());
            for (int i = 0; i < edges.Count; i++)
            {
                if (edges[i].enabled = i < outlines.Chains.Length)
                    Show(edges[i], outlines.Chains[i], MemoryMarshal.Cast<System.Numerics.Vector2, Vector2>(outlines.PointsOf(outlines.Chains[i])));
            }
        }

        private static void Show(EdgeCollider2D edge, OutlineChain chain, ReadOnlySpan<Vector2> points)
        {
            ChainPoints.Clear();
            foreach (var point in points)
                ChainPoints.Add(point);
            if (chain.IsLoop)
                ChainPoints.Add(points[0]);

            edge.SetPoints(ChainPoints);
            edge.adjacentStartPoint = chain.IsLoop ? points[^1] : new Vector2(chain.Before.X, chain.Before.Y);
            edge.adjacentEndPoint = chain.IsLoop ? points[1] : new Vector2(chain.After.X, chain.After.Y);
            edge.useAdjacentStartPoint = edge.useAdjacentEndPoint = true;
        }
    }
}
