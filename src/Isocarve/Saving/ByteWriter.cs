using System.Buffers.Binary;

namespace Isocarve;

/// <summary>Writes the values that <see cref="ByteReader"/> reads, into a buffer that grows.</summary>
internal sealed class ByteWriter
{
    private Buffer<byte> bytes = new();

    public ArraySegment<byte> Written => bytes.Segment;

    public int Length => bytes.Count;

    public ByteWriter Clear()
    {
        bytes.Count = 0;
        return this;
    }

    public byte[] ToArray() => bytes.Span.ToArray();

    /// <summary>The bytes followed by their checksum, for <see cref="ByteReader.Checked"/>.</summary>
    public byte[] ToChecked() => Word(Checksum.Of(Written)).ToArray();

    public ByteWriter Byte(int value)
    {
        bytes.Add((byte)value);
        return this;
    }

    public ByteWriter Bytes(ReadOnlySpan<byte> values)
    {
        bytes.Add(values);
        return this;
    }

    public ByteWriter Word(uint value)
    {
        BinaryPrimitives.WriteUInt32LittleEndian(bytes.Extend(4), value);
        return this;
    }

    /// <summary>Seven bits a byte, lowest first. The top bit says that another byte follows.</summary>
    public ByteWriter Count(long value)
    {
        for (; value >= 0x80; value >>= 7)
            Byte((int)value | 0x80);
        return Byte((int)value);
    }

    /// <summary>0, -1, 1, -2 and so on, as the counts 0, 1, 2, 3.</summary>
    public ByteWriter Integer(int value) => Count((uint)((value << 1) ^ (value >> 31)));

    public ByteWriter Key(ChunkKey key) => Integer(key.X).Integer(key.Y).Integer(key.Z);

    /// <summary>A double's bytes from the highest down to the last that is not zero, after their number. Round numbers take three in all.</summary>
    public ByteWriter Number(double value)
    {
        ulong bits = (ulong)BitConverter.DoubleToInt64Bits(value);
        for (Byte(bits == 0 ? 0 : 8 - Bits.Lowest(bits) / 8); bits != 0; bits <<= 8)
            Byte((int)(bits >> 56));
        return this;
    }

    public ByteWriter Vector(Double3 value, int dimensions) =>
        dimensions == 2 ? Number(value.X).Number(value.Y) : Vector(value, 2).Number(value.Z);

    /// <summary>UTF-16 code units as counts, so that any string comes back exactly.</summary>
    public ByteWriter Text(string text)
    {
        Count(text.Length);
        foreach (char unit in text)
            Count(unit);
        return this;
    }

    public void Crossing(Crossing crossing)
    {
        var target = bytes.Extend(6);
        BinaryPrimitives.WriteInt32LittleEndian(target, crossing.Packed | (crossing.U << 16));
        BinaryPrimitives.WriteInt16LittleEndian(target[4..], crossing.V);
    }
}
