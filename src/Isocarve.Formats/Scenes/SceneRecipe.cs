using System.Text.Json;

namespace Isocarve.Formats;

/// <summary>Reads one recipe of a scene. A formula in it is a number, a name, or an object that says what to do with a part.</summary>
internal sealed class SceneRecipe(int dimensions, Source source, Func<SceneValue, byte> readMaterial)
{
    private const string Solid = "solid";

    private static readonly string[] BuiltIn =
    [
        "x", "y", "z", "depth", "slope", "fractal", "ridged", "cellular", "shape", "heightmap", "sum", "product", "union", "intersect", "cut",
        "hollow", "mix", "abs", "sqrt", "terraces", "curve", "warp", "at",
    ];

    private readonly Dictionary<string, SceneValue> definitions = [];
    private readonly Dictionary<string, Formula> finished = [];

    /// <summary>The names whose definitions are being read, outermost first.</summary>
    private readonly List<string> reading = [];
    private int nesting;

    public Recipe Read(SceneObject keys)
    {
        foreach (var (name, definition) in keys.Optional("parts")?.Object(parts => parts.All()) ?? [])
        {
            if (name == Solid || BuiltIn.Contains(name))
                throw definition.Error($"The name {Refusal.Quote(name)} is built in. Choose another.");
            definitions[name] = definition;
        }

        definitions[Solid] = keys[Solid];
        foreach (var (name, definition) in definitions)
            Named(name, definition);

        var rules = keys["materials"].Items().ConvertAll(item => item.Object(ReadRule));
        var shape = keys.Optional("blocks")?.Flag() ?? false ? VoxelShape.Block : VoxelShape.Round;
        return new(finished[Solid], rules, keys.Optional("seed")?.Integer() ?? 0, shape);
    }

    private static int Seed(SceneObject keys) => keys.Optional("seed")?.Integer() ?? 0;

    private static bool IsFlat(SceneObject keys) => keys.Optional("flat")?.Flag() ?? false;

    private static Formula Octaves(SceneObject keys, Func<double, int, bool, int, double, Formula> make) =>
        make(keys["width"].Number(), Seed(keys), IsFlat(keys), keys.Optional("octaves")?.Integer() ?? 4, keys.Optional("gain")?.Number() ?? 0.5);

    private MaterialRule ReadRule(SceneObject keys)
    {
        byte material = readMaterial(keys["material"]);
        return keys.Optional("where") switch
        {
            null => new(material),
            { Json.ValueKind: JsonValueKind.Array } all => new(material, List(all).Aggregate((both, next) => both.Intersect(next))),
            { } one => new(material, Read(one)),
        };
    }

    private Formula Read(SceneValue value)
    {
        if (++nesting > Limits.FormulaDepth)
            throw value.Error($"The formula is nested past the limit of {Limits.FormulaDepth}.");

        var formula = value.Json.ValueKind switch
        {
            JsonValueKind.Number => Refusal.Guarded<Formula>(() => value.Number(), value.Place),
            JsonValueKind.String => Refusal.Guarded(() => Part(value, SceneObject.Empty(value.Place)), value.Place),
            JsonValueKind.Object => value.Object(keys => Adjusted(Part(keys["part"], keys), keys)),
            _ => throw value.Expected("a number, a part's name or an object in braces"),
        };
        nesting--;
        return formula;
    }

    private Formula Adjusted(Formula formula, SceneObject keys)
    {
        formula = keys.Optional("times") is { } factor ? formula * Read(factor) : formula;
        formula = keys.Optional("plus") is { } term ? formula + Read(term) : formula;
        var above = keys.Optional("above") is { } least ? formula.Above(Read(least)) : null;
        var below = keys.Optional("below") is { } most ? formula.Below(Read(most)) : null;
        return above is not null && below is not null ? above.Intersect(below) : above ?? below ?? formula;
    }

    private Formula Part(SceneValue part, SceneObject keys)
    {
        Formula Of(string key = "of") => Read(keys[key]);
        Formula OfOrSolid() => keys.Optional("of") is { } given ? Read(given) : Named(Solid, part);
        Formula Place(string axis, Formula own) => keys.Optional(axis) is { } given ? Read(given) : own;

        return part.Text() switch
        {
            "x" => Formula.X,
            "y" => Formula.Y,
            "z" => Formula.Z,
            "depth" => OfOrSolid().Depth(),
            "slope" => OfOrSolid().Slope(keys.Optional("over")?.Number() ?? 0.5, keys.Optional("center")?.Vector(dimensions)),
            "fractal" => Octaves(keys, Formula.Fractal),
            "ridged" => Octaves(keys, Formula.Ridged),
            "cellular" => Formula.Cellular(keys["width"].Number(), Seed(keys), IsFlat(keys), keys.Optional("borders")?.Flag() ?? false),
            "shape" => dimensions == 3 ? Formula.Of(SceneShapes.Read3D(keys)) : Formula.Of(SceneShapes.Read2D(keys)),
            "heightmap" => ReadHeightmap(keys),
            "sum" => List(keys["of"]).Aggregate((sum, term) => sum + term),
            "product" => List(keys["of"]).Aggregate((product, factor) => product * factor),
            "union" => Join(keys, (a, b, blend) => a.Union(b, blend)),
            "intersect" => Join(keys, (a, b, blend) => a.Intersect(b, blend)),
            "cut" => Join(keys, (a, b, blend) => a.Cut(b, blend)),
            "hollow" => Of().Hollowed(Of("caves"), keys["spacing"].Number()),
            "mix" => Formula.Mix(Of("from"), Of("to"), Of("share")),
            "abs" => Of().Abs(),
            "sqrt" => Of().Sqrt(),
            "terraces" => Of().Terraces(keys["step"].Number(), keys.Optional("riser")?.Number() ?? 0.25),
            "curve" => Of().Curve(keys["points"].Items().ConvertAll(point => point.Vector(2).XY), keys.Optional("eased")?.Flag() ?? false),
            "warp" => Of().Warped(keys["distance"].Number(), keys["width"].Number(), Seed(keys), IsFlat(keys)),
            "at" => Of().At(Place("x", Formula.X), Place("y", Formula.Y), Place("z", Formula.Z)),
            var name => Named(name, part),
        };
    }

    private Formula Named(string name, SceneValue use)
    {
        if (finished.TryGetValue(name, out var known))
            return known;
        if (!definitions.TryGetValue(name, out var definition))
        {
            string own = string.Join(", ", definitions.Keys.Take(12).Select(Refusal.Quote));
            throw use.Error($"Unknown part {Refusal.Quote(name)}. This recipe has {own}, and these are built in: {string.Join(", ", BuiltIn)}.");
        }

        if (reading.Contains(name))
        {
            var loop = reading.SkipWhile(other => other != name).Append(name).TakeLast(12);
            throw use.Error($"The parts form a loop: {string.Join(" needs ", loop.Select(Refusal.Quote))}.");
        }

        reading.Add(name);
        finished[name] = Read(definition);
        reading.Remove(name);
        return finished[name];
    }

    private List<Formula> List(SceneValue list) =>
        list.Items() is { Count: >= 1 and <= 64 } items ? items.ConvertAll(Read) : throw list.Error($"A list takes from 1 part up to the limit of 64.");

    private Formula Join(SceneObject keys, Func<Formula, Formula, double, Formula> join)
    {
        double blend = keys.Optional("blend")?.Number() ?? 0;
        return List(keys["of"]).Aggregate((sum, next) => join(sum, next, blend));
    }

    private Formula ReadHeightmap(SceneObject keys)
    {
        var file = keys["file"];
        string name = file.Text();
        double spacing = keys.Optional("spacing")?.Number() ?? 1;
        var corner = keys.Optional("corner")?.Vector(2).XY ?? default;
        var packing = keys.Optional("heights")?.Packing() ?? default;
        try
        {
            return source.WithReference(name, stream => Heightmap.ReadFormula(new(stream, null), name, spacing, corner, packing));
        }
        catch (InvalidDataException error)
        {
            throw file.Error($"{error.Message}");
        }
    }
}
