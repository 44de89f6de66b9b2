namespace Isocarve;

/// <summary>Takes the place of a streamer's own view, and decides which chunks are loaded and which are let go.</summary>
internal interface IChunkHolder
{
    bool IsLoading { get; }

    /// <summary>The memory of its chunks of other levels.</summary>
    long FarBytes { get; }

    bool IsShown(ChunkKey key);

    /// <summary>Is told of each chunk that the streamer takes in, for whatever reason.</summary>
    void Track(ChunkKey key);
}
