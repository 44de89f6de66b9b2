namespace Isocarve;

/// <summary>What the messages of hosts and guests share. Each tells all that the other side has not confirmed, so any may be lost.</summary>
internal static class Messages
{
    public const int MostCommands = 1024, MostRegions = 1 << 14, MostListedRegions = 16;

    /// <summary>A message stops taking edits, or chunks, once those are this long. It always takes one.</summary>
    public const int UsualBytes = 1 << 15;

    private const int Version = 1;
    private const long LargestNumber = 1L << 48;

    public static ByteWriter Start(bool isFromHost) => new ByteWriter().Byte(Version).Byte(isFromHost ? 1 : 0);

    public static ByteReader Open(ReadOnlySpan<byte> bytes, bool isFromHost)
    {
        var reader = ByteReader.Checked(bytes, "The message is");
        int version = reader.Byte();
        if (version != Version)
            throw ByteReader.Invalid($"The peer has another release of Isocarve: its messages have version {version}, and ours {Version}.");
        if (reader.Byte() != (isFromHost ? 1 : 0))
            throw ByteReader.Invalid($"The message is not from a {(isFromHost ? "host" : "guest")}.");
        return reader;
    }

    /// <summary>All that must be the same for one edit to give the same bits on two peers.</summary>
    public static Description Describe(Terrain terrain, int rules)
    {
        var streamer = terrain.Grid.Pager as TerrainStreamer;
        var release = new Description([("the version of the edits' rules, which differs between releases,", Description.Text(rules))]);
        var generator = streamer is null ? new([("the generator", "none")]) : Generators.Describe(streamer.Supply.Generator);
        return release.With(Description.Of(terrain)).With(generator);
    }

    public static uint ChecksumOf(Description description) => Checksum.Of(description.Write(new()).Written);

    public static uint ChecksumOf(Materials materials) => Checksum.Of(materials.Write(new()).Written);

    public static ByteWriter Long(this ByteWriter writer, ulong value) => writer.Word((uint)value).Word((uint)(value >> 32));

    public static ByteWriter Flag(this ByteWriter writer, bool value) => writer.Byte(value ? 1 : 0);

    public static ByteWriter Block(this ByteWriter writer, ReadOnlySpan<byte> bytes) => writer.Count(bytes.Length).Bytes(bytes);

    public static ulong Long(this ref ByteReader reader) => reader.Word() | ((ulong)reader.Word() << 32);

    public static bool Flag(this ref ByteReader reader) => reader.Count(1, "a flag") == 1;

    public static long Serial(this ref ByteReader reader) => reader.LongCount(LargestNumber, "a serial number");

    public static ReadOnlySpan<byte> Block(this ref ByteReader reader) => reader.Bytes(reader.Count(int.MaxValue, "a length"));

    /// <summary>Tells one run of a host or guest from the next. It is never 0.</summary>
    public static ulong NewSession() => BitConverter.ToUInt64(Guid.NewGuid().ToByteArray(), 8) | 1;
}
