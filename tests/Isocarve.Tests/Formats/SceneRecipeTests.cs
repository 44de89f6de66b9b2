using Isocarve.Formats;
using static Isocarve.Formula;

namespace Isocarve.Tests;

public class SceneRecipeTests
{
    public static TheoryData<string> Worlds => [.. Directory.GetFiles(Files.World(""), "*.json").Select(path => Path.GetFileName(path))];

    [Theory, MemberData(nameof(Worlds))]
    public void Each_world_fits_the_schema_and_streams_as_it_builds(string name)
    {
        Assert.True(SceneTests.FitsSchema(File.ReadAllText(Files.World(name))));
        var built = TerrainFile.Read(Files.World(name));
        var (streamed, generator) = TerrainFile.ReadGenerator(Files.World(name));
        using var streamer = new TerrainStreamer(streamed, generator, new MemoryChunkStore());

        var summary = built.Summarize();
        var inner = new VoxelRange(summary.Min + built.Grid.Layout.One, summary.Max - built.Grid.Layout.One * 34);
        var keys = built.GetChunks().Where(key => inner.Contains(built.Grid.Layout.Origin(key)) && !built.Grid[key].IsUniform).Take(12).ToList();
        Assert.NotEmpty(keys);
        Assert.All(keys, key => Assert.Equal(built.ComputeHash(key), streamed.ComputeHash(key)));
        Assert.Equal(built.Palette[3], streamed.Palette[3]);
    }

    [Fact]
    public void Every_part_is_what_the_library_call_makes()
    {
        using var scratch = new Scratch();
        File.WriteAllBytes(scratch["map.png"], Files.Png(3, 2, 16, 0, (x, y) => [(byte)(x * 100), (byte)y]));
        string scene = Scene("""
            "seed": 7, "blocks": true,
            "parts": {
              "map": { "part": "heightmap", "file": "map.png", "spacing": 2, "corner": [1, 2], "times": 9, "plus": -1 },
              "peaks": { "part": "terraces", "step": 2, "riser": 0.5,
                "of": { "part": "ridged", "width": 9, "seed": 1, "flat": true, "octaves": 2, "gain": 0.3 } },
              "cells": { "part": "curve", "points": [[0, 0], [1, 2]], "eased": true, "of": { "part": "cellular", "width": 5, "borders": true } },
              "hills": { "part": "y", "below": { "part": "mix", "from": "map", "to": "peaks", "share": "cells" } },
              "bent": { "part": "warp", "distance": 1, "width": 4, "seed": 2, "of": { "part": "at", "y": "z", "of": { "part": "fractal", "width": 3 } } },
              "rest": { "part": "hollow", "of": { "part": "intersect", "of": ["bent", "x"] }, "caves": "z", "spacing": 9 },
              "ball": { "part": "shape", "shape": "sphere", "center": [0, 0, 0], "radius": 2, "move": [1, 0, 0] }
            },
            "solid": { "part": "cut", "blend": 1, "of": [{ "part": "union", "of": ["hills", "ball"] }, "rest"] },
            "materials": [
              { "material": "sand", "where": [
                { "part": "depth", "above": 0, "below": 2 }, { "part": "slope", "of": "hills", "over": 2, "center": [0, -9, 0] }] },
              { "material": 2, "where":
                { "part": "sum", "of": [{ "part": "abs", "of": "x" }, { "part": "sqrt", "of": { "part": "product", "of": ["y", 2] } }] } },
              { "material": "rock" }]
            """);

        var map = TerrainFile.ReadHeightmap(scratch["map.png"], 2, new(1, 2));
        var cells = Cellular(5, borders: true).Curve([new(0, 0), new(1, 2)], eased: true);
        var hills = Y.Below(Formula.Mix(map * 9 + -1, Ridged(9, 1, flat: true, 2, 0.3).Terraces(2, 0.5), cells));
        var rest = Fractal(3).At(X, Z, Z).Warped(1, 4, 2).Intersect(X).Hollowed(Z, 9);
        var solid = hills.Union(Of(new Sphere(default, 2).Moved(new(1, 0, 0)))).Cut(rest, blend: 1);
        var soil = solid.Depth().Above(0).Intersect(solid.Depth().Below(2)).Intersect(hills.Slope(2, new(0, -9, 0)));
        var expected = new Recipe(solid, [new(2, soil), new(2, X.Abs() + (Y * 2).Sqrt()), new(1)], 7, VoxelShape.Block);

        Assert.True(SceneTests.FitsSchema(scene));
        Assert.Equal(expected, TerrainFile.ReadGenerator(scratch.Write("scene.json", scene)).Generator);
        float[] shares = [.. Enumerable.Range(0, 6).Select(i => (float)((i % 3 * 25600 + i / 3) / 65535.0))];
        Assert.Equal(Formula.Heightmap(shares, new(3, 2), 2, new(1, 2)), map);
    }

    [Theory]
    [InlineData(""" "solid": { "part": "y", "below": "hils" } """, "edits[0].recipe.solid.below: Unknown part \"hils\"")]
    [InlineData(""" "solid": "a", "parts": { "a": { "part": "b" }, "b": "a" } """, "recipe.parts.b: The parts form a loop: \"a\" needs \"b\" needs \"a\"")]
    [InlineData(""" "solid": { "part": "y", "plus": "depth" } """, "recipe.solid.plus: The parts form a loop: \"solid\" needs \"solid\"")]
    [InlineData(""" "solid": { "part": "y", "plus": 1e999 } """, "recipe.solid.plus: Expected a finite number")]
    [InlineData(""" "solid": { "part": "fractal", "width": "NaN" } """, "recipe.solid.width: Expected a finite number")]
    [InlineData(""" "solid": { "part": "fractal", "width": 0 } """, "recipe.solid: width must be from")]
    [InlineData(""" "solid": "fractal" """, "recipe.solid: The key \"width\" is missing")]
    [InlineData(""" "solid": { "part": "y", "bellow": 3 } """, "recipe.solid: Unknown key \"bellow\"")]
    [InlineData(""" "solid": "y", "parts": { "slope": 1 } """, "recipe.parts.slope: The name \"slope\" is built in")]
    [InlineData(""" "solid": { "part": "heightmap", "file": "gone.png" } """, "recipe.solid.file: \"gone.png\": This file is needed too")]
    public void A_bad_recipe_is_refused_with_its_place(string recipe, string message) =>
        Assert.Contains(message, Refusal(recipe));

    [Fact]
    public void Nesting_is_limited_through_names_too()
    {
        string chain = string.Concat(Enumerable.Range(0, 50_000).Select(i => $"\"p{i}\": \"p{i + 1}\","));
        Assert.Contains("parts.p256: The formula is nested past the limit of 256", Refusal($$""" "solid": "p0", "parts": { {{chain}} } """));
    }

    private static string Refusal(string recipe) =>
        Assert.Throws<InvalidDataException>(() => Files.Read(Scene(recipe + """, "materials": [{ "material": 1 }]"""), ".json")).Message;

    private static string Scene(string recipe) => $$"""
        { "dimensions": 3, "materials": [{ "name": "rock" }, { "name": "sand" }],
          "edits": [{ "op": "generate", "min": [-4, -4, -4], "max": [4, 4, 4], "recipe": { {{recipe}} } }] }
        """;
}
