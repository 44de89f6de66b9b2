namespace Isocarve;

/// <summary>What an edit did. Read its chunks and counts before the terrain's next edit, which reuses their arrays.</summary>
public readonly struct EditReport
{
    private readonly ArraySegment<ChunkKey> chunks;
    private readonly Tally? tally;

    internal EditReport(VoxelRange region, ArraySegment<ChunkKey> chunks, Tally tally) =>
        (Changed, Region, this.chunks, this.tally) = (!region.IsEmpty, region, chunks, tally);

    /// <summary>Whether any voxel or crossing changed.</summary>
    public bool Changed { get; }

    /// <summary>The chunks that need a new mesh, each once.</summary>
    public ArraySegment<ChunkKey> Chunks => chunks.Array is null ? ArraySegment<ChunkKey>.Empty : chunks;

    /// <summary>Holds every changed sample, and the start of every changed edge.</summary>
    internal VoxelRange Region { get; }

    /// <summary>How many voxels held a material from 1 to 255 and no longer do. Painting removes one material and adds another.</summary>
    public long Removed(byte material) => tally?.Removed[Guard.Material(material)] ?? 0;

    /// <summary>How many voxels hold a material from 1 to 255 and did not before.</summary>
    public long Added(byte material) => tally?.Added[Guard.Material(material)] ?? 0;
}
