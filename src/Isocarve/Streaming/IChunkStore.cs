namespace Isocarve;

/// <summary>
/// Keeps the edited chunks of a streamed terrain. It is called from several threads, but never from two at once unless it
/// <see cref="ReadsWhileWriting"/>, and reports a failure by throwing <see cref="IOException"/>.
/// </summary>
public interface IChunkStore
{
    /// <summary>Whether one thread may read or list while another writes. If not, loading an edited chunk waits for a write to end.</summary>
    bool ReadsWhileWriting => false;

    /// <summary>The bytes last written for a key, or null if there are none.</summary>
    byte[]? Read(ChunkKey key);

    /// <summary>Writes all the chunks or, even if the process is killed, none of them.</summary>
    void Write(IReadOnlyDictionary<ChunkKey, byte[]> chunks);

    /// <summary>
    /// Every key that has bytes, or null if the store cannot tell. Without a list, a streamer cannot tell which chunks are edited
    /// or damaged, and an edit made without levels of detail shows from afar only after its chunk has been loaded again.
    /// </summary>
    IReadOnlyCollection<ChunkKey>? ListKeys() => null;
}
