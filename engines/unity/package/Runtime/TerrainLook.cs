#nullable enable
using System;
using System.Collections.Generic;
using UnityEngine;
using UnityEngine.Rendering;

namespace Isocarve
{
    /// <summary>Chooses a terrain's materials, and owns those that it has to make.</summary>
    internal sealed class TerrainLook : IDisposable
    {
        private const int MostMaterials = 256;
        private const double UsualTextureSize = 4;

        private readonly TerrainBehaviour ground;
        private readonly Terrain terrain;
        private readonly Dictionary<byte, Material?> plain = new();
        private readonly List<Material?> chosen = new();
        private readonly Color32[] colors = new Color32[MostMaterials];
        private Material? triplanar;
        private Texture2D? palette;
        private bool hasWarned;

        public TerrainLook(TerrainBehaviour ground)
        {
            this.ground = ground;
            terrain = ground.Shown;
        }

        /// <summary>A build always has it, since it lies in a Resources folder.</summary>
        private static Shader? OwnShader => Resources.Load<Shader>("IsocarveTriplanar");

        /// <summary>A material for each range, or one for all if the mesh has blends. The next call reuses the list.</summary>
        public List<Material?> MaterialsFor(TerrainMesh mesh)
        {
            chosen.Clear();
            if (!mesh.Blends.IsEmpty)
            {
                chosen.Add(Triplanar());
                return chosen;
            }

            foreach (var range in mesh.Ranges)
            {
                var given = range.Material <= ground.Materials.Length ? ground.Materials[range.Material - 1] : null;
                chosen.Add(given != null ? given : Plain(range.Material));
            }

            return chosen;
        }

        public void Dispose()
        {
            foreach (var material in plain.Values)
                Conversions.Discard(material);
            Conversions.Discard(triplanar);
            Conversions.Discard(palette);
        }

        private Material? Plain(byte number)
        {
            if (plain.TryGetValue(number, out var known))
                return known;

            var material = plain[number] = NewMaterial(DefaultShader());
            if (material == null)
                return null;

            material.name = terrain.Palette[number].Name;
            if (ground.Picture != null)
                material.mainTexture = ground.Picture;
            else
                material.color = Conversions.ToUnity(terrain.Palette[number]);
            return material;
        }

        /// <summary>A build leaves out the pipeline's own shader unless something else uses it.</summary>
        private Shader? DefaultShader()
        {
            var pipeline = GraphicsSettings.currentRenderPipeline;
            var solid = pipeline != null ? pipeline.defaultShader : Shader.Find("Standard");
            var usual = terrain.Dimensions == 2 ? Shader.Find("Sprites/Default") : solid;
            return usual != null ? usual : OwnShader;
        }

        private Material? Triplanar()
        {
            if (triplanar == null)
            {
                triplanar = NewMaterial(OwnShader);
                if (triplanar == null)
                    return null;

                palette = new Texture2D(MostMaterials, 1, TextureFormat.RGBA32, mipChain: false) { hideFlags = HideFlags.DontSave };
                palette.filterMode = FilterMode.Point;
                triplanar.SetFloat("_Blends", 1);
                triplanar.SetTexture("_Palette", palette);
                triplanar.SetTexture("_Layers", ground.Layers);
                triplanar.SetFloat("_LayerCount", ground.Layers != null ? ground.Layers.depth : 0);
                triplanar.SetFloat("_TextureSize", (float)(ground.TextureSize > 0 ? ground.TextureSize : UsualTextureSize));
            }

            UploadColorsIfChanged();
            return triplanar;
        }

        private void UploadColorsIfChanged()
        {
            bool hasChanged = false;

            // Numbers that the palette has not named have colours too, which the first call takes.
            int last = colors[^1].a == 0 ? MostMaterials - 1 : terrain.Palette.Count;
            for (int number = 1; number <= last; number++)
            {
                var was = colors[number];
                var now = Conversions.ToUnity(terrain.Palette[(byte)number]);
                hasChanged |= (was.r, was.g, was.b, was.a) != (now.r, now.g, now.b, now.a);
                colors[number] = now;
            }

            if (!hasChanged)
                return;

            palette!.SetPixels32(colors);
            palette.Apply();
        }

        /// <summary>Without a shader, Unity draws the ground magenta. That is better than no ground.</summary>
        private Material? NewMaterial(Shader? shader)
        {
            if (shader != null)
                return new Material(shader) { hideFlags = HideFlags.DontSave };

            if (!hasWarned)
                Debug.LogWarning($"This build has no shader for {ground.name}. Assign its Materials.", ground);
            hasWarned = true;
            return null;
        }
    }
}
