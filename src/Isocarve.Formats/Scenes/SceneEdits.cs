using System.Text.Json;

namespace Isocarve.Formats;

/// <summary>Reads a scene's edits into calls on its terrain, to be made later.</summary>
internal sealed class SceneEdits(Terrain terrain, Source source, ReadOptions options)
{
    /// <summary>The landscapes and recipes of the edits that have been read.</summary>
    public List<ITerrainGenerator> Generators { get; } = [];

    private int Dimensions => terrain.Dimensions;

    public static Bounds3 Region(SceneObject keys, int dimensions) => new(keys["min"].Vector(dimensions), keys["max"].Vector(dimensions));

    public Func<EditReport> Read(SceneObject keys)
    {
        var op = keys["op"];
        return op.Text() switch
        {
            "fill" => Fill(keys, Material(keys["material"]), keys.Optional("blocks")?.Flag() ?? false),
            "carve" => keys.Optional("only") is { } only ? Replace(keys, Material(only), 0) : WithShape(keys, (t, s) => t.Carve(s), (t, s) => t.Carve(s)),
            "paint" => Paint(keys, Material(keys["material"])),
            "convert" => Convert(keys, ShapeOf(keys["blocks"].Flag())),
            "smooth" => WithBrush(keys, (t, brush) => t.Smooth(brush), (t, brush) => t.Smooth(brush)),
            "flatten" => Flatten(keys, keys["point"].Vector(Dimensions), keys.Optional("normal")?.Vector(Dimensions) ?? new(0, 1, 0)),
            "grow" => Grow(keys, keys["distance"].Number()),
            "roughen" => Roughen(keys, keys["height"].Number(), keys["size"].Number(), keys.Optional("seed")?.Integer() ?? 0),
            "ramp" => WithBrush(keys, (t, brush) => t.Ramp(brush), (t, brush) => t.Ramp(brush)),
            "paintSurface" => PaintSurface(keys, Material(keys["material"])),
            "generate" => keys.Optional("recipe") is { } recipe
                ? Generate(Region(keys, Dimensions), recipe.Object(new SceneRecipe(Dimensions, source, Material).Read))
                : Generate(Region(keys, Dimensions), Landscape(keys)),
            "protect" => Protect(Material(keys["material"]), keys.Optional("protected")?.Flag() ?? true),
            "import" => Import(keys),
            _ => throw op.Expected("fill, carve, paint, convert, smooth, flatten, grow, roughen, ramp, paintSurface, generate, protect or import"),
        };
    }

    private static VoxelShape ShapeOf(bool blocks) => blocks ? VoxelShape.Block : VoxelShape.Round;

    private Func<EditReport> Fill(SceneObject keys, byte material, bool blocks) =>
        WithShape(keys, (t, s) => t.Fill(s, material, ShapeOf(blocks)), (t, s) => t.Fill(s, material, ShapeOf(blocks)));

    private Func<EditReport> Paint(SceneObject keys, byte material) => keys.Optional("only") is { } only
        ? Replace(keys, Material(only), material)
        : WithShape(keys, (t, s) => t.Paint(s, material), (t, s) => t.Paint(s, material));

    private Func<EditReport> Replace(SceneObject keys, byte material, byte replacement) =>
        WithShape(keys, (t, s) => t.Replace(s, material, replacement), (t, s) => t.Replace(s, material, replacement));

    private Func<EditReport> Convert(SceneObject keys, VoxelShape shape) => WithShape(keys, (t, s) => t.Convert(s, shape), (t, s) => t.Convert(s, shape));

    private Func<EditReport> Flatten(SceneObject keys, Double3 point, Double3 normal) =>
        WithBrush(keys, (t, brush) => t.Flatten(brush, point.XY, normal.XY), (t, brush) => t.Flatten(brush, point, normal));

    private Func<EditReport> Grow(SceneObject keys, double distance) =>
        WithBrush(keys, (t, brush) => t.Grow(brush, distance), (t, brush) => t.Grow(brush, distance));

    private Func<EditReport> Roughen(SceneObject keys, double height, double size, int seed) =>
        WithBrush(keys, (t, brush) => t.Roughen(brush, height, size, seed), (t, brush) => t.Roughen(brush, height, size, seed));

    private Func<EditReport> PaintSurface(SceneObject keys, byte material)
    {
        var all = new SurfaceRule();
        var rule = new SurfaceRule
        {
            MinSlope = keys.Optional("minSlope")?.Number() ?? all.MinSlope,
            MaxSlope = keys.Optional("maxSlope")?.Number() ?? all.MaxSlope,
            MinHeight = keys.Optional("minHeight")?.Number() ?? all.MinHeight,
            MaxHeight = keys.Optional("maxHeight")?.Number() ?? all.MaxHeight,
        };
        return WithBrush(keys, (t, brush) => t.PaintSurface(brush, material, rule), (t, brush) => t.PaintSurface(brush, material, rule));
    }

    private Func<EditReport> Generate(Bounds3 region, ITerrainGenerator generator)
    {
        Generators.Add(generator);
        var area = new Bounds2(region.Min.XY, region.Max.XY);
        return () => (terrain, generator) switch
        {
            (Terrain2D flat, Recipe recipe) => flat.GenerateFrom(recipe, area),
            (Terrain2D flat, _) => flat.Generate((Landscape)generator, area),
            (_, Recipe recipe) => ((Terrain3D)terrain).GenerateFrom(recipe, region),
            _ => ((Terrain3D)terrain).Generate((Landscape)generator, region),
        };
    }

    private Func<EditReport> Protect(byte material, bool isProtected) => () =>
    {
        terrain.SetProtected(material, isProtected);
        return default;
    };

    private Func<EditReport> Import(SceneObject keys)
    {
        var file = keys["file"];
        string name = file.Text();
        if (name.EndsWith(".json", StringComparison.OrdinalIgnoreCase))
            throw file.Error($"A scene cannot import another scene. Build that one to a .carve file first.");

        var position = keys.Optional("position")?.Vector(Dimensions) ?? default;
        double scale = keys.Optional("scale")?.Number() ?? 1;
        var rotation = keys.Optional("rotation") is not { } turn ? default : Dimensions == 3 ? turn.Vector(3) : new(0, 0, turn.Number());
        var reading = new ReadOptions
        {
            Material = keys.Optional("material") is { } material ? terrain.Palette[Material(material)].Name : null,
            Round = keys.Optional("round")?.Flag() ?? false,
            Invert = keys.Optional("invert")?.Flag() ?? false,
            Background = keys.Optional("background")?.Color(),
            Colors = keys.Optional("colors")?.Integer(),
            Texture = keys.Optional("texture")?.Flag() ?? false,
            Specks = keys.Optional("specks")?.Integer() ?? 0,
            Heightmap = keys.Optional("heightmap")?.Number(),
            Heights = keys.Optional("heights")?.Packing() ?? default,
            Base = keys.Optional("base")?.Number() ?? 0,
            Thicken = keys.Optional("thicken")?.Flag() ?? false,
            Millimeters = keys.Optional("units") is { } units && (units.Text() == "mm" ? true : throw units.Error($"The only units are \"mm\".")),
            Iso = keys.Optional("iso")?.Number(),
            OpenReference = sibling => source.Open!(Path.Combine(Path.GetDirectoryName(name.Replace('\\', '/')) ?? "", sibling)),
            Warning = message => options.Warning?.Invoke($"{Refusal.Quote(name)}: {message}"),
        };
        return () => source.WithReference(name, stream => TerrainFile.Stamp(terrain, stream, name, position, rotation, scale, reading));
    }

    private Func<EditReport> WithShape(SceneObject keys, Func<Terrain2D, IShape2D, EditReport> in2D, Func<Terrain3D, IShape3D, EditReport> in3D)
    {
        var drag = keys.Optional("drag")?.Vector(Dimensions);
        if (terrain is Terrain2D flat)
        {
            var area = SceneShapes.Read2D(keys);
            return () => in2D(flat, drag is { } travel ? area.Dragged(travel.XY) : area);
        }

        var solid = SceneShapes.Read3D(keys);
        return () => in3D((Terrain3D)terrain, drag is { } travel ? solid.Dragged(travel) : solid);
    }

    private Func<EditReport> WithBrush(SceneObject keys, Func<Terrain2D, Brush2, EditReport> in2D, Func<Terrain3D, Brush, EditReport> in3D)
    {
        double strength = keys.Optional("strength")?.Number() ?? 1;
        double falloff = keys.Optional("falloff")?.Number() ?? 0.5;
        var brush = new Brush(keys["center"].Vector(Dimensions), keys["radius"].Number(), strength, falloff)
            .Dragged(keys.Optional("drag")?.Vector(Dimensions) ?? default);
        return () => terrain is Terrain2D flat
            ? in2D(flat, new Brush2(brush.Center.XY, brush.Radius, brush.Strength, brush.Falloff).Dragged(brush.Travel.XY))
            : in3D((Terrain3D)terrain, brush);
    }

    private Landscape Landscape(SceneObject keys)
    {
        var defaults = new Landscape();
        return new()
        {
            Seed = keys.Optional("seed")?.Integer() ?? defaults.Seed,
            Level = keys.Optional("level")?.Number() ?? defaults.Level,
            HillHeight = keys.Optional("hillHeight")?.Number() ?? defaults.HillHeight,
            HillWidth = keys.Optional("hillWidth")?.Number() ?? defaults.HillWidth,
            Octaves = keys.Optional("octaves")?.Integer() ?? defaults.Octaves,
            Caves = keys.Optional("caves")?.Number() ?? defaults.Caves,
            CaveSpacing = keys.Optional("caveSpacing")?.Number() ?? defaults.CaveSpacing,
            Layers = keys["layers"].Items()
                .ConvertAll(item => item.Object(layer => new Layer(Material(layer["material"]), layer.Optional("thickness")?.Number() ?? 0))),
        };
    }

    private byte Material(SceneValue value)
    {
        var palette = terrain.Palette;
        int material = value.Json.ValueKind == JsonValueKind.Number ? value.Integer() : palette.Find(value.Text());
        if (material >= 1 && material <= palette.Count)
            return (byte)material;

        string names = string.Join(", ", Enumerable.Range(1, Math.Min(palette.Count, 12)).Select(known => Refusal.Quote(palette[(byte)known].Name)));
        throw value.Error($"Unknown material {Refusal.Quote(value.Json.ToString())}. The scene's materials are: {(palette.Count == 0 ? "none" : names)}.");
    }
}
