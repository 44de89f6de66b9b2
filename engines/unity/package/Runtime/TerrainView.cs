#nullable enable
using System;
using System.Collections.Generic;
using System.Linq;
using UnityEngine;
using UnityEngine.SceneManagement;

namespace Isocarve
{
    /// <summary>All that a terrain component makes while it shows: the chunks' objects, their materials, and its events.</summary>
    internal sealed class TerrainView : IDisposable
    {
        private readonly TerrainBehaviour ground;
        private readonly Terrain terrain;
        private readonly ChunkViews<ChunkObject> chunks;
        private readonly List<Double3> viewers = new();
        private Double3[] viewerArray = Array.Empty<Double3>();

        /// <summary>Events wait here until the library's call has returned, so that a listener may do as it likes.</summary>
        private readonly Queue<Action> events = new();

        /// <summary>
        /// In edit mode, chunks hang from this and not from the component's object. Unity forbids destroying a child while its parent is being
        /// switched off, and edit mode cannot put that off.
        /// </summary>
        private readonly GameObject? preview;

        public TerrainView(TerrainBehaviour ground)
        {
            this.ground = ground;
            terrain = ground.Shown;
            Scatter = ground.Scatter.Where(layer => CanDraw(layer, ground)).ToArray();
            var scatterOptions = Scatter.Select(layer => layer.OptionsFor(terrain)).ToArray();
            chunks = new ChunkViews<ChunkObject>(ground.NewScheduler(), update => new ChunkObject(this, update));
            chunks.Scheduler.Scatter = scatterOptions;
            Look = new TerrainLook(ground);
            Baker = new ColliderBaker(hasThreads: ground.IsPlaying && ground.UsableThreads > 0);
            if (!ground.IsPlaying)
            {
                preview = new GameObject($"{ground.name} chunks") { hideFlags = HideFlags.HideAndDontSave, layer = ground.gameObject.layer };
                SceneManager.MoveGameObjectToScene(preview, ground.gameObject.scene);
            }

            terrain.Edited += NoteEdit;
            chunks.Settled += NoteSettled;
        }

        public TerrainLook Look { get; }

        public ColliderBaker Baker { get; }

        public ScatterLayer[] Scatter { get; }

        public GameObject Parent => preview ?? ground.gameObject;

        public bool IsFlat => terrain.Dimensions == 2;

        public bool HasStarted { get; private set; }

        public int Pending => chunks.Scheduler.Pending + Baker.Pending;

        public void Finish()
        {
            HasStarted = true;
            Follow();
            chunks.Finish();
            Baker.Finish();
            RaiseEvents();
        }

        public void Update(TimeSpan budget)
        {
            Follow();
            chunks.Update(budget);
            Baker.Update();
            if (Scatter.Length > 0)
            {
                foreach (var chunk in chunks.All)
                    chunk.DrawScatter();
            }

            RaiseEvents();
        }

        public void NoteRebuilt(GameObject chunk) => events.Enqueue(() =>
        {
            if (chunk != null)
                ground.ChunkRebuilt.Invoke(chunk);
        });

        public void Dispose()
        {
            terrain.Edited -= NoteEdit;
            events.Clear();
            chunks.Dispose();
            Look.Dispose();
            Conversions.Discard(preview);
        }

        /// <summary>Unity would throw in every frame for what it cannot draw as instances.</summary>
        private static bool CanDraw(ScatterLayer layer, TerrainBehaviour ground)
        {
            if (layer.Mesh == null || layer.Material == null || !SystemInfo.supportsInstancing)
                return false;
            if (!layer.Material.enableInstancing)
                Debug.LogWarning($"Turn on GPU instancing for {layer.Material.name}, or {ground.name} cannot scatter it.", ground);
            return layer.Material.enableInstancing;
        }

        private void Follow()
        {
            viewers.Clear();
            ground.FindViewers(viewers);
            Array.Resize(ref viewerArray, viewers.Count);
            viewers.CopyTo(viewerArray);
            chunks.Scheduler.SetViewers(viewerArray);
            if (preview == null)
                return;

            preview.transform.SetPositionAndRotation(ground.transform.position, ground.transform.rotation);
            preview.transform.localScale = ground.transform.lossyScale;
        }

        private void NoteEdit(EditReport edit)
        {
            if (edit.SurfaceBounds is { } box)
                events.Enqueue(() => ground.Edited.Invoke(Conversions.ToWorld(box, ground)));
        }

        private void NoteSettled(Bounds3 box) => Baker.WhenDone(() => events.Enqueue(() => ground.Settled.Invoke(Conversions.ToWorld(box, ground))));

        /// <summary>What a listener causes waits for the next frame, or one that edits at each edit would never return.</summary>
        private void RaiseEvents()
        {
            for (int left = events.Count; left > 0 && events.Count > 0; left--)
                events.Dequeue()();
        }
    }
}
