using System.CommandLine;
using Isocarve.Formats;

namespace Isocarve.Cli;

/// <summary>The options that say how a file becomes a terrain.</summary>
internal sealed class InputOptions
{
    private static readonly string[] Pictures = [".png", ".jpg", ".jpeg", ".bmp", ".tif", ".tiff"], Heightmaps = [.. Pictures, ".r16"];
    private static readonly string[] Meshes = [".stl", ".obj", ".glb", ".gltf", ".ply"];

    private readonly Option<int?> chunkSize = new("--chunk-size") { Description = "Voxels along a chunk's side: 8, 16 or 32 (default).", HelpName = "N" };
    private readonly Option<bool> round = new("--round") { Description = ".vox: round voxels rather than blocks." };
    private readonly Option<bool> invert = new("--invert") { Description = "Pictures: swap solid and empty." };
    private readonly Option<string?> background =
        new("--background") { Description = "Pictures: this color is empty, such as '#87ceeb' or white.", HelpName = "COLOR" };
    private readonly Option<int?> colors =
        new("--colors") { Description = "Pictures, .svg: the most materials to make from colors (default 16, 255).", HelpName = "N" };
    private readonly Option<bool> texture = new("--texture") { Description = "Pictures: keep the picture as a texture, rather than as materials." };
    private readonly Option<int> specks = new("--specks") { Description = "Pictures: drop islands and holes of up to N pixels.", HelpName = "N" };
    private readonly NumberOption heightmap =
        new("--heightmap") { Description = "Pictures: read as 3D ground, with white this far above black.", HelpName = "H" };
    private readonly Option<int?> resolution =
        new("--resolution") { Description = "Meshes, .svg: voxels along the longest side (default 128, 512).", HelpName = "N" };
    private readonly Option<string> heights = new("--heights") { Description = "With --heightmap: how a map tile packs heights into colors." };
    private readonly NumberOption thickness = new("--base") { Description = "Heightmaps, open ground: voxels to add under the lowest point.", HelpName = "N" };
    private readonly Option<bool> thicken = new("--thicken") { Description = "Meshes: keep walls that are thinner than a voxel." };
    private readonly Option<string> units = new("--units") { Description = ".svg: read it at the size that it states." };
    private readonly NumberOption iso = new("--iso") { Description = ".nrrd: solid at or above this value (default: picked and printed).", HelpName = "V" };

    public InputOptions(Command command)
    {
        heights.AcceptOnlyFromAmong("terrain-rgb", "terrarium");
        units.AcceptOnlyFromAmong("mm");
        foreach (var (option, _) in Formats)
            command.Add(option);
    }

    /// <summary>Each option, and the extensions it is meant for, or none if it is meant for all.</summary>
    private (Option Option, string[] Extensions)[] Formats =>
    [
        (chunkSize, []), (round, [".vox"]), (invert, Heightmaps), (background, Pictures), (colors, [.. Pictures, ".svg"]),
        (texture, Pictures), (specks, Pictures), (heightmap, Heightmaps), (heights, Pictures), (thickness, [.. Heightmaps, .. Meshes]),
        (resolution, [".svg", .. Meshes]), (thicken, Meshes), (units, [".svg"]), (iso, [".nrrd", ".nhdr"]),
    ];

    public static Argument<string> Argument() => new("INPUT") { Description = $"The file to read: {string.Join(", ", TerrainFile.InputExtensions)}." };

    public Terrain Read(string path, ParseResult parsed, Terminal terminal)
    {
        var options = Parse(parsed);
        foreach (var (option, extensions) in Formats)
        {
            if (parsed.GetResult(option) is { Implicit: false } && extensions.Length > 0
                && !extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase))
            {
                terminal.Warning($"{option.Name} is for {string.Join(", ", extensions)} files, and does nothing here.");
            }
        }

        return Failure.OnFile(path, () => terminal.Work($"Reading {Path.GetFileName(path)}", (progress, warn) =>
            TerrainFile.Read(path, options with { Progress = progress, Warning = message => warn($"{path}: {message}") })));
    }

    private ReadOptions Parse(ParseResult parsed) => Failure.OnOptions(() => new ReadOptions
    {
        ChunkSize = parsed.GetValue(chunkSize),
        Round = parsed.GetValue(round),
        Invert = parsed.GetValue(invert),
        Colors = parsed.GetValue(colors),
        Texture = parsed.GetValue(texture),
        Specks = parsed.GetValue(specks),
        Heightmap = parsed.GetValue(heightmap),
        Heights = parsed.GetValue(heights) switch { null => PackedHeights.None, "terrarium" => PackedHeights.Terrarium, _ => PackedHeights.TerrainRgb },
        Base = parsed.GetValue(thickness) ?? 0,
        Thicken = parsed.GetValue(thicken),
        Millimeters = parsed.GetValue(units) is not null,
        Resolution = parsed.GetValue(resolution),
        Iso = parsed.GetValue(iso),
        Background = parsed.GetValue(background) is not { } text ? null
            : Colors.TryParse(text, out int color) ? color
            : throw new Failure(Failure.BadUsage, $"--background must be a color such as '#87ceeb' or white, but is '{text}'."),
    });
}
