#nullable enable
using System;
using System.IO;
using Godot;

namespace Isocarve;

/// <summary>Turns what Isocarve gives into what Godot takes.</summary>
internal static class Conversions
{
    /// <summary>An exported game has only the imported resource, or without the plugin, only the file.</summary>
    public static MemoryStream Open(string path)
    {
        byte[] bytes = ResourceLoader.Exists(path) ? GD.Load<IsocarveAsset>(path).Bytes : Godot.FileAccess.GetFileAsBytes(path);
        return bytes.Length > 0 ? new(bytes) : throw new IOException($"{path} is missing or empty. Enable the Isocarve plugin, so that it is exported.");
    }

    /// <summary>The game may have freed it already.</summary>
    public static void Free(Node node)
    {
        if (GodotObject.IsInstanceValid(node))
            node.QueueFree();
    }

    /// <summary>For _ValidateProperty: keeps a property in the file, and out of the Inspector.</summary>
    public static void HideFromInspector(Godot.Collections.Dictionary property, StringName name)
    {
        if (property["name"].AsStringName() == name)
            property["usage"] = (int)(property["usage"].As<PropertyUsageFlags>() & ~PropertyUsageFlags.Editor);
    }

    /// <summary>For _ValidateProperty of a terrain node: hides its data, and gives a duplicate settings of its own.</summary>
    public static void ValidateTerrainProperty(Godot.Collections.Dictionary property)
    {
        HideFromInspector(property, IsocarveTerrain3D.PropertyName.Data);
        if (property["name"].AsStringName() == IsocarveTerrain3D.PropertyName.Settings)
            property["usage"] = (int)(property["usage"].As<PropertyUsageFlags>() | PropertyUsageFlags.AlwaysDuplicate);
    }

    public static int ToRgb(Color color) => (int)(color.ToRgba32() >> 8);

    public static Vector3 ToGodot(Double3 vector) => new((float)vector.X, (float)vector.Y, (float)vector.Z);

    public static Color ToGodot(MaterialInfo material) => new(material.Red / 255f, material.Green / 255f, material.Blue / 255f);

    public static TResult[] Map<T, TResult>(ReadOnlySpan<T> items, Func<T, TResult> convert)
    {
        var results = new TResult[items.Length];
        for (int i = 0; i < results.Length; i++)
            results[i] = convert(items[i]);
        return results;
    }

    /// <summary>The arrays for <see cref="ArrayMesh.AddSurfaceFromArrays"/>, with the texture coordinates filled in.</summary>
    public static Godot.Collections.Array SurfaceArrays(TerrainMesh mesh)
    {
        var arrays = new Godot.Collections.Array();
        arrays.Resize((int)Mesh.ArrayType.Max);
        if (!mesh.TextureCoordinates.IsEmpty)
            arrays[(int)Mesh.ArrayType.TexUV] = Map(mesh.TextureCoordinates, place => new Vector2(place.X, 1 - place.Y));
        return arrays;
    }
}
