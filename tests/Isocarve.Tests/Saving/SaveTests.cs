namespace Isocarve.Tests;

public class SaveTests
{
    public static TheoryData<int, int> Cases => new(from dimensions in (int[])[2, 3] from size in (int[])[8, 16, 32] select (dimensions, size));

    [Theory, MemberData(nameof(Cases))]
    public void A_save_holds_every_voxel_and_crossing_and_edits_go_on_alike(int dimensions, int chunkSize)
    {
        for (int seed = 0; seed < 12; seed++)
        {
            var terrain = RandomEdits.Build(dimensions, seed, 25, chunkSize);
            var loaded = Load(Files.Save(terrain));
            Assert.Equal(Soup.Fingerprints(terrain), Soup.Fingerprints(loaded));
            Assert.Equal(terrain.GetChunks(), loaded.TakeDirtyChunks().Order(Comparer<ChunkKey>.Create(ChunkKey.Compare)));
            new RandomEdits(seed + 99).Apply(terrain);
            new RandomEdits(seed + 99).Apply(loaded);
            Assert.Equal(terrain.ComputeHash(), loaded.ComputeHash());
            Assert.Equal(Files.Save(terrain), Files.Save(loaded));
        }
    }

    [Fact]
    public void Settings_and_materials_come_back_and_the_stream_is_read_no_further()
    {
        var terrain = new Terrain2D(new() { VoxelSize = 0.1, ChunkSize = 16 }, new(new(-1.5, 0), new(3, 1e3)));
        terrain.Palette[2] = new("bro\ud800ken \"é\"\n", 0x123456);
        terrain.SetProtected(200);
        var stream = new MemoryStream([.. Files.Save(terrain), 42]);
        var loaded = Terrain2D.Load(stream);
        Assert.Equal((terrain.Settings, terrain.Bounds, 2, terrain.Palette[2]), (loaded.Settings, loaded.Bounds, loaded.Palette.Count, loaded.Palette[2]));
        Assert.Equal((true, false, 42), (loaded.IsProtected(200), loaded.IsProtected(2), stream.ReadByte()));
        Assert.Contains("2D terrain", Assert.Throws<InvalidDataException>(() => Terrain3D.Load(new MemoryStream(Files.Save(terrain)))).Message);
    }

    [Fact]
    public void A_terrain_of_many_blocks_of_the_file_comes_back()
    {
        var terrain = new Terrain3D();
        terrain.Generate(new() { Caves = 0.4 }, new Bounds3(new(0, -64, 0), new(160, 32, 160)));
        byte[] file = Files.Save(terrain);
        Assert.True(file.Length > 2 * BlockStream.UsualBlock);
        Assert.Equal(terrain.ComputeHash(), Load(file).ComputeHash());
        Assert.Contains("limit", Assert.Throws<InvalidDataException>(() => Terrain.Load(new MemoryStream(file), maxBytes: 100_000)).Message);
    }

    [Theory]
    [InlineData("version1-2d.carve", "d96797b9dab95ea6")]
    [InlineData("version1-3d.carve", "bee8d577d6f6a443")]
    public void Files_of_every_version_still_open(string name, string hash)
    {
        var terrain = Load(File.ReadAllBytes(Files.Fixture(name)));
        Assert.Equal((hash, new MaterialInfo("grass", 0x5D9B4A)), ($"{terrain.ComputeHash():x16}", terrain.Palette[3]));
        Soup.Of(terrain, new MeshOptions { Depth = 1, BackCap = true }).AssertClosed(mayPinch: true);
    }

    [Fact]
    public void A_file_cut_at_any_length_or_with_any_byte_flipped_is_refused()
    {
        byte[] file = Files.Save(RandomEdits.Build(3, 5, 4));
        for (int at = 0; at < file.Length; at++)
        {
            Assert.Matches("truncated|empty", Assert.Throws<InvalidDataException>(() => Load(file[..at])).Message);
            byte[] flipped = [.. file];
            flipped[at] ^= (byte)(at % 3 == 0 ? 0xFF : 1 << at % 8);
            Assert.Matches("damaged|not an Isocarve save", Assert.Throws<InvalidDataException>(() => Load(flipped)).Message);
        }
    }

    [Fact]
    public void A_newer_version_is_refused_by_name()
    {
        byte[] file = Files.Save(new Terrain3D());
        file[8] = 7;
        BitConverter.TryWriteBytes(file.AsSpan(12), System.IO.Hashing.Crc32.HashToUInt32(file.AsSpan(0, 12)));
        Assert.Contains("version 7", Assert.Throws<InvalidDataException>(() => Load(file)).Message);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void Damage_under_correct_checksums_is_refused_or_gives_a_terrain_that_can_be_used(int dimensions)
    {
        var source = new BlockStream(new MemoryStream(Files.Save(RandomEdits.Build(dimensions, 3, 10))));
        source.ReadStart();
        byte[][] blocks = [source.ReadBlock().ToArray(), source.ReadBlock().ToArray()];
        var (random, opened) = (new Random(1), 0);
        for (int round = 0; round < 600; round++)
        {
            var file = new MemoryStream();
            var writer = new BlockStream(file);
            writer.WriteStart();
            for (int i = 0; i < 2; i++)
                writer.WriteBlock(i == round % 4 / 3 ? blocks[i] : Fuzz.Mutate(blocks[i], random, edits: 1));
            opened += Fuzz.Survives(() =>
            {
                var terrain = Load(file.ToArray());
                Soup.Of(terrain);
                new PieceFinder(terrain).CountPieces();
                if (terrain.Settings.VoxelSize == 1)
                    new RandomEdits(round).Apply(terrain);
            });
        }

        Assert.InRange(opened, 1, 599);
    }

    private static Terrain Load(byte[] file) => Terrain.Load(new MemoryStream(file));
}
