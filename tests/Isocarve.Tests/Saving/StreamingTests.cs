namespace Isocarve.Tests;

public class StreamingTests
{
    private static readonly Landscape Land = new() { HillHeight = 5, HillWidth = 20, Caves = 0.4, CaveSpacing = 12, Layers = [new(3, 1.5), new(1, 0)] };

    [Theory]
    [InlineData(2, 0)]
    [InlineData(2, 2)]
    [InlineData(3, 0)]
    [InlineData(3, 2)]
    public void A_streamed_terrain_shows_what_a_whole_one_does_wherever_the_viewer_was_during_edits(int dimensions, int threads)
    {
        var (streamed, whole, store) = (RandomEdits.NewTerrain(dimensions), RandomEdits.NewTerrain(dimensions), new MemoryStore());
        ((ITerrainGenerator)Land).Generate(whole, Bounds3.Around(default, Double3.All(48)));
        using var streamer = new TerrainStreamer(streamed, Land, store, new() { ViewChunks = 2, Threads = threads });
        var (edits, same, shown) = (new RandomEdits(1), new RandomEdits(1), new Dictionary<ChunkKey, string>());
        for (int frame = 0; frame < 60; frame++)
        {
            Assert.Equal(same.Apply(whole).Changed, edits.Apply(streamed).Changed);
            streamer.Update(new Double3(frame % 20 * 9, 0, 0));
            Soup.Refresh(shown, streamed, streamed.TakeDirtyChunks());
        }

        Settle(streamer, new(500, 0, 0));
        streamer.Flush();
        streamer.Update(new Double3(500, 0, 0));
        Assert.DoesNotContain(default, streamed.Grid.Chunks.Keys);
        Assert.All(store.Chunks.Keys, key => Assert.True(key.X is int.MinValue or (>= -3 and < 3)));

        Settle(streamer, default);
        Soup.Refresh(shown, streamed, streamed.TakeDirtyChunks());
        Assert.Contains(default, shown.Keys);
        Assert.Equal(Soup.Fingerprints(whole, null, whole.GetChunks().Where(streamed.Grid.IsInView)), shown);
    }

    [Fact]
    public void The_view_shrinks_to_the_budget_and_a_scheduler_follows_it()
    {
        var (terrain, shown) = (new Terrain3D(new() { ChunkSize = 8 }), new HashSet<ChunkKey>());
        using var streamer = new TerrainStreamer(terrain, Land, new MemoryChunkStore(), new() { ViewChunks = 12, MaxBytes = 1 << 20, Threads = 0 });
        using var scheduler = new MeshScheduler(terrain);
        void Deliver(ChunkUpdate update) => _ = update.Mesh.IsEmpty ? shown.Remove(update.Key) : shown.Add(update.Key);
        for (int x = 0; x < 100; x += 5)
        {
            terrain.Carve(new Sphere(new(x, 0, 0), 6));
            Settle(streamer, new(x, 0, 0));
            scheduler.Update(TimeSpan.Zero, Deliver);
            Assert.InRange(streamer.Bytes, 1 << 19, 1 << 20);
        }

        scheduler.Finish(Deliver);
        Assert.Equal(terrain.Grid.Chunks.Values.Sum(chunk => chunk.Bytes), streamer.Bytes);
        Assert.Equal(Soup.Meshes(terrain).Keys.ToHashSet(), shown);
        Assert.Contains(new(11, -1, 0), shown);
    }

    [Fact]
    public void Queries_load_what_they_reach_and_a_generator_may_use_shapes()
    {
        var terrain = new Terrain3D();
        using var streamer = new TerrainStreamer(terrain, new Planet(), new MemoryChunkStore());
        Assert.True(new Probe3D(terrain).Raycast(new(0, 900, 0), new(0, -1, 0), 2000, out var hit));
        Assert.Equal(400, hit.Distance, 0.01);
        Assert.False(streamer.HasUnsavedEdits);
        Assert.Throws<InvalidOperationException>(() => terrain.Save(Stream.Null));
        Assert.Throws<ArgumentException>(() => new TerrainStreamer(terrain, Land, new MemoryChunkStore()));
    }

    [Fact]
    public void A_store_that_fails_loses_no_edit_and_one_that_is_damaged_or_foreign_is_refused()
    {
        var (terrain, store) = (new Terrain2D(), new MemoryStore { IsFull = true });
        var streamer = new TerrainStreamer(terrain, Land, store, new() { Threads = 0, ViewChunks = 0 });
        terrain.SetVoxel(new(5, 5), new(9));
        Assert.Throws<IOException>(streamer.Dispose);
        Assert.Throws<IOException>(() => Settle(streamer, new(9000, 0, 0)));
        Assert.True(streamer.HasUnsavedEdits && terrain.GetVoxel(new(5, 5)).Material == 9);
        store.IsFull = false;
        streamer.Dispose();
        Assert.Throws<ObjectDisposedException>(() => terrain.SetVoxel(new(5, 5), default));

        Assert.Throws<InvalidDataException>(() => new TerrainStreamer(new Terrain2D(new() { VoxelSize = 2 }), Land, store));
        using var again = new TerrainStreamer(terrain = new(), Land, store);
        store.Chunks[default][20] ^= 1;
        Assert.Throws<InvalidDataException>(() => terrain.GetVoxel(new(5, 5)));
        store.Chunks[default][20] ^= 1;
        Assert.Equal(9, terrain.GetVoxel(new(5, 5)).Material);
    }

    internal static void Settle(TerrainStreamer streamer, Double3 viewer)
    {
        for (streamer.Update(viewer); streamer.IsLoading; Thread.Yield())
            streamer.Update(viewer);
    }

    private sealed class Planet : ITerrainGenerator
    {
        public void Generate(Terrain terrain, Bounds3 region) => ((Terrain3D)terrain).Fill(new Sphere(default, 500), 1);
    }
}
