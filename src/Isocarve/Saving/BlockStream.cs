namespace Isocarve;

/// <summary>
/// The container of a save: a signature, a version, and compressed blocks. Each checksum covers everything before it, and a block's
/// lengths are checked before they are used.
/// </summary>
internal sealed class BlockStream(Stream stream)
{
    /// <summary>Only a save with a picture has the newest version, so that older programs open all the others.</summary>
    public const uint Version = 1, PictureVersion = 2;

    /// <summary>Writers end a block once it is this long. The largest chunk then still fits in <see cref="LongestBlock"/>.</summary>
    public const int UsualBlock = 1 << 18;

    private const int LongestBlock = 1 << 22;

    private readonly ByteWriter words = new();
    private Buffer<byte> input = new(), unpacked = new();
    private uint crc;
    private long position;

    private static ReadOnlySpan<byte> Signature => [0x89, (byte)'C', (byte)'A', (byte)'R', (byte)'V', (byte)'E', (byte)'\r', (byte)'\n'];

    public void WriteStart(uint version = Version) => WriteChecked(words.Clear().Bytes(Signature).Word(version).Written);

    public void WriteBlock(ArraySegment<byte> block)
    {
        var packed = Deflate.Pack(block);
        WriteChecked(words.Clear().Word((uint)packed.Count).Word((uint)block.Count).Written);
        WriteChecked(packed);
    }

    /// <summary>Returns the version.</summary>
    public uint ReadStart()
    {
        int found = Deflate.Fill(stream, input.Reset(Signature.Length));
        if (found == 0)
            throw ByteReader.Invalid($"The file is empty.");
        if (!input.Span[..found].SequenceEqual(Signature[..found]))
            throw ByteReader.Invalid($"byte 0: This is not an Isocarve save.");

        crc = Checksum.Of(Signature);
        position = found;
        uint version = new ByteReader(ReadChecked(4)).Word();
        return version is Version or PictureVersion
            ? version
            : throw ByteReader.Invalid($"The file has format version {version}, and this Isocarve reads up to {PictureVersion}. Open it with a newer one.");
    }

    /// <summary>The next block, valid until the one after.</summary>
    public ReadOnlySpan<byte> ReadBlock()
    {
        var lengths = new ByteReader(ReadChecked(8));
        uint packedLength = lengths.Word();
        uint length = lengths.Word();
        if (Math.Max(packedLength, length) > LongestBlock)
            throw ByteReader.Invalid($"byte {position}: A block is longer than the limit of {LongestBlock:N0} bytes.");

        ReadChecked((int)packedLength);
        return Deflate.TryUnpack(new(input.Items, 0, (int)packedLength), unpacked.Reset((int)length))
            ? unpacked.Span
            : throw ByteReader.Invalid($"byte {position}: The file is damaged: a block cannot be unpacked.");
    }

    private void WriteChecked(ArraySegment<byte> bytes)
    {
        crc = Checksum.Of(bytes, crc);
        stream.Write(bytes.Array!, bytes.Offset, bytes.Count);
        stream.Write(words.Clear().Word(crc).Written.Array!, 0, 4);
    }

    private ReadOnlySpan<byte> ReadChecked(int length)
    {
        int found = Deflate.Fill(stream, input.Reset(length + 4));
        if (found < input.Count)
            throw ByteReader.Invalid($"byte {position + found}: The file is truncated.");

        crc = Checksum.Of(input.Span[..length], crc);
        if (new ByteReader(input.Span[length..]).Word() != crc)
            throw ByteReader.Invalid($"bytes {position} to {position + found}: The file is damaged: a checksum is wrong.");
        position += found;
        return input.Span[..length];
    }
}
