using System.Text.Json;

namespace Isocarve.Formats;

/// <summary>Reads a scene file. The whole file is checked before its first edit is made.</summary>
internal static class SceneReader
{
    public static Terrain Read(Source source, ReadOptions options)
    {
        var (terrain, edits, _) = Check(source, options);
        for (int i = 0; i < edits.Count; i++)
        {
            try
            {
                Refusal.Guarded(edits[i].Apply);
            }
            catch (InvalidDataException error)
            {
                throw new InvalidDataException($"{edits[i].Place}: {error.Message}", error);
            }

            options.Progress?.Invoke((i + 1.0) / edits.Count);
        }

        return terrain;
    }

    /// <summary>Makes none of the edits.</summary>
    public static (Terrain Terrain, ITerrainGenerator Generator) ReadGenerator(Source source, ReadOptions options)
    {
        var (terrain, _, generators) = Check(source, options);
        return generators is [var only] ? (terrain, only) : throw Refusal.Of($"edits: There must be one \"generate\" edit, and there are {generators.Count}.");
    }

    private static Scene Check(Source source, ReadOptions options)
    {
        using var document = Parse(source.ReadText(256 * Source.Megabyte));
        return new SceneValue(document.RootElement, "").Object(scene =>
        {
            scene.Optional("$schema");
            var terrain = NewTerrain(scene, options);
            foreach (var material in scene.Optional("materials")?.Items() ?? [])
                material.Object(keys => AddMaterial(keys, terrain.Palette));

            var reader = new SceneEdits(terrain, source, options);
            var edits = (scene.Optional("edits")?.Items() ?? []).ConvertAll(edit => (edit.Place, edit.Object(reader.Read)));
            return new Scene(terrain, edits, reader.Generators);
        });
    }

    private static JsonDocument Parse(string text)
    {
        try
        {
            return JsonDocument.Parse(text, new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
        }
        catch (JsonException error)
        {
            string cause = error.Message.Contains("isFinalBlock", StringComparison.Ordinal) ? "It holds no value." : error.Message.Split(" LineNumber:")[0];
            throw Refusal.Of($"line {error.LineNumber + 1}, column {error.BytePositionInLine + 1}: Not valid JSON. {cause}");
        }
    }

    private static Terrain NewTerrain(SceneObject scene, ReadOptions options)
    {
        var given = scene["dimensions"];
        int dimensions = given.Integer() is var count and (2 or 3) ? count : throw given.Expected("2 or 3");
        var settings = options.Settings(scene.Optional("voxelSize")?.Number() ?? 1);
        var bounds = scene.Optional("bounds")?.Object(keys => SceneEdits.Region(keys, dimensions));
        return dimensions == 3 ? new Terrain3D(settings, bounds) : new Terrain2D(settings, bounds is { } box ? new(box.Min.XY, box.Max.XY) : null);
    }

    private static byte AddMaterial(SceneObject keys, Palette palette)
    {
        var name = keys["name"];
        if (palette.Find(name.Text()) != 0)
            throw name.Error($"There are two materials called {Refusal.Quote(name.Text())}.");

        return palette.Add(name.Text(), keys.Optional("color")?.Color() ?? palette[(byte)Math.Min(palette.Count + 1, 255)].Color);
    }

    /// <summary>An empty terrain, and what is still to be done to it.</summary>
    private sealed record Scene(Terrain Terrain, List<(string Place, Func<EditReport> Apply)> Edits, List<ITerrainGenerator> Generators);
}
