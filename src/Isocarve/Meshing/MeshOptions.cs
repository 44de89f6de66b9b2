namespace Isocarve;

/// <summary>How round voxels are drawn. Blocks are drawn as blocks in every style.</summary>
public enum MeshStyle
{
    /// <summary>Exact crossings, with corners and creases rebuilt from their normals.</summary>
    Sharp,

    /// <summary>Exact crossings, with corners cut off.</summary>
    Smooth,

    /// <summary>Crossings halfway between samples.</summary>
    Midpoint,

    /// <summary>Every voxel is drawn as a block.</summary>
    Blocks,
}

/// <summary>How a mesher turns voxels into triangles. Chunks only join up if they are meshed with the same options.</summary>
public sealed record MeshOptions
{
    /// <summary>The default is <see cref="MeshStyle.Sharp"/>.</summary>
    public MeshStyle Style
    {
        get;
        init => field = value is >= MeshStyle.Sharp and <= MeshStyle.Blocks ? value : throw Guard.OutOfRange("style", $"{value} is not a style.");
    }

    /// <summary>The bluntest corner that the sharp style rebuilds, in degrees from 0 to 180. The default is 135.</summary>
    public double MaxFeatureAngle { get; init => field = Guard.InRange(value, 0, 180, "maxFeatureAngle"); } = 135;

    /// <summary>Two sides of a thin diagonal count as parallel, and so stay joined, up to this many degrees, from 0 to 90. The default is 5.</summary>
    public double MaxParallelAngle { get; init => field = Guard.InRange(value, 0, 90, "maxParallelAngle"); } = 5;

    /// <summary>2D only: above 0, walls run from the outline back to z = -depth, in world units. The default is 0.</summary>
    public double Depth { get; init => field = Guard.InRange(value, 0, 1e12, "depth"); }

    /// <summary>2D only: closes the walls with a second surface at the back.</summary>
    public bool BackCap { get; init; }

    /// <summary>
    /// 3D only: leaves triangles whole where materials meet, so that their corners differ in <see cref="TerrainMesh.Materials"/>
    /// and a shader can blend them. By default they are cut along the border.
    /// </summary>
    public bool BlendMaterials { get; init; }
}

/// <summary>The options in the form that cells use.</summary>
internal readonly struct MeshRules(MeshOptions options)
{
    /// <summary>Absorbs the rounding of stored normals, so that a corner of exactly the largest angle counts.</summary>
    private const double Slack = 0.02;

    public MeshStyle Style { get; } = options.Style;

    public bool BlendMaterials { get; } = options.BlendMaterials;

    /// <summary>Two normals make a feature when their dot product is at most this.</summary>
    public double FeatureCosine { get; } = options.Style == MeshStyle.Sharp ? Scalar.Cos(Math.Max(180 - options.MaxFeatureAngle - Slack, 1)) : -2;

    /// <summary>Two normals face away from each other when their dot product is at most this.</summary>
    public double ParallelCosine { get; } = -Scalar.Cos(options.MaxParallelAngle + Slack);
}
