using System.Buffers.Binary;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;
using StbImageSharp;

namespace Isocarve.Formats;

/// <summary>A pixel with 16 bits for each channel.</summary>
internal readonly record struct Pixel(ushort Red, ushort Green, ushort Blue, ushort Alpha)
{
    /// <summary>The Rec. 601 luma of the stored values, from 0 to 1.</summary>
    public double Luma => (299.0 * Red + 587.0 * Green + 114.0 * Blue) / (1000.0 * ushort.MaxValue);

    public double Opacity => Alpha / (double)ushort.MaxValue;

    public int Color => Red >> 8 << 16 | Green >> 8 << 8 | Blue >> 8;
}

/// <summary>A decoded PNG, with its rows from the bottom up.</summary>
internal sealed record Picture(int Width, int Height, Pixel[] Pixels)
{
    public const int MaxPixels = 1 << 27;

    /// <summary>Outside the picture, the nearest pixel.</summary>
    public int IndexOf(int x, int y) => Math.Clamp(x, 0, Width - 1) + Width * Math.Clamp(y, 0, Height - 1);

    public static unsafe Picture Decode(byte[] file)
    {
        CheckChunks(file);
        int width, height, channels;
        ushort* decoded = null;
        try
        {
            // The library's own ImageResult would cut 16-bit pictures to 8 bits.
            decoded = StbImage.stbi__load_and_postprocess_16bit(new(new MemoryStream(file)), &width, &height, &channels, 4);
            if (decoded == null)
                throw Refusal.Of($"The picture's data is damaged ({StbImage.stbi__g_failure_reason}).");

            var pixels = new Pixel[width * height];
            for (int y = 0; y < height; y++)
                new Span<Pixel>((Pixel*)decoded + (long)y * width, width).CopyTo(pixels.AsSpan((height - 1 - y) * width));
            return new(width, height, pixels);
        }
        catch (Exception error) when (error is IndexOutOfRangeException or OverflowException or EndOfStreamException)
        {
            throw Refusal.Of($"The picture's data is damaged.");
        }
        finally
        {
            Marshal.FreeHGlobal((IntPtr)decoded);
        }
    }

    /// <summary>The decoder checks no checksum, and takes its memory on the header's word.</summary>
    private static void CheckChunks(ReadOnlySpan<byte> file)
    {
        if (file is not [0x89, (byte)'P', (byte)'N', (byte)'G', 0x0D, 0x0A, 0x1A, 0x0A, ..])
            throw Refusal.Of($"byte 0: This is not a PNG file{(file is [0xFF, 0xD8, ..] ? " but a JPEG. Save it as a PNG" : "")}.");

        for (int at = 8; ;)
        {
            long length = file.Length - at >= 12 ? BinaryPrimitives.ReadUInt32BigEndian(file[at..]) : long.MaxValue;
            if (length > file.Length - at - 12)
                throw Refusal.Of($"byte {at}: The file is truncated.");

            var chunk = file.Slice(at + 4, (int)length + 4);
            if (Crc32.HashToUInt32(chunk) != BinaryPrimitives.ReadUInt32BigEndian(file[(at + 4 + chunk.Length)..]))
                throw Refusal.Of($"byte {at}: The {Refusal.Quote(Encoding.ASCII.GetString(chunk[..4]))} chunk is damaged: its checksum is wrong.");
            if (chunk.StartsWith("IHDR"u8) && length >= 8)
                CheckSize(BinaryPrimitives.ReadUInt32BigEndian(chunk[4..]), BinaryPrimitives.ReadUInt32BigEndian(chunk[8..]), file.Length);
            if (chunk.StartsWith("IEND"u8))
                return;
            at += chunk.Length + 8;
        }
    }

    private static void CheckSize(double width, double height, int fileLength)
    {
        if (width * height > MaxPixels)
            throw Refusal.Of($"The picture is {width} x {height} pixels, over the limit of {MaxPixels:N0}.");

        // Deflate packs at most 1,032 bytes into one, and a pixel takes at least a bit.
        if (width * height > 1032.0 * 8 * fileLength)
            throw Refusal.Of($"The file is truncated: it is too short for {width} x {height} pixels.");
    }
}
