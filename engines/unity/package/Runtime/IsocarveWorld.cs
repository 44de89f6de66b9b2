#nullable enable
using System;
using System.Collections.Generic;
using System.IO;
using UnityEngine;

namespace Isocarve
{
    /// <summary>
    /// An endless 3D terrain, streamed around its viewers and seen to the horizon. Its edits last as long as the component, unless a
    /// subclass opens a store. In edit mode it shows the near ground, as it is generated.
    /// </summary>
    [AddComponentMenu("Isocarve/World")]
    public class IsocarveWorld : TerrainBehaviour
    {
        /// <summary>Edit mode waits for the whole view at each change in the Inspector, so it sees only this many voxels.</summary>
        private const double PreviewVoxels = 256;

        private TerrainStreamer? streamer;
        private IChunkStore? store;

        /// <summary>Another seed gives other hills.</summary>
        [field: SerializeField]
        public int Seed { get; set; }

        /// <summary>How far the hills rise and fall.</summary>
        [field: SerializeField]
        public double HillHeight { get; set; } = 24;

        /// <summary>How far apart they are.</summary>
        [field: SerializeField]
        public double HillWidth { get; set; } = 160;

        /// <summary>How hollow the ground is, from 0 to 1.</summary>
        [field: SerializeField, Range(0, 1)]
        public float Caves { get; set; }

        /// <summary>Within this distance of a viewer, meshes are in full detail and have colliders.</summary>
        [field: SerializeField, Tooltip("Within it, meshes are in full detail and have colliders.")]
        public double DetailDistance { get; set; } = 96;

        /// <summary>How far the ground is drawn. The camera's far plane must reach as far.</summary>
        [field: SerializeField, Tooltip("The camera's far plane must reach as far.")]
        public double ViewDistance { get; set; } = 1000;

        /// <summary>What the world is streamed around. With none, it is the main camera.</summary>
        [field: SerializeField, Tooltip("With none, it is the main camera.")]
        public Transform?[] Viewers { get; set; } = Array.Empty<Transform>();

        /// <summary>The terrain, to edit. Its units are this object's local ones, with Z negated.</summary>
        public Terrain3D Terrain => (Terrain3D)Shown;

        /// <summary>Its streamer, to save now or to keep the game's own data.</summary>
        public TerrainStreamer Streamer
        {
            get
            {
                _ = Shown;
                return streamer!;
            }
        }

        /// <inheritdoc cref="IsocarveTerrain3D.ToTerrain"/>
        public Double3 ToTerrain(Vector3 worldPoint) => ToLocal(worldPoint);

        /// <inheritdoc cref="IsocarveTerrain3D.FromTerrain"/>
        public Vector3 FromTerrain(Double3 point) => ToWorld(point);

        internal override MeshScheduler NewScheduler()
        {
            double view = IsPlaying ? ViewDistance : Math.Min(ViewDistance, PreviewVoxels * VoxelSize);
            var detail = new DetailOptions { DetailDistance = DetailDistance, ViewDistance = view };
            return MeshScheduler.WithLevels(Terrain, detail, Options, UsableThreads, Colliders && IsPlaying);
        }

        internal override void FindViewers(List<Double3> places)
        {
            foreach (var viewer in Viewers)
            {
                if (viewer != null)
                    places.Add(ToLocal(viewer.position));
            }

            if (places.Count == 0)
                base.FindViewers(places);
        }

        /// <summary>Makes the ground, and names its materials. Override it to return a <see cref="Recipe"/> of your own.</summary>
        protected virtual ITerrainGenerator NewGenerator(Palette palette)
        {
            byte grass = palette.Add("grass", 0x5D9B4A);
            byte soil = palette.Add("soil", 0x7A5A3C);
            byte rock = palette.Add("rock", 0x8A8F98);
            var layers = new Layer[] { new(grass, VoxelSize), new(soil, 3 * VoxelSize), new(rock, 0) };
            return new Landscape { Seed = Seed, HillHeight = HillHeight, HillWidth = HillWidth, Caves = Caves, Layers = layers };
        }

        /// <summary>Opens where edits are kept in play mode. It is disposed of with the component, if it can be.</summary>
        protected virtual IChunkStore OpenStore() => new MemoryChunkStore();

        private protected override Terrain Load(Stream save) => throw new NotSupportedException("A world is generated, and loads no file.");

        private protected override Terrain Create(TerrainSettings settings) => new Terrain3D(settings);

        private protected override Terrain Open()
        {
            var terrain = Create(new TerrainSettings { VoxelSize = VoxelSize });
            var options = new StreamOptions { Threads = Math.Min(UsableThreads, 1), SaveEvery = TimeSpan.FromSeconds(5) };
            store ??= IsPlaying ? OpenStore() : new MemoryChunkStore();
            streamer = new TerrainStreamer(terrain, NewGenerator(terrain.Palette), store, options);
            return terrain;
        }

        private protected override void Close()
        {
            base.Close();
            streamer?.Dispose();
            streamer = null;
            (store as IDisposable)?.Dispose();
            store = null;
        }

        // A phone may end a paused game without another word.
        private void OnApplicationPause(bool isPaused)
        {
            if (isPaused)
                streamer?.Flush();
        }
    }
}
