using System.Text;
using System.Text.Json;
using Isocarve.Formats;
using Json.Schema;

namespace Isocarve.Tests;

public class SceneTests
{
    private const string EveryEdit3D = """
        { "op": "generate", "min": [-9, -9, -9], "max": [9, 9, 9], "seed": 3, "level": 1, "hillHeight": 2, "hillWidth": 9, "octaves": 2,
          "caves": 0.2, "caveSpacing": 7, "layers": [{ "material": "sand", "thickness": 2 }, { "material": 1 }] },
        { "op": "fill", "shape": "cylinder", "from": [0, 0, 0], "to": [1, 6, 0], "radius": 2, "material": "rock", "blocks": true },
        { "op": "convert", "shape": "sphere", "center": [0, 6, 0], "radius": 2, "blocks": false },
        { "op": "protect", "material": "rock" },
        { "op": "carve", "shape": "box", "center": [5, 0, 0], "size": [2, 9, 2], "rotation": [0, 30, 0], "drag": [0, 0, 4] },
        { "op": "protect", "material": "rock", "protected": false },
        { "op": "paint", "only": "sand", "material": "rock", "shape": "union", "blend": 1, "scale": 2, "turn": [0, 90, 0], "move": [0, 1, 0],
          "shapes": [{ "shape": "sphere", "center": [2, 0, 0], "radius": 1 }, { "shape": "capsule", "from": [0, 0, 0], "to": [0, 0, 3], "radius": 1 }] },
        { "op": "smooth", "center": [5, 1, 0], "radius": 4, "strength": 0.5, "falloff": 1, "drag": [0, 0, 2] },
        { "op": "flatten", "center": [-5, 1, 0], "radius": 3, "point": [0, 2, 0] },
        { "op": "grow", "center": [0, 1, -6], "radius": 3, "distance": -0.5 },
        """;

    private static readonly JsonSchema Schema = JsonSchema.FromFile(Path.Combine(Files.Root, "docs", "scene.schema.json"));

    public static TheoryData<string> Samples => [.. Directory.GetFiles(Files.Sample(""), "*.json").Select(path => Path.GetFileName(path))];

    [Theory, MemberData(nameof(Samples))]
    public void Each_sample_fits_the_schema_and_is_closed_in_every_style(string name)
    {
        Assert.True(FitsSchema(File.ReadAllText(Files.Sample(name))));
        var terrain = TerrainFile.Read(Files.Sample(name));
        foreach (var style in Enum.GetValues<MeshStyle>())
            Soup.Of(terrain, new MeshOptions { Style = style, Depth = 1, BackCap = true }).AssertClosed(mayPinch: style == MeshStyle.Blocks);
    }

    [Fact]
    public void Every_edit_does_what_the_library_call_does()
    {
        var expected = new Terrain3D();
        var landscape =
            new Landscape { Seed = 3, Level = 1, HillHeight = 2, HillWidth = 9, Octaves = 2, Caves = 0.2, CaveSpacing = 7, Layers = [new(2, 2), new(1, 0)] };
        expected.Generate(landscape, new Bounds3(Double3.All(-9), Double3.All(9)));
        expected.Fill(new Cylinder(default, new(1, 6, 0), 2), 1, VoxelShape.Block);
        expected.Convert(new Sphere(new(0, 6, 0), 2), VoxelShape.Round);
        expected.SetProtected(1);
        expected.Carve(Box.Centered(new(5, 0, 0), new(2, 9, 2), new(0, 30, 0)).Dragged(new(0, 0, 4)));
        expected.SetProtected(1, false);
        expected.Replace(new Sphere(new(2, 0, 0), 1).Union(new Capsule(default, new(0, 0, 3), 1), 1)
            .Scaled(Double3.All(2)).Turned(new(0, 90, 0)).Moved(new(0, 1, 0)), 2, 1);
        expected.Smooth(new Brush(new(5, 1, 0), 4, 0.5, 1).Dragged(new(0, 0, 2)));
        expected.Flatten(new(new(-5, 1, 0), 3), new(0, 2, 0), new(0, 1, 0));
        expected.Grow(new(new(0, 1, -6), 3), -0.5);

        Assert.True(FitsSchema(Scene(3, EveryEdit3D)));
        Assert.Equal(expected.ComputeHash(), Files.Read(Scene(3, EveryEdit3D), ".json").ComputeHash());
    }

    [Fact]
    public void A_2D_scene_has_its_own_shapes_bounds_and_voxel_size()
    {
        const string Edits = """
            { "op": "fill", "material": "rock", "shape": "intersect", "turn": 90, "scale": [2, 1], "shapes": [
              { "shape": "polygon", "points": [[0, 0], [9, 0], [9, 9], [0, 9]] }, { "shape": "box", "center": [0, 0], "size": [8, 6] }] },
            { "op": "carve", "only": "sand", "shape": "circle", "center": [0, 0], "radius": 50 },
            """;
        string scene = Scene(2, Edits, """ "voxelSize": 0.5, "bounds": { "min": [-9, 1.1], "max": [9, 20] }, """);
        Assert.True(FitsSchema(scene));
        Assert.Equal(3 * 6.9, Soup.Of(Files.Read(scene, ".json")).Area, 1e-3);
    }

    [Theory]
    [InlineData("""{ "op": "fill", "shape": "circle", "center": [0, 0], "radius": -1, "material": "rock" }""", "edits[0]: radius must not be negative", true)]
    [InlineData("""{ "op": "fill", "shape": "circle", "center": [0, 0], "radius": 1, "material": "lava" }""",
        "edits[0].material: Unknown material \"lava\"", false)]
    [InlineData("""{ "op": "carve", "shape": "box", "center": [0, 0], "size": [1, 1], "rotaton": 3 }""", "edits[0]: Unknown key \"rotaton\"", true)]
    [InlineData("""{ "op": "carve", "shape": "circle", "center": [0, 0], "raduis": 3 }""", "\"radius\" is missing. Found \"raduis\"", true)]
    [InlineData("""{ "op": "carve", "shape": "sphere", "center": [0, 0], "radius": 3 }""", "edits[0].shape: Expected a 2D shape", true)]
    [InlineData("""{ "op": "carve", "shape": "circle", "center": [0, 0, 0], "radius": 3 }""", "edits[0].center: Expected [x, y]", true)]
    [InlineData("""{ "op": "carve", "shape": "circle", "center": [0, 0], "radius": "NaN" }""", "edits[0].radius: Expected a finite number", true)]
    [InlineData("""{ "op": "carve", "shape": "circle", "center": [0, 0], "radius": 1e999 }""", "finite number", false)]
    [InlineData("""{ "op": "carve", "shape": "circle", "center": [0, 0], "radius": NaN }""", "line 2, column 65: Not valid JSON", false)]
    [InlineData("""{ "op": "carve", "shape": "circle", "center": [0, 0], "radius": 1e7 }""", "over the limit", false)]
    [InlineData("""{ "op": "carve", "op": "fill" }""", "given twice", false)]
    [InlineData("""{ "op": "\ud800" }""", "not valid Unicode", false)]
    [InlineData("""{ "op": "melt" }""", "edits[0].op: Expected fill", true)]
    [InlineData("""{ "op": "carve", "shape": "union", "shapes": [{ "shape": "circle", "center": [0, 0], "radius": 1, "op": 1 }] }""",
        "edits[0].shapes[0]: Unknown key", true)]
    [InlineData("7", "edits[0]: Expected an object", true)]
    public void A_mistake_is_named_with_its_place(string edit, string message, bool schemaFindsIt)
    {
        Assert.Contains(message, Assert.Throws<InvalidDataException>(() => Files.Read(Scene(2, edit), ".json")).Message);
        if (schemaFindsIt)
            Assert.False(FitsSchema(Scene(2, edit)));
    }

    [Fact]
    public void A_scene_reads_the_same_however_it_was_saved()
    {
        string text = File.ReadAllText(Files.Sample("level.json")).Replace("brick", "tégla", StringComparison.Ordinal);
        ulong hash = Files.Read(text, ".json").ComputeHash();
        foreach (var encoding in new[] { Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.UTF32, new UnicodeEncoding(false, false) })
        {
            var terrain = Files.Read([.. encoding.Preamble, .. encoding.GetBytes(text.ReplaceLineEndings("\r\n"))], ".JSON");
            Assert.Equal((hash, "tégla"), (terrain.ComputeHash(), terrain.Palette[4].Name));
        }

        Assert.Contains("line 10: This is not valid UTF-8",
            Assert.Throws<InvalidDataException>(() => Files.Read(Encoding.Latin1.GetBytes(text), ".json")).Message);
    }

    private static string Scene(int dimensions, string edits, string more = "") =>
        $$"""{ "dimensions": {{dimensions}}, {{more}} "materials": [{ "name": "rock", "color": "#888" }, { "name": "sand" }], "edits": [{{"\n"}}{{edits}}] }""";

    internal static bool FitsSchema(string text) =>
        Schema.Evaluate(JsonDocument.Parse(text, new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip }).RootElement).IsValid;
}
