namespace Isocarve.Formats;

/// <summary>How a terrain becomes a file.</summary>
public sealed record WriteOptions
{
    /// <summary>How to mesh it. A 2D terrain with a depth is written as a closed solid, and without one as a flat surface.</summary>
    public MeshOptions Mesh { get; init; } = new();

    /// <summary>3D only: where the mesh is seen from, in world units. With it, the mesh has levels of detail, and is still closed.</summary>
    public Double3? Viewer { get; init; }

    /// <summary>How far from the <see cref="Viewer"/> the mesh has full detail, in voxels. The default is 128.</summary>
    public double Detail
    {
        get;
        init => field = value is >= 0 and <= 1e9
            ? value
            : throw new ArgumentOutOfRangeException(nameof(Detail), "detail must be from 0 to 1,000,000,000.");
    } = 128;

    /// <summary>Turns a mesh so that Z is up, as slicers and CAD programs expect. What was +Z then faces -Y.</summary>
    public bool ZUp { get; init; }

    /// <summary>Is told how much of the work is done, from 0 to 1.</summary>
    public Action<double>? Progress { get; init; }

    /// <summary>Is told what the file could not hold. Without it, a streamed terrain is refused, since only the part in view can be written.</summary>
    public Action<string>? Warning { get; init; }
}
