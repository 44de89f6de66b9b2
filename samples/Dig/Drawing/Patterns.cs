using Raylib_cs;

namespace Dig;

/// <summary>Draws the game's one texture. Each channel is a repeating pattern that a material's colour tints: turf, grit, strata and bricks.</summary>
internal static class Patterns
{
    private const int Size = 256, BrickWidth = 32, BrickHeight = 16;

    public static Texture2D Draw()
    {
        var texels = new Color[Size * Size];
        for (int y = 0; y < Size; y++)
        {
            for (int x = 0; x < Size; x++)
            {
                float turf = 0.3f * Noise(x, y, 32, 32) + 0.3f * Noise(x, y, 8, 8) + 0.4f * Noise(x, y, 2, 2);
                float grit = 0.4f * Noise(x, y, 16, 16) + 0.35f * Noise(x, y, 4, 4) + 0.25f * Noise(x, y, 1, 1);
                float strata = 0.5f * Noise(x, y, 128, 16) + 0.3f * Noise(x, y, 16, 4) + 0.2f * grit;
                texels[y * Size + x] = new(turf, grit, strata, Bricks(x, y) + 0.2f * grit);
            }
        }

        var blank = Raylib.GenImageColor(Size, Size, Color.Blank);
        var texture = Raylib.LoadTextureFromImage(blank);
        Raylib.UnloadImage(blank);
        Raylib.UpdateTexture(texture, texels);
        Raylib.GenTextureMipmaps(ref texture);
        Raylib.SetTextureFilter(texture, TextureFilter.Trilinear);
        return texture;
    }

    private static float Bricks(int x, int y)
    {
        int course = y / BrickHeight;
        int along = (x + course % 2 * BrickWidth / 2) % Size;
        bool isMortar = y % BrickHeight < 2 || along % BrickWidth < 2;
        return isMortar ? 0 : 0.35f + 0.3f * Random(along / BrickWidth, course);
    }

    /// <summary>Random values on a grid of cells of a size, blended between its points. It repeats with the texture.</summary>
    private static float Noise(int x, int y, int width, int height)
    {
        float At(int right, int down) => Random((x / width + right) % (Size / width), (y / height + down) % (Size / height));
        float across = (float)(x % width) / width;
        return float.Lerp(float.Lerp(At(0, 0), At(1, 0), across), float.Lerp(At(0, 1), At(1, 1), across), (float)(y % height) / height);
    }

    /// <summary>From 0 to 1. Any large odd numbers would stir the bits as well.</summary>
    private static float Random(int x, int y)
    {
        uint bits = (uint)(x * 374761393 + y * 668265263);
        bits = (bits ^ (bits >> 13)) * 1274126177;
        return (bits >> 8) / (float)(1 << 24);
    }
}
