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
        (".png", PictureReader.Read),
        (".jpg", PictureReader.Read),
        (".jpeg", PictureReader.Read),
        (".bmp", PictureReader.Read),
        (".tif", PictureReader.Read),
        (".tiff", PictureReader.Read),
        (".r16", PictureReader.ReadRaw),
        (".vox", VoxReader.Read),
        (".svg", SvgReader.Read),
        (".nrrd", NrrdReader.Read),
        (".nhdr", NrrdReader.Read),
        (".stl", StlReader.Read),
        (".obj", ObjReader.Read),
        (".glb", GltfReader.Read),
        (".gltf", GltfReader.Read),
        (".ply", PlyReader.Read),
    ];

    private static readonly (string Extension, Action<Terrain, Target, WriteOptions> Write)[] Writers =
    [
        (".glb", GlbWriter.Write),
        (".obj", ObjWriter.Write),
        (".stl", StlWriter.Write),
        (".3mf", ThreeMfWriter.Write),
        (".svg", SvgWriter.Write),
        (".vox", VoxWriter.Write),
        (".carve", (terrain, target, _) => terrain.Save(target.Stream)),
    ];

    /// <summary>The extensions that can be read, with their dots.</summary>
    public static IReadOnlyList<string> InputExtensions { get; } = Array.ConvertAll(Readers, reader => reader.Extension);

    /// <summary>The extensions that can be written, with their dots.</summary>
    public static IReadOnlyList<string> OutputExtensions { get; } = Array.ConvertAll(Writers, writer => writer.Extension);

    /// <summary>Reads a file.</summary>
    public static Terrain Read(string path, ReadOptions? options = null)
    {
        Find(Readers, path, "read");
        using var stream = File.OpenRead(path);
        return Read(stream, path, Beside(path, options));
    }

    /// <summary>Reads a stream, in the format of a file name or extension such as ".png".</summary>
    public static Terrain Read(Stream stream, string name, ReadOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(stream);
        var read = Find(Readers, name, "read");
        return Refusal.Guarded(() =>
        {
            var terrain = read(new(stream, options?.OpenReference), options ?? new());
            for (int material = 1; options?.Material is { } only && material <= byte.MaxValue; material++)
                terrain.Palette[(byte)material] = terrain.Palette[1] with { Name = only };
            return terrain;
        });
    }

    /// <summary>
    /// Reads the <see cref="Recipe"/> or <see cref="Landscape"/> of a scene's one "generate" edit, to stream it. The terrain is empty, and has
    /// the scene's settings, bounds and materials. The edit's region, and the other edits, are checked but not used.
    /// </summary>
    public static (Terrain Terrain, ITerrainGenerator Generator) ReadGenerator(string path, ReadOptions? options = null)
    {
        using var stream = File.OpenRead(path);
        var reading = Beside(path, options);
        return Refusal.Guarded(() => SceneReader.ReadGenerator(new(stream, reading.OpenReference), reading));
    }

    /// <summary>Reads a picture or an .r16 as heights from 0 to 1, with its top towards -Z. See <see cref="Formula.Heightmap"/>.</summary>
    public static Formula ReadHeightmap(string path, double spacing = 1, Double2 corner = default)
    {
        using var stream = File.OpenRead(path);
        return Heightmap.ReadFormula(new(stream, null), path, spacing, corner);
    }

    /// <summary>
    /// Fills a terrain with a file of the same dimensions: scaled, turned about the fixed X, then Y, then Z axes, and moved. In 2D only
    /// the Z of the rotation counts. Materials are matched by name. Drawings and meshes are sampled straight on the terrain's grid.
    /// </summary>
    public static EditReport Stamp(
        Terrain terrain, string path, Double3 position = default, Double3 rotation = default, double scale = 1, ReadOptions? options = null)
    {
        using var stream = File.OpenRead(path);
        return Stamp(terrain, stream, path, position, rotation, scale, Beside(path, options));
    }

    /// <summary>The same from a stream, in the format of a file name or extension.</summary>
    public static EditReport Stamp(
        Terrain terrain, Stream stream, string name, Double3 position = default, Double3 rotation = default, double scale = 1, ReadOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(terrain);
        if (!double.IsFinite(position.Length + rotation.Length + scale) || scale <= 0)
            throw new ArgumentOutOfRangeException(nameof(scale), "The position and rotation must be finite, and the scale above 0.");

        var placement = new Placement(terrain.Settings.VoxelSize, position, terrain.Dimensions == 2 ? new(0, 0, rotation.Z) : rotation, scale);
        var source = Read(stream, name, (options ?? new()) with { Placement = placement });
        if (Path.GetExtension(name).ToLowerInvariant() is ".svg" or ".stl" or ".obj" or ".glb" or ".gltf" or ".ply")
        {
            position = default;
            rotation = default;
            scale = 1;
        }

        return Refusal.Guarded(() => (terrain, source) switch
        {
            (Terrain2D flat, Terrain2D { Picture: { } picture } drawing) => StampPicture(flat, drawing, picture, position.XY, rotation.Z, scale),
            (Terrain2D flat, Terrain2D drawing) => flat.Stamp(drawing, position.XY, rotation.Z, scale),
            (Terrain3D solid, Terrain3D model) => solid.Stamp(model, position, rotation, scale),
            _ => throw Refusal.Of($"The file has {source.Dimensions} dimensions, and the terrain has {terrain.Dimensions}."),
        });
    }

    /// <summary>Writes a file, and for .obj a .mtl beside it. If that fails, whatever was there before is left.</summary>
    public static void Write(Terrain terrain, string path, WriteOptions? options = null)
    {
        Check(terrain, path, options);
        var write = Find(Writers, path, "write");
        using var files = new PendingFiles();
        write(terrain, new(files.Create(path), Path.GetFileName(path), extension => files.Create(Path.ChangeExtension(path, extension))), options ?? new());
        files.Commit();
    }

    /// <summary>Writes to a stream, in the format of a file name or extension such as ".glb". An .obj gets no .mtl.</summary>
    public static void Write(Terrain terrain, Stream stream, string name, WriteOptions? options = null)
    {
        Check(terrain, name, options);
        ArgumentNullException.ThrowIfNull(stream);
        Find(Writers, name, "write")(terrain, new(stream, name, null), options ?? new());
    }

    private static EditReport StampPicture(Terrain2D terrain, Terrain2D source, TerrainPicture picture, Double2 position, double rotation, double scale)
    {
        if (rotation != 0 || terrain.Picture is not null)
            throw Refusal.Of($"A terrain has one texture, which is upright. {(rotation != 0 ? "It cannot be turned." : "This one has one already.")}");

        var report = terrain.Stamp(source, position, rotation, scale);
        string name = source.Palette[picture.Material].Name;
        int material = Enumerable.Range(1, byte.MaxValue).FirstOrDefault(number => terrain.Palette[(byte)number].Name == name);
        if (material != 0)
            terrain.Picture = new(picture.File.Span, new(position + picture.Area.Min * scale, position + picture.Area.Max * scale), (byte)material);
        return report;
    }

    private static void Check(Terrain terrain, string name, WriteOptions? options)
    {
        const string Partial = "The terrain is streamed, so only its chunks in view can be written. For a closed part, write terrain.CopyRegion(region).";
        ArgumentNullException.ThrowIfNull(terrain);
        if (terrain.IsStreamed)
            (options?.Warning ?? throw new InvalidOperationException($"{Partial} For the view, set WriteOptions.Warning.")).Invoke(Partial);

        string? extension = Path.GetExtension(name)?.ToLowerInvariant();
        if (terrain is Terrain2D { Picture: not null } && extension is not (".glb" or ".carve"))
            options?.Warning?.Invoke("Only .glb and .carve hold a texture, so this file has the picture's mean colour.");
        if (options?.Mesh.AmbientOcclusion == true && extension != ".glb")
            options.Warning?.Invoke("Only .glb holds ambient occlusion.");
    }

    /// <summary>Files saved on Windows may name others with backslashes.</summary>
    private static ReadOptions Beside(string path, ReadOptions? options) => (options ?? new()) with
    {
        OpenReference = options?.OpenReference
            ?? (name => File.OpenRead(Path.Combine(Path.GetDirectoryName(Path.GetFullPath(path))!, name.Replace('\\', '/')))),
    };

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
