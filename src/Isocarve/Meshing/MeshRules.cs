namespace Isocarve;

/// <summary>The options in the form that cells use.</summary>
internal readonly struct MeshRules(MeshOptions options)
{
    /// <summary>In degrees. It absorbs the rounding of stored normals, so that a corner of exactly the largest angle counts.</summary>
    private const double Slack = 0.02;

    /// <summary>Several times the rounding of a stored normal, so that no crease falls between what is noted and what is asked for.</summary>
    private const double CosineMargin = 1e-3;

    /// <summary>Below every cosine.</summary>
    private const double Never = -2;

    public MeshStyle Style { get; } = options.Style;

    public bool BlendMaterials { get; init; } = options.BlendMaterials || options.MaterialWeights;

    /// <summary>For colliders: materials are neither sorted nor told apart.</summary>
    public bool ShapeOnly { get; init; }

    /// <summary>Sends the cells of <see cref="PlainSquare"/> the general way, to check it against that.</summary>
    public bool AvoidsShortCuts { get; init; }

    /// <summary>For the levels above 0, whose chunks know their surface's materials only as skins, and nothing of the borders between those.</summary>
    public bool IsFar { get; private init; }

    public bool MergeBlockFaces { get; } = options.MergeBlockFaces && options.Atlas is null;

    /// <summary>Two normals make a feature when their dot product is at most this.</summary>
    public double FeatureCosine { get; } = options.Style == MeshStyle.Sharp ? Scalar.Cos(Math.Max(180 - options.MaxFeatureAngle - Slack, 1)) : Never;

    /// <summary>In 3D, a blunter crease counts down to this dot product if its chord gives it away. An angle under the default turns that off.</summary>
    public double BluntCosine { get; } = options.MaxFeatureAngle >= MeshOptions.DefaultFeatureAngle ? Chord.FaintCosine : Never;

    /// <summary>Two normals face away from each other when their dot product is at most this.</summary>
    public double ParallelCosine { get; } = -Scalar.Cos(options.MaxParallelAngle + Slack);

    /// <summary>Whether creases count that are too blunt for <see cref="Roughness"/> to have noted them.</summary>
    public bool FindsEveryCrease => FeatureCosine >= Chord.SteepCosine - CosineMargin;

    private bool TrustsRoughness => Style == MeshStyle.Sharp && !FindsEveryCrease;

    /// <summary>Without those notes, any cell may hold a crease in the sharp style, and none in the others.</summary>
    private uint AllOrNone => Style == MeshStyle.Sharp ? uint.MaxValue : 0;

    /// <summary>Halfway along a far edge can be many voxels from the surface, so the midpoint style is smooth there.</summary>
    public static MeshRules Far(MeshOptions options) =>
        new(options.Style == MeshStyle.Midpoint ? options with { Style = MeshStyle.Smooth } : options) { IsFar = true };

    /// <summary>The material that a surface edge shows. The styles that ignore where crossings lie ignore what lies under them too.</summary>
    public byte MaterialOf(in Edge edge) =>
        Style >= MeshStyle.Midpoint && !IsFar ? (byte)(edge.Start.Material | edge.End.Material) : edge.SurfaceMaterial;

    /// <summary>The rows of a layer of cells that may hold a crease.</summary>
    public uint RoughRows(Chunk chunk, int z) => TrustsRoughness ? chunk.Roughness.Rough.RowsIn(z) : AllOrNone;

    /// <summary>The cells of a row that may hold a crease.</summary>
    public uint RoughCells(Chunk chunk, int y, int z) => TrustsRoughness ? chunk.Roughness.Rough.CellsIn(y, z) : AllOrNone;
}
