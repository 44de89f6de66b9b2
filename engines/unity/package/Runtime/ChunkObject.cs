#nullable enable
using UnityEngine;

namespace Isocarve
{
    /// <summary>One chunk's object. It destroys its meshes with itself: Unity would keep them.</summary>
    internal sealed class ChunkObject : IChunkView
    {
        private readonly TerrainView view;
        private readonly GameObject owner;
        private readonly MeshRenderer renderer;
        private readonly MeshFilter filter;
        private readonly Mesh drawn = MeshUpload.NewMesh();
        private MeshCollider? collider;
        private ChunkEdges? edges;
        private ChunkScatter? scatter;

        public ChunkObject(TerrainView view, ChunkUpdate first)
            : this(view, view.Parent, Conversions.ToUnity(first.Mesh.Origin))
        {
            string level = first.Level > 0 ? $", level {first.Level}" : "";
            owner.name = $"Chunk {first.Key.X} {first.Key.Y} {first.Key.Z}{level}";
        }

        public ChunkObject(TerrainView view, GameObject parent, Vector3 place)
        {
            this.view = view;
            owner = new GameObject("Chunk") { layer = parent.layer, hideFlags = parent.hideFlags };
            owner.transform.SetParent(parent.transform, worldPositionStays: false);
            owner.transform.localPosition = place;
            filter = owner.AddComponent<MeshFilter>();
            filter.sharedMesh = drawn;
            renderer = owner.AddComponent<MeshRenderer>();
        }

        public void Show(ChunkUpdate update)
        {
            Draw(update.Mesh);
            if (update.Collider != null)
                view.Baker.Begin(collider ??= AddCollider(), update.Collider);
            if (update.Outlines != null)
                (edges ??= new ChunkEdges(owner)).Show(update.Outlines);
            if (view.Scatter.Length > 0)
                (scatter ??= new ChunkScatter(view.Scatter, view.Parent, view.IsFlat)).Show(update);
            view.NoteRebuilt(owner);
        }

        public void Draw(TerrainMesh mesh)
        {
            renderer.enabled = !mesh.IsEmpty;
            if (mesh.IsEmpty)
                return;

            MeshUpload.Fill(drawn, mesh);
            renderer.SetSharedMaterials(view.Look.MaterialsFor(mesh));
        }

        public void DrawScatter() => scatter?.Draw();

        public void Dispose()
        {
            if (collider is not null)
                view.Baker.Release(collider);
            Conversions.Discard(owner);
            Conversions.Discard(drawn);
        }

        /// <summary>A new collider would take the filter's mesh, and cook that.</summary>
        private MeshCollider AddCollider()
        {
            filter.sharedMesh = null;
            var added = owner.AddComponent<MeshCollider>();
            filter.sharedMesh = drawn;
            return added;
        }
    }
}
