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

/// <summary>The axes and winding that an engine draws with. Y is up in all of them.</summary>
public enum MeshSpace
{
    /// <summary>The terrain's own axes, with counter-clockwise front faces, as in glTF.</summary>
    RightHanded,

    /// <summary>The terrain's own axes, with clockwise front faces, as in Godot and MonoGame.</summary>
    Clockwise,

    /// <summary>Z negated, with clockwise front faces, as in Unity. Negate the Z of points that go to and from the terrain too.</summary>
    LeftHanded,
}

/// <summary>How the edge between a 2D terrain's walls and its surface is cut.</summary>
public enum RimStyle
{
    /// <summary>It is left square.</summary>
    None,

    /// <summary>A flat cut at 45 degrees.</summary>
    Bevel,

    /// <summary>A quarter circle.</summary>
    Round,
}

/// <summary>How a mesher turns voxels into triangles. Chunks only join up if they are meshed with the same options.</summary>
public sealed record MeshOptions
{
    internal const double DefaultFeatureAngle = 135;
    internal const double MostSimplified = 16;

    /// <summary>The default is <see cref="MeshStyle.Sharp"/>.</summary>
    public MeshStyle Style
    {
        get;
        init => field = value is >= MeshStyle.Sharp and <= MeshStyle.Blocks ? value : throw Guard.OutOfRange("style", $"{value} is not a style.");
    }

    /// <summary>
    /// The bluntest corner that the sharp style rebuilds from its normals alone, in degrees from 0 to 180. The default is 135. At that or
    /// above, a 3D crease between two shapes is kept up to 168 degrees, so that a rim whose angle wanders stays one line.
    /// </summary>
    public double MaxFeatureAngle { get; init => field = Guard.InRange(value, 0, 180, "maxFeatureAngle"); } = DefaultFeatureAngle;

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

    /// <summary>3D chunks only: joins the faces of blocks into rectangles. That gives far fewer triangles, but leaves T-junctions.</summary>
    public bool MergeBlockFaces { get; init; }

    /// <summary>The axes and winding of meshes and 3D colliders. The default is <see cref="MeshSpace.RightHanded"/>.</summary>
    public MeshSpace Space
    {
        get;
        init => field = value is >= MeshSpace.RightHanded and <= MeshSpace.LeftHanded ? value : throw Guard.OutOfRange("space", $"{value} is not a space.");
    }

    /// <summary>Also fills <see cref="TerrainMesh.ShortIndices"/>, splitting ranges where a mesh has more than 65,535 vertices.</summary>
    public bool ShortIndices { get; init; }

    /// <summary>Above 0, fills <see cref="TerrainMesh.TextureCoordinates"/> for a texture that repeats at this distance in world units.</summary>
    public double TextureSize { get; init => field = Guard.InRange(value, 0, 1e12, "textureSize"); }

    /// <summary>2D only: how far a collider's outline may stray from the mesh to save points, in voxels from 0 to 16. The default is 0.01.</summary>
    public double OutlineTolerance { get; init => field = Guard.InRange(value, 0, 16, "outlineTolerance"); } = 0.01;

    /// <summary>
    /// Makes meshes and 3D colliders of fewer triangles, moving the surface by at most this many voxels, from 0 to 16. With 0, only what is
    /// flat is merged. Creases, corners, borders between materials and a chunk's own border stay. The default is null, for off.
    /// </summary>
    public double? Simplify { get; init => field = value is { } voxels ? Guard.InRange(voxels, 0, MostSimplified, "simplify") : null; }

    /// <summary>2D with a <see cref="Depth"/> only: cuts the edges of the walls, which makes <see cref="MeshPart.Rim"/>.</summary>
    public RimStyle Rim
    {
        get;
        init => field = value is >= RimStyle.None and <= RimStyle.Round ? value : throw Guard.OutOfRange("rim", $"{value} is not a rim.");
    }

    /// <summary>
    /// How far the rim cuts inwards and down, in world units. The default is 1. It is cut back to just under half the depth, and meshing
    /// refuses one of more than the chunk size less 2, in voxels.
    /// </summary>
    public double RimSize { get; init => field = Guard.Positive(value, "rimSize"); } = 1;

    /// <summary>3D terrains only: fills <see cref="TerrainMesh.Occlusion"/>.</summary>
    public bool AmbientOcclusion { get; init; }

    /// <summary>Fills <see cref="TerrainMesh.Tangents"/>, and the texture coordinates that they follow.</summary>
    public bool Tangents { get; init; }

    /// <summary>3D only: texture coordinates that show a tile on each block's face. A tile cannot repeat, so faces are not merged or simplified.</summary>
    public BlockAtlas? Atlas { get; init; }

    /// <summary>3D only: fills <see cref="TerrainMesh.Blends"/>, and turns on <see cref="BlendMaterials"/>.</summary>
    public bool MaterialWeights { get; init; }

    /// <summary>2D only: texture coordinates that run from 0 to 1 over this rectangle, such as a <see cref="TerrainPicture.Area"/>.</summary>
    public Bounds2? PictureArea { get; init => field = value is { } area ? TerrainPicture.Checked(area, "pictureArea") : null; }

    /// <summary>The rim's size in world units, which leaves a little of the wall between two rims.</summary>
    internal double RimDrop => Rim == RimStyle.None ? 0 : Math.Min(RimSize, 0.499 * Depth);

    /// <summary>The rim's size in voxels. It may not reach past the chunks beside its own.</summary>
    internal double RimVoxels(double voxelSize, int chunkSize) => RimDrop / voxelSize <= chunkSize - 2
        ? RimDrop / voxelSize
        : throw Guard.OutOfRange("rimSize", $"rimSize is {RimDrop / voxelSize:G4} voxels, over the limit of {chunkSize - 2} for this chunk size.");
}
