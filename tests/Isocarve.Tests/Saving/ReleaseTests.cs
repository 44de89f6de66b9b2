using System.Globalization;
using Isocarve.Sqlite;

namespace Isocarve.Tests;

/// <summary>What each release saved, in a folder of its own, and the facts that it found in those files.</summary>
public class ReleaseTests
{
    /// <summary>A fact that starts with a tilde is measured on the mesh, which may improve by this much.</summary>
    private const double MeshTolerance = 0.02;

    private static readonly TerrainSettings Settings = new() { VoxelSize = 0.5, ChunkSize = 16 };

    private static readonly Landscape Land = new()
    {
        Seed = 7,
        HillHeight = 3,
        HillWidth = 24,
        Octaves = 2,
        Caves = 0.2,
        CaveSpacing = 16,
        Layers = [new(1, 2), new(2, 0)],
    };

    public static TheoryData<string> Releases => ["0.1.0", "0.2.0"];

    public static MatrixTheoryData<string, int> Worlds => new(["0.1.0", "0.2.0"], [2, 3]);

    [Theory, MemberData(nameof(Worlds))]
    public void Saves_and_packets_open_whole(string release, int dimensions)
    {
        var saved = Saved(release, dimensions);
        var mended = Empty(dimensions);
        mended.ImportChunks(File.ReadAllBytes(Files.Fixture($"{release}/chunks{dimensions}d.bin")));
        AssertFacts(release, $"save{dimensions}d", Describe(saved));
        AssertFacts(release, $"packet{dimensions}d", Describe(mended));
    }

    [Theory, MemberData(nameof(Worlds))]
    public void Edits_keep_their_bytes_and_shapes_store_the_same_bits(string release, int dimensions)
    {
        var replayed = Empty(dimensions);
        var brushed = new List<Bounds3>();
        foreach (string line in File.ReadAllLines(Files.Fixture($"{release}/edits{dimensions}d.txt")))
        {
            var edit = TerrainEdit.FromBytes(Convert.FromHexString(line));
            Assert.Equal(line, Convert.ToHexString(edit.ToBytes()));
            replayed.Apply(edit);
            if (edit.Kind is EditKind.Smooth or EditKind.Flatten or EditKind.Grow or EditKind.Roughen or EditKind.Ramp or EditKind.PaintSurface)
                brushed.Add(edit.GetBounds(replayed)!.Value.Grown(Double3.All(2)));
        }

        // Brushes may be corrected, so only the edges away from them have to be the same.
        var saved = Saved(release, dimensions);
        int compared = 0;
        foreach (var (x, y, z) in new KeyRange(new(-50, -26, dimensions == 3 ? -26 : 0), new(50, 26, dimensions == 3 ? 26 : 0)))
        {
            var point = new Double3(x, y, z) * Settings.VoxelSize;
            for (int axis = 0; axis < dimensions && !brushed.Exists(box => Double3.Max(box.Min, Double3.Min(box.Max, point)) == point); axis++)
            {
                var edge = saved.Grid.EdgeAt(new(x, y, z), axis);
                compared += edge.IsCrossed ? 1 : 0;
                Assert.True(edge == replayed.Grid.EdgeAt(new(x, y, z), axis), $"({x}, {y}, {z}) along {axis}");
            }
        }

        Assert.True(compared > 300, $"{compared} crossings");
    }

    [Theory, MemberData(nameof(Releases))]
    public void Stores_open_whole_and_still_meet_the_generated_chunks(string release)
    {
        using var scratch = new Scratch();
        File.Copy(Files.Fixture($"{release}/store.db"), scratch["store.db"]);
        using var store = new SqliteChunkStore(scratch["store.db"]);
        var world = new Terrain3D(Settings);
        using var streamer = new TerrainStreamer(world, Land, store);
        AssertFacts(release, "store", ((int[])[-2, -1, 0, 1, 2, 499, 500, 900]).SelectMany(x => new[]
        {
            ($"hash{x}", $"{world.ComputeHash(new(x, -1, 0)):x16} {world.ComputeHash(new(x, 0, 0)):x16}"),
            ($"voxel{x}", $"{world.GetVoxel(new(x * 16, 0, 1)).Material}"),
            ($"ray{x}", Down(world, x * 8 + 0.25, 0.25)),
        }));
    }

    [Fact]
    public void A_painted_level_of_0_2_0_keeps_its_picture()
    {
        using var file = File.OpenRead(Files.Fixture("0.2.0/painted.carve"));
        var picture = Terrain2D.Load(file).Picture!;
        Assert.Equal(File.ReadAllBytes(Files.Fixture("slope.jpg")), picture.File.ToArray());
        Assert.Equal((new Bounds2(new(-24, -12), new(24, 12)), 1), (picture.Area, picture.Material));
    }

    [Fact]
    public void A_played_world_of_0_2_0_keeps_its_recipe_its_data_and_its_far_edits()
    {
        using var scratch = new Scratch();
        File.Copy(Files.Fixture("0.2.0/played.db"), scratch["played.db"]);
        using var store = new SqliteChunkStore(scratch["played.db"]);
        var saved = StoredWorld.Read(store)!;
        var world = (Terrain3D)saved.CreateTerrain();
        using var streamer = new TerrainStreamer(world, Recipe.FromBytes(saved.GameData.Span), store);
        AssertFacts("0.2.0", "played", DescribePlayed(world));

        // The tower is seen from where none of its own chunks is loaded.
        double top = 0;
        using var scheduler = MeshScheduler.WithLevels(world, new() { DetailDistance = 8, ViewDistance = 120 }, threads: 0);
        scheduler.Viewer = new(-80, 0, 0);
        scheduler.Finish(update => top = update.Mesh.Positions.ToArray().Select(place => place.Y + update.Mesh.Origin.Y).Append(top).Max());
        Assert.Equal(40, top, 0.5);
    }

    private static IEnumerable<(string, string)> DescribePlayed(Terrain3D world) =>
    [
        ("hash", $"{world.CopyRegion(new(new(-16, -8, -16), new(16, 48, 16))).ComputeHash():x16}"),
        ("materials", $"{world.Palette[2].Name} {world.IsProtected(2)}"),
    ];

    private static Terrain Saved(string release, int dimensions)
    {
        using var file = File.OpenRead(Files.Fixture($"{release}/world{dimensions}d.carve"));
        return Terrain.Load(file);
    }

    private static Terrain Empty(int dimensions)
    {
        Terrain terrain = dimensions == 3
            ? new Terrain3D(Settings, new(new(-12, -8, -12), new(12, 12, 12)))
            : new Terrain2D(Settings, new(new(-24, -12), new(24, 12)));
        foreach (string name in (string[])["grass", "rock", "bedrock", "målning"])
            terrain.Palette.Add(name, 0x111111 * name.Length);
        return terrain;
    }

    private static IEnumerable<(string, string)> Describe(Terrain terrain)
    {
        double? right = (terrain as Terrain3D)?.Bounds?.Max.X ?? (terrain as Terrain2D)?.Bounds?.Max.X;
        yield return ("hash", $"{terrain.ComputeHash():x16}");
        yield return ("voxels", string.Join(' ', Enumerable.Range(1, 4).Select(material => terrain.Summarize().VoxelsOf((byte)material))));
        yield return ("settings", FormattableString.Invariant($"{terrain.Dimensions} {terrain.Settings.VoxelSize} {terrain.Settings.ChunkSize} {right} ")
            + $"{terrain.IsProtected(2)} {terrain.IsProtected(3)} {terrain.Palette[4].Name} {terrain.Palette[4].Color}");
        foreach (double x in (double[])[-6.25, 0.25, 5.25, 9.25])
            yield return (FormattableString.Invariant($"ray{x}"), terrain.Dimensions == 3 ? Down(terrain, x, x) : Down(terrain, 2 * x - 0.25, 0));
    }

    private static string Down(Terrain terrain, double x, double z)
    {
        Assert.True(new SurfaceQueries(terrain, null).Raycast(new(x, 40, z), new(0, -1, 0), 100, out var hit));
        return hit.Distance.ToString(CultureInfo.InvariantCulture);
    }

    private static void AssertFacts(string release, string subject, IEnumerable<(string Name, string Value)> found)
    {
        var facts = File.ReadAllLines(Files.Fixture($"{release}/facts.txt")).Select(line => line.Split('=')).ToDictionary(pair => pair[0], pair => pair[1]);
        foreach (var (name, value) in found)
        {
            if (facts.TryGetValue($"~{subject}.{name}", out string? measure))
                Assert.Equal(double.Parse(measure, CultureInfo.InvariantCulture), double.Parse(value, CultureInfo.InvariantCulture), MeshTolerance);
            else
                Assert.Equal(facts[$"{subject}.{name}"], value);
        }
    }
}
