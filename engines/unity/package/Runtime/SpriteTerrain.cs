#nullable enable
using System;
using UnityEngine;

namespace Isocarve
{
    /// <summary>Makes a 2D terrain of a sprite, with its pivot at the origin to the nearest pixel.</summary>
    internal static class SpriteTerrain
    {
        public static Terrain2D From(Sprite sprite)
        {
            if (sprite.packed || !sprite.texture.isReadable)
                throw new InvalidOperationException($"The sprite {sprite.name} needs Read/Write on, and must not be in an atlas.");

            var pixels = sprite.texture.GetPixels32();
            var corner = new Int2((int)sprite.rect.x, (int)sprite.rect.y);
            var size = new Int2((int)sprite.rect.width, (int)sprite.rect.height);
            float[] opacity = new float[size.X * size.Y];
            for (int y = 0; y < size.Y; y++)
            {
                int row = (corner.Y + y) * sprite.texture.width + corner.X;
                for (int x = 0; x < size.X; x++)
                    opacity[y * size.X + x] = pixels[row + x].a / 255f;
            }

            var terrain = new Terrain2D(new TerrainSettings { VoxelSize = 1.0 / sprite.pixelsPerUnit });
            terrain.LoadField(ScalarField.Densities(opacity, size), material: 1, CornerOf(sprite));
            return terrain;
        }

        /// <summary>Where the whole texture lies, of which the sprite may be a part.</summary>
        public static Bounds2 AreaOfTexture(Sprite sprite)
        {
            var corner = CornerOf(sprite);
            var min = new Double2(corner.X - sprite.rect.x, corner.Y - sprite.rect.y);
            var max = min + new Double2(sprite.texture.width, sprite.texture.height);
            return new Bounds2(min / sprite.pixelsPerUnit, max / sprite.pixelsPerUnit);
        }

        private static Int2 CornerOf(Sprite sprite) => new(-(int)Math.Round(sprite.pivot.x), -(int)Math.Round(sprite.pivot.y));
    }
}
