namespace Isocarve.Tests;

internal sealed class MemoryStore : IChunkStore
{
    public Dictionary<ChunkKey, byte[]> Chunks { get; } = [];

    public bool IsFull { get; set; }

    public byte[]? Read(ChunkKey key) => Chunks.GetValueOrDefault(key);

    public void Write(IReadOnlyDictionary<ChunkKey, byte[]> chunks)
    {
        foreach (var (key, bytes) in IsFull ? throw new IOException("Full.") : chunks)
            Chunks[key] = bytes;
    }
}
