using System.Text.Json;

namespace Isocarve.Formats;

/// <summary>A value in a scene file, with its place for error messages.</summary>
internal readonly record struct SceneValue(JsonElement Json, string Place)
{
    public InvalidDataException Error(FormattableString cause) => new($"{(Place.Length == 0 ? "the scene" : Place)}: {FormattableString.Invariant(cause)}");

    public double Number() => Json.ValueKind == JsonValueKind.Number && Json.TryGetDouble(out double number) && double.IsFinite(number)
        ? number
        : throw Expected("a finite number");

    public int Integer() => Number() is var number && number == Math.Floor(number) && number is >= int.MinValue and <= int.MaxValue
        ? (int)number
        : throw Expected("a whole number within the limit of 32 bits");

    public bool Flag() => Json.ValueKind is JsonValueKind.True or JsonValueKind.False ? Json.GetBoolean() : throw Expected("true or false");

    public string Text()
    {
        var json = Json;
        return json.ValueKind == JsonValueKind.String ? Decoded(() => json.GetString()!) : throw Expected("text in quotes");
    }

    public PackedHeights Packing() => Text() switch
    {
        "terrain-rgb" => PackedHeights.TerrainRgb,
        "terrarium" => PackedHeights.Terrarium,
        _ => throw Error($"Expected \"terrain-rgb\" or \"terrarium\"."),
    };

    public int Color() => Colors.TryParse(Text(), out int color) ? color : throw Expected("a color such as \"#8a8f98\"");

    public List<SceneValue> Items()
    {
        string place = Place;
        return Json.ValueKind == JsonValueKind.Array
            ? [.. Json.EnumerateArray().Select((item, index) => new SceneValue(item, $"{place}[{index}]"))]
            : throw Expected("a list");
    }

    /// <summary>A point or direction. In 2D its Z is 0.</summary>
    public Double3 Vector(int dimensions) => Json.ValueKind == JsonValueKind.Array && Items() is var items && items.Count == dimensions
        ? new(items[0].Number(), items[1].Number(), dimensions == 3 ? items[2].Number() : 0)
        : throw Expected(dimensions == 3 ? "[x, y, z]" : "[x, y]");

    /// <summary>Reads an object, then refuses any key that <paramref name="read"/> did not ask for.</summary>
    public T Object<T>(Func<SceneObject, T> read)
    {
        var keys = Json.ValueKind == JsonValueKind.Object ? new SceneObject(this) : throw Expected("an object in braces");
        var result = Refusal.Guarded(() => read(keys), Place);
        keys.RefuseUnread();
        return result;
    }

    /// <summary>Reads a string, which fails if it escapes half of a surrogate pair.</summary>
    public string Decoded(Func<string> read)
    {
        try
        {
            return read();
        }
        catch (InvalidOperationException)
        {
            throw Error($"Some text here is not valid Unicode.");
        }
    }

    public InvalidDataException Expected(string what) => Error($"Expected {what}, but found {Refusal.Quote(Json.GetRawText().Trim('"'))}.");
}

/// <summary>An object in a scene file. It remembers which keys were asked for, so that the others can be refused.</summary>
internal sealed class SceneObject
{
    private static readonly JsonElement NoKeys = JsonDocument.Parse("{}").RootElement;

    private readonly Dictionary<string, SceneValue> unread = [];
    private readonly List<string> known = [];
    private readonly SceneValue self;

    public SceneObject(SceneValue value)
    {
        self = value;
        foreach (var property in value.Json.EnumerateObject())
        {
            string key = value.Decoded(() => property.Name);
            if (!unread.TryAdd(key, new(property.Value, value.Place.Length == 0 ? key : $"{value.Place}.{key}")))
                throw value.Error($"The key {Refusal.Quote(key)} is given twice.");
        }
    }

    /// <summary>An object with no keys, for a name that stands alone.</summary>
    public static SceneObject Empty(string place) => new(new(NoKeys, place));

    public SceneValue this[string key] => Optional(key) ?? throw Missing(key);

    public SceneValue? Optional(string key)
    {
        known.Add(key);
        return unread.Remove(key, out var value) ? value : null;
    }

    /// <summary>Takes every key, for an object whose keys are names.</summary>
    public List<(string Key, SceneValue Value)> All() => unread.Keys.ToList().ConvertAll(key => (key, this[key]));

    public void RefuseUnread()
    {
        if (unread.Count > 0)
            throw self.Error($"Unknown key {Refusal.Quote(unread.Keys.First())}. The keys here are {string.Join(", ", known)}.");
    }

    /// <summary>A missing key is usually a misspelt one, so the message names the keys that are left.</summary>
    private InvalidDataException Missing(string key) => unread.Count == 0
        ? self.Error($"The key \"{key}\" is missing.")
        : self.Error($"The key \"{key}\" is missing. Found {string.Join(", ", unread.Keys.Take(12).Select(Refusal.Quote))}.");
}
