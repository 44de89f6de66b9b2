#nullable enable
using System;
using System.Collections.Generic;
using System.Linq;
using UnityEngine;

namespace Isocarve
{
    /// <summary>Draws one chunk's scattered instances.</summary>
    internal sealed class ChunkScatter
    {
        /// <summary>Unity's limit for one call, with shaders that take two matrices for each instance.</summary>
        private const int MostInCall = 511;

        private readonly ScatterLayer[] layers;
        private readonly GameObject parent;
        private readonly bool isFlat;
        private readonly List<Matrix4x4>[] local, inScene;
        private Matrix4x4? placedWith;

        public ChunkScatter(ScatterLayer[] layers, GameObject parent, bool isFlat)
        {
            this.isFlat = isFlat;
            this.layers = layers;
            this.parent = parent;
            local = layers.Select(_ => new List<Matrix4x4>()).ToArray();
            inScene = layers.Select(_ => new List<Matrix4x4>()).ToArray();
        }

        public void Show(ChunkUpdate update)
        {
            placedWith = null;
            for (int layer = 0; layer < layers.Length; layer++)
            {
                local[layer].Clear();
                foreach (var point in update.GetScatterPoints(layer))
                {
                    // A sprite in 2D must go on facing the camera.
                    float bearing = isFlat ? 0 : point.Variety % 360;
                    local[layer].Add(Matrix4x4.TRS(Conversions.Mirrored(point.Position), Quaternion.Euler(0, bearing, 0), Vector3.one));
                }
            }
        }

        public void Draw()
        {
            var toScene = parent.transform.localToWorldMatrix;
            bool hasMoved = placedWith is not { } earlier || !earlier.Equals(toScene);
            placedWith = toScene;
            for (int layer = 0; layer < layers.Length; layer++)
            {
                var instances = inScene[layer];
                if (hasMoved)
                {
                    instances.Clear();
                    foreach (var matrix in local[layer])
                        instances.Add(toScene * matrix);
                }

                var how = new RenderParams(layers[layer].Material) { layer = parent.layer, receiveShadows = true };
                for (int start = 0; start < instances.Count; start += MostInCall)
                    Graphics.RenderMeshInstanced(how, layers[layer].Mesh, 0, instances, Math.Min(MostInCall, instances.Count - start), start);
            }
        }
    }
}
