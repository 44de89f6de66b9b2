namespace Isocarve;

/// <summary>
/// The chunks that a peer cannot make by itself, with their hashes: the edited ones of a streamed terrain, and all of any other. They
/// are summed by regions of 4 chunks a side, so that two peers find where they differ with a few hashes.
/// </summary>
internal sealed class ChunkLedger
{
    public const int ChunksInRegion = 64;

    private const int RegionShift = 2;

    private readonly Dictionary<ChunkKey, Region> regions = [];
    private readonly Func<ChunkKey, Chunk> chunkOf;

    public ChunkLedger(Terrain terrain, Func<ChunkKey, Chunk> chunkOf)
    {
        this.chunkOf = chunkOf;
        foreach (var key in (terrain.Grid.Pager as TerrainStreamer)?.GetEditedChunks() ?? terrain.GetChunks())
            NoteChange(key);
    }

    public static ChunkKey RegionOf(ChunkKey chunk) => new(chunk.X >> RegionShift, chunk.Y >> RegionShift, chunk.Z >> RegionShift);

    public bool Lists(ChunkKey key) => regions.TryGetValue(RegionOf(key), out var region) && region.Hashes.ContainsKey(key);

    public void NoteChange(ChunkKey key)
    {
        if (!regions.TryGetValue(RegionOf(key), out var region))
            regions[RegionOf(key)] = region = new();
        region.Hashes[key] = null;
        region.Sum = null;
    }

    public void Remove(ChunkKey key)
    {
        if (!regions.TryGetValue(RegionOf(key), out var region) || !region.Hashes.Remove(key))
            return;

        region.Sum = null;
        if (region.Hashes.Count == 0)
            regions.Remove(RegionOf(key));
    }

    public List<ChunkKey> RegionsIn(Interest interest) => [.. regions.Keys.Where(interest.Holds)];

    public List<ChunkKey> ChunksOf(ChunkKey region) => regions.TryGetValue(region, out var found) ? [.. found.Hashes.Keys] : [];

    /// <summary>The hash of a chunk that it lists.</summary>
    public ulong HashOfChunk(ChunkKey key) => regions[RegionOf(key)].Hashes[key] ??= Census.HashWhole(chunkOf(key));

    /// <summary>It is 0 for a region with no chunks.</summary>
    public ulong HashOfRegion(ChunkKey key)
    {
        if (!regions.TryGetValue(key, out var region))
            return 0;

        return region.Sum ??= ChunksOf(key).Aggregate(0UL, (sum, chunk) => sum + Bits.Mix(HashOfChunk(chunk), new Int3(chunk.X, chunk.Y, chunk.Z)));
    }

    /// <summary>
    /// The sum over some regions. A chunk may have to be loaded to be hashed, so it does only so many at a time, and is null until it is through.
    /// </summary>
    public ulong? TryHash(Interest interest)
    {
        const int MostHashedAtOnce = 32;
        ulong sum = 0;
        int hashed = 0;
        foreach (var key in RegionsIn(interest))
        {
            foreach (var chunk in regions[key].Sum is null ? ChunksOf(key) : [])
            {
                if (regions[key].Hashes[chunk] is null && ++hashed > MostHashedAtOnce)
                    return null;
                HashOfChunk(chunk);
            }

            sum += HashOfRegion(key);
        }

        return sum;
    }

    private sealed class Region
    {
        /// <summary>Null where a chunk has changed since it was hashed.</summary>
        public Dictionary<ChunkKey, ulong?> Hashes { get; } = [];

        public ulong? Sum { get; set; }
    }
}

/// <summary>The regions that a guest is kept up to date on: a cube of them around one.</summary>
internal readonly record struct Interest(ChunkKey Center, int Radius)
{
    /// <summary>A radius that holds the whole world.</summary>
    public const int Everywhere = 1 << 22;

    public static Interest All => new(default, Everywhere);

    public bool Holds(ChunkKey region) => DistanceTo(region) <= Radius;

    public int DistanceTo(ChunkKey region) => Math.Max(Math.Abs(region.X - Center.X), Math.Max(Math.Abs(region.Y - Center.Y), Math.Abs(region.Z - Center.Z)));

    /// <summary>Whether it holds any of a box of chunks.</summary>
    public bool Meets(VoxelRange chunks)
    {
        var first = ChunkLedger.RegionOf(new(chunks.Min.X, chunks.Min.Y, chunks.Min.Z));
        var last = ChunkLedger.RegionOf(new(chunks.Max.X, chunks.Max.Y, chunks.Max.Z));
        return !chunks.IsEmpty
            && Holds(new(Math.Clamp(Center.X, first.X, last.X), Math.Clamp(Center.Y, first.Y, last.Y), Math.Clamp(Center.Z, first.Z, last.Z)));
    }
}
