namespace Isocarve;

/// <summary>Some chunks as bytes, for a peer or a store: a version, the terrain's settings, the chunks and a checksum.</summary>
internal static class ChunkPacket
{
    private const int Plain = 1, Packed = 2;

    /// <summary>A packet that every release can read.</summary>
    public static byte[] Write(Terrain terrain, IReadOnlyCollection<(ChunkKey Key, Chunk Chunk)> chunks)
    {
        var writer = Start(Plain, terrain).Count(chunks.Count);
        foreach (var (key, chunk) in chunks)
            ChunkCodec.Write(chunk, chunk.Layout.Empty, writer.Key(key));
        return writer.ToChecked();
    }

    /// <summary>A smaller one, which 0.1.0 cannot read.</summary>
    public static byte[] Pack(Terrain terrain, IReadOnlyCollection<(ChunkKey Key, Chunk Chunk)> chunks)
    {
        var writer = Start(Packed, terrain).Count(chunks.Count);
        foreach (var (key, chunk) in chunks)
            PackedChunk.Write(chunk, writer.Key(key));
        return writer.ToChecked();
    }

    /// <summary>An empty terrain with a packet's settings.</summary>
    public static Terrain ReadSettings(ReadOnlySpan<byte> bytes)
    {
        var reader = Open(bytes, out _);
        return SaveFile.ReadSettings(ref reader);
    }

    /// <summary>Reads and checks all the chunks. It uses nothing of the terrain but its settings, so any thread may call it.</summary>
    public static List<(ChunkKey Key, Chunk Chunk)> Read(Terrain terrain, ReadOnlySpan<byte> bytes, bool areFar = false)
    {
        var reader = Open(bytes, out int version);
        var start = Start(version, terrain);
        if (!bytes[..^4].StartsWith(start.Written))
        {
            string? difference = Description.Of(terrain).DifferenceFrom(Description.Of(SaveFile.ReadSettings(ref reader)));
            throw ByteReader.Invalid($"The chunks belong to a terrain with other settings: {difference ?? "its bounds differ in the sign of a zero"}.");
        }

        reader.Bytes(start.Length - 1);
        var layout = terrain.Grid.Layout;
        var chunks = new List<(ChunkKey, Chunk)>();
        var scratch = new Chunk(layout);
        for (int count = reader.Count(Limits.ChunksInPacket, "the number of chunks"); count > 0; count--)
        {
            var key = reader.Key(layout);
            var chunk = version == Plain ? ChunkCodec.Read(ref reader, layout.Empty, scratch, areFar) : PackedChunk.Read(ref reader, scratch, areFar);
            chunks.Add((key, chunk.IsUniform ? chunk : new Chunk(layout).CopyFrom(chunk)));
        }

        reader.RequireEnd();
        return chunks;
    }

    private static ByteWriter Start(int version, Terrain terrain) => SaveFile.WriteSettings(terrain, new ByteWriter().Byte(version));

    private static ByteReader Open(ReadOnlySpan<byte> bytes, out int version)
    {
        var reader = ByteReader.Checked(bytes, "The chunks are");
        version = reader.Byte();
        return version is Plain or Packed
            ? reader
            : throw ByteReader.Invalid($"The chunks have format version {version}, and this Isocarve reads up to version {Packed}.");
    }
}
