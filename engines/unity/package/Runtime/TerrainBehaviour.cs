#nullable enable
using System;
using System.Collections.Generic;
using System.IO;
using UnityEngine;
using UnityEngine.Events;

namespace Isocarve
{
    /// <summary>
    /// Shows a terrain as one child object for each chunk, in edit mode too. It meshes everything before the first step of physics, so that
    /// nothing falls through the ground, and reads the settings then. Disabling it destroys all that it made, and keeps the terrain.
    /// </summary>
    [ExecuteAlways]
    public abstract class TerrainBehaviour : MonoBehaviour
    {
        /// <summary>A .carve file as Base64. A prefab's instance would store an array as one override for each byte.</summary>
        [SerializeField, HideInInspector]
        private string sculpted = "";

        private Terrain? shown;
        private TerrainView? view;
        private bool haveSettingsChanged, wasOpenedPlaying;

        private protected TerrainBehaviour()
        {
        }

        /// <summary>A .carve file to start from. Without one, the terrain starts empty.</summary>
        [field: SerializeField, Tooltip("A .carve file to start from.")]
        public CarveAsset? Asset { get; set; }

        /// <summary>The same, for a file that was renamed to end in .bytes.</summary>
        [field: SerializeField, Tooltip("Or one that was renamed to end in .bytes.")]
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

        /// <summary>In 3D, draws each chunk in one call with the package's triplanar shader, which blends materials and shades corners.</summary>
        [field: SerializeField, Tooltip("3D: blends materials with the triplanar shader, in place of Materials.")]
        public bool Triplanar { get; set; }

        /// <summary>That shader's textures for materials 1, 2 and so on. A material without one gets its colour from the palette.</summary>
        [field: SerializeField, Tooltip("The triplanar shader's textures for materials 1, 2 and so on.")]
        public Texture2DArray? Layers { get; set; }

        /// <summary>Above 0, meshes get coordinates for a texture that repeats at this distance.</summary>
        [field: SerializeField, Tooltip("The distance at which textures repeat, or 0 for no texture coordinates.")]
        public double TextureSize { get; set; }

        /// <summary>Grass, trees and rocks to draw on the ground.</summary>
        [field: SerializeField]
        public ScatterLayer[] Scatter { get; set; } = Array.Empty<ScatterLayer>();

        /// <summary>Whether to build colliders.</summary>
        [field: SerializeField]
        public bool Colliders { get; set; } = true;

        /// <summary>How many threads build meshes. With 0, and always in WebGL, they are built within the frame.</summary>
        [field: SerializeField, Tooltip("With 0, and always in WebGL, meshes are built within the frame.")]
        public int Threads { get; set; } = 1;

        /// <summary>How long to spend on new meshes in each frame.</summary>
        [field: SerializeField]
        public double MillisecondsPerFrame { get; set; } = 2;

        /// <summary>Raised late in the frame for each edit, with a box in the scene around the surface that it changed.</summary>
        [field: SerializeField]
        public UnityEvent<Bounds> Edited { get; private set; } = new();

        /// <summary>Raised with each chunk's object that has a new mesh.</summary>
        [field: SerializeField]
        public UnityEvent<GameObject> ChunkRebuilt { get; private set; } = new();

        /// <summary>Raised when meshes and colliders have caught up, with a box in the scene around the new ones. Rebuild a navigation mesh here.</summary>
        [field: SerializeField]
        public UnityEvent<Bounds> Settled { get; private set; } = new();

        /// <summary>How many meshes and colliders are still on their way. It is 1 until the terrain starts to show.</summary>
        public int Pending => view?.Pending ?? 1;

        internal Terrain Shown
        {
            get
            {
                ApplyInspector();
                if (shown is null)
                {
                    wasOpenedPlaying = IsPlaying;
                    shown = Open();
                }

                return shown;
            }

            private protected set
            {
                Stop();
                haveSettingsChanged = false;
                wasOpenedPlaying = IsPlaying;
                shown = value;
            }
        }

        internal bool IsPlaying => Application.IsPlaying(gameObject);

        internal int UsableThreads => Application.platform == RuntimePlatform.WebGLPlayer ? 0 : Threads;

        internal TerrainView View
        {
            get
            {
                ApplyInspector();
                return view ??= new TerrainView(this);
            }
        }

        internal virtual MeshOptions Options => new()
        {
            Style = Style,
            Space = MeshSpace.LeftHanded,
            TextureSize = Triplanar ? 0 : TextureSize,
            MaterialWeights = Triplanar,
            AmbientOcclusion = Triplanar,
        };

        /// <summary>A texture for the plain materials, in place of the palette's colours.</summary>
        internal virtual Texture? Picture => null;

        internal bool HasSculpted => sculpted.Length > 0;

        /// <summary>Builds every mesh and collider now. Call it in Start to have ground at once, or after a large edit.</summary>
        public void Finish() => View.Finish();

        /// <summary>Stores the terrain as it is now in this component, so that it is saved with the scene. It then outranks any file.</summary>
        public void KeepInScene()
        {
            using var bytes = new MemoryStream();
            Shown.Save(bytes);
            sculpted = Convert.ToBase64String(bytes.ToArray());
        }

        internal void ForgetSculpted()
        {
            sculpted = "";
            OnValidate();
        }

        internal virtual MeshScheduler NewScheduler() => new(Shown, Options, UsableThreads, Colliders);

        /// <summary>Adds the places in the terrain to mesh around.</summary>
        internal virtual void FindViewers(List<Double3> places) => places.Add(Camera.main != null ? ToLocal(Camera.main.transform.position) : default);

        /// <summary>The terrain is right-handed and Unity is not, so Z changes sign.</summary>
        internal Double3 ToLocal(Vector3 worldPoint)
        {
            var local = transform.InverseTransformPoint(worldPoint);
            return new Double3(local.x, local.y, -local.z);
        }

        internal Vector3 ToWorld(Double3 point) => transform.TransformPoint(Conversions.Mirrored(point));

        private protected abstract Terrain Load(Stream save);

        private protected abstract Terrain Create(TerrainSettings settings);

        private protected virtual Terrain Open()
        {
            if (HasSculpted)
                return Load(new MemoryStream(Convert.FromBase64String(sculpted)));
            if (Asset != null)
                return Load(Asset.Open());
            return Save != null ? Load(new MemoryStream(Save.bytes)) : Create(new TerrainSettings { VoxelSize = VoxelSize });
        }

        /// <summary>Lets go of the terrain, so that it is opened again.</summary>
        private protected virtual void Close()
        {
            Stop();
            haveSettingsChanged = false;
            shown = null;
        }

        private void Stop()
        {
            view?.Dispose();
            view = null;
        }

        /// <summary>Follows a change in the Inspector, or an undo. In play mode the terrain stays, and only its look changes.</summary>
        private void ApplyInspector()
        {
            // With scene reloading off, this object lives on from edit mode into play mode and back. Its terrain must not.
            if (shown is not null && wasOpenedPlaying != IsPlaying)
                Close();
            if (!haveSettingsChanged)
                return;

            haveSettingsChanged = false;
            if (IsPlaying)
                Stop();
            else
                Close();
        }

        // Unity forbids destroying objects from here, so the change is only noted.
        private void OnValidate() => haveSettingsChanged = true;

        private void FixedUpdate()
        {
            if (view is null)
                Finish();
        }

        private void LateUpdate()
        {
            // In edit mode, the next call may be a long time coming.
            if (!View.HasStarted || !IsPlaying)
                Finish();
            view?.Update(TimeSpan.FromMilliseconds(MillisecondsPerFrame));
        }

        private void OnDisable() => Stop();

        private void OnDestroy() => Close();
    }
}
