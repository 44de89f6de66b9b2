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
}
