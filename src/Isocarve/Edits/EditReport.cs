namespace Isocarve;

/// <summary>
/// What an edit did. Read its chunks and counts before the terrain's next edit, which reuses their arrays: after that, they throw
/// <see cref="InvalidOperationException"/>.
/// </summary>
public readonly struct EditReport
{
    private readonly ArraySegment<ChunkKey> chunks;
    private readonly Tally? tally;
    private readonly long turn;

    internal EditReport(VoxelRange region, ArraySegment<ChunkKey> chunks, Tally tally, Bounds3? surfaceBounds)
    {
        Changed = !region.IsEmpty;
        Region = region;
        SurfaceBounds = surfaceBounds;
        this.chunks = chunks;
        this.tally = tally;
        turn = tally.Turn;
    }

    /// <summary>Whether any voxel or crossing changed.</summary>
    public bool Changed { get; }

    /// <summary>The chunks that need a new mesh, each once.</summary>
    public ArraySegment<ChunkKey> Chunks => Current is null ? ArraySegment<ChunkKey>.Empty : chunks;

    /// <summary>
    /// A box in world units around the cells in which it moved or repainted the surface, or null if it touched none. Z is 0 in 2D.
    /// <see cref="Probe3D.GetSurface"/> gives the triangles there.
    /// </summary>
    public Bounds3? SurfaceBounds { get; }

    /// <summary>Holds every changed sample, and the start of every changed edge.</summary>
    internal VoxelRange Region { get; }

    internal bool HasRemovedSolid => Current?.HasRemovedSolid ?? false;

    private Tally? Current => !Changed ? null
        : tally!.Turn == turn ? tally
        : throw new InvalidOperationException("The terrain has been edited again since this report. Read each report before the next edit.");

    /// <summary>How many voxels held a material from 1 to 255 and no longer do. Painting removes one material and adds another.</summary>
    public long Removed(byte material) => Current?.Removed[Guard.Material(material)] ?? 0;

    /// <summary>How many voxels hold a material from 1 to 255 and did not before.</summary>
    public long Added(byte material) => Current?.Added[Guard.Material(material)] ?? 0;
}
