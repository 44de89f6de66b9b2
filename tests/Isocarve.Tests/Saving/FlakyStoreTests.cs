namespace Isocarve.Tests;

/// <summary>A store that cannot read one chunk for a while.</summary>
public class FlakyStoreTests
{
    private readonly FlakyStore store = new();
    private readonly Terrain3D terrain = new();

    [Fact]
    public async Task A_failed_load_is_thrown_even_after_a_flush_and_is_tried_again()
    {
        using var streamer = new TerrainStreamer(terrain, new Landscape(), store, new() { ViewChunks = 1, Threads = 1 });
        store.Unreadable = new(0, 0, 0);
        streamer.Update(new Double3(1, 1, 1));

        // One thread loads in order, so the failure has been queued once it has begun on another chunk.
        await store.ReadAfterFailing.Task.WaitAsync(TestContext.Current.CancellationToken);
        streamer.GameData = new byte[] { 1 };
        streamer.BeginFlush();
        streamer.Flush();
        store.Unreadable = null;
        Assert.Throws<IOException>(() => streamer.Update(new Double3(1, 1, 1)));

        while (streamer.IsLoading)
            streamer.Update(new Double3(1, 1, 1));
        Assert.Contains(new ChunkKey(0, 0, 0), terrain.GetChunks());
    }

    [Fact]
    public void An_import_that_cannot_load_its_last_chunk_changes_nothing()
    {
        var source = new Terrain3D();
        source.Fill(new Capsule(new(16, 80, 16), new(300, 80, 16), 4), 1);
        using var streamer = new TerrainStreamer(terrain, new Landscape(), store, new() { Threads = 0 });
        store.Unreadable = new(9, 2, 0);
        Assert.Throws<IOException>(() => terrain.ImportChunks(source.ExportChunks(source.GetChunks())));
        Assert.False(terrain.GetVoxel(new(16, 80, 16)).IsSolid || streamer.HasUnsavedEdits);
    }

    private sealed class FlakyStore : IChunkStore
    {
        private bool hasFailed;

        public ChunkKey? Unreadable { get; set; }

        public TaskCompletionSource ReadAfterFailing { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public byte[]? Read(ChunkKey key)
        {
            if (hasFailed)
                ReadAfterFailing.TrySetResult();
            hasFailed |= key == Unreadable;
            return key == Unreadable ? throw new IOException("Busy.") : null;
        }

        public void Write(IReadOnlyDictionary<ChunkKey, byte[]> chunks)
        {
        }
    }
}
