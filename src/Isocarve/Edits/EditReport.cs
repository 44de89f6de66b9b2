namespace Isocarve;

/// <summary>What an edit did.</summary>
public readonly struct EditReport
{
    internal EditReport(bool changed, ArraySegment<ChunkKey> chunks) => (Changed, Chunks) = (changed, chunks);

    /// <summary>Whether any voxel or crossing changed.</summary>
    public bool Changed { get; }

    /// <summary>The chunks that need a new mesh, each once. The next edit of the same terrain reuses the array.</summary>
    public ArraySegment<ChunkKey> Chunks { get; }
}
