namespace Isocarve.Tests;

/// <summary>Damages bytes in the ways that find faults in parsers.</summary>
internal static class Fuzz
{
    private static readonly byte[][] Nasty =
    [
        [0], [0xFF], [0x80], [0x7F], [0xFF, 0xFF, 0xFF, 0x7F], [0xFF, 0xFF, 0xFF, 0xFF], [0, 0, 0xC0, 0x7F], [0x7F, 0xF8], [0x7F, 0xEF],
        [.. "-"u8], [.. "9999999999"u8], [.. "1e308"u8], [.. "NaN"u8], [.. "\n"u8], [.. " 0 "u8], [.. "1e-300"u8],
    ];

    public static byte[] Mutate(byte[] original, Random random, int edits = 3)
    {
        var bytes = original.ToList();
        for (int count = 1 + random.Next(edits); count > 0 && bytes.Count > 0; count--)
        {
            // Headers are at the start, so it gets more than its share.
            int at = random.Next(random.Next(2) == 0 ? Math.Min(bytes.Count, 200) : bytes.Count), kind = random.Next(6);
            byte[] patch = kind switch
            {
                0 => [(byte)(bytes[at] ^ 1 << random.Next(8))],
                1 => [(byte)random.Next(256)],
                2 => [.. bytes.Skip(random.Next(bytes.Count)).Take(random.Next(24))],
                _ => Nasty[random.Next(Nasty.Length)],
            };
            bytes.RemoveRange(at, Math.Min(kind is 2 or 3 ? random.Next(4) : patch.Length, bytes.Count - at));
            bytes.InsertRange(at, patch);
        }

        return [.. bytes];
    }

    /// <summary>Returns 1 if the input was taken and 0 if it was refused. Any other exception, or taking a great deal of memory, fails.</summary>
    public static int Survives(Action read)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        var error = Record.Exception(read);
        Assert.True(error is null or InvalidDataException, error?.ToString());
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, error is null ? 4L << 30 : 256 << 20);
        return error is null ? 1 : 0;
    }
}
