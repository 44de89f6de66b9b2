using System.Globalization;
using System.IO.Compression;
using System.Runtime.InteropServices;
using ICSharpCode.SharpZipLib.BZip2;

namespace Isocarve.Formats;

/// <summary>The samples of an NRRD file, unpacked but still of their own type. Memory is taken only as data is really found.</summary>
internal sealed class NrrdSamples : IDisposable
{
    private const int MaxBytes = 2000 * Source.Megabyte;

    private readonly MemoryStream data = new();
    private readonly NrrdHeader header;
    private readonly string encoding;
    private readonly ScalarType type;

    public NrrdSamples(NrrdHeader header, byte[] file, Source source)
    {
        this.header = header;
        encoding = header["encoding"].ToLowerInvariant();
        type = ScalarType.Named(header["type"]) ?? throw header.Error("type", $"{Refusal.Quote(header["type"])} is not a scalar type.");
        type = IsText ? ScalarType.Named("double")! : type;
        int samples = header.Samples * header.Layers;
        if ((long)samples * type.Width > MaxBytes)
            throw header.Error("sizes", $"The samples take more than the limit of {MaxBytes / Source.Megabyte} MB.");

        bool swaps = !IsText && type.Width > 1 && header["endian"].ToLowerInvariant() switch
        {
            "little" => !BitConverter.IsLittleEndian,
            "big" => BitConverter.IsLittleEndian,
            _ => throw header.Error("endian", $"Expected little or big."),
        };
        var names = header.DataFiles();
        if (samples % Math.Max(names.Count, 1) != 0)
            throw header.Error("datafile", $"The samples do not divide evenly among {names.Count} files.");
        var parts = names.Count == 0
            ? [new(file, header.Length, file.Length - header.Length)]
            : names.Select(name => new ArraySegment<byte>(source.ReadReference(name, MaxBytes)));
        foreach (var part in parts)
            Append(part, samples / Math.Max(names.Count, 1) * type.Width);
        for (int at = 0; swaps && at < data.Length; at += type.Width)
            data.GetBuffer().AsSpan(at, type.Width).Reverse();
    }

    public double this[int index] => type.Read(data.GetBuffer(), index * type.Width);

    private bool IsText => encoding is "txt" or "text" or "ascii";

    /// <summary>A word that holds "nan" or "inf" in any case is that value.</summary>
    public static double? ParseNumber(string word) => double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) ? number
        : word.Contains("nan", StringComparison.OrdinalIgnoreCase) ? double.NaN
        : word.Contains("inf", StringComparison.OrdinalIgnoreCase) ? word[0] == '-' ? double.NegativeInfinity : double.PositiveInfinity
        : null;

    public void Dispose() => data.Dispose();

    /// <summary>Lines are skipped before unpacking, and bytes after it. A byte skip of -1 means that the samples are the last bytes.</summary>
    private void Append(ArraySegment<byte> part, int length)
    {
        for (long lines = header.Skip("lineskip", least: 0); lines > 0; lines--)
        {
            part = part.AsSpan().IndexOf((byte)'\n') is var end and >= 0
                ? part[(end + 1)..]
                : throw header.Error("lineskip", $"The data has fewer lines to skip.");
        }

        long skip = header.Skip("byteskip", least: -1);
        long wanted = skip < 0 ? length + (1L << 24) : skip + length + 2;
        var plain = encoding switch
        {
            "raw" => part,
            "gz" or "gzip" => Unpack(part, wanted, packed => new GZipStream(packed, CompressionMode.Decompress)),
            "bz2" or "bzip2" => Unpack(part, wanted, packed => new BZip2InputStream(packed)),
            _ when IsText || encoding == "hex" => Parse(part[(int)Math.Clamp(skip, 0, part.Count)..], length),
            _ => throw header.Error("encoding", $"{Refusal.Quote(encoding)} is not raw, text, hex, gzip or bzip2."),
        };
        skip = IsText || encoding == "hex" ? 0 : skip < 0 ? Math.Max(plain.Count - length, 0) : skip;
        if (plain.Count - skip < length)
        {
            throw Refusal.Of(
                $"The data is truncated: {Math.Max(plain.Count - skip, 0) / type.Width:N0} samples were found where {length / type.Width:N0} are needed.");
        }

        // Surplus samples mean that the sizes or the type are wrong. A skip may pick one volume out of several, and editors add a last line end.
        var surplus = plain.AsSpan((int)skip + length);
        if (header.Optional("byteskip") is null or "0" && (surplus.Length > 2 || surplus.ContainsAnyExcept("\r\n"u8)))
            throw Refusal.Of($"The data holds more than the {length / type.Width:N0} samples that the header's sizes and type ask for.");

        data.Write(plain.AsSpan((int)skip, length));
    }

    private static ArraySegment<byte> Unpack(ArraySegment<byte> packed, long wanted, Func<Stream, Stream> open)
    {
        var plain = new MemoryStream();
        var block = new byte[1 << 16];
        try
        {
            // Reading on past the samples reaches the checksum.
            using var stream = open(new MemoryStream(packed.Array!, packed.Offset, packed.Count));
            for (int count; plain.Length <= Math.Min(wanted, MaxBytes) && (count = stream.Read(block)) > 0;)
                plain.Write(block, 0, count);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // The bzip2 decoder trips over damaged data in many ways.
            throw Refusal.Of($"The compressed data is truncated or damaged.");
        }

        return new(plain.GetBuffer(), 0, (int)plain.Length);
    }

    private ArraySegment<byte> Parse(ArraySegment<byte> text, int length)
    {
        var words = Source.Lines(text).SelectMany(line => line.Text.Split([' ', '\t', ',', '\v', '\f'], StringSplitOptions.RemoveEmptyEntries));
        if (IsText)
        {
            double[] numbers = [.. words.Take(length / 8 + 1)
                .Select((word, i) => ParseNumber(word) ?? throw Refusal.Of($"sample {i}: {Refusal.Quote(word)} is not a number."))];
            return MemoryMarshal.AsBytes(numbers.AsSpan()).ToArray();
        }

        string digits = string.Concat(words);
        return digits.All(char.IsAsciiHexDigit)
            ? Convert.FromHexString(digits.AsSpan(0, digits.Length & ~1))
            : throw Refusal.Of($"The data is not hexadecimal.");
    }
}
