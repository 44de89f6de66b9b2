using System.Collections.Concurrent;

namespace Isocarve;

/// <summary>Gets a chunk of any level from the store, or else from the generator, and writes chunks back. Any thread may use it.</summary>
internal sealed class ChunkSupply
{
    /// <summary>Each level's chunks are stored this much further along X than the last's. No chunk of the terrain has a key so large.</summary>
    private const int KeysPerLevel = 1 << 24;

    /// <summary>Holds a packet of no chunks, so that a store is never used with other settings. No chunk has this key.</summary>
    private static readonly ChunkKey SettingsKey = new(int.MinValue, int.MinValue, int.MinValue);

    /// <summary>Holds the record of <see cref="FarEdits"/>, once the store has been used with levels of detail.</summary>
    private static readonly ChunkKey FarKey = SettingsKey with { Z = int.MinValue + 1 };

    private readonly Terrain terrain;
    private readonly ITerrainGenerator generator;
    private readonly IChunkStore store;
    private readonly ConcurrentQueue<FarGenerator> farGenerators = new();
    private readonly ChunkPool farPool;
    private readonly object storeLock = new();
    private ScratchTerrains? scratches;

    public ChunkSupply(Terrain terrain, ITerrainGenerator generator, IChunkStore store)
    {
        (this.terrain, this.generator, this.store) = (terrain, generator, store);
        farPool = new(terrain.Grid.Layout);
        if (store.Read(SettingsKey) is { } settings)
            ChunkPacket.Read(terrain, settings);
        if (store.Read(FarKey) is { } record)
            FarEdits.Load(record, terrain.Grid.Layout);
    }

    public FarEdits FarEdits { get; } = new();

    /// <summary>Must be called on the terrain's thread before the first load. Until then the game may still name its materials.</summary>
    public void Prepare() => scratches ??= new(terrain, generator);

    /// <summary>The terrain's own chunks that the store holds, or null if it cannot tell.</summary>
    public List<ChunkKey>? ListStored()
    {
        // Every write holds the settings, so a store without them is empty.
        lock (storeLock)
            return store.Read(SettingsKey) is null ? [] : store.ListKeys()?.Where(terrain.Grid.Layout.Allows).ToList();
    }

    public Chunk Load(NodeKey node) => Load(node, out _);

    public Chunk Load(NodeKey node, out bool wasStored)
    {
        wasStored = false;
        if (!terrain.Grid.Layout.Allows(node.Key))
            return terrain.Grid.Layout.Empty;
        if (node.Level > 0 && FarEdits.Unsaved(node) is { } edited)
            return edited;

        byte[]? stored;
        lock (storeLock)
            stored = store.Read(StoredKey(node));
        if (stored is null)
            return node.Level == 0 ? scratches!.Generate(node.Key) : GenerateFar(node);

        wasStored = true;
        if (ChunkPacket.Read(terrain, stored, areFar: node.Level > 0) is not [var (found, chunk)] || found != node.Key)
            throw ByteReader.Invalid($"The store is damaged: it holds something else under {node.Key}.");
        return node.Level == 0 ? chunk : FarChunkBuilder.WithoutLifts(chunk);
    }

    /// <summary>Takes back a chunk that nothing refers to any more. Far ones are kept apart, since they need half the memory.</summary>
    public void Recycle(Chunk chunk, int level) => (level == 0 ? scratches!.Pool : farPool).Recycle(chunk);

    public void Save(List<(ChunkKey Key, Chunk Chunk)> chunks, FarSave? far)
    {
        var packets = chunks.ToDictionary(entry => entry.Key, entry => ChunkPacket.Write(terrain, [entry]));
        packets[SettingsKey] = ChunkPacket.Write(terrain, []);
        if (far is not null)
        {
            packets[FarKey] = far.Record;
            foreach (var (node, chunk) in far.Chunks)
                packets[StoredKey(node)] = ChunkPacket.Write(terrain, [(node.Key, chunk)]);
        }

        lock (storeLock)
            store.Write(packets);
    }

    private static ChunkKey StoredKey(NodeKey node) => node.Key with { X = node.Key.X + node.Level * KeysPerLevel };

    private Chunk GenerateFar(NodeKey node)
    {
        var maker = farGenerators.TryDequeue(out var spare) ? spare : new(terrain, generator, scratches!, farPool);
        var chunk = maker.Generate(node);
        farGenerators.Enqueue(maker);
        return chunk;
    }
}
