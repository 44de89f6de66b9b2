namespace UnityEngine;

public sealed class Shader : Object
{
    private static readonly Shader Any = new();

    /// <summary>Stand-in only: whether the build has left every shader out.</summary>
    public static bool AreStripped { get; set; }

    public static Shader? Find(string name) => AreStripped ? null : Any;
}

public static class Resources
{
    public static T? Load<T>(string path) where T : Object => Shader.Find(path) as T;
}

public sealed class Material(Shader shader) : Object
{
    public Shader shader { get; } = shader;

    public Color color { get; set; }

    public bool enableInstancing { get; set; }

    public Texture? mainTexture { get; set; }

    /// <summary>Stand-in only.</summary>
    public Dictionary<string, object?> Properties { get; } = [];

    public void SetFloat(string name, float value) => Properties[name] = value;

    public void SetTexture(string name, Texture? value) => Properties[name] = value;
}

public enum TextureFormat { RGBA32 = 4 }

public enum FilterMode { Point, Bilinear }

public class Texture : Object
{
    public int width { get; protected set; }

    public int height { get; protected set; }

    public bool isReadable => true;

    public FilterMode filterMode { get; set; } = FilterMode.Bilinear;
}

public sealed class Texture2D : Texture
{
    private Color32[] pixels;

    public Texture2D(int width, int height, TextureFormat textureFormat, bool mipChain)
    {
        this.width = width;
        this.height = height;
        pixels = new Color32[width * height];
    }

    public Color32[] GetPixels32() => [.. pixels];

    public void SetPixels32(Color32[] colors) => pixels = colors.Length == pixels.Length ? [.. colors] : throw new ArgumentException("The sizes differ.");

    public void Apply()
    {
    }
}

public sealed class Texture2DArray : Texture
{
    public int depth => 1;
}

/// <summary>Only the stand-in has this constructor. The pivot is in pixels from the rectangle's corner.</summary>
public sealed class Sprite(Texture2D texture, Rect rect, Vector2 pivot, float pixelsPerUnit) : Object
{
    public Texture2D texture { get; } = texture;

    public Rect rect { get; } = rect;

    public Vector2 pivot { get; } = pivot;

    public float pixelsPerUnit { get; } = pixelsPerUnit;

    public bool packed => false;
}
