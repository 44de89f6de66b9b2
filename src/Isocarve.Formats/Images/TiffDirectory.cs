namespace Isocarve.Formats;

/// <summary>The first directory of a TIFF or BigTIFF file, or of a JPEG's Exif data: a list of tags, each with some values.</summary>
internal sealed class TiffDirectory
{
    /// <summary>The bytes in a value of each type, from 0 to 18.</summary>
    private static readonly int[] Widths = [1, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 1, 1, 8, 8, 8];

    private readonly byte[] file;
    private readonly Dictionary<int, (long At, long Count, int Width)> tags = [];

    public TiffDirectory(byte[] file)
    {
        this.file = file;
        bool isBig = Number(2, 2) == 43;
        int word = isBig ? 8 : 4;
        int countWidth = isBig ? 8 : 2;
        long start = Number(word, word);
        long entries = Math.Min(Number(start, countWidth), ushort.MaxValue);
        for (long entry = 0; entry < entries && IsWhole; entry++)
        {
            long at = start + countWidth + entry * (4 + 2 * word);
            int width = Widths.ElementAtOrDefault((int)Number(at + 2, 2));
            long count = Number(at + 4, word);
            long values = count * width <= word ? at + 4 + word : Number(at + 4 + word, word);
            IsWhole &= values + count * width <= file.Length;
            if (IsWhole)
                tags.TryAdd((int)Number(at, 2), (values, width == 0 ? 0 : count, width));
        }
    }

    /// <summary>Whether every tag's values lie within the file.</summary>
    public bool IsWhole { get; private set; } = true;

    public IEnumerable<long> Values(int tag)
    {
        var (at, count, width) = tags.GetValueOrDefault(tag);
        for (long i = 0; i < count; i++)
            yield return Number(at + i * width, width);
    }

    /// <summary>A number too large for any file comes out as 2^40, so that sums and products of two stay in range.</summary>
    private long Number(long at, int width)
    {
        IsWhole &= at + width <= file.Length;
        long value = 0;
        for (int i = 0; i < width && at + width <= file.Length; i++)
            value = Math.Min((value << 8) | file[at + (file[0] == 'M' ? i : width - 1 - i)], 1L << 40);
        return value;
    }
}
