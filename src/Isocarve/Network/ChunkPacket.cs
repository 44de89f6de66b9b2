namespace Isocarve;

/// <summary>Some chunks as bytes, for a peer or a store: a version, the terrain's settings, the chunks and a checksum.</summary>
internal static class ChunkPacket
{
    private const int Version = 1;

    public static byte[] Write(Terrain terrain, IReadOnlyCollection<(ChunkKey Key, Chunk Chunk)> chunks)
    {
        var writer = new ByteWriter().Byte(Version);
        SaveFile.WriteSettings(terrain, writer);
        writer.Count(chunks.Count);
        foreach (var (key, chunk) in chunks)
            ChunkCodec.Write(chunk, chunk.Layout.Empty, writer.Key(key));
        return writer.Word(Checksum.Of(writer.Written)).ToArray();
    }

    /// <summary>Reads and checks all the chunks. It uses nothing of the terrain but its settings, so any thread may call it.</summary>
    public static List<(ChunkKey Key, Chunk Chunk)> Read(Terrain terrain, ReadOnlySpan<byte> bytes, bool areFar = false)
    {
        var reader = ByteReader.Checked(bytes, "The chunks are");
        if (reader.Byte() is var version and not Version)
            throw ByteReader.Invalid($"The chunks have format version {version}, and this Isocarve reads up to version {Version}.");

        var (settings, layout) = (new ByteWriter(), terrain.Grid.Layout);
        SaveFile.WriteSettings(terrain, settings);
        if (!bytes[1..^4].StartsWith(settings.Written))
            throw ByteReader.Invalid($"The chunks belong to a terrain with other dimensions, bounds, voxel size or chunk size.");

        reader.Bytes(settings.Length);
        var (chunks, scratch) = (new List<(ChunkKey, Chunk)>(), new Chunk(layout));
        for (int count = reader.Count(Limits.ChunksInPacket, "the number of chunks"); count > 0; count--)
        {
            var key = reader.Key(layout);
            var chunk = ChunkCodec.Read(ref reader, layout.Empty, scratch, areFar);
            chunks.Add((key, chunk.IsUniform ? chunk : new Chunk(layout).CopyFrom(chunk)));
        }

        reader.RequireEnd();
        return chunks;
    }
}
