using System.Buffers.Binary;
using System.Text;

namespace Isocarve.Formats;

/// <summary>Reads a stretch of a .vox file, refusing any length that runs past its end.</summary>
internal sealed class VoxCursor(byte[] file, int start, int end)
{
    public int Position { get; private set; } = start;

    public bool AtEnd => Position == end;

    public InvalidDataException Error(FormattableString cause) => new($"byte {Position}: {FormattableString.Invariant(cause)}");

    public ReadOnlyMemory<byte> Bytes(long count)
    {
        if (count < 0 || count > end - Position)
            throw Error($"The file is truncated or damaged: {count} bytes are needed here, but {end - Position} are left.");
        Position += (int)count;
        return file.AsMemory(Position - (int)count, (int)count);
    }

    public VoxCursor Part(int length) => new(file, Position, Position + Bytes(length).Length);

    public int Integer() => BinaryPrimitives.ReadInt32LittleEndian(Bytes(4).Span);

    public string Text(int length) => Encoding.UTF8.GetString(Bytes(length).Span);

    /// <summary>Reads a count, and then that many items. The list grows only as they are really found.</summary>
    public List<T> List<T>(Func<T> read)
    {
        var items = new List<T>();
        for (uint count = (uint)Integer(); items.Count < count;)
            items.Add(read());
        return items;
    }

    public Dictionary<string, string> Attributes()
    {
        var attributes = new Dictionary<string, string>();
        foreach (var (key, value) in List(() => (Text(Integer()), Text(Integer()))))
            attributes[key] = value;
        return attributes;
    }
}
