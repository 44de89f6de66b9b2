using System.Collections.Concurrent;

namespace Isocarve;

/// <summary>Gets a chunk of any level from the store, or else from the generator, and writes chunks back. Any thread may use it.</summary>
internal sealed class ChunkSupply
{
    private readonly Terrain terrain;
    private readonly StoreAccess store;
    private readonly ConcurrentQueue<FarGenerator> farGenerators = new();
    private readonly ChunkPool farPool;
    private ScratchTerrains? scratches;

    public ChunkSupply(Terrain terrain, ITerrainGenerator generator, IChunkStore store, bool acceptsOtherWorld)
    {
        this.terrain = terrain;
        this.store = new(store);
        Generator = generator;
        farPool = new(terrain.Grid.Layout);
        World = new(terrain, generator, this.store, acceptsOtherWorld);

        // Without this record the far levels are worked out again, so a damaged one loses nothing.
        if (this.store.Read(StoreAccess.FarKey) is { } record && ByteReader.IsSound(record))
            FarEdits.Load(record, terrain.Grid.Layout);
    }

    public ITerrainGenerator Generator { get; }

    public WorldKeeper World { get; }

    public FarEdits FarEdits { get; } = new();

    /// <summary>Must be called on the terrain's thread before the first load. Until then the game may still name its materials.</summary>
    public void Prepare()
    {
        scratches ??= new(terrain, Generator);
        World.Settle();
    }

    /// <summary>The terrain's own chunks that the store holds, or null if it cannot tell.</summary>
    public List<ChunkKey>? ListStored() => store.ListKeys()?.FindAll(terrain.Grid.Layout.Allows);

    public Chunk Generate(ChunkKey key) => scratches!.Generate(key);

    public Chunk Load(NodeKey node) => Load(node, out _);

    public Chunk Load(NodeKey node, out bool wasStored)
    {
        wasStored = false;
        if (!terrain.Grid.Layout.Allows(node.Key))
            return terrain.Grid.Layout.Empty;
        if (node.Level > 0 && FarEdits.Unsaved(node) is { } edited)
            return edited;

        var stored = node.Level == 0 ? ReadStored(node) : ReadOrRebuild(node);
        wasStored = stored is not null;
        return stored ?? (node.Level == 0 ? Generate(node.Key) : GenerateFar(node));
    }

    /// <summary>Returns null if the store has no such chunk.</summary>
    public Chunk? ReadStored(NodeKey node)
    {
        try
        {
            if (store.Read(StoreAccess.KeyOf(node)) is not { } packet)
                return null;
            if (ChunkPacket.Read(terrain, packet, areFar: node.Level > 0) is not [var (found, chunk)] || found != node.Key)
                throw ByteReader.Invalid($"It holds another chunk.");
            return node.Level == 0 ? chunk : FarChunkBuilder.WithoutLifts(chunk);
        }
        catch (InvalidDataException error)
        {
            throw new InvalidDataException($"The store's {node} cannot be read. {error.Message} See TerrainStreamer.Regenerate.", error);
        }
    }

    /// <summary>Takes back a chunk that nothing refers to any more. Far ones are kept apart, since they need half the memory.</summary>
    public void Recycle(Chunk chunk, int level) => (level == 0 ? scratches!.Pool : farPool).Recycle(chunk);

    public void Save(StoreSave save)
    {
        var rows = save.Chunks.ToDictionary(entry => entry.Key, entry => ChunkPacket.Pack(terrain, [entry]));
        World.AddRows(save.World, rows, save.Chunks.Select(entry => entry.Key), Generate);
        if (save.Far is { } far)
        {
            rows[StoreAccess.FarKey] = far.Record;
            foreach (var (node, chunk) in far.Chunks)
                rows[StoreAccess.KeyOf(node)] = ChunkPacket.Pack(terrain, [(node.Key, chunk)]);
        }

        store.Write(rows);
    }

    /// <summary>A far chunk follows from the generator and the edited chunks below it, so a damaged one is worked out again.</summary>
    private Chunk? ReadOrRebuild(NodeKey node)
    {
        try
        {
            return ReadStored(node);
        }
        catch (InvalidDataException)
        {
            var edited = new Dictionary<ChunkKey, Chunk>();
            foreach (var key in node.AroundChildren)
            {
                var child = new NodeKey(key, node.Level - 1);
                if ((child.Level == 0 ? ReadStored(child) : ReadOrRebuild(child)) is { } stored)
                    edited[key] = stored;
            }

            return new ChunkFolder(terrain.Grid.Layout).Fold(node, GenerateFar(node), edited);
        }
    }

    private Chunk GenerateFar(NodeKey node)
    {
        var maker = farGenerators.TryDequeue(out var spare) ? spare : new(terrain, Generator, scratches!, farPool);
        var chunk = maker.Generate(node);
        farGenerators.Enqueue(maker);
        return chunk;
    }
}

/// <summary>One write to a store. Its chunks are pinned.</summary>
internal sealed record StoreSave(List<(ChunkKey Key, Chunk Chunk)> Chunks, FarSave? Far, WorldSave World);
