using System.Buffers.Binary;

namespace Isocarve;

/// <summary>Reads untrusted bytes. Whatever is wrong with them throws <see cref="InvalidDataException"/>.</summary>
internal ref struct ByteReader(ReadOnlySpan<byte> bytes)
{
    private ReadOnlySpan<byte> rest = bytes;

    public readonly bool AtEnd => rest.IsEmpty;

    public static InvalidDataException Invalid(FormattableString cause) => new(FormattableString.Invariant(cause));

    /// <summary>For a value in the bytes that the library refused as an argument.</summary>
    public static InvalidDataException Invalid(ArgumentException refusal) => new(refusal.Message, refusal);

    /// <summary>A reader for some bytes that end in their checksum. The subject goes before "truncated or damaged".</summary>
    public static ByteReader Checked(ReadOnlySpan<byte> bytes, string subject) =>
        IsSound(bytes) ? new(bytes[..^4]) : throw Invalid($"{subject} truncated or damaged: the checksum is wrong.");

    public static bool IsSound(ReadOnlySpan<byte> bytes) => bytes.Length >= 4 && new ByteReader(bytes[^4..]).Word() == Checksum.Of(bytes[..^4]);

    public static Crossing OffSamples(Crossing crossing) => crossing.Step is >= Isocarve.Crossing.FirstStep and <= Isocarve.Crossing.LastStep
        ? crossing
        : throw Invalid($"The data is damaged: a crossing lies on a sample.");

    public readonly void RequireEnd()
    {
        if (!AtEnd)
            throw Invalid($"The data is damaged: {rest.Length} bytes are left over at its end.");
    }

    public ReadOnlySpan<byte> Bytes(int count)
    {
        if (count > rest.Length)
            throw Invalid($"The data is truncated.");

        var taken = rest[..count];
        rest = rest[count..];
        return taken;
    }

    public byte Byte() => Bytes(1)[0];

    public uint Word() => BinaryPrimitives.ReadUInt32LittleEndian(Bytes(4));

    public long LongCount(long most, string what)
    {
        long value = 0;
        for (int shift = 0; shift < 56; shift += 7)
        {
            byte next = Byte();
            value |= (long)(next & 0x7F) << shift;
            if (next < 0x80)
                return value <= most ? value : throw Invalid($"The data is damaged: {what} is {value}, past the limit of {most}.");
        }

        throw Invalid($"The data is damaged: {what} has too many digits.");
    }

    public int Count(int most, string what) => (int)LongCount(most, what);

    public int Integer()
    {
        uint folded = (uint)LongCount(uint.MaxValue, "a number");
        return (int)(folded >> 1) ^ -(int)(folded & 1);
    }

    public ChunkKey Key(ChunkLayout layout)
    {
        var key = new ChunkKey(Integer(), Integer(), Integer());
        return layout.Allows(key) ? key : throw Invalid($"The data is damaged: {key} lies past the limit of the world.");
    }

    public double Number()
    {
        ulong bits = 0;
        var given = Bytes(Count(8, "a number's length"));
        for (int i = 0; i < given.Length; i++)
            bits |= (ulong)given[i] << (56 - 8 * i);
        return BitConverter.Int64BitsToDouble((long)bits);
    }

    public Double3 Vector(int dimensions) => new(Number(), Number(), dimensions == 3 ? Number() : 0);

    public string Text(int longest)
    {
        var units = new char[Count(longest, "a name's length")];
        for (int i = 0; i < units.Length; i++)
            units[i] = (char)Count(char.MaxValue, "a character");
        return new(units);
    }

    public Crossing Crossing()
    {
        var given = Bytes(6);
        int first = BinaryPrimitives.ReadInt32LittleEndian(given);
        return OffSamples(new((ushort)first, (short)(first >> 16), BinaryPrimitives.ReadInt16LittleEndian(given[4..])));
    }
}
