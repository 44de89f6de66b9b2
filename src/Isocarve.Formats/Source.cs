using System.Text;

namespace Isocarve.Formats;

/// <summary>What a reader reads.</summary>
/// <param name="Stream">The file itself.</param>
/// <param name="Open">Opens a file that it names, or is null if it may not name any.</param>
internal sealed record Source(Stream Stream, Func<string, Stream>? Open)
{
    public const int Megabyte = 1 << 20;

    /// <summary>The numbered lines of a text whose names and comments do not matter, and so may be in any encoding.</summary>
    public static IEnumerable<(int Number, string Text)> Lines(ArraySegment<byte> file)
    {
        var (encoding, mark) = DetectEncoding(file, strict: false);
        using var reader = new StreamReader(new MemoryStream(file.Array!, file.Offset + mark, file.Count - mark), encoding, false);
        for (int number = 1; reader.ReadLine() is { } text; number++)
            yield return (number, text);
    }

    /// <summary>Does some work on a file that this one names, and names it in whatever goes wrong.</summary>
    public T WithReference<T>(string name, Func<Stream, T> work)
    {
        try
        {
            using var stream = Open?.Invoke(name) ?? throw new FileNotFoundException();
            return work(stream);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or InvalidDataException or NotSupportedException)
        {
            bool isMissing = error is FileNotFoundException or DirectoryNotFoundException;
            throw new InvalidDataException($"{Refusal.Quote(name)}: {(isMissing ? "This file is needed too, and was not found." : error.Message)}", error);
        }
    }

    public byte[] ReadReference(string name, int limit) => WithReference(name, stream => new Source(stream, null).ReadBytes(limit));

    /// <summary>Reads a file that must be in this one's folder or below it, so that a downloaded model cannot name any other.</summary>
    public byte[] ReadBeside(string name, int limit)
    {
        bool leaves = name.Length == 0 || name[0] is '/' or '\\' || name.AsSpan().ContainsAny(':', '\0') || name.Split('/', '\\').Contains("..");
        return leaves ? throw Refusal.Of($"{Refusal.Quote(name)}: Only files beside this one are read.") : ReadReference(name, limit);
    }

    /// <summary>For a file that starts with text and may go on in binary. If it was saved as UTF-16 it must be text throughout.</summary>
    public static byte[] AsUtf8(byte[] file)
    {
        var (encoding, mark) = DetectEncoding(file, strict: false);
        return encoding is not UTF8Encoding ? Encoding.Convert(encoding, Encoding.UTF8, file, mark, file.Length - mark) : mark > 0 ? file[mark..] : file;
    }

    /// <summary>The byte that ends a header's lines. Old Mac editors write a carriage return alone.</summary>
    public static byte NewlineOf(ReadOnlySpan<byte> file) =>
        file[Math.Max(file.IndexOfAny("\r\n"u8), 0)..] is [(byte)'\r', not (byte)'\n', ..] ? (byte)'\r' : (byte)'\n';

    public byte[] ReadBytes(int limit = 1024 * Megabyte)
    {
        void Check(long length)
        {
            if (length > limit)
                throw Refusal.Of($"The file is larger than the limit of {limit / Megabyte} MB.");
        }

        long known = Stream.CanSeek ? Stream.Length - Stream.Position : 0;
        Check(known);
        var memory = new MemoryStream((int)known);
        var block = new byte[81920];
        for (int count; (count = Stream.Read(block)) > 0; memory.Write(block, 0, count))
            Check(memory.Length + count);

        return memory.Length == 0 ? throw Refusal.Of($"The file is empty.") : memory.Length == known ? memory.GetBuffer() : memory.ToArray();
    }

    /// <summary>Reads UTF-8, or UTF-16 or UTF-32 as Windows saves them. Anything else is refused rather than guessed at.</summary>
    public string ReadText(int limit)
    {
        byte[] bytes = ReadBytes(limit);
        var (encoding, mark) = DetectEncoding(bytes, strict: true);
        try
        {
            return encoding.GetString(bytes, mark, bytes.Length - mark);
        }
        catch (DecoderFallbackException error)
        {
            int line = bytes.AsSpan(0, Math.Clamp(error.Index + mark, 0, bytes.Length)).Count((byte)'\n') + 1;
            throw Refusal.Of($"line {line}: This is not valid {encoding.WebName.ToUpperInvariant()} text. Save the file as UTF-8.");
        }
    }

    /// <summary>Finds a text's encoding and the length of its byte-order mark. Every text format that we read starts with ASCII.</summary>
    public static (Encoding Encoding, int Mark) DetectEncoding(ReadOnlySpan<byte> bytes, bool strict) => bytes switch
    {
        [0xFF, 0xFE, 0, 0, ..] => (new UTF32Encoding(bigEndian: false, false, strict), 4),
        [0, 0, 0xFE, 0xFF, ..] => (new UTF32Encoding(bigEndian: true, false, strict), 4),
        [0xFF, 0xFE, ..] or [> 0, 0, > 0, 0, ..] => (new UnicodeEncoding(bigEndian: false, false, strict), bytes[0] == 0xFF ? 2 : 0),
        [0xFE, 0xFF, ..] or [0, > 0, 0, > 0, ..] => (new UnicodeEncoding(bigEndian: true, false, strict), bytes[0] == 0xFE ? 2 : 0),
        _ => (new UTF8Encoding(false, strict), bytes is [0xEF, 0xBB, 0xBF, ..] ? 3 : 0),
    };
}
