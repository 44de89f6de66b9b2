#nullable enable
using UnityEngine;

namespace Isocarve
{
    /// <summary>Small steps between Isocarve and Unity.</summary>
    internal static class Conversions
    {
        /// <summary>For what is already left-handed, such as a mesh's origin.</summary>
        public static Vector3 ToUnity(Double3 vector) => new((float)vector.X, (float)vector.Y, (float)vector.Z);

        /// <summary>For what is in the terrain's right-handed space.</summary>
        public static Vector3 Mirrored(Double3 vector) => new((float)vector.X, (float)vector.Y, (float)-vector.Z);

        public static Color32 ToUnity(MaterialInfo material) => new(material.Red, material.Green, material.Blue, 255);

        public static Bounds ToWorld(Bounds3 box, TerrainBehaviour ground)
        {
            var bounds = new Bounds(ground.ToWorld(box.Min), Vector3.zero);
            for (int corner = 1; corner < 8; corner++)
            {
                double x = (corner & 1) == 0 ? box.Min.X : box.Max.X;
                double y = (corner & 2) == 0 ? box.Min.Y : box.Max.Y;
                double z = (corner & 4) == 0 ? box.Min.Z : box.Max.Z;
                bounds.Encapsulate(ground.ToWorld(new Double3(x, y, z)));
            }

            return bounds;
        }

        /// <summary>Unity has one way to destroy in play mode, and another in edit mode.</summary>
        public static void Discard(Object? unwanted)
        {
            if (unwanted == null)
                return;

            if (Application.isPlaying)
                Object.Destroy(unwanted);
            else
                Object.DestroyImmediate(unwanted);
        }
    }
}
