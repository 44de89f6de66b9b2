#nullable enable
using System;
using System.Collections.Generic;
using System.Threading.Tasks;
using UnityEngine;

namespace Isocarve
{
    /// <summary>
    /// Cooks mesh colliders on worker threads. Each gets a new mesh, since changing one that a collider uses has it cooked on the spot.
    /// The old shape stays until the new one is ready.
    /// </summary>
    internal sealed class ColliderBaker
    {
        private readonly bool hasThreads;
        private readonly Queue<Bake> bakes = new();
        private readonly Dictionary<MeshCollider, Mesh> inUse = new();

        public ColliderBaker(bool hasThreads) => this.hasThreads = hasThreads;

        public int Pending => bakes.Count;

        public void Begin(MeshCollider collider, CollisionMesh shape)
        {
            var mesh = shape.IsEmpty ? null : MeshUpload.NewShape(shape.Positions, shape.Indices);
            var cooking = Task.CompletedTask;
            if (mesh != null && hasThreads)
            {
#if UNITY_6000_4_OR_NEWER
                var id = mesh.GetEntityId();
#else
                int id = mesh.GetInstanceID();
#endif
                cooking = Task.Run(() => Physics.BakeMesh(id, convex: false));
            }

            bakes.Enqueue(new Bake(cooking) { Collider = collider, Mesh = mesh });
        }

        /// <summary>Calls back once all that has been begun is in place.</summary>
        public void WhenDone(Action callback) => bakes.Enqueue(new Bake(Task.CompletedTask) { Callback = callback });

        /// <summary>Puts the cooked shapes in place, in the order in which they were begun.</summary>
        public void Update()
        {
            while (bakes.Count > 0 && bakes.Peek().Cooking.IsCompleted)
                Complete(bakes.Dequeue());
        }

        public void Finish()
        {
            while (bakes.Count > 0)
                Complete(bakes.Dequeue());
        }

        /// <summary>Destroys a collider's meshes. A mesh must outlive its cooking.</summary>
        public void Release(MeshCollider collider)
        {
            foreach (var bake in bakes)
            {
                if (!ReferenceEquals(bake.Collider, collider))
                    continue;

                bake.Cooking.Wait();
                Conversions.Discard(bake.Mesh);
                bake.Collider = null;
            }

            if (inUse.Remove(collider, out var mesh))
                Conversions.Discard(mesh);
        }

        private void Complete(Bake bake)
        {
            bake.Cooking.Wait();
            bake.Callback?.Invoke();
            if (bake.Collider is not { } collider)
                return;

            collider.sharedMesh = bake.Mesh;
            if (inUse.Remove(collider, out var old))
                Conversions.Discard(old);
            if (bake.Mesh != null)
                inUse.Add(collider, bake.Mesh);
        }

        private sealed class Bake
        {
            public Bake(Task cooking) => Cooking = cooking;

            public Task Cooking { get; }

            public MeshCollider? Collider { get; set; }

            public Mesh? Mesh { get; set; }

            public Action? Callback { get; set; }
        }
    }
}
