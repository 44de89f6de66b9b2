namespace Isocarve;

/// <summary>The edits that carry a terrain of their own, as a save: a stamp, and the removal of a piece.</summary>
internal static class StampCodec
{
    /// <summary>The most memory that the terrain in an edit may take.</summary>
    private const long MostBytes = 64L << 20;

    /// <summary>A turned stamp asks its source about every voxel.</summary>
    private const double StampCost = 8;

    public static ByteWriter Stamp(Terrain source, Double3 position, Double3 rotation, double scale) =>
        WithSave(EditCodec.Start(EditKind.Stamp, source.Dimensions).Vector(position, source.Dimensions).Vector(rotation, 3).Number(scale), source);

    public static ByteWriter Remove(Terrain piece) => WithSave(EditCodec.Start(EditKind.Remove, piece.Dimensions), piece);

    public static ParsedEdit ReadStamp(int dimensions, ref ByteReader reader)
    {
        var position = Guard.Finite(reader.Vector(dimensions), "position");
        var rotation = Guard.Finite(reader.Vector(3), "rotation");
        double scale = Guard.Positive(reader.Number(), "scale");
        if (dimensions == 2 && rotation.XY != default)
            throw ByteReader.Invalid($"The data is damaged: a 2D stamp is turned out of its plane.");

        var source = ReadSave(dimensions, ref reader);
        var bounds = TerrainStamp.BoundsOf(source.Summarize(), source, position, rotation, scale);
        return new(dimensions, bounds, StampCost, terrain => TerrainStamp.Apply(terrain, source, position, rotation, scale));
    }

    public static ParsedEdit ReadRemove(int dimensions, ref ByteReader reader)
    {
        var piece = ReadSave(dimensions, ref reader);
        var bounds = TerrainStamp.BoundsOf(piece.Summarize(), piece, position: default, rotation: default, scale: 1);
        return new(dimensions, bounds, 1, terrain => terrain.Settings == piece.Settings
            ? PieceRemover.Remove(terrain, piece, spared: terrain.Protected)
            : throw ByteReader.Invalid($"The piece is from a terrain with another voxel size or chunk size."));
    }

    private static ByteWriter WithSave(ByteWriter writer, Terrain terrain)
    {
        var save = new MemoryStream();
        terrain.Save(save);
        return writer.Block(save.ToArray());
    }

    private static Terrain ReadSave(int dimensions, ref ByteReader reader)
    {
        var terrain = Terrain.Load(new MemoryStream(reader.Block().ToArray()), MostBytes);
        return terrain.Dimensions == dimensions ? terrain : throw ByteReader.Invalid($"The data is damaged: an edit holds a terrain of other dimensions.");
    }
}
