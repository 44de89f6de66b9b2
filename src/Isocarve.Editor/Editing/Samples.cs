using Isocarve.Formats;

namespace Isocarve.Editor;

/// <summary>The scenes of samples/scenes, which are built into the editor.</summary>
internal static class Samples
{
    public const string First = "island";

    private const string Prefix = "samples/";

    public static IReadOnlyList<string> Names { get; } = [.. typeof(Samples).Assembly.GetManifestResourceNames()
        .Where(name => name.StartsWith(Prefix, StringComparison.Ordinal)).Select(name => name[Prefix.Length..]).Order(StringComparer.Ordinal)];

    public static Terrain Read(string name)
    {
        using var scene = Names.Contains(name)
            ? typeof(Samples).Assembly.GetManifestResourceStream(Prefix + name)!
            : throw new InvalidDataException("There is no such sample.");
        return TerrainFile.Read(scene, ".json");
    }
}
