namespace Isocarve.Editor;

internal enum Ground
{
    Empty,
    Flat,
    Hills,
}

/// <summary>Asks for a fresh terrain, <paramref name="Size"/> voxels wide.</summary>
internal sealed record NewTerrain(int Dimensions, double VoxelSize, int ChunkSize, int Size, bool Bounded, Ground Ground, int Seed) : Message
{
    public static readonly MaterialInfo[] Materials = [new("rock", 0x8A8F98), new("sand", 0xD9C27E), new("grass", 0x5D9B4A), new("brick", 0xB5523B)];

    public Terrain Create()
    {
        var settings = new TerrainSettings { VoxelSize = VoxelSize, ChunkSize = ChunkSize };
        int largest = Guard.InRange(Dimensions, 2, 3) == 2 ? 4096 : 512;
        if (Size < 8 || Size > largest)
            throw new InvalidDataException($"The size must be from 8 to the limit of {largest} voxels.");

        int half = Size / 2, depth = Dimensions == 2 ? Math.Max(Size / 4, 4) : 32;
        var box = new Bounds3(new Double3(-half, -depth, -half) * VoxelSize, new Double3(half, Dimensions == 2 ? depth : Math.Max(half, 32), half) * VoxelSize);
        var terrain = Terrain.Create(Dimensions, settings, Bounded ? box : null);
        var land = new Landscape
        {
            Seed = Seed,
            HillHeight = Ground == Ground.Hills ? (Dimensions == 2 ? depth / 2.0 : 13) * VoxelSize : 0,
            HillWidth = (Dimensions == 2 ? Math.Max(Size / 3, 32) : 64) * VoxelSize,
            Octaves = 3,
            Layers = [new(3, 2 * VoxelSize), new(2, 5 * VoxelSize), new(1, 0)],
        };
        if (Ground == Ground.Empty)
            return terrain;

        // Generating within bounds gives straight sides, which the copy keeps.
        var ground = Terrain.Create(Dimensions, settings, box);
        ((ITerrainGenerator)land).Generate(ground, box);
        TerrainStamp.Apply(terrain, ground, default, default, 1);
        return terrain;
    }
}
