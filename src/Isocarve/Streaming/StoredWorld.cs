namespace Isocarve;

/// <summary>What a store holds besides chunks, for a game to read before it makes its terrain and generator.</summary>
public sealed class StoredWorld
{
    private readonly Terrain model;

    private StoredWorld(Terrain model, byte[] gameData)
    {
        this.model = model;
        GameData = gameData;
    }

    /// <summary>The last <see cref="TerrainStreamer.GameData"/> that was saved.</summary>
    public ReadOnlyMemory<byte> GameData { get; }

    /// <summary>Returns null if nothing has been saved in the store yet.</summary>
    /// <exception cref="InvalidDataException">The store's records are damaged.</exception>
    public static StoredWorld? Read(IChunkStore store)
    {
        if (Guard.NotNull(store).Read(StoreAccess.SettingsKey) is not { } settings)
            return null;

        var model = ChunkPacket.ReadSettings(settings);
        if (store.Read(StoreAccess.WorldKey) is { } record)
            WorldRecord.Read(record, model.Grid.Layout).Materials.GiveTo(model);
        return new(model, WorldKeeper.ReadGameData(store.Read(StoreAccess.GameDataKey)));
    }

    /// <summary>An empty terrain with the saved settings, bounds, palette and protected materials. A store from 0.1.0 has only the first two.</summary>
    public Terrain CreateTerrain() => model.NewLike(model.Settings, model.World.Box);
}
