namespace Isocarve;

/// <summary>Keeps the chunks as they were before edits changed them, so that the edits can be taken back.</summary>
internal sealed class ChangeRecorder : IDisposable
{
    /// <summary>No array may be much longer.</summary>
    private const long LongestStep = 1 << 30;

    private readonly Terrain terrain;
    private readonly ChunkGrid grid;

    /// <summary>They are pinned, so that edits leave them alone.</summary>
    private readonly Dictionary<ChunkKey, Chunk> before = [];
    private readonly Chunk scratch;

    public ChangeRecorder(Terrain terrain)
    {
        this.terrain = terrain;
        grid = terrain.Grid;
        scratch = new(grid.Layout);
        grid.Changes.Replacing += Remember;
    }

    public bool IsPaused { get; set; }

    public IReadOnlyCollection<ChunkKey> Changed => before.Keys;

    /// <summary>A chunk as it was when the record began.</summary>
    public Chunk Original(ChunkKey key) => before.GetValueOrDefault(key) ?? grid[key];

    /// <summary>Ends the record, and returns it as the rows that have changed, or null if those take too many bytes.</summary>
    public byte[]? TakeStep(long maxBytes)
    {
        var writer = new ByteWriter();
        maxBytes = Math.Min(maxBytes, LongestStep);
        foreach (var (key, chunk) in before)
        {
            if (writer.Length <= maxBytes)
                ChunkCodec.Write(chunk, grid[key], writer.Key(key));
        }

        Clear();
        return writer.Length <= maxBytes ? writer.ToArray() : null;
    }

    /// <summary>Takes a step back. Its chunks must be as it left them.</summary>
    public EditReport Revert(byte[] step)
    {
        var chunks = new List<(ChunkKey, Chunk)>();
        for (var reader = new ByteReader(step); !reader.AtEnd;)
        {
            var key = reader.Key(grid.Layout);
            chunks.Add((key, grid.CopyOf(ChunkCodec.Read(ref reader, grid[key], scratch))));
        }

        return terrain.Runner.Replace(chunks);
    }

    /// <summary>Takes back all that has been recorded, and ends the record.</summary>
    public void RollBack()
    {
        if (before.Count > 0)
            terrain.Runner.Replace([.. before.Select(entry => (entry.Key, grid.CopyOf(entry.Value)))]);
        Clear();
    }

    public void Clear()
    {
        foreach (var (key, chunk) in before)
            grid.Unpin(key, chunk);
        before.Clear();
    }

    public void Dispose()
    {
        grid.Changes.Replacing -= Remember;
        Clear();
    }

    private void Remember(ChunkKey key)
    {
        if (!IsPaused && !before.ContainsKey(key))
            before[key] = grid.Pin(key);
    }
}
