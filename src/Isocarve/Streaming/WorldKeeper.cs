namespace Isocarve;

/// <summary>Checks that a store belongs to a terrain and its generator, and keeps the store's record of them up to date.</summary>
internal sealed class WorldKeeper
{
    /// <summary>Two chunks with a surface all but rule out another seed.</summary>
    private const int ProbesWithSurface = 2;

    /// <summary>Each try generates a chunk, so a save makes only a few.</summary>
    private const int TriesForEachSave = 4;

    private readonly Terrain terrain;
    private readonly Description generator;

    /// <summary>The record that the store holds, or null if it has none.</summary>
    private WorldRecord? stored;

    /// <summary>The terrain's materials when play began or was last saved. Only a change since then is worth a write of its own.</summary>
    private Materials? settled;
    private byte[] savedGameData;

    /// <summary>With <c>acceptsOthers</c>, the store's record gives way to the terrain's.</summary>
    public WorldKeeper(Terrain terrain, ITerrainGenerator generator, StoreAccess store, bool acceptsOthers)
    {
        this.terrain = terrain;
        this.generator = Generators.Describe(generator);
        if (store.Read(StoreAccess.SettingsKey) is { } settings)
            ChunkPacket.Read(terrain, settings);

        try
        {
            GameData = savedGameData = ReadGameData(store.Read(StoreAccess.GameDataKey));
        }
        catch (InvalidDataException) when (acceptsOthers)
        {
            GameData = savedGameData = [];
        }

        try
        {
            stored = store.Read(StoreAccess.WorldKey) is { } record ? WorldRecord.Read(record, terrain.Grid.Layout) : null;
        }
        catch (InvalidDataException) when (acceptsOthers)
        {
            stored = null;
        }

        if (acceptsOthers)
            stored = stored is null ? null : stored with { Generator = new([]), Probes = [] };
        else if (stored is not null && FindDifference(stored, generator) is { } difference)
            throw ByteReader.Invalid($"The store was saved with another world: {difference}. To open it anyway, set StreamOptions.AcceptsOtherWorld.");
    }

    public byte[] GameData { get; set; }

    public bool NeedsSaving => GameData != savedGameData || (stored is not null && settled?.AreThoseOf(terrain) == false);

    public static byte[] ReadGameData(byte[]? row) =>
        row is null ? [] : ByteReader.Checked(row, "The game's data in the store is").Bytes(row.Length - 4).ToArray();

    public void Settle() => settled ??= Materials.Of(terrain);

    /// <summary>Names the materials that earlier games added after those which this one has named, so that a stamp does not take their numbers.</summary>
    public void RestoreLaterMaterials()
    {
        foreach (var entry in stored?.Materials.Palette.Skip(terrain.Palette.Count) ?? [])
            terrain.Palette.Add(entry.Name, entry.Color);
    }

    /// <summary>Notes what to save, on the terrain's thread. What this game has not spoken of stays as the store has it.</summary>
    public WorldSave BeginSave()
    {
        var now = Materials.Of(terrain);
        var before = stored?.Materials ?? now;
        var stillProtected = before.Protected.Without(terrain.Unprotected).With(now.Protected);
        var merged = new Materials([.. now.Palette, .. before.Palette.Skip(now.Palette.Length)], stillProtected);
        return new(now, GameData) { Record = new(generator, stored?.Probes ?? [], merged) };
    }

    /// <summary>Adds the rows that differ from the store's, on any thread.</summary>
    public void AddRows(WorldSave save, Dictionary<ChunkKey, byte[]> rows, IEnumerable<ChunkKey> edited, Func<ChunkKey, Chunk> generate)
    {
        var probes = save.Record.Probes.ToList();
        foreach (var key in edited.Take(TriesForEachSave))
        {
            if (probes.Count(probe => probe.HasSurface) >= ProbesWithSurface || probes.Exists(probe => probe.Key == key))
                continue;

            var probe = GeneratedProbe.Of(key, generate(key));
            if (probe.HasSurface || probes.Count == 0)
                probes.Add(probe);
        }

        save.Record = save.Record with { Probes = probes };
        byte[] record = save.Record.ToBytes();
        rows[StoreAccess.SettingsKey] = ChunkPacket.Write(terrain, []);
        if (stored is null || !record.AsSpan().SequenceEqual(stored.ToBytes()))
            rows[StoreAccess.WorldKey] = record;
        if (save.GameData != savedGameData)
            rows[StoreAccess.GameDataKey] = new ByteWriter().Bytes(save.GameData).ToChecked();
    }

    public void FinishSave(WorldSave save)
    {
        stored = save.Record;
        settled = save.Materials;
        savedGameData = save.GameData;
    }

    private string? FindDifference(WorldRecord record, ITerrainGenerator source)
    {
        if (generator.DifferenceFrom(record.Generator) is { } difference)
            return difference;

        // A material may be renamed, but one that has moved would show in the wrong places.
        var saved = record.Materials.Palette;
        for (int number = 1; number <= terrain.Palette.Count; number++)
        {
            string name = terrain.Palette[(byte)number].Name;
            int earlier = Array.FindIndex(saved, entry => entry.Name == name) + 1;
            if (earlier != 0 && saved.ElementAtOrDefault(number - 1).Name != name && terrain.Palette[(byte)earlier].Name != name)
                return FormattableString.Invariant($"the material '{name}' is {earlier} there, and {number} here");
        }

        var scratches = new ScratchTerrains(terrain, source);
        foreach (var probe in record.Probes)
        {
            if (GeneratedProbe.Of(probe.Key, scratches.Generate(probe.Key)) != probe)
                return $"the generator gives other ground in {new NodeKey(probe.Key, 0)}";
        }

        return null;
    }
}

/// <summary>The world's part of one write to a store.</summary>
internal sealed record WorldSave(Materials Materials, byte[] GameData)
{
    public required WorldRecord Record { get; set; }
}
