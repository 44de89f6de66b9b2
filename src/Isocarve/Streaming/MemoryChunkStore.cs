namespace Isocarve;

/// <summary>Keeps a streamed terrain's edited chunks in memory, packed, for a world that need not outlast the game.</summary>
public sealed class MemoryChunkStore : IChunkStore
{
    private readonly Dictionary<ChunkKey, byte[]> stored = [];

    /// <inheritdoc/>
    public byte[]? Read(ChunkKey key) => stored.GetValueOrDefault(key);

    /// <inheritdoc/>
    public void Write(IReadOnlyDictionary<ChunkKey, byte[]> chunks)
    {
        foreach (var (key, bytes) in Guard.NotNull(chunks))
            stored[key] = bytes;
    }

    /// <inheritdoc/>
    public IReadOnlyCollection<ChunkKey> ListKeys() => [.. stored.Keys];
}
