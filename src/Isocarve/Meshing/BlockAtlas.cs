namespace Isocarve;

/// <summary>
/// Says which tile of one picture each material shows on its top, sides and bottom. Tiles count from 0, row by row from the picture's
/// top left. A material that has been given none shows tile 0. An atlas never changes, so threads may share it.
/// </summary>
public sealed class BlockAtlas
{
    /// <summary>How far coordinates keep from a tile's edge, as a share of it, so that rounding never shows the tile beside it.</summary>
    private const double Inset = 1.0 / 512;

    private readonly int columns, rows;
    private readonly (int Top, int Side, int Bottom)[] tiles = new (int, int, int)[256];

    /// <summary>Makes an atlas for a picture of so many tiles across and down, each up to 1,024.</summary>
    public BlockAtlas(int columns, int rows)
    {
        this.columns = (int)Guard.InRange(columns, 1, 1024);
        this.rows = (int)Guard.InRange(rows, 1, 1024);
    }

    /// <summary>A copy in which a material has these tiles.</summary>
    public BlockAtlas With(byte material, int top, int side, int bottom)
    {
        int last = columns * rows - 1;
        Guard.InRange(top, 0, last);
        Guard.InRange(side, 0, last);
        Guard.InRange(bottom, 0, last);
        var copy = new BlockAtlas(columns, rows);
        tiles.CopyTo(copy.tiles, 0);
        copy.tiles[Guard.Material(material)] = (top, side, bottom);
        return copy;
    }

    /// <summary>The tile for a face that looks up (1), sideways (0) or down (-1).</summary>
    internal int TileOf(byte material, int upwards) => upwards > 0 ? tiles[material].Top : upwards < 0 ? tiles[material].Bottom : tiles[material].Side;

    /// <summary>Takes a place in a tile to one in the picture. V is up in both.</summary>
    internal Double2 PlaceIn(int tile, Double2 place)
    {
        var (u, v, _) = place.WithZ(0).Clamp(Inset, 1 - Inset);
        return new((tile % columns + u) / columns, (rows - 1 - tile / columns + v) / rows);
    }
}
