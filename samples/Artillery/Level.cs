using Isocarve;

namespace Artillery;

/// <summary>The map: hills on bedrock, with a rock mushroom, an arch and a brick tower. One unit is one voxel, and Y is up.</summary>
internal static class Level
{
    public const int Width = 320, Height = 180;

    public static readonly Double2 Start = new(30, 80);

    public static readonly Double2[] Targets = [new(132, 125), new(205, 115), new(276, 130), new(228, 24)];

    public static Terrain2D Build()
    {
        var map = new Bounds2(default, new(Width, Height));
        var terrain = new Terrain2D(bounds: map);
        var palette = terrain.Palette;
        byte grass = palette.Add("grass", 0x5D9B4A), soil = palette.Add("soil", 0x7A5A3C), rock = palette.Add("rock", 0x8A8F98);
        byte brick = palette.Add("brick", 0xB5523B), bedrock = palette.Add("bedrock", 0x34373D);

        terrain.Generate(new Landscape { Seed = 4, Level = 52, HillHeight = 16, HillWidth = 90, Layers = [new(grass, 3), new(soil, 20), new(rock, 0)] }, map);
        terrain.Carve(new Capsule2(new(190, 20), new(236, 24), 8));

        var cap = new Circle(default, 26).Scaled(new(1, 0.6)).Intersect(new Box2(new(-30, 0), new(60, 30))).Moved(new(128, 100));
        terrain.Replace(cap.Union(new Capsule2(new(130, 30), new(127, 100), 4), blend: 5), 0, rock);
        terrain.Replace(new Circle(new(205, 62), 32).Subtract(new Circle(new(205, 58), 27)), 0, rock);
        terrain.Fill(new Box2(new(270, 40), new(12, 66)), brick, VoxelShape.Block);
        terrain.Fill(new Box2(new(265, 106), new(22, 5)), brick, VoxelShape.Block);
        foreach (int x in (int[])[265, 283])
            terrain.Fill(new Box2(new(x, 111), new(4, 4)), brick, VoxelShape.Block);

        terrain.Fill(new Box2(default, new(Width, 5)), bedrock);
        terrain.SetProtected(bedrock);
        return terrain;
    }
}
