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

/// <summary>Makes the parts of a streamed terrain that nobody has edited. <see cref="Landscape"/> is one.</summary>
public interface ITerrainGenerator
{
    /// <summary>
    /// Edits an empty scratch terrain, of which one region is kept. Regions overlap by a voxel and must agree there, in every run of
    /// the game: use shapes, fields and landscapes that depend only on the place, and no brush. Several threads may call it at once.
    /// </summary>
    /// <param name="terrain">A <see cref="Terrain2D"/> or <see cref="Terrain3D"/> with the settings of the streamed one.</param>
    /// <param name="region">The part that is kept, in world units. Edits outside it cost nothing. Z is 0 in 2D.</param>
    void Generate(Terrain terrain, Bounds3 region);
}

/// <summary>How much of a streamed terrain is kept in memory.</summary>
public sealed record StreamOptions
{
    /// <summary>How far a viewer sees, in chunks from 0 to 64. The default is 6.</summary>
    public int ViewChunks { get; init => field = (int)Guard.InRange(value, 0, 64, "viewChunks"); } = 6;

    /// <summary>The most memory that chunks take after an update. The view shrinks to fit it. The default is 256 MB.</summary>
    public long MaxBytes { get; init => field = (long)Guard.InRange(value, 1 << 16, 1L << 60, "maxBytes"); } = 256L << 20;

    /// <summary>How many threads load and save, up to 64. With 0, each update loads a few chunks itself. The default is 1.</summary>
    public int Threads { get; init => field = (int)Guard.InRange(value, 0, 64, "threads"); } = 1;
}
