namespace Isocarve.Tests;

public class SchedulerTests
{
    private static readonly MeshOptions Closed = new() { Depth = 1, BackCap = true };

    [Theory]
    [InlineData(2, 0)]
    [InlineData(2, 4)]
    [InlineData(3, 0)]
    [InlineData(3, 1)]
    [InlineData(3, 6)]
    public void No_frame_shows_a_crack_and_no_mesh_goes_back_in_time(int dimensions, int threads)
    {
        var (terrain, edits, random) = (RandomEdits.NewTerrain(dimensions), new RandomEdits(threads, 16), new Random(threads));
        var (shown, versions) = (new Dictionary<ChunkKey, Soup>(), new Dictionary<ChunkKey, List<string>>());
        var last = new Dictionary<ChunkKey, string>();
        using var scheduler = new MeshScheduler(terrain, Closed, threads, colliders: true);
        using var history = new TerrainHistory(terrain);
        void Deliver(ChunkUpdate update)
        {
            shown[update.Key] = Soup.Of(update.Mesh);
            last[update.Key] = Soup.Fingerprint(update.Mesh);
            if (!versions.TryGetValue(update.Key, out var coming))
                return;
            Assert.Contains(last[update.Key], coming);
            coming.RemoveRange(0, coming.IndexOf(last[update.Key]));
        }

        for (int frame = 0; frame < 120; frame++)
        {
            for (int count = random.Next(3); count > 0; count--)
            {
                var keys = (frame % 9 == 8 ? history.Undo() : edits.Apply(terrain)).Chunks.ToArray();
                history.EndStep();
                var meshes = Soup.Meshes(terrain, Closed, keys);
                foreach (var key in keys)
                    (versions.TryGetValue(key, out var coming) ? coming : versions[key] = []).Add(Soup.Fingerprint(meshes.GetValueOrDefault(key) ?? new()));
            }

            scheduler.Viewer = edits.Point();
            scheduler.Update(TimeSpan.FromMilliseconds(random.Next(2)), Deliver);
            if (frame % 4 == 0)
                Assert.Empty(new Soup(shown.Values.SelectMany(soup => soup.Triangles)).Unmatched);
        }

        scheduler.Finish(Deliver);
        Assert.Equal(0, scheduler.Pending);
        Assert.Equal(Soup.Fingerprints(terrain, Closed), last.Where(pair => shown[pair.Key].Triangles.Count > 0).ToDictionary());
        Assert.All(terrain.Grid.Chunks.Values, chunk => Assert.Equal(0, chunk.Pins));
    }

    [Fact]
    public void Without_threads_it_meshes_a_little_each_frame_nearest_first()
    {
        var terrain = new Terrain3D(new() { ChunkSize = 8 });
        terrain.Fill(new Box(new(1, 2, 2), new(160, 4, 4)), 1);
        using var scheduler = new MeshScheduler(terrain, threads: 0) { Viewer = new(83, 0, 0) };
        var order = new List<int>();
        for (int frame = 0; scheduler.Pending > 0; frame++)
        {
            scheduler.Update(TimeSpan.Zero, update => order.Add(update.Key.X));
            Assert.InRange(order.Count, 0, frame + 1);
        }

        Assert.Equal(Enumerable.Range(0, 21).OrderBy(x => Math.Abs(x * 8 + 4 - 83)), order);
    }

    [Fact]
    public void Paint_brings_no_collider_and_nothing_is_lost_to_a_throwing_callback_or_to_disposal()
    {
        var terrain = new Terrain3D();
        terrain.Fill(new Sphere(new(16, 16, 16), 9), 1);
        var scheduler = new MeshScheduler(terrain, colliders: true);
        Assert.Throws<InvalidOperationException>(() => new MeshScheduler(terrain));
        Assert.Throws<TimeoutException>(() => scheduler.Finish(_ => throw new TimeoutException()));
        var colliders = new List<bool?>();
        scheduler.Finish(update => colliders.Add(update.Collider?.IsEmpty));
        terrain.Paint(new Sphere(new(16, 25, 16), 3), 2);
        scheduler.Finish(update => colliders.Add(update.Collider?.IsEmpty));
        Assert.Equal([false, null], colliders);

        terrain.Carve(new Sphere(new(16, 25, 16), 3));
        scheduler.Dispose();
        Assert.Equal([default], terrain.TakeDirtyChunks());
    }
}
