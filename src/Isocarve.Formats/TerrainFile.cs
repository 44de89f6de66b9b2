namespace Isocarve.Formats;

/// <summary>
/// Reads and writes terrain in every format, chosen by the file's extension in any letter case. A file that is damaged, or past a
/// limit, throws <see cref="InvalidDataException"/> with the place and cause. An unknown extension throws <see cref="NotSupportedException"/>.
/// </summary>
public static class TerrainFile
{
    private static readonly (string Extension, Func<Source, ReadOptions, Terrain> Read)[] Readers =
    [
        (".json", SceneReader.Read),
        (".carve", CarveReader.Read),
        (".png", PngReader.Read),
        (".vox", VoxReader.Read),
    ];

    private static readonly (string Extension, Action<Terrain, Target, WriteOptions> Write)[] Writers =
    [
        (".glb", GlbWriter.Write),
        (".obj", ObjWriter.Write),
        (".stl", StlWriter.Write),
        (".svg", SvgWriter.Write),
        (".carve", (terrain, target, _) => terrain.Save(target.Stream)),
    ];

    /// <summary>The extensions that can be read, with their dots.</summary>
    public static IReadOnlyList<string> InputExtensions { get; } = Array.ConvertAll(Readers, reader => reader.Extension);

    /// <summary>The extensions that can be written, with their dots.</summary>
    public static IReadOnlyList<string> OutputExtensions { get; } = Array.ConvertAll(Writers, writer => writer.Extension);

    /// <summary>Reads a file.</summary>
    public static Terrain Read(string path, ReadOptions? options = null)
    {
        var read = Find(Readers, path, "read");
        using var stream = File.OpenRead(path);
        return Refusal.Guarded(() => read(new(stream, Path.GetDirectoryName(Path.GetFullPath(path))), options ?? new()));
    }

    /// <summary>Reads a stream, in the format of a file name or extension such as ".png".</summary>
    public static Terrain Read(Stream stream, string name, ReadOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(stream);
        var read = Find(Readers, name, "read");
        return Refusal.Guarded(() => read(new(stream, null), options ?? new()));
    }

    /// <summary>Writes a file, and for .obj a .mtl beside it. If that fails, whatever was there before is left.</summary>
    public static void Write(Terrain terrain, string path, WriteOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(terrain);
        var write = Find(Writers, path, "write");
        using var files = new PendingFiles();
        write(terrain, new(files.Create(path), Path.GetFileName(path), extension => files.Create(Path.ChangeExtension(path, extension))), options ?? new());
        files.Commit();
    }

    /// <summary>Writes to a stream, in the format of a file name or extension such as ".glb". An .obj gets no .mtl.</summary>
    public static void Write(Terrain terrain, Stream stream, string name, WriteOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(terrain);
        ArgumentNullException.ThrowIfNull(stream);
        Find(Writers, name, "write")(terrain, new(stream, name, null), options ?? new());
    }

    private static T Find<T>((string Extension, T Handler)[] formats, string name, string verb)
    {
        ArgumentNullException.ThrowIfNull(name);
        string extension = Path.GetExtension(name);
        return Array.Find(formats, format => format.Extension.Equals(extension, StringComparison.OrdinalIgnoreCase)).Handler
            ?? throw new NotSupportedException($"Cannot {verb} '{extension}' files. Use {string.Join(", ", formats.Select(format => format.Extension))}.");
    }
}

/// <summary>Where a writer writes.</summary>
/// <param name="Stream">The file itself.</param>
/// <param name="Name">Its name, without a folder.</param>
/// <param name="OpenSibling">Creates a file of the same name with another extension, if that is possible.</param>
internal sealed record Target(Stream Stream, string Name, Func<string, Stream>? OpenSibling);
