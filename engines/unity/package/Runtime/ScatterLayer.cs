#nullable enable
using System;
using UnityEngine;

namespace Isocarve
{
    /// <summary>One kind of thing to scatter on a terrain, drawn as instances.</summary>
    [Serializable]
    public sealed class ScatterLayer
    {
        /// <summary>What to draw, with its foot at the origin.</summary>
        [field: SerializeField]
        public Mesh? Mesh { get; set; }

        /// <summary>Its material, which must have GPU instancing on.</summary>
        [field: SerializeField, Tooltip("It must have GPU instancing on.")]
        public Material? Material { get; set; }

        /// <summary>The least distance between two. With 0, it is 2.</summary>
        [field: SerializeField, Tooltip("The least distance between two. With 0, it is 2.")]
        public double Spacing { get; set; }

        /// <summary>The steepest ground that has any, in degrees. With 0, it is 45.</summary>
        [field: SerializeField, Range(0, 180), Tooltip("With 0, it is 45 degrees.")]
        public float MaxSlope { get; set; }

        /// <summary>The numbers of the terrain's materials to grow on. With none, it grows on all.</summary>
        [field: SerializeField, Tooltip("The numbers of the terrain's materials. With none, it grows on all.")]
        public byte[] GrowsOn { get; set; } = Array.Empty<byte>();

        /// <summary>Another seed gives other places.</summary>
        [field: SerializeField]
        public int Seed { get; set; }

        /// <summary>The Inspector fills a list's first entry with zeros, so those stand for the defaults.</summary>
        internal ScatterOptions OptionsFor(Terrain terrain)
        {
            // The library refuses a closer spacing, and dragging the field up from 0 passes through those.
            const double LeastSpacingInVoxels = 1.0 / 16;
            var usual = new ScatterOptions();
            return new ScatterOptions
            {
                Seed = Seed,
                Spacing = Math.Max(Spacing > 0 ? Spacing : usual.Spacing, LeastSpacingInVoxels * terrain.Settings.VoxelSize),
                MaxSlope = MaxSlope > 0 ? MaxSlope : usual.MaxSlope,
                Materials = GrowsOn.Length > 0 ? GrowsOn : null,
            };
        }
    }
}
