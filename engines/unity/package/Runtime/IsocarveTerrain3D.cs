#nullable enable
using System.IO;
using UnityEngine;

namespace Isocarve
{
    /// <summary>Shows a <see cref="Terrain3D"/>, with a mesh collider for each chunk.</summary>
    [AddComponentMenu("Isocarve/Terrain 3D")]
    public sealed class IsocarveTerrain3D : TerrainBehaviour
    {
        /// <summary>The terrain, to edit or to replace. Its units are this object's local ones, with Z negated.</summary>
        public Terrain3D Terrain
        {
            get => (Terrain3D)Shown;
            set => Shown = value;
        }

        /// <summary>Where a point of the scene lies in the terrain.</summary>
        public Double3 ToTerrain(Vector3 worldPoint) => ToLocal(worldPoint);

        /// <summary>Where a point of the terrain lies in the scene.</summary>
        public Vector3 FromTerrain(Double3 point) => ToWorld(point);

        private protected override Terrain Load(Stream save) => Terrain3D.Load(save);

        private protected override Terrain Create(TerrainSettings settings) => new Terrain3D(settings);
    }
}
