namespace Isocarve;

/// <summary>Calls a store from any thread as its contract allows, and spares a read the wait for a write where it can.</summary>
internal sealed class StoreAccess
{
    /// <summary>Each level's chunks are stored this much further along X than the last's. No chunk of the terrain has a key so large.</summary>
    private const int KeysPerLevel = 1 << 24;

    private readonly IChunkStore store;
    private readonly object writeLock = new();
    private readonly object readLock;

    /// <summary>For a store that does one thing at a time: the keys that it has or is being given, if those can be known.</summary>
    private readonly HashSet<ChunkKey>? present;
    private volatile bool isWriting;

    public StoreAccess(IChunkStore store)
    {
        this.store = store;
        readLock = store.ReadsWhileWriting ? new() : writeLock;
        if (!store.ReadsWhileWriting && ListKeys() is { } keys)
            present = [.. keys];
    }

    /// <summary>Holds a packet of no chunks, so that a store is never used with other settings. No chunk has this key.</summary>
    public static ChunkKey SettingsKey => new(int.MinValue, int.MinValue, int.MinValue);

    /// <summary>Holds the record of <see cref="FarEdits"/>, once the store has been used with levels of detail.</summary>
    public static ChunkKey FarKey => SettingsKey with { Z = int.MinValue + 1 };

    /// <summary>Holds a <see cref="WorldRecord"/>.</summary>
    public static ChunkKey WorldKey => SettingsKey with { Z = int.MinValue + 2 };

    public static ChunkKey GameDataKey => SettingsKey with { Z = int.MinValue + 3 };

    public static ChunkKey KeyOf(NodeKey node) => node.Key with { X = node.Key.X + node.Level * KeysPerLevel };

    public byte[]? Read(ChunkKey key)
    {
        if (isWriting && present is not null)
        {
            lock (present)
            {
                if (!present.Contains(key))
                    return null;
            }
        }

        lock (readLock)
            return store.Read(key);
    }

    public void Write(Dictionary<ChunkKey, byte[]> rows)
    {
        if (present is not null)
        {
            lock (present)
                present.UnionWith(rows.Keys);
        }

        lock (writeLock)
        {
            isWriting = true;
            try
            {
                store.Write(rows);
            }
            finally
            {
                isWriting = false;
            }
        }
    }

    /// <summary>Every key that has bytes, or null if that cannot be known.</summary>
    public List<ChunkKey>? ListKeys()
    {
        if (present is not null)
        {
            lock (present)
                return [.. present];
        }

        // Every write holds the settings, so a store without them is empty.
        lock (readLock)
            return store.Read(SettingsKey) is null ? [] : store.ListKeys()?.ToList();
    }
}
