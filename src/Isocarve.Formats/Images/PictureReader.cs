namespace Isocarve.Formats;

/// <summary>Reads a picture as a 2D terrain, a pixel a voxel, or as a heightmap.</summary>
internal static class PictureReader
{
    /// <summary>Sides that are both straight for this many pixels make a corner, rather than a step in a slope.</summary>
    private const int CornerRun = 3;

    public static Terrain Read(Source source, ReadOptions options)
    {
        byte[] file = source.ReadBytes();
        var picture = Picture.Decode(file);
        if (options.Heightmap is { } height)
            return Heightmap.Read(picture, height, options);
        if (options.Heights != PackedHeights.None)
            throw Refusal.Of($"Packed heights need a heightmap's height, such as --heightmap 100.");
        if (options.Texture && picture.WasTurned)
            throw Refusal.Of($"The file asks to be shown turned, which engines ignore in a texture. Save it upright.");

        float[] field = PictureMask.Of(picture, options);
        if (options.Specks > 0)
            SpeckRemover.Remove(field, picture.Width, options.Specks);
        options.Progress?.Invoke(0.4);

        var terrain = new Terrain2D(options.Settings());
        byte[] materials = options.Texture
            ? PictureMaterials.One(picture, field, terrain.Palette)
            : PictureMaterials.Of(picture, field, options.Colors ?? 16, terrain.Palette);
        if (options.Texture)
            terrain.Picture = new(file, new(default, new(picture.Width, picture.Height)), material: 1);
        options.Progress?.Invoke(0.7);
        terrain.LoadField(ScalarField.Distances(field, new Int2(picture.Width, picture.Height)), materials);
        SharpenCorners(terrain, picture, field, materials);
        return terrain;
    }

    public static Terrain ReadRaw(Source source, ReadOptions options) => options.Heightmap is { } height
        ? Heightmap.Read(Picture.DecodeRaw(source.ReadBytes(2 * Picture.MaxPixels)), height, options)
        : throw Refusal.Of($"An .r16 file is a heightmap, and needs its height, such as --heightmap 100.");

    /// <summary>A field's normals are estimates, and build no corners. A pixel that is the corner of a hard-edged drawing is stamped as a square.</summary>
    private static void SharpenCorners(Terrain2D terrain, Picture picture, float[] field, byte[] materials)
    {
        float At(int x, int y) => x < 0 || y < 0 || x >= picture.Width || y >= picture.Height ? 1 : field[x + y * picture.Width];

        bool IsCorner(int x, int y, int dx, int dy)
        {
            float inside = At(x, y);
            for (int i = 0; i < CornerRun; i++)
            {
                if (At(x + dx, y - i * dy) != -inside || At(x - i * dx, y + dy) != -inside || At(x, y - i * dy) != inside || At(x - i * dx, y) != inside)
                    return false;
            }

            return Math.Abs(inside) == 1 && At(x + dx, y + dy) == -inside;
        }

        for (int y = 0, index = 0; y < picture.Height; y++)
        {
            for (int x = 0; x < picture.Width; x++, index++)
            {
                // The square is a little too large, since an edit only replaces a crossing that it passes.
                for (int corner = 0; corner < 4; corner++)
                {
                    int dx = (corner & 1) * 2 - 1;
                    int dy = (corner & 2) - 1;
                    if (!IsCorner(x, y, dx, dy))
                        continue;

                    var square = Box2.Centered(new(x + 0.5 + dx * 4e-5, y + 0.5 + dy * 4e-5), new(1, 1));
                    _ = field[index] < 0 ? terrain.Fill(square, materials[index]) : terrain.Carve(square);
                }
            }
        }
    }
}
