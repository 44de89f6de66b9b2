#nullable enable
using System;
using System.IO;
using UnityEngine;

namespace Isocarve
{
    /// <summary>An imported .carve file.</summary>
    [PreferBinarySerialization]
    public sealed class CarveAsset : ScriptableObject
    {
        [SerializeField, HideInInspector]
        private byte[] bytes = Array.Empty<byte>();

        /// <summary>The file, for <see cref="Terrain3D.Load"/> or <see cref="Terrain2D.Load"/>.</summary>
        public Stream Open() => new MemoryStream(bytes, writable: false);

        internal static CarveAsset Of(byte[] bytes)
        {
            var asset = CreateInstance<CarveAsset>();
            asset.bytes = bytes;
            return asset;
        }
    }
}
