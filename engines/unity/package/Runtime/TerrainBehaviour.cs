#nullable enable
using System;
using System.Collections.Generic;
using System.IO;
using UnityEngine;

namespace Isocarve
{
    /// <summary>
    /// Shows a terrain as one child object for each chunk. Its first frame meshes everything, so that nothing falls through the ground,
    /// and reads the settings. Disabling it destroys all that it made, and keeps the terrain.
    /// </summary>
    public abstract class TerrainBehaviour : MonoBehaviour
    {
        private readonly Dictionary<ChunkKey, ChunkObject> chunks = new();
        private readonly Dictionary<byte, Material> plainMaterials = new();
        private readonly List<Material> chunkMaterials = new();
        private Terrain? shown;
        private MeshScheduler? scheduler;
        private Action<ChunkUpdate>? deliver;

        private protected TerrainBehaviour()
        {
        }

        /// <summary>A .carve file to start from, renamed to end in .bytes. Without one, the terrain starts empty.</summary>
        [field: SerializeField, Tooltip("A .carve file to start from, renamed to end in .bytes.")]
        public TextAsset? Save { get; set; }

        /// <summary>The width of a voxel, for a terrain that starts empty.</summary>
        [field: SerializeField, Tooltip("The width of a voxel, for a terrain that starts empty.")]
        public double VoxelSize { get; set; } = 1;

        /// <summary>How round voxels are drawn.</summary>
        [field: SerializeField]
        public MeshStyle Style { get; set; }

        /// <summary>What to draw materials 1, 2 and so on with. One that is missing gets its colour from the palette.</summary>
        [field: SerializeField, Tooltip("For materials 1, 2 and so on. One that is missing gets its colour from the palette.")]
        public Material?[] Materials { get; set; } = Array.Empty<Material>();

        /// <summary>Above 0, meshes get coordinates for a texture that repeats at this distance.</summary>
        [field: SerializeField, Tooltip("The distance at which textures repeat, or 0 for no texture coordinates.")]
        public double TextureSize { get; set; }

        /// <summary>Whether to build colliders.</summary>
        [field: SerializeField]
        public bool Colliders { get; set; } = true;

        /// <summary>How many threads build meshes. With 0, and always in WebGL, they are built within the frame.</summary>
        [field: SerializeField, Tooltip("With 0, and always in WebGL, meshes are built within the frame.")]
        public int Threads { get; set; } = 1;

        /// <summary>How long to spend on new meshes in each frame.</summary>
        [field: SerializeField]
        public double MillisecondsPerFrame { get; set; } = 2;

        private protected virtual double WallDepth => 0;

        private protected abstract Shader? PlainShader { get; }

        private protected Terrain Shown
        {
            get => shown ??= Save != null ? Load(new MemoryStream(Save.bytes)) : Create(new TerrainSettings { VoxelSize = VoxelSize });
            set
            {
                OnDisable();
                shown = value;
            }
        }

        private protected abstract Terrain Load(Stream save);

        private protected abstract Terrain Create(TerrainSettings settings);

        /// <summary>The terrain is right-handed and Unity is not, so Z changes sign.</summary>
        private protected Double3 ToLocal(Vector3 worldPoint)
        {
            var local = transform.InverseTransformPoint(worldPoint);
            return new Double3(local.x, local.y, -local.z);
        }

        private protected Vector3 ToWorld(Double3 point) => transform.TransformPoint(new Vector3((float)point.X, (float)point.Y, (float)-point.Z));

        private void LateUpdate()
        {
            deliver ??= Deliver;
            if (scheduler is null)
            {
                var options = new MeshOptions { Style = Style, Space = MeshSpace.LeftHanded, TextureSize = TextureSize, Depth = WallDepth };
                scheduler = new MeshScheduler(Shown, options, Application.platform == RuntimePlatform.WebGLPlayer ? 0 : Threads, Colliders);
                scheduler.Finish(deliver);
            }

            if (Camera.main != null)
                scheduler.Viewer = ToLocal(Camera.main.transform.position);
            scheduler.Update(TimeSpan.FromMilliseconds(MillisecondsPerFrame), deliver);
        }

        private void OnDisable()
        {
            scheduler?.Dispose();
            scheduler = null;
            foreach (var chunk in chunks.Values)
                chunk.Destroy();
            foreach (var material in plainMaterials.Values)
                Destroy(material);
            chunks.Clear();
            plainMaterials.Clear();
        }

        private void Deliver(ChunkUpdate update)
        {
            if (update.Mesh.IsEmpty)
            {
                if (chunks.Remove(update.Key, out var gone))
                    gone.Destroy();
                return;
            }

            chunkMaterials.Clear();
            foreach (var range in update.Mesh.Ranges)
                chunkMaterials.Add(MaterialFor(range.Material));
            if (!chunks.TryGetValue(update.Key, out var chunk))
                chunks[update.Key] = chunk = new ChunkObject(gameObject, update);
            chunk.Show(update, chunkMaterials);
        }

        private Material MaterialFor(byte number)
        {
            var chosen = number <= Materials.Length ? Materials[number - 1] : null;
            if (chosen != null)
                return chosen;
            if (plainMaterials.TryGetValue(number, out var plain))
                return plain;

            var (entry, shader) = (Shown.Palette[number], PlainShader);
            return plainMaterials[number] = shader != null
                ? new Material(shader) { name = entry.Name, color = new Color32(entry.Red, entry.Green, entry.Blue, 255) }
                : throw new InvalidOperationException($"This build has no default shader for material {number}. Assign one in {name}'s Materials.");
        }
    }
}
