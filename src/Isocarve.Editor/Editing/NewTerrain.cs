using System.Text.Json;
using System.Text.Json.Nodes;
using Isocarve.Formats;

namespace Isocarve.Editor;

internal enum Ground
{
    Empty,
    Flat,
    Hills,

    // The recipes of samples/worlds.
    Mountains,
    Canyons,
    FloatingIslands,
    CaveLevel,
}

/// <summary>Asks for a fresh terrain, <paramref name="Size"/> voxels wide.</summary>
internal sealed record NewTerrain(int Dimensions, double VoxelSize, int ChunkSize, int Size, bool Bounded, Ground Ground, int Seed) : Message
{
    public static readonly MaterialInfo[] Materials = [new("rock", 0x8A8F98), new("sand", 0xD9C27E), new("grass", 0x5D9B4A), new("brick", 0xB5523B)];

    /// <summary>The voxels that are generated beyond the sides and then carved off, which leaves those straight.</summary>
    private const int Margin = 2;

    /// <param name="coarseness">Makes the same ground of voxels this many times as large, for a preview.</param>
    public Terrain Create(double coarseness = 1)
    {
        int largest = Geometry.Within(Dimensions, 2, 3, "dimensions") == 2 ? 4096 : 2048;
        if (Size < 8 || Size > largest)
            throw new InvalidDataException($"The size must be from 8 to the limit of {largest} voxels.");

        var settings = new TerrainSettings { VoxelSize = VoxelSize * coarseness, ChunkSize = ChunkSize };
        var margin = new Double3(1, 1, 1) * (Margin * settings.VoxelSize);
        var (terrain, box) = Ground >= Ground.Mountains ? FromRecipe(settings, margin) : FromLandscape(settings, margin);
        if (!Bounded && Ground != Ground.Empty)
            Trim(terrain, box, margin);
        return terrain;
    }

    private static void Trim(Terrain terrain, Bounds3 box, Double3 margin)
    {
        var min = box.Min - margin * 2;
        var max = box.Max + margin * 2;
        for (int axis = 0; axis < terrain.Dimensions; axis++)
        {
            Carve(min, max.With(axis, box.Min.On(axis)));
            Carve(min.With(axis, box.Max.On(axis)), max);
        }

        void Carve(Double3 from, Double3 to)
        {
            (terrain as Terrain3D)?.Carve(new Box(from, to - from));
            (terrain as Terrain2D)?.Carve(new Box2(from.XY, (to - from).XY));
        }
    }

    private (Terrain Terrain, Bounds3 Box) FromLandscape(TerrainSettings settings, Double3 margin)
    {
        int half = Size / 2;
        int depth = Dimensions == 2 ? Math.Max(Size / 4, 4) : 32;
        int sky = Dimensions == 2 ? depth : Math.Max(half, 32);
        var box = new Bounds3(new Double3(-half, -depth, -half) * VoxelSize, new Double3(half, sky, half) * VoxelSize);
        var terrain = Geometry.NewTerrain(Dimensions, settings, Bounded ? box : null);
        var land = new Landscape
        {
            Seed = Seed,
            HillHeight = Ground == Ground.Hills ? (Dimensions == 2 ? depth / 2.0 : 13) * VoxelSize : 0,
            HillWidth = (Dimensions == 2 ? Math.Max(Size / 3, 32) : 64) * VoxelSize,
            Octaves = 3,
            Layers = [new(3, 2 * VoxelSize), new(2, 5 * VoxelSize), new(1, 0)],
        };

        // The bounds leave room to build, but the hills are no higher than they are deep.
        box = box with { Max = box.Max.With(1, depth * VoxelSize) };
        if (Ground != Ground.Empty)
            ((ITerrainGenerator)land).Generate(terrain, new(box.Min - margin, box.Max + margin));
        return (terrain, box);
    }

    /// <summary>Reads a sample world's scene, with this seed and width in place of its own.</summary>
    private (Terrain Terrain, Bounds3 Box) FromRecipe(TerrainSettings settings, Double3 margin)
    {
        using var file = typeof(NewTerrain).Assembly.GetManifestResourceStream("worlds/" + JsonNamingPolicy.KebabCaseLower.ConvertName($"{Ground}"))!;
        var scene = JsonNode.Parse(file, documentOptions: new() { CommentHandling = JsonCommentHandling.Skip })!.AsObject();
        if ((int)scene["dimensions"]! != Dimensions)
            throw new InvalidDataException($"That ground is not {Dimensions}D.");

        var edit = scene["edits"]![0]!;
        double half = Size / 2 * VoxelSize;
        var box = new Bounds3(new(-half, (double)edit["min"]![1]!, -half), new(half, (double)edit["max"]![1]!, half));
        JsonArray Vector(Double3 point) => Dimensions == 3 ? [point.X, point.Y, point.Z] : [point.X, point.Y];
        edit["min"] = Vector(box.Min - margin);
        edit["max"] = Vector(box.Max + margin);
        edit["recipe"]!["seed"] = Seed;
        scene["voxelSize"] = settings.VoxelSize;
        scene.Remove("bounds");
        if (Bounded)
            scene["bounds"] = new JsonObject { ["min"] = Vector(box.Min), ["max"] = Vector(box.Max) };
        return (TerrainFile.Read(new MemoryStream(JsonSerializer.SerializeToUtf8Bytes(scene)), ".json", new() { ChunkSize = ChunkSize }), box);
    }
}
