using Isocarve.Replay;
using static Isocarve.Formula;

namespace Isocarve.Tests;

public class RecipeTests
{
    private static readonly Bounds3 Region = Bounds3.Around(default, Double3.All(16));

    [Theory, InlineData(2), InlineData(3)]
    public void Any_recipe_gives_one_closed_ground_whatever_the_chunks_and_their_order(int dimensions)
    {
        for (int seed = 0; seed < 40; seed++)
        {
            var recipe = new RandomRecipes(seed).Next();
            var whole = RandomEdits.NewTerrain(dimensions, 32);
            ((ITerrainGenerator)recipe).Generate(whole, Region);

            var pieces = RandomEdits.NewTerrain(dimensions, 8);
            var corners = Enumerable.Range(0, 8).Select(i => new Double3(i & 1, (i >> 1) & 1, i >> 2) * 16 - Double3.All(16)).ToArray();
            new Random(seed).Shuffle(corners);
            foreach (var corner in corners)
                ((ITerrainGenerator)Recipe.FromBytes(recipe.ToBytes())).Generate(pieces, new(corner, corner + Double3.All(16)));

            Assert.Equal(whole.ComputeHash(), pieces.ComputeHash());
            Soup.Of(pieces, new MeshOptions { Depth = 1, BackCap = true }).AssertClosed(mayPinch: recipe.VoxelShape == VoxelShape.Block);
        }
    }

    [Fact]
    public void Every_value_lies_within_the_range_over_its_box()
    {
        var random = new Random(1);
        for (int seed = 0; seed < 400; seed++)
        {
            var recipes = new RandomRecipes(seed);
            var program = new FormulaProgram(seed % 2 == 0 ? recipes.Next() : new(recipes.Value(3, flat: false), [new(1)]), new(seed, Dimensions: 3));
            var ranges = new FormulaRanges(program);
            var batch = new FormulaBatch(program, ranges);
            for (int trial = 0; trial < 10; trial++)
            {
                var corner = new Double3(random.Next(-90, 90), random.Next(-30, 30), random.Next(-90, 90));
                double size = 1 << random.Next(7);
                ranges.Cover(new Bounds3(corner, corner + Double3.All(size)));
                batch.StartAnywhere();
                for (int i = 0; i < 3 * Batch.Size; i++)
                    batch.Coordinate(i % 3).Scalars()[i / 3] = corner[i % 3] + size * Math.Clamp(random.NextDouble() * 1.4 - 0.2, 0, 1);

                foreach (var step in program.Steps)
                {
                    var found = ValueRange.Of(batch.Values(step, Batch.All).Scalars());
                    Assert.True(found.Min >= ranges[step].Min && found.Max <= ranges[step].Max, $"{step.Kind} of seed {seed}: {found} in {ranges[step]}");
                }
            }
        }
    }

    [Theory, InlineData(false), InlineData(true)]
    public void A_ball_has_exact_crossings_and_normals_however_its_density_grows(bool isOwnFunction)
    {
        var center = new Double3(0.3, -0.2, 0.1);
        Formula Square(Formula value) => value * value;
        var square = isOwnFunction
            ? FromDensities((points, values) => Each(points, values, point => (float)(point - center).Dot(point - center)))
            : Square(X - center.X) + Square(Y - center.Y) + Square(Z - center.Z);
        var hits = Surface(new(Square(square).Below(Math.Pow(6, 4)), [new(1)]));

        Assert.InRange(hits.Count, 600, 800);
        Assert.All(hits, hit => Assert.Equal(6, (hit.Point - center).Length, 1.1e-3));
        Assert.InRange(hits.Average(hit => Math.Abs((hit.Point - center).Length - 6)), 0, 2e-5);
        Assert.All(hits, hit => Assert.InRange((hit.Normal - (hit.Point - center).Normalized()).Length, 0, 1e-3));
    }

    [Fact]
    public void A_games_own_heights_are_met_exactly_between_columns_too()
    {
        var waves = FromHeights((places, heights) => Each(places, heights, place => 4 * Math.Sin(place.X / 3) + 0.1 * place.Y));
        Assert.All(Surface(new(Y.Below(waves), [new(1)])), hit =>
        {
            Assert.Equal(4 * Math.Sin(hit.Point.X / 3) + 0.1 * hit.Point.Z, hit.Point.Y, 1.5e-3);
            Assert.InRange((hit.Normal - new Double3(-4 * Math.Cos(hit.Point.X / 3) / 3, 1, -0.1).Normalized()).Length, 0, 3e-3);
        });
    }

    [Fact]
    public void A_heightmap_passes_through_its_heights_and_keeps_a_plane_flat()
    {
        float[] heights = [.. Enumerable.Range(0, 30 * 20).Select(i => 0.5f * (i % 30) - 0.25f * (i / 30) - 5)];
        var ground = Y.Below(Heightmap(heights, new(30, 20), spacing: 2, corner: new(-31, -21)));
        Assert.All(Surface(new(ground, [new(1)])), hit => Assert.Equal(0.25 * (hit.Point.X + 30) - 0.125 * (hit.Point.Z + 20) - 5, hit.Point.Y, 1e-3));
    }

    [Fact]
    public void A_shapes_corners_stay_sharp_beside_noise()
    {
        var hills = Y.Below(Fractal(20, flat: true) * 3 - 10);
        var terrain = new Terrain3D();
        terrain.GenerateFrom(new(hills.Union(Of(Box.Centered(new(0.2, 4.1, 0.3), new(7, 6, 5), new(20, 30, 40)))), [new(1)]), Region);
        Assert.Equal(7 * 6 * 5, Soup.Of(terrain).Where(triangle => triangle.Centre.Y > -4).Volume, 0.05);
    }

    [Fact]
    public void Rules_of_depth_slope_and_height_show_on_the_surface_however_thin()
    {
        // A roof whose sides slope at 60 degrees for negative X, and 20 for positive.
        var ground = Y.Below((X * Math.Tan(Math.PI / 3)).Union(X * -Math.Tan(Math.PI / 9)) + 4);
        var soil = ground.Depth().Below(0.2);
        var recipe = new Recipe(ground, [new(1, soil.Intersect(Y.Above(2))), new(2, soil.Intersect(ground.Slope().Below(20.1))), new(3)]);
        var hits = Surface(recipe).Where(hit => Math.Abs(hit.Point.Y - 2) > 0.05).ToList();

        Assert.All(hits, hit => Assert.Equal(hit.Point.Y > 2 ? 1 : hit.Point.X > 0 ? 2 : 3, hit.Material));
        Assert.Equal(3, hits.DistinctBy(hit => hit.Material).Count());
    }

    [Theory, InlineData(0), InlineData(1), InlineData(2)]
    public void A_probe_answers_as_the_chunks_do(int kind)
    {
        var landscape = new Landscape { HillHeight = 6, HillWidth = 20, Caves = 0.5, CaveSpacing = 12, Layers = [new(1, 0.4), new(2, 3), new(3, 0)] };
        ITerrainGenerator generator = kind switch { 0 => landscape, 1 => EveryPart.Recipe, _ => new EditGenerator(((ITerrainGenerator)landscape).Generate) };
        var terrain = new Terrain3D(new() { VoxelSize = 0.7 });
        generator.Generate(terrain, Region);

        var probe = new GeneratorProbe(generator, terrain);
        var random = new Random(kind);
        Int3[] places = [.. Enumerable.Range(0, 3000).Select(_ => new Int3(random.Next(-20, 20), random.Next(-20, 20), random.Next(-20, 20)))];
        var voxels = new Voxel[places.Length];
        probe.GetVoxels(places, voxels);
        Assert.Equal(places.Select(terrain.GetVoxel), voxels);
        foreach (var (place, axis) in places.Select((place, index) => (place, index % 3)))
        {
            var edge = terrain.Grid.EdgeAt(place, axis);
            Assert.Equal(edge.IsSurface, probe.FindSurface(place, axis, out var hit));
            if (edge.IsSurface)
                Assert.Equal((edge.Crossing.Position * 0.7, edge.Outward, edge.SurfaceMaterial), (hit.Distance, hit.Normal, hit.Material));
        }

        Assert.Equal(kind < 2, probe.IsUniform(new(100, 500, 0), new(9000, 900, 9000), out _));
    }

    [Fact]
    public void A_bound_spares_the_function_all_but_the_chunks_near_the_surface()
    {
        int asked = 0;
        var density = FromDensities((points, values) => asked += Each(points, values, point => 3.3 - point.Y), box => new(3.3 - box.Max.Y, 3.3 - box.Min.Y));
        var terrain = new Terrain3D();
        terrain.GenerateFrom(new(density.Above(0), [new(1)]), new(new(1, -640, 1), new(31, 640, 31)));

        Assert.Equal(30 * 30 * 643, terrain.Summarize().FilledVoxels);
        Assert.InRange(asked, 1, 2 * 33 * 33 * 33);
    }

    [Theory]
    [InlineData("throws", "The function threw: No ground here.")]
    [InlineData("NaN", "The function gave NaN at (4")]
    [InlineData("skips", "It must write a finite number for each place.")]
    public void A_function_that_fails_names_the_chunk_and_changes_nothing(string how, string cause)
    {
        var heights = FromHeights((places, values) =>
        {
            for (int i = 0; i < places.Length; i++)
            {
                if (places[i].X < 40 || how != "skips")
                    values[i] = places[i].X < 40 ? 5 : how == "NaN" ? double.NaN : throw new TimeoutException("No ground here.");
            }
        });
        var recipe = new Recipe(Y.Below(heights), [new(1)]);
        var terrain = (Terrain3D)RandomEdits.Build(3, seed: 1, edits: 5, chunkSize: 32);
        ulong before = terrain.ComputeHash();

        var error = Assert.Throws<InvalidOperationException>(() => terrain.GenerateFrom(recipe, new(Double3.All(1), new(60, 20, 20))));
        Assert.Contains("chunk (1, 0, 0)", error.Message);
        Assert.Contains(cause, error.Message);
        Assert.Equal(how == "throws", error.InnerException is TimeoutException);
        Assert.Equal(before, terrain.ComputeHash());
        Assert.True(terrain.GenerateFrom(recipe, new(Double3.All(1), new(20, 20, 20))).Changed);
        Assert.Throws<InvalidOperationException>(recipe.ToBytes);
    }

    [Fact]
    public void Recipes_are_values()
    {
        var recipes = Enumerable.Range(0, 60).Select(seed => new RandomRecipes(seed).Next()).ToList();
        for (int seed = 0; seed < recipes.Count; seed++)
        {
            foreach (var same in new[] { new RandomRecipes(seed).Next(), Recipe.FromBytes(recipes[seed].ToBytes()) })
            {
                Assert.Equal(recipes[seed], same);
                Assert.Equal(recipes[seed].ToBytes(), same.ToBytes());
                Assert.Equal((recipes[seed].GetHashCode(), recipes[seed].Fingerprint), (same.GetHashCode(), same.Fingerprint));
            }
        }

        Assert.Equal(60, recipes.Distinct().Count());
        Assert.Equal(60, recipes.DistinctBy(recipe => recipe.Fingerprint).Count());
    }

    [Fact]
    public void A_recipe_travels_as_an_edit_and_damaged_bytes_are_refused_or_harmless()
    {
        var (sent, direct) = (new Terrain3D(), new Terrain3D());
        var small = Bounds3.Around(default, Double3.All(4));
        byte[] bytes = TerrainEdit.GenerateFrom(EveryPart.Recipe, small).ToBytes();
        Assert.Equal(EditKind.Generate, TerrainEdit.FromBytes(bytes).Kind);
        sent.Apply(TerrainEdit.FromBytes(bytes));
        direct.GenerateFrom(EveryPart.Recipe, small);
        Assert.Equal(direct.ComputeHash(), sent.ComputeHash());

        var random = new Random(1);
        int taken = 0;
        for (int trial = 0; trial < 3000; trial++)
        {
            byte[] damaged = Fuzz.Mutate(new RandomRecipes(trial % 20).Next().ToBytes(), random);
            taken += Fuzz.Survives(() => new Terrain3D(new() { ChunkSize = 8 }).GenerateFrom(Recipe.FromBytes(damaged), new(Double3.All(1), Double3.All(6))));
        }

        Assert.InRange(taken, 100, 2900);
    }

    [Fact]
    public void Bad_parts_are_refused_and_shared_ones_cost_once()
    {
        static void Refused(string cause, Func<object> make) => Assert.Contains(cause, Assert.ThrowsAny<ArgumentException>(make).Message);
        static Formula Repeat(int times, Func<Formula, Formula> step) => Enumerable.Range(0, times).Aggregate(Y + Fractal(9), (last, _) => step(last));

        Refused("must be a finite number", () => Y + double.NaN);
        Refused("width must be from", () => Fractal(0));
        Refused("inputs must rise", () => Y.Curve([new(1, 0), new(1, 2)]));
        Refused("height at (1, 0) is NaN", () => Heightmap([0, float.NaN], new(2, 1)));
        Refused("materials[0]", () => new Recipe(Y, [new(1), new(2)]));
        Refused("nested past the limit of 256", () => Repeat(300, last => last + 1));
        Refused("limit of 2,048", () => Repeat(30, last => last.Slope()));

        // As a tree, this would have 2^100 parts.
        Recipe Doubled() => new(Repeat(100, last => last.Union(last)), [new(1)]);
        Assert.Equal(Doubled(), Recipe.FromBytes(Doubled().ToBytes()));
        Assert.True(new Terrain3D().GenerateFrom(Doubled(), Region).Changed);
    }

    private static int Each<TPlace>(ReadOnlySpan<TPlace> places, Span<double> values, Func<TPlace, double> function)
    {
        for (int i = 0; i < places.Length; i++)
            values[i] = function(places[i]);
        return places.Length;
    }

    /// <summary>Every crossing of the surface near the origin.</summary>
    private static List<Hit3> Surface(Recipe recipe)
    {
        var probe = new GeneratorProbe(recipe, new Terrain3D());
        var hits = new List<Hit3>();
        for (int i = 0; i < 3 * 20 * 20 * 20; i++)
        {
            if (probe.FindSurface(new(i % 20 - 10, i / 20 % 20 - 10, i / 400 % 20 - 10), axis: i / 8000, out var hit))
                hits.Add(hit);
        }

        Assert.NotEmpty(hits);
        return hits;
    }
}
