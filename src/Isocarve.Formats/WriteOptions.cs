namespace Isocarve.Formats;

/// <summary>How a terrain becomes a file.</summary>
public sealed record WriteOptions
{
    /// <summary>How to mesh it. A 2D terrain with a depth is written as a closed solid, and without one as a flat surface.</summary>
    public MeshOptions Mesh { get; init; } = new();

    /// <summary>Turns a mesh so that Z is up, as slicers and CAD programs expect. What was +Z then faces -Y.</summary>
    public bool ZUp { get; init; }

    /// <summary>Is told how much of the work is done, from 0 to 1.</summary>
    public Action<double>? Progress { get; init; }

    /// <summary>Is told what the format could not hold.</summary>
    public Action<string>? Warning { get; init; }
}
