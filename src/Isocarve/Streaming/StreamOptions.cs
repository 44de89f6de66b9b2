namespace Isocarve;

/// <summary>How much of a streamed terrain is kept in memory.</summary>
public sealed record StreamOptions
{
    /// <summary>How far a viewer sees, in chunks from 0 to 64. The default is 6.</summary>
    public int ViewChunks { get; init => field = (int)Guard.InRange(value, 0, 64, "viewChunks"); } = 6;

    /// <summary>The most memory that chunks take after an update. The view shrinks to fit it. The default is 256 MB.</summary>
    public long MaxBytes { get; init => field = (long)Guard.InRange(value, 1 << 16, 1L << 60, "maxBytes"); } = 256L << 20;

    /// <summary>How far <see cref="TerrainStreamer.KeepColliders(Double3[])"/> reaches, in chunks from 0 to 64. The default is 2.</summary>
    public int ColliderChunks { get; init => field = (int)Guard.InRange(value, 0, 64, "colliderChunks"); } = 2;

    /// <summary>
    /// Opens a store that was saved with another generator or palette, and makes it this one's at the next flush. Cracks will show where
    /// edited chunks meet new ground.
    /// </summary>
    public bool AcceptsOtherWorld { get; init; }

    /// <summary>How often an update begins to save the edits in the background. The default is null, which leaves that to the game.</summary>
    public TimeSpan? SaveEvery
    {
        get;
        init => field = value is not { Ticks: < 0 } ? value : throw Guard.OutOfRange("saveEvery", $"saveEvery is {value}, but must not be negative.");
    }

    /// <summary>How many threads load, up to 64. One more saves. With 0, or on WebAssembly, each update loads a few chunks itself. The default is 1.</summary>
    public int Threads { get; init => field = (int)Guard.InRange(value, 0, 64, "threads"); } = 1;
}
