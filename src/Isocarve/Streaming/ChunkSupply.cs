namespace Isocarve;

/// <summary>Gets a chunk from the store, or else from the generator, and writes chunks back. Any thread may use it.</summary>
internal sealed class ChunkSupply
{
    /// <summary>Holds a packet of no chunks, so that a store is never used with other settings. No chunk has this key.</summary>
    private static readonly ChunkKey SettingsKey = new(int.MinValue, int.MinValue, int.MinValue);

    private readonly Terrain terrain;
    private readonly ITerrainGenerator generator;
    private readonly IChunkStore store;
    private readonly object storeLock = new();
    private ScratchTerrains? scratches;

    public ChunkSupply(Terrain terrain, ITerrainGenerator generator, IChunkStore store)
    {
        (this.terrain, this.generator, this.store) = (terrain, generator, store);
        if (store.Read(SettingsKey) is { } settings)
            ChunkPacket.Read(terrain, settings);
    }

    /// <summary>Must be called on the terrain's thread before the first load. Until then the game may still name its materials.</summary>
    public void Prepare() => scratches ??= new(terrain, generator);

    public Chunk Load(ChunkKey key)
    {
        if (!terrain.Grid.Layout.Allows(key))
            return terrain.Grid.Layout.Empty;

        byte[]? stored;
        lock (storeLock)
            stored = store.Read(key);
        return stored is null ? scratches!.Generate(key)
            : ChunkPacket.Read(terrain, stored) is [var (found, chunk)] && found == key ? chunk
            : throw ByteReader.Invalid($"The store is damaged: it holds something else under {key}.");
    }

    public void Save(List<(ChunkKey Key, Chunk Chunk)> chunks)
    {
        var packets = chunks.ToDictionary(entry => entry.Key, entry => ChunkPacket.Write(terrain, [entry]));
        packets[SettingsKey] = ChunkPacket.Write(terrain, []);
        lock (storeLock)
            store.Write(packets);
    }
}
