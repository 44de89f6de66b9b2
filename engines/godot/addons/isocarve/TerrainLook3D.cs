#nullable enable
using System.Collections.Generic;
using Godot;
using static Isocarve.Conversions;

namespace Isocarve;

/// <summary>Fills Godot's meshes from a 3D terrain's, and chooses their materials.</summary>
internal sealed class TerrainLook3D(IsocarveTerrain3D node)
{
    private const int MostMaterials = 256;
    private const double UsualTextureSize = 4;

    /// <summary>The first three custom channels each hold four floats.</summary>
    private const Mesh.ArrayFormat BlendFormat = (Mesh.ArrayFormat)(
        ((long)Mesh.ArrayCustomFormat.RgbaFloat << (int)Mesh.ArrayFormat.FormatCustom0Shift)
        | ((long)Mesh.ArrayCustomFormat.RgbaFloat << (int)Mesh.ArrayFormat.FormatCustom1Shift)
        | ((long)Mesh.ArrayCustomFormat.RgbaFloat << (int)Mesh.ArrayFormat.FormatCustom2Shift));

    private readonly Dictionary<byte, Material> plain = [];
    private readonly TerrainMesh part = new();
    private ShaderMaterial? triplanar;
    private int namedMaterials = -1;

    public void Fill(ArrayMesh target, TerrainMesh mesh)
    {
        target.ClearSurfaces();
        if (!mesh.Blends.IsEmpty)
        {
            AddSurface(target, mesh, Triplanar());
            return;
        }

        // Each of Godot's surfaces has vertices of its own, so it gets only those that it uses.
        foreach (var range in mesh.Ranges)
        {
            mesh.CopyRange(range, part);
            AddSurface(target, part, MaterialFor(range.Material));
        }
    }

    private static void AddSurface(ArrayMesh target, TerrainMesh mesh, Material material)
    {
        using var arrays = SurfaceArrays(mesh);
        arrays[(int)Mesh.ArrayType.Vertex] = Map(mesh.Positions, position => ToGodot(position));
        arrays[(int)Mesh.ArrayType.Normal] = Map(mesh.Normals, normal => ToGodot(normal));
        arrays[(int)Mesh.ArrayType.Index] = mesh.Indices.ToArray();
        if (!mesh.Blends.IsEmpty)
            AddBlends(arrays, mesh);
        target.AddSurfaceFromArrays(Mesh.PrimitiveType.Triangles, arrays, flags: mesh.Blends.IsEmpty ? 0 : BlendFormat);
        target.SurfaceSetMaterial(target.GetSurfaceCount() - 1, material);
    }

    /// <summary>The channels that triplanar.gdshader reads. The place is in the terrain, so that textures stay on a piece that falls.</summary>
    private static void AddBlends(Godot.Collections.Array arrays, TerrainMesh mesh)
    {
        int floats = 4 * mesh.Positions.Length;
        float[] places = new float[floats], materials = new float[floats], weights = new float[floats];
        for (int i = 0; i < mesh.Positions.Length; i++)
        {
            ((System.Numerics.Vector3)(mesh.Origin + mesh.Positions[i])).CopyTo(places, 4 * i);
            mesh.Blends[i].Materials.CopyTo(materials, 4 * i);
            mesh.Blends[i].Weights.CopyTo(weights, 4 * i);
            weights[4 * i + 3] = mesh.Occlusion[i];
        }

        arrays[(int)Mesh.ArrayType.Custom0] = places;
        arrays[(int)Mesh.ArrayType.Custom1] = materials;
        arrays[(int)Mesh.ArrayType.Custom2] = weights;
    }

    private Material MaterialFor(byte number)
    {
        if (number <= node.Materials.Count && node.Materials[number - 1] is { } chosen)
            return chosen;
        if (!plain.ContainsKey(number))
            plain[number] = new StandardMaterial3D { AlbedoColor = ToGodot(node.Terrain.Palette[number]) };
        return plain[number];
    }

    private ShaderMaterial Triplanar()
    {
        if (triplanar is null)
        {
            triplanar = new() { Shader = GD.Load<Shader>("res://addons/isocarve/triplanar.gdshader") };
            triplanar.SetShaderParameter("texture_size", node.TextureSize > 0 ? node.TextureSize : UsualTextureSize);
            triplanar.SetShaderParameter("layer_count", node.Layers?.GetLayers() ?? 0);
            if (node.Layers is not null)
                triplanar.SetShaderParameter("layers", node.Layers);
        }

        var palette = node.Terrain.Palette;
        if (namedMaterials != palette.Count)
        {
            namedMaterials = palette.Count;
            using var colors = Image.CreateEmpty(MostMaterials, 1, useMipmaps: false, Image.Format.Rgba8);
            for (int number = 1; number < MostMaterials; number++)
                colors.SetPixel(number, 0, ToGodot(palette[(byte)number]));
            triplanar.SetShaderParameter("palette", ImageTexture.CreateFromImage(colors));
        }

        return triplanar;
    }
}
