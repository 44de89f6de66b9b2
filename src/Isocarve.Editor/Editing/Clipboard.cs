namespace Isocarve.Editor;

/// <summary>
/// What has been copied, and the stamps that are kept in a folder from one run to the next. A piece stands on its own origin: that is
/// the middle of its underside, so that it is pasted onto the ground.
/// </summary>
internal sealed class Clipboard(string folder)
{
    public Terrain? Piece { get; private set; }

    /// <summary>The kept stamps' names, which are their files' too.</summary>
    public IReadOnlyList<string> Stamps { get => field ??= List(); private set; }

    /// <summary>The place in a box of voxels that becomes a piece's origin.</summary>
    public static Double3 FootOf(Bounds3 box) => ((box.Min + box.Max) / 2).Rounded().With(1, Math.Floor(box.Min.Y));

    /// <summary>The voxels of a box, as a piece.</summary>
    public static Terrain Lift(Terrain terrain, Bounds3 box)
    {
        double voxelSize = terrain.Settings.VoxelSize;
        var piece = terrain.EmptyLike();
        piece.StampAt(terrain.CopyRegion(new(box.Min * voxelSize, box.Max * voxelSize)), -FootOf(box));
        return piece.GetChunks().Length > 0 ? piece : throw new InvalidDataException("There is nothing in the selection.");
    }

    /// <summary>A piece turned by a quarter, or mirrored from left to right.</summary>
    public static Terrain Changed(Terrain piece, bool mirrors)
    {
        if (mirrors)
            return piece.Mirrored(0);

        var turned = piece.EmptyLike();
        turned.StampAt(piece, default, turn: 90);
        return piece.Dimensions == 2 ? Standing(turned) : turned;
    }

    public void Hold(Terrain piece) => Piece = piece;

    /// <summary>Takes a whole terrain, such as a file's.</summary>
    public void HoldWhole(Terrain terrain) => Piece = Standing(terrain);

    public Terrain For(Terrain terrain) => Piece?.Dimensions == terrain.Dimensions
        ? Piece
        : throw new InvalidDataException($"Nothing {terrain.Dimensions}D has been copied. Select a region and copy it, or choose a stamp.");

    public void Keep(Terrain piece)
    {
        string name = Enumerable.Range(1, int.MaxValue).Select(number => $"stamp {number}").First(free => !File.Exists(PathOf(free)));
        Directory.CreateDirectory(folder);
        Formats.TerrainFile.Write(piece, PathOf(name));
        Stamps = List();
    }

    public void Use(string name) => Piece = Formats.TerrainFile.Read(PathOf(Known(name)));

    public void Forget(string name)
    {
        File.Delete(PathOf(Known(name)));
        Stamps = List();
    }

    private static Terrain Standing(Terrain terrain)
    {
        var summary = terrain.Summarize();
        var piece = terrain.EmptyLike();
        piece.StampAt(terrain, -FootOf(new(summary.Min.ToPoint(), summary.Max.ToPoint())));
        return summary.FilledVoxels > 0 ? piece : throw new InvalidDataException("There is nothing in it to stamp.");
    }

    /// <summary>A name from the page is never used as a path unless it is one of the folder's own.</summary>
    private string Known(string name) => Stamps.Contains(name) ? name : throw new InvalidDataException("There is no such stamp.");

    private string PathOf(string name) => Path.Combine(folder, name + ".carve");

    private string[] List() => Directory.Exists(folder)
        ? [.. Directory.GetFiles(folder, "*.carve").Select(path => Path.GetFileNameWithoutExtension(path)).Order(StringComparer.Ordinal)]
        : [];
}
