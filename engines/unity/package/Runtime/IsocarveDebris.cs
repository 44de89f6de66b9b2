#nullable enable
using System;
using System.Collections.Generic;
using UnityEngine;
using UnityEngine.Events;

namespace Isocarve
{
    /// <summary>Add it beside a terrain or a world. What an edit cuts loose is taken out of the ground, and falls as a rigid body.</summary>
    [AddComponentMenu("Isocarve/Debris")]
    public sealed class IsocarveDebris : MonoBehaviour
    {
        /// <summary>A piece is held still until the ground's colliders have lost it, but for no more seconds than this.</summary>
        private const float LongestHold = 0.25f;

        private readonly List<DebrisBody> bodies = new();
        private TerrainView? view;
        private DebrisWatcher? watcher;

        /// <summary>A larger piece counts as held. So does one that touches a protected material.</summary>
        [field: SerializeField, Tooltip("A larger piece counts as held. So does one that touches a protected material.")]
        public int MaxVoxels { get; set; } = 4096;

        /// <summary>The mass of a unit of volume, or in 2D of area.</summary>
        [field: SerializeField]
        public double Density { get; set; } = 1;

        /// <summary>How long a piece lasts.</summary>
        [field: SerializeField]
        public float Seconds { get; set; } = 20;

        /// <summary>Raised with each new piece's object.</summary>
        [field: SerializeField]
        public UnityEvent<GameObject> Fell { get; private set; } = new();

        private void Update()
        {
            if (!TryGetComponent(out TerrainBehaviour ground) || !ground.enabled)
            {
                OnDisable();
                return;
            }

            // The pieces share the view's materials, so they go when it does.
            if (view != ground.View)
            {
                OnDisable();
                view = ground.View;
                watcher = new DebrisWatcher(new PieceFinder(ground.Shown, ground.Options) { MaxVoxels = MaxVoxels });
            }

            Age(hasGroundCaughtUp: ground.Pending == 0);
            foreach (var piece in watcher!.TakeLoose())
            {
                ground.Shown.Remove(piece);
                bodies.Add(new DebrisBody(ground, piece, Density));
                Fell.Invoke(bodies[^1].Owner);
            }
        }

        private void OnDisable()
        {
            watcher?.Dispose();
            watcher = null;
            view = null;
            foreach (var body in bodies)
                body.Dispose();
            bodies.Clear();
        }

        private void Age(bool hasGroundCaughtUp)
        {
            for (int i = bodies.Count - 1; i >= 0; i--)
            {
                var body = bodies[i];
                body.Age += Time.deltaTime;
                if (body.Age > Math.Max(Seconds, 0) || body.Owner == null)
                {
                    body.Dispose();
                    bodies.RemoveAt(i);
                }
                else if (hasGroundCaughtUp || body.Age > LongestHold)
                {
                    body.LetGo();
                }
            }
        }
    }
}
