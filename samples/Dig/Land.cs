using Isocarve;
using static Isocarve.Formula;

namespace Dig;

/// <summary>The world before anyone digs: meadows and mountains without end, over caves.</summary>
internal static class Land
{
    public const byte Grass = 1, Soil = 2, Rock = 3, Snow = 4, Brick = 5;

    public static MaterialInfo[] Materials { get; } =
        [new("grass", 0x6BA24A), new("soil", 0x8A6644), new("rock", 0x8C8885), new("snow", 0xF2F5F8), new("brick", 0xB5603F)];

    public static Recipe NewRecipe()
    {
        var meadows = 14 * Fractal(width: 120, flat: true);
        var peaks = 240 * Ridged(width: 520, seed: 1, flat: true, octaves: 6, gain: 0.45);
        var mountainous = Fractal(width: 1100, seed: 2, flat: true, octaves: 1).Curve([new(0.05, 0), new(0.45, 1)], eased: true);
        var ground = Y.Below(Mix(meadows, peaks, mountainous));
        var caves = Fractal(width: 40, seed: 4, octaves: 2).Above(0.5);

        // Something to knock over, in front of the new player.
        var mushroom = Of(new Cylinder(new(0, -3, -10), new(0, 6, -10), radius: 1.2).Union(Box.Centered(new(0.5, 6.5, -11.2), new(6, 3, 4), new(8, 25, 12))));

        var top = ground.Depth().Below(1);
        var gentle = ground.Slope(over: 2).Below(42);
        var frayedHeight = Y + 24 * Fractal(width: 24, seed: 3, flat: true, octaves: 2);
        return new(ground.Hollowed(caves, spacing: 40).Union(mushroom),
        [
            new(Rock, mushroom.Below(0.1)),
            new(Snow, top.Intersect(frayedHeight.Above(130))),
            new(Grass, top.Intersect(gentle).Intersect(frayedHeight.Below(70))),
            new(Soil, ground.Depth().Below(4).Intersect(gentle).Intersect(frayedHeight.Below(70))),
            new(Rock),
        ], seed: 7);
    }
}
