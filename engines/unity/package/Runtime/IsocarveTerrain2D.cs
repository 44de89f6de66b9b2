#nullable enable
using System.IO;
using UnityEngine;

namespace Isocarve
{
    /// <summary>Shows a <see cref="Terrain2D"/> in this object's XY plane, facing a camera at negative Z, with edge colliders along its outline.</summary>
    [AddComponentMenu("Isocarve/Terrain 2D")]
    public sealed class IsocarveTerrain2D : TerrainBehaviour
    {
        /// <summary>Above 0, walls run this far back from the outline.</summary>
        [field: SerializeField, Tooltip("Above 0, walls run this far back from the outline.")]
        public double Depth { get; set; }

        /// <summary>A picture to draw the terrain with. Without a file, its opaque part is the terrain too, with a voxel for each pixel.</summary>
        [field: SerializeField, Tooltip("Its opaque part becomes the terrain. Turn on Read/Write, and keep it out of atlases.")]
        public Sprite? Sprite { get; set; }

        /// <summary>The terrain, to edit or to replace. Its units are this object's local ones.</summary>
        public Terrain2D Terrain
        {
            get => (Terrain2D)Shown;
            set => Shown = value;
        }

        internal override MeshOptions Options => new()
        {
            Style = Style,
            Space = MeshSpace.LeftHanded,
            Depth = Depth,
            TextureSize = Sprite != null ? 0 : TextureSize,
            PictureArea = Sprite != null ? SpriteTerrain.AreaOfTexture(Sprite) : null,
        };

        internal override Texture? Picture => Sprite != null ? Sprite.texture : null;

        /// <inheritdoc cref="IsocarveTerrain3D.ToTerrain"/>
        public Double2 ToTerrain(Vector3 worldPoint) => ToLocal(worldPoint).XY;

        /// <inheritdoc cref="IsocarveTerrain3D.FromTerrain"/>
        public Vector3 FromTerrain(Double2 point) => ToWorld(point.WithZ(0));

        private protected override Terrain Load(Stream save) => Terrain2D.Load(save);

        private protected override Terrain Create(TerrainSettings settings) => Sprite != null ? SpriteTerrain.From(Sprite) : new Terrain2D(settings);
    }
}
