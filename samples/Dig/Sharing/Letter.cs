using Isocarve;

namespace Dig;

/// <summary>What goes over the network, in either direction.</summary>
/// <param name="Eyes">Where players are: the sender first.</param>
/// <param name="Pieces">Each piece that fell since the last letter, as a saved terrain.</param>
/// <param name="Terrain">Isocarve's own message.</param>
internal sealed record Letter(Double3[] Eyes, byte[][] Pieces, byte[] Terrain)
{
    /// <exception cref="InvalidDataException">The bytes are not a letter.</exception>
    public static Letter Read(byte[] bytes)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        try
        {
            var eyes = ReadList(() => new Double3(ReadCoordinate(), ReadCoordinate(), ReadCoordinate()));
            byte[][] pieces = ReadList(() => reader.ReadBytes(ReadCount()));
            return new(eyes, pieces, reader.ReadBytes(ReadCount()));
        }
        catch (EndOfStreamException)
        {
            throw new InvalidDataException("A letter was cut short.");
        }

        T[] ReadList<T>(Func<T> readOne) => [.. Enumerable.Range(0, ReadCount()).Select(_ => readOne())];

        int ReadCount()
        {
            uint count = reader.ReadUInt32();
            return count <= bytes.Length ? (int)count : throw new EndOfStreamException();
        }

        double ReadCoordinate()
        {
            double value = reader.ReadDouble();
            return double.IsFinite(value) ? value : throw new InvalidDataException($"A letter puts a player at {value}.");
        }
    }

    public byte[] ToBytes()
    {
        var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(Eyes.Length);
        foreach (var eye in Eyes)
        {
            writer.Write(eye.X);
            writer.Write(eye.Y);
            writer.Write(eye.Z);
        }

        writer.Write(Pieces.Length);
        foreach (byte[] part in Pieces.Append(Terrain))
        {
            writer.Write(part.Length);
            writer.Write(part);
        }

        return bytes.ToArray();
    }
}
