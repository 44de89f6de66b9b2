namespace Isocarve;

/// <summary>The contents of a save: one block of settings and materials, then blocks of chunks. docs/carve-format.md gives the layout.</summary>
internal static class SaveFile
{
    public static void Write(Terrain terrain, Stream stream)
    {
        var blocks = new BlockStream(stream);
        var writer = new ByteWriter();
        var grid = terrain.Whole;
        var chunks = grid.Chunks.Values;
        WriteSettings(terrain, writer);
        Materials.Of(terrain).Write(writer);
        writer.Count(chunks.Count).Count(chunks.Count(chunk => !chunk.IsUniform)).Count(chunks.Sum(chunk => (long)chunk.Crossings.All.Length));
        var picture = (terrain as Terrain2D)?.Picture;
        blocks.WriteStart(picture is null ? BlockStream.Version : BlockStream.PictureVersion);
        blocks.WriteBlock(writer.Written);
        if (picture is not null)
            WritePicture(picture, blocks, writer);

        var keys = grid.SortedKeys();
        writer.Clear();
        for (int i = 0; i < keys.Length; i++)
        {
            ChunkCodec.Write(grid[keys[i]], grid.Layout.Empty, writer.Key(keys[i]));
            if (writer.Length < BlockStream.UsualBlock && i < keys.Length - 1)
                continue;

            blocks.WriteBlock(writer.Written);
            writer.Clear();
        }

        stream.Flush();
    }

    public static Terrain Read(Stream stream, long maxBytes)
    {
        var blocks = new BlockStream(stream);
        uint version = blocks.ReadStart();
        var reader = new ByteReader(blocks.ReadBlock());
        var terrain = ReadSettings(ref reader);
        Materials.Read(ref reader).GiveTo(terrain);
        var grid = terrain.Grid;
        long chunks = reader.Count(int.MaxValue, "the number of chunks");
        long mixed = reader.LongCount(chunks, "the number of mixed chunks");
        long crossings = reader.LongCount(1L << 48, "the number of crossings");
        reader.RequireEnd();
        long needed = Chunk.LeastBytes(grid.Layout, chunks, mixed, crossings);
        if (needed > maxBytes)
            throw ByteReader.Invalid($"The terrain needs {needed:N0} bytes of memory, over the limit of {maxBytes:N0}.");

        if (version == BlockStream.PictureVersion)
            ReadPicture(terrain, blocks, maxBytes);

        var scratch = new Chunk(grid.Layout);
        while (grid.Chunks.Count < chunks)
        {
            reader = new(blocks.ReadBlock());
            do
            {
                var key = reader.Key(grid.Layout);
                var chunk = ChunkCodec.Read(ref reader, grid.Layout.Empty, scratch);
                mixed -= chunk.IsUniform ? 0 : 1;
                crossings -= chunk.Crossings.All.Length;
                if (grid.Chunks.Count == chunks || mixed < 0 || crossings < 0 || chunk == grid.Layout.Empty || grid.Chunks.ContainsKey(key))
                    throw ByteReader.Invalid($"The file is damaged: {key} does not match the header.");
                grid[key] = grid.CopyOf(chunk);
            }
            while (!reader.AtEnd);
        }

        grid.Changes.MarkEach(grid.Chunks.Keys);
        return terrain;
    }

    /// <summary>Everything that decides what a chunk's bytes mean.</summary>
    public static ByteWriter WriteSettings(Terrain terrain, ByteWriter writer)
    {
        int dimensions = terrain.Dimensions;
        writer.Byte(dimensions).Byte(terrain.Settings.ChunkSize).Number(terrain.Settings.VoxelSize).Byte(terrain.World.Box is null ? 0 : 1);
        return terrain.World.Box is { } box ? writer.Vector(box.Min, dimensions).Vector(box.Max, dimensions) : writer;
    }

    /// <summary>Returns an empty terrain with those settings.</summary>
    public static Terrain ReadSettings(ref ByteReader reader)
    {
        try
        {
            int dimensions = (int)Guard.InRange(reader.Byte(), 2, 3, "dimensions");
            var settings = new TerrainSettings { ChunkSize = reader.Byte(), VoxelSize = reader.Number() };
            Bounds3? bounds = reader.Count(1, "the flag for bounds") == 0 ? null : new(reader.Vector(dimensions), reader.Vector(dimensions));
            return Terrain.Create(dimensions, settings, bounds);
        }
        catch (ArgumentException refusal)
        {
            throw ByteReader.Invalid(refusal);
        }
    }

    private static void WritePicture(TerrainPicture picture, BlockStream blocks, ByteWriter writer)
    {
        var area = picture.Area.Flat;
        blocks.WriteBlock(writer.Clear().Byte(picture.Material).Vector(area.Min, 2).Vector(area.Max, 2).Count(picture.File.Length).Written);
        for (int start = 0; start < picture.File.Length; start += BlockStream.UsualBlock)
        {
            int length = Math.Min(BlockStream.UsualBlock, picture.File.Length - start);
            blocks.WriteBlock(writer.Clear().Bytes(picture.File.Span.Slice(start, length)).Written);
        }
    }

    private static void ReadPicture(Terrain terrain, BlockStream blocks, long maxBytes)
    {
        var reader = new ByteReader(blocks.ReadBlock());
        byte material = reader.Byte();
        var area = new Bounds2(reader.Vector(2).XY, reader.Vector(2).XY);
        int length = reader.Count((int)Math.Min(Limits.PictureBytes, maxBytes), "the length of the picture");
        reader.RequireEnd();
        var file = new ByteWriter();
        while (file.Length < length)
            file.Bytes(blocks.ReadBlock());
        if (terrain is not Terrain2D flat || file.Length != length)
            throw ByteReader.Invalid($"The file is damaged: its picture does not match the header.");

        try
        {
            flat.Picture = new(file.Written, area, material);
        }
        catch (ArgumentException refusal)
        {
            throw ByteReader.Invalid(refusal);
        }
    }
}
