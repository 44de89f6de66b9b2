using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;
using System.Text;
using Isocarve.Formats;

namespace Isocarve.Tests;

/// <summary>Makes and finds the files that tests read.</summary>
internal static class Files
{
    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    public static string Sample(string name) => Path.Combine(Root, "samples", "scenes", name);

    public static string World(string name) => Path.Combine(Root, "samples", "worlds", name);

    public static string Fixture(string name) => Path.Combine(Root, "tests", "Isocarve.Tests", "Fixtures", name);

    /// <summary>Another project's assembly, as built along with the tests.</summary>
    public static string Built(string project, string? framework = null) =>
        Path.Combine(Root, "artifacts", "bin", project,
            new DirectoryInfo(AppContext.BaseDirectory).Name + (framework is null ? "" : "_" + framework), project + ".dll");

    public static byte[] Save(Terrain terrain) => Write(terrain, ".carve");

    public static Terrain Read(byte[] file, string extension, ReadOptions? options = null) => TerrainFile.Read(new MemoryStream(file), extension, options);

    public static Terrain Read(string text, string extension, ReadOptions? options = null) => Read(Encoding.UTF8.GetBytes(text), extension, options);

    public static byte[] Write(Terrain terrain, string extension, WriteOptions? options = null)
    {
        var stream = new MemoryStream();
        TerrainFile.Write(terrain, stream, extension, options);
        return stream.ToArray();
    }

    /// <summary>An 8-bit RGBA picture. The function gives 0xRRGGBBAA for a column, and a row from the top.</summary>
    public static byte[] Png(int width, int height, Func<int, int, uint> pixel) => Png(width, height, 8, 6, (x, y) => BigEndian(pixel(x, y)));

    public static byte[] Png(int width, int height, byte depth, byte colorType, Func<int, int, byte[]> pixel)
    {
        var packed = new MemoryStream();
        using (var rows = new ZLibStream(packed, CompressionLevel.Fastest))
        {
            for (int y = 0; y < height; y++)
                rows.Write([0, .. Enumerable.Range(0, width).SelectMany(x => pixel(x, y))]);
        }

        byte[] header = [.. BigEndian((uint)width), .. BigEndian((uint)height), depth, colorType, 0, 0, 0];
        return [0x89, .. "PNG\r\n\x1a\n"u8, .. PngChunk("IHDR", header), .. PngChunk("IDAT", packed.ToArray()), .. PngChunk("IEND", [])];
    }

    public static byte[] PngChunk(string name, byte[] data)
    {
        byte[] body = [.. Encoding.ASCII.GetBytes(name), .. data];
        return [.. BigEndian((uint)data.Length), .. body, .. BigEndian(Crc32.HashToUInt32(body))];
    }

    private static byte[] BigEndian(uint value) => BitConverter.GetBytes(BinaryPrimitives.ReverseEndianness(value));

    private static string FindRoot(string folder) => File.Exists(Path.Combine(folder, "Isocarve.slnx")) ? folder : FindRoot(Path.GetDirectoryName(folder)!);
}

/// <summary>A folder that is deleted after the test.</summary>
internal sealed class Scratch : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("isocarve tëst ").FullName;

    public string[] Names => [.. Directory.GetFileSystemEntries(Folder).Select(path => Path.GetFileName(path)).Order(StringComparer.Ordinal)];

    public string this[string name] => Path.Combine(Folder, name);

    public string Write(string name, string text)
    {
        File.WriteAllText(this[name], text);
        return this[name];
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
