using Clipper2Lib;

namespace Isocarve.Benchmarks;

/// <summary>The usual polygon approach: subtract a 48-gon from each 64 x 64 tile that it touches, and triangulate the tile again.</summary>
internal static class ClipperCraters
{
    private const int Tile = 64, Scale = 1024, Columns = Workloads.MapWidth / Tile, Rows = Workloads.MapHeight / Tile;

    public static Work Create()
    {
        var (tiles, centres) = (new Paths64[Columns * Rows], Workloads.CraterCentres());
        var circle = Clipper.Ellipse(new Point64(0, 0), Workloads.CraterRadius * Scale, Workloads.CraterRadius * Scale, 48);
        var square = new Rect64(0, 0, Tile * Scale, Tile * Scale).AsPath();
        static int TileAt(double place, int count) => Math.Clamp((int)Math.Floor(place / Tile), 0, count - 1);
        static void Carve(ref Paths64 tile, Paths64 crater) =>
            Clipper.Triangulate(tile = Clipper.Difference(tile, crater, FillRule.NonZero), out _, useDelaunay: false);
        void Run()
        {
            foreach (var (x, y) in centres)
            {
                Paths64 crater = [Clipper.TranslatePath(circle, (long)(x * Scale), (long)(y * Scale))];
                for (int row = TileAt(y - Workloads.CraterRadius, Rows); row <= TileAt(y + Workloads.CraterRadius, Rows); row++)
                {
                    for (int column = TileAt(x - Workloads.CraterRadius, Columns); column <= TileAt(x + Workloads.CraterRadius, Columns); column++)
                        Carve(ref tiles[row * Columns + column], crater);
                }
            }
        }

        void Refill()
        {
            for (int i = 0; i < tiles.Length; i++)
                tiles[i] = [Clipper.TranslatePath(square, i % Columns * Tile * Scale, i / Columns * Tile * Scale)];
        }

        return new(Run, () => tiles.Sum(Clipper.Area) / Scale / Scale, Workloads.Craters, Refill);
    }
}
