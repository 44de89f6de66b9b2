namespace Isocarve.Formats;

/// <summary>Turns the colours of a picture's solid pixels into materials.</summary>
internal static class PictureMaterials
{
    public static byte[] Of(Picture picture, float[] field, int limit, Palette palette)
    {
        var colors = new int[field.Length];
        var weights = new Dictionary<int, double>();
        for (int i = 0; i < field.Length; i++)
        {
            if (field[i] < 0)
                weights[colors[i] = PureColor(picture, field, i)] = weights.GetValueOrDefault(colors[i]) + 1;
        }

        var materials = ColorMerger.Merge(weights, limit, palette);
        var result = new byte[field.Length];
        for (int i = 0; i < field.Length; i++)
            result[i] = field[i] < 0 ? materials[colors[i]] : (byte)0;
        return result;
    }

    /// <summary>One material for a texture. Its mean colour stands in for the picture wherever that cannot be shown.</summary>
    public static byte[] One(Picture picture, float[] field, Palette palette)
    {
        Double3 sum = default;
        int solid = 0;
        for (int i = 0; i < field.Length; i++)
        {
            sum += field[i] < 0 ? Colors.Channels(picture.Pixels[i].Color) : default;
            solid += field[i] < 0 ? 1 : 0;
        }

        byte material = palette.Add("picture", Colors.FromChannels(sum / Math.Max(solid, 1)));
        return Array.ConvertAll(field, value => value < 0 ? material : (byte)0);
    }

    /// <summary>A pixel that is a mix of its neighbours on either side is a soft edge, not a material: it joins the nearer solid one.</summary>
    private static int PureColor(Picture picture, float[] field, int index)
    {
        int x = index % picture.Width;
        int y = index / picture.Width;
        int own = picture.Pixels[index].Color;
        for (int i = 0; i < 8; i++)
        {
            // A slanted edge is often two pixels wide, so look one pixel each way and then two.
            int reach = 1 + i / 4;
            int dx = (i % 4 == 1 ? 0 : 1) * reach;
            int dy = (i % 4 == 0 ? 0 : i % 4 == 3 ? -1 : 1) * reach;
            int first = picture.IndexOf(x - dx, y - dy);
            int second = picture.IndexOf(x + dx, y + dy);
            if (picture.Pixels[first].Color == own || picture.Pixels[second].Color == own)
                continue;

            Double3 toFirst = Colors.Channels(picture.Pixels[first].Color) - Colors.Channels(own);
            Double3 toSecond = Colors.Channels(picture.Pixels[second].Color) - Colors.Channels(own);
            int nearer = field[second] >= 0 || (field[first] < 0 && toFirst.Length <= toSecond.Length) ? first : second;
            bool between = toFirst.Length + toSecond.Length - (toFirst - toSecond).Length < 2;
            if (between && field[nearer] < 0 && IsFlat(picture, nearer) && !IsFlat(picture, index))
                return picture.Pixels[nearer].Color;
        }

        return own;
    }

    /// <summary>Whether a pixel is part of a square of four with one colour.</summary>
    private static bool IsFlat(Picture picture, int index)
    {
        int x = index % picture.Width;
        int y = index / picture.Width;
        bool Same(int dx, int dy) => picture.Pixels[picture.IndexOf(x + dx, y + dy)].Color == picture.Pixels[index].Color;
        bool Square(int dx, int dy) => Same(dx, 0) && Same(0, dy) && Same(dx, dy);
        return Square(1, 1) || Square(-1, 1) || Square(1, -1) || Square(-1, -1);
    }
}
