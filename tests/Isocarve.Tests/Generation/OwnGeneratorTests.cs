using Isocarve.Replay;

namespace Isocarve.Tests;

public class OwnGeneratorTests
{
    private static readonly ChunkKey[] Keys = [.. Enumerable.Range(0, 64).Select(i => new ChunkKey(i % 4 - 2, i / 4 % 4 - 2, i / 16 - 2))];

    [Theory]
    [InlineData(0, true), InlineData(1, true), InlineData(3, true), InlineData(0, false), InlineData(3, false)]
    public void Stamps_get_the_materials_of_one_whole_build_in_any_order(int threads, bool arePreset)
    {
        Terrain3D tree = new(), ruin = new();
        tree.Fill(new Sphere(default, 3), tree.Palette.Add("leaves", 0x00FF00));
        ruin.Fill(new Box(default, new(4, 4, 4)), ruin.Palette.Add("brick", 0xFF0000), VoxelShape.Block);
        var generator = new EditGenerator((terrain, region) =>
        {
            ((ITerrainGenerator)EveryPart.Recipe).Generate(terrain, region);
            if (region.Min.X < 0 || !arePreset)
                terrain.Stamp(tree, new(-9, 9, 0));
            if (region.Max.X > 0 || !arePreset)
                terrain.Stamp(ruin, new(6, 6, 6));
        });

        Terrain3D NewTerrain()
        {
            var terrain = new Terrain3D(new() { ChunkSize = 8 });
            foreach (string name in arePreset ? ["a", "b", "c", "d", "brick", "leaves"] : (string[])["a", "b", "c", "d"])
                terrain.Palette.Add(name, 0);
            return terrain;
        }

        var whole = NewTerrain();
        generator.Generate(whole, Bounds3.Around(default, Double3.All(18)));
        for (int seed = 0; seed < 4; seed++)
        {
            var (streamed, keys) = (NewTerrain(), Keys.ToArray());
            using var streamer = new TerrainStreamer(streamed, generator, new MemoryChunkStore(), new() { Threads = threads, ViewChunks = 1 });
            new Random(seed).Shuffle(keys);
            streamer.Update(new Double3(seed * 8 - 12, 0, 0));
            Assert.All(keys, key => Assert.Equal(whole.ComputeHash(key), streamed.ComputeHash(key)));
        }
    }

    [Theory, InlineData(2000), InlineData(1e9)]
    public void The_limits_apply_to_the_part_of_an_edit_that_is_kept(double radius)
    {
        var terrain = new Terrain3D();
        var planet = new Sphere(new(0, -radius, 0), radius);
        using var streamer = new TerrainStreamer(terrain, new EditGenerator((scratch, _) => scratch.Fill(planet, 1)), new MemoryChunkStore());

        Assert.True(new Probe3D(terrain).Raycast(new(0.5, 9, 0.5), new(0, -1, 0), 20, out var hit));
        Assert.Equal(0, hit.Point.Y, 2e-3);
        Assert.Throws<ArgumentOutOfRangeException>(() => terrain.Carve(planet));
    }

    [Theory, InlineData(1e-3), InlineData(1e-8), InlineData(1e-200), InlineData(1e12)]
    public void Only_the_sign_of_a_games_own_distance_decides_what_is_inside(double scale)
    {
        var ball = new Sphere(new(0.1, 0.2, 0.3), 5.33);
        Terrain3D plain = new(), scaled = new();
        plain.Fill(ball, 1);
        scaled.Fill(new Scaled(ball, scale), 1);

        Assert.Equal(plain.Summarize().FilledVoxels, scaled.Summarize().FilledVoxels);
        Assert.Equal(Soup.Of(plain).Volume, Soup.Of(scaled).Volume, 0.02);
        var probe = new Probe3D(scaled);
        Assert.True(probe.Raycast(new(9, 8, 7), ball.Center - new Double3(9, 8, 7), 20, out var hit));
        Assert.InRange(hit.Normal.Dot((hit.Point - ball.Center).Normalized()), 0.999, 1.001);
    }

    private readonly record struct Scaled(Sphere Ball, double Scale) : IShape3D
    {
        public Bounds3 Bounds => Ball.Bounds;

        public double Distance(Double3 point) => Ball.Distance(point) * Scale;
    }
}
