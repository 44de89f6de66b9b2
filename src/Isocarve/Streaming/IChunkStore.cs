namespace Isocarve;

/// <summary>
/// Keeps the edited chunks of a streamed terrain. It is called from several threads, but never from two at once, and reports a
/// failure by throwing <see cref="IOException"/>.
/// </summary>
public interface IChunkStore
{
    /// <summary>The bytes last written for a key, or null if there are none.</summary>
    byte[]? Read(ChunkKey key);

    /// <summary>Writes all the chunks or, even if the process is killed, none of them.</summary>
    void Write(IReadOnlyDictionary<ChunkKey, byte[]> chunks);

    /// <summary>
    /// Every key that has bytes, or null if the store cannot tell. Levels of detail ask once, to find the edits that were made without
    /// them. Without a list, such an edit shows from afar only after its chunk has been loaded again.
    /// </summary>
    IReadOnlyCollection<ChunkKey>? ListKeys() => null;
}
