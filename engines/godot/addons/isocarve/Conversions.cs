#nullable enable
using System;
using System.IO;
using Godot;

namespace Isocarve;

/// <summary>Turns what Isocarve gives into what Godot takes.</summary>
internal static class Conversions
{
    /// <summary>Reads through Godot, which also finds files inside an exported game.</summary>
    public static MemoryStream Open(string path) => Godot.FileAccess.GetFileAsBytes(path) is { Length: > 0 } bytes
        ? new(bytes)
        : throw new IOException($"{path} is missing or empty. An export needs *.carve in its filter for files that are not resources.");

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
            arrays[(int)Mesh.ArrayType.TexUV] = Map(mesh.TextureCoordinates, place => new Vector2(place.X, -place.Y));
        return arrays;
    }
}
