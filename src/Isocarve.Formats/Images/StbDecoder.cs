using System.Buffers.Binary;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;
using StbImageSharp;

namespace Isocarve.Formats;

/// <summary>Decodes PNG, JPEG and BMP. The library checks no checksum and pads a truncated file, so each format is checked first.</summary>
internal static class StbDecoder
{
    public static unsafe Picture Decode(byte[] file)
    {
        int orientation = 1;
        if (file is [0x89, (byte)'P', (byte)'N', (byte)'G', 0x0D, 0x0A, 0x1A, 0x0A, ..])
            CheckPng(file);
        else if (file is [0xFF, 0xD8, ..])
            orientation = CheckJpeg(file);
        else if (file is [(byte)'B', (byte)'M', ..] && file.Length >= 30)
            CheckBmp(file);
        else
            throw Refusal.Of($"byte 0: This is not a PNG, JPEG, BMP or TIFF file.");

        int width, height, channels;
        ushort* decoded = null;
        try
        {
            // The library's own ImageResult would cut 16-bit pictures to 8 bits.
            decoded = StbImage.stbi__load_and_postprocess_16bit(new(new MemoryStream(file)), &width, &height, &channels, 4);
            return decoded == null
                ? throw Refusal.Of($"The picture's data is damaged ({StbImage.stbi__g_failure_reason}).")
                : Picture.FromRows(width, height, new(decoded, width * height), orientation);
        }
        catch (Exception error) when (error is SystemException and not (InvalidDataException or OutOfMemoryException))
        {
            throw Refusal.Of($"The picture's data is damaged.");
        }
        finally
        {
            Marshal.FreeHGlobal((IntPtr)decoded);
        }
    }

    private static void CheckPng(ReadOnlySpan<byte> file)
    {
        // Deflate packs at most 1,032 bytes into one, and a pixel takes at least a bit.
        const double PixelsInByte = 1032 * 8;
        for (int at = 8; ;)
        {
            long length = file.Length - at >= 12 ? BinaryPrimitives.ReadUInt32BigEndian(file[at..]) : long.MaxValue;
            if (length > file.Length - at - 12)
                throw Refusal.Of($"byte {at}: The file is truncated.");

            var chunk = file.Slice(at + 4, (int)length + 4);
            if (Crc32.HashToUInt32(chunk) != BinaryPrimitives.ReadUInt32BigEndian(file[(at + 4 + chunk.Length)..]))
                throw Refusal.Of($"byte {at}: The {Refusal.Quote(Encoding.ASCII.GetString(chunk[..4]))} chunk is damaged: its checksum is wrong.");
            if (chunk.StartsWith("IHDR"u8) && length >= 8)
            {
                uint width = BinaryPrimitives.ReadUInt32BigEndian(chunk[4..]);
                uint height = BinaryPrimitives.ReadUInt32BigEndian(chunk[8..]);
                Picture.CheckSize(width, height, file.Length, PixelsInByte);
            }

            if (chunk.StartsWith("IEND"u8))
                return;
            at += chunk.Length + 8;
        }
    }

    /// <summary>Walks the segments up to the first scan, and returns the orientation.</summary>
    private static int CheckJpeg(ReadOnlySpan<byte> file)
    {
        // A block of 8 x 8 pixels takes at least a bit.
        const double PixelsInByte = 64 * 8;
        const byte Exif = 0xE1, Scan = 0xDA;
        const int OrientationTag = 0x0112;
        int orientation = 1;
        for (var rest = file[2..]; rest is [0xFF, var marker, var high, var low, ..];)
        {
            int length = marker == 0xFF ? 1 : 2 + ((high << 8) | low);
            if (marker == Scan && rest.IndexOf([(byte)0xFF, (byte)0xD9]) >= 0)
                return orientation;
            if (length > rest.Length)
                break;

            var segment = rest[..length];
            if (marker is >= 0xC0 and <= 0xC2 && length >= 9)
                Picture.CheckSize((segment[7] << 8) | segment[8], (segment[5] << 8) | segment[6], file.Length, PixelsInByte);
            if (marker == Exif && length > 18 && segment[4..].StartsWith("Exif\0\0"u8))
                orientation = (int)new TiffDirectory(segment[10..].ToArray()).Values(OrientationTag).FirstOrDefault(1);
            rest = rest[length..];
        }

        throw Refusal.Of($"The JPEG file is truncated or damaged.");
    }

    private static void CheckBmp(ReadOnlySpan<byte> file)
    {
        // The oldest header has 12 bytes, and sizes of 16 bits.
        bool isOld = file[14] == 12;
        double width = isOld ? BinaryPrimitives.ReadUInt16LittleEndian(file[18..]) : BinaryPrimitives.ReadInt32LittleEndian(file[18..]);
        double height = Math.Abs(isOld ? BinaryPrimitives.ReadUInt16LittleEndian(file[20..]) : (double)BinaryPrimitives.ReadInt32LittleEndian(file[22..]));
        int bits = file[isOld ? 24 : 28];
        if (!isOld && file.Length > 30 && file[30] is 1 or 2)
            throw Refusal.Of($"This BMP file is run-length encoded. Save it without compression, or as a PNG.");

        Picture.CheckSize(width, height, file.Length, pixelsInByte: 8);
        double rowBytes = Math.Ceiling(width * bits / 32) * 4;
        if (BinaryPrimitives.ReadUInt32LittleEndian(file[10..]) + rowBytes * (height - 1) + width * bits / 8 > file.Length)
            throw Refusal.Of($"byte {file.Length}: The file is truncated.");
    }
}
