#nullable enable
using System;
using System.Runtime.InteropServices;
using UnityEngine;
using UnityEngine.Rendering;

namespace Isocarve
{
    /// <summary>Fills Unity's meshes from Isocarve's.</summary>
    internal static class MeshUpload
    {
        // Unity copies what it is given, and only on its main thread, so all chunks share these.
        private static Vector2[] pairs = Array.Empty<Vector2>();
        private static Vector3[] triples = Array.Empty<Vector3>();
        private static Vector4[] quads = Array.Empty<Vector4>();
        private static int[] indices = Array.Empty<int>();

        public static Mesh NewMesh() => new() { hideFlags = HideFlags.DontSave };

        public static void Fill(Mesh target, TerrainMesh mesh)
        {
            Begin(target, mesh.Positions);
            target.SetNormals(Copy(mesh.Normals, ref triples), 0, mesh.Normals.Length);
            if (!mesh.TextureCoordinates.IsEmpty)
                target.SetUVs(0, Copy(mesh.TextureCoordinates, ref pairs), 0, mesh.TextureCoordinates.Length);

            Copy(mesh.Indices, ref indices);
            if (!mesh.Blends.IsEmpty)
            {
                AddBlends(target, mesh);
                target.SetTriangles(indices, 0, mesh.Indices.Length, 0);
                return;
            }

            target.subMeshCount = mesh.Ranges.Length;
            for (int i = 0; i < mesh.Ranges.Length; i++)
                target.SetTriangles(indices, mesh.Ranges[i].Start, mesh.Ranges[i].Count, i);
        }

        public static Mesh NewShape(ReadOnlySpan<System.Numerics.Vector3> positions, ReadOnlySpan<int> triangles)
        {
            var shape = NewMesh();
            Begin(shape, positions);
            shape.SetTriangles(Copy(triangles, ref indices), 0, triangles.Length, 0);
            return shape;
        }

        private static void Begin(Mesh target, ReadOnlySpan<System.Numerics.Vector3> positions)
        {
            target.Clear();
            target.indexFormat = positions.Length < ushort.MaxValue ? IndexFormat.UInt16 : IndexFormat.UInt32;
            target.SetVertices(Copy(positions, ref triples), 0, positions.Length);
        }

        /// <summary>The channels that the triplanar shader reads. The place is in the terrain, so that textures stay on a piece that falls.</summary>
        private static void AddBlends(Mesh target, TerrainMesh mesh)
        {
            int count = mesh.Positions.Length;
            Grow(ref quads, count);
            for (int i = 0; i < count; i++)
                triples[i] = Conversions.ToUnity(mesh.Origin + mesh.Positions[i]);
            target.SetUVs(1, triples, 0, count);

            for (int i = 0; i < count; i++)
            {
                var (materials, weights) = mesh.Blends[i];
                triples[i] = Conversions.ToUnity(materials);
                quads[i] = new Vector4(weights.X, weights.Y, weights.Z, mesh.Occlusion[i]);
            }

            target.SetUVs(2, triples, 0, count);
            target.SetUVs(3, quads, 0, count);
        }

        /// <summary>Unity's vectors are laid out as those of System.Numerics.</summary>
        private static TTarget[] Copy<TSource, TTarget>(ReadOnlySpan<TSource> source, ref TTarget[] target) where TSource : struct where TTarget : struct
        {
            Grow(ref target, source.Length);
            MemoryMarshal.Cast<TSource, TTarget>(source).CopyTo(target);
            return target;
        }

        private static void Grow<T>(ref T[] array, int length)
        {
            if (array.Length < length)
                array = new T[2 * length];
        }
    }
}
