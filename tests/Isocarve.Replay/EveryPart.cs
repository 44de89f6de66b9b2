namespace Isocarve.Replay;

/// <summary>A recipe that uses every kind of part.</summary>
internal static class EveryPart
{
    public static Recipe Recipe { get; } = Make();

    private static Recipe Make()
    {
        float[] heights = [.. Enumerable.Range(0, 40 * 30).Select(i => (float)(i * i % 17 / 4.0))];
        var map = Formula.Heightmap(heights, new(40, 30), spacing: 3, corner: new(-50, -40));
        var peaks = (Formula.Ridged(40, flat: true) * 14).Warped(3, 17, flat: true).Terraces(4, 0.5);
        var share = Formula.Cellular(30, flat: true).Curve([new(0.1, 0), new(0.4, 0.8), new(0.6, 1)], eased: true);
        var hills = Formula.Y.Below(Formula.Mix(map, peaks, share));
        var caves = Formula.Fractal(11, 1).Abs().Sqrt().Below(0.25).Intersect(Formula.Cellular(9, borders: true).Below(0.4), blend: 0.1);
        var tower = Formula.Of(Box.Centered(new(3, 5, 1), new(5, 30, 6), new(0, 30, 10)));
        var solid = hills.Cut(caves).Union(tower).Cut(Formula.Of(new Circle(new(-9, -6), 3)));
        MaterialRule[] rules =
        [
            new(4, tower.Below(0.1)),
            new(1, hills.Depth().Below(0.6).Intersect(hills.Slope().Below(40))),
            new(2, solid.Slope(center: new(0, -90, 0)).Above(120)),
            new(3),
        ];
        return new(solid, rules, seed: 2026);
    }
}
