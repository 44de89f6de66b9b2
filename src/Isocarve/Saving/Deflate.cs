using System.IO.Compression;

namespace Isocarve;

/// <summary>Raw Deflate, on whole buffers.</summary>
internal static class Deflate
{
    public static ArraySegment<byte> Pack(ArraySegment<byte> bytes)
    {
        var packed = new MemoryStream();
        using (var deflate = new DeflateStream(packed, CompressionLevel.Optimal, leaveOpen: true))
            deflate.Write(bytes.Array!, bytes.Offset, bytes.Count);
        return new(packed.GetBuffer(), 0, (int)packed.Length);
    }

    /// <summary>Returns whether the data was sound, and enough to fill the target.</summary>
    public static bool TryUnpack(ArraySegment<byte> packed, Span<byte> target)
    {
        using var deflate = new DeflateStream(new MemoryStream(packed.Array!, packed.Offset, packed.Count), CompressionMode.Decompress);
        try
        {
            return Fill(deflate, target) == target.Length;
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            // Runtimes differ in what they throw for bad data.
            return false;
        }
    }

    /// <summary>Reads until the target is full or the stream ends, and returns how much it got.</summary>
    public static int Fill(Stream source, Span<byte> target)
    {
        int filled = 0;
        while (filled < target.Length)
        {
            int count = source.Read(target[filled..]);
            if (count == 0)
                break;
            filled += count;
        }

        return filled;
    }
}
