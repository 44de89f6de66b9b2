namespace Isocarve.Tests;

/// <summary>Seeded recipes of every kind of part, with features a few voxels to a few chunks wide.</summary>
internal sealed class RandomRecipes(int seed)
{
    private readonly Random random = new(seed);
    private readonly RandomEdits edits = new(seed);

    public Recipe Next()
    {
        var solid = Solid(2);
        var rules = Enumerable.Range(0, random.Next(4)).Select(_ => new MaterialRule(edits.Material(), Condition(solid)));
        return new(solid, rules.Append(new(edits.Material())), random.Next(), random.Next(6) == 0 ? VoxelShape.Block : VoxelShape.Round);
    }

    public Formula Value(int depth, bool flat) => random.Next(depth == 0 ? 5 : 14) switch
    {
        0 => Formula.Fractal(Width(), random.Next(3), flat, 1 + random.Next(4)),
        1 => Formula.Ridged(Width(), random.Next(3), flat, 1 + random.Next(4)),
        2 => Formula.Cellular(Width(), random.Next(3), flat, borders: random.Next(2) == 0),
        3 => Formula.Heightmap([.. Enumerable.Range(0, 40 * 20).Select(_ => random.NextSingle())], new(40, 20), 4, new(-70, -30)),
        4 => (flat ? Formula.X : Formula.Y) * 0.05,
        5 => Value(depth - 1, flat) + Value(depth - 1, flat || random.Next(2) == 0),
        6 => Value(depth - 1, flat) * Value(depth - 1, flat),
        7 => Value(depth - 1, flat).Terraces(0.2, 0.5),
        8 => Value(depth - 1, flat).Curve([new(-0.5, 0.4), new(0, -0.6), new(0.3, 0.7)], eased: random.Next(2) == 0),
        9 => Value(depth - 1, flat).Warped(4, Width(), flat: flat),
        10 => Formula.Mix(Value(depth - 1, flat), Value(depth - 1, flat), Value(depth - 1, flat)),
        11 => Value(depth - 1, flat).Abs().Sqrt() - 0.4,
        12 => Value(depth - 1, flat).Union(Value(depth - 1, flat), 0.3 * random.Next(2)),
        _ => -Value(depth - 1, flat),
    };

    private double Width() => 8 << random.Next(6);

    private double Blend() => random.Next(3) == 0 ? 2 : 0;

    private Formula Solid(int depth) => random.Next(depth == 0 ? 4 : 8) switch
    {
        0 or 1 => Formula.Y.Below(Value(2, flat: true) * 10),
        2 => Value(1, flat: false) * 10 + Formula.Y * 0.3,
        3 => Formula.Of(edits.Shape3D()),
        4 => Solid(depth - 1).Union(Solid(depth - 1), Blend()),
        7 => Solid(depth - 1).Hollowed(Value(0, flat: false), 20),
        5 => Solid(depth - 1).Cut(Solid(depth - 1), Blend()),
        _ => Solid(depth - 1).Intersect(Solid(depth - 1), Blend()),
    };

    private Formula Condition(Formula solid) => random.Next(5) switch
    {
        0 => solid.Depth().Below(random.NextDouble() * 4),
        1 => solid.Depth().Below(2).Intersect(solid.Slope().Below(40)),
        2 => Formula.Y.Above(Value(0, flat: true) * 5),
        3 => Formula.Of(edits.Shape2D()),
        _ => Value(1, flat: false).Above(0.2),
    };
}
