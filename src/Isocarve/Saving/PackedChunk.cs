namespace Isocarve;

/// <summary>A chunk in few bytes, for stores and peers: its rows without crossings, and how its crossings differ from a guess, both deflated.</summary>
internal static class PackedChunk
{
    /// <summary>A crossing is three 16-bit values. Each of its bytes has a plane of its own, since the high ones are mostly 0.</summary>
    private const int Planes = 6;

    /// <summary>More than the rows of a chunk with a skin on every edge take.</summary>
    private const int MostRowBytes = 1 << 21;

    public static void Write(Chunk chunk, ByteWriter writer)
    {
        var rows = new ByteWriter();
        ChunkCodec.Write(chunk, chunk.Layout.Empty, rows, withCrossings: false);
        WritePart(rows.Written, writer);
        if (chunk.IsUniform)
            return;

        var predictor = new CrossingPredictor(chunk);
        var edges = predictor.Order();
        byte[][] planes = [.. Enumerable.Range(0, Planes).Select(_ => new byte[edges.Count])];
        for (int i = 0; i < edges.Count; i++)
        {
            var (start, axis) = edges[i];
            var crossing = chunk.Crossings[chunk.IndexOf(start, axis)];
            var guess = predictor.Guess(start, axis);
            predictor.Note(start, axis, crossing);
            (planes[0][i], planes[1][i]) = Fold(crossing.Packed - guess.Packed);
            (planes[2][i], planes[3][i]) = Fold(crossing.U - guess.U);
            (planes[4][i], planes[5][i]) = Fold(crossing.V - guess.V);
        }

        foreach (byte[] plane in planes)
            WritePart(plane, writer);
    }

    /// <summary>Returns a shared uniform chunk, or else <paramref name="target"/>, filled in and checked.</summary>
    public static Chunk Read(ref ByteReader reader, Chunk target, bool isFar)
    {
        var rows = new ByteReader(ReadPart(ref reader, MostRowBytes));
        var chunk = ChunkCodec.ReadRows(ref rows, target.Layout.Empty, target, withCrossings: false);
        rows.RequireEnd();
        if (chunk.IsUniform)
            return chunk;

        var predictor = new CrossingPredictor(chunk);
        var edges = predictor.Order();
        var planes = new byte[Planes][];
        for (int plane = 0; plane < Planes; plane++)
            planes[plane] = ReadPart(ref reader, edges.Count);
        if (Array.Exists(planes, plane => plane.Length != edges.Count))
            throw ByteReader.Invalid($"The data is damaged: a chunk's crossings do not match its voxels.");

        for (int i = 0; i < edges.Count; i++)
        {
            var (start, axis) = edges[i];
            var guess = predictor.Guess(start, axis);
            var crossing = ByteReader.OffSamples(new(
                (ushort)(guess.Packed + Unfold(planes[0][i], planes[1][i])),
                (short)(guess.U + Unfold(planes[2][i], planes[3][i])),
                (short)(guess.V + Unfold(planes[4][i], planes[5][i]))));
            predictor.Note(start, axis, crossing);
            chunk.Crossings[chunk.IndexOf(start, axis)] = crossing;
        }

        return ChunkCodec.Finish(chunk, isFar);
    }

    /// <summary>A 16-bit difference of 0, -1, 1, -2 and so on, as 0, 1, 2, 3.</summary>
    private static (byte Low, byte High) Fold(int difference)
    {
        int folded = ((short)difference << 1) ^ ((short)difference >> 15);
        return ((byte)folded, (byte)(folded >> 8));
    }

    private static int Unfold(byte low, byte high) => ((low | (high << 8)) >> 1) ^ -(low & 1);

    /// <summary>Its length, its deflated length, and its bytes. If deflating gains nothing, both lengths are the same and it is left as it is.</summary>
    private static void WritePart(ArraySegment<byte> bytes, ByteWriter writer)
    {
        var packed = Deflate.Pack(bytes);
        packed = packed.Count < bytes.Count ? packed : bytes;
        writer.Count(bytes.Count).Count(packed.Count).Bytes(packed);
    }

    private static byte[] ReadPart(ref ByteReader reader, int longest)
    {
        int length = reader.Count(longest, "a part's length");
        byte[] packed = reader.Bytes(reader.Count(length, "a part's packed length")).ToArray();
        if (packed.Length == length)
            return packed;

        byte[] bytes = new byte[length];
        return Deflate.TryUnpack(packed, bytes) ? bytes : throw ByteReader.Invalid($"The data is damaged: a chunk cannot be unpacked.");
    }
}
