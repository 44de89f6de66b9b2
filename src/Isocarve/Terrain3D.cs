namespace Isocarve;

/// <summary>
/// A 3D voxel terrain. Voxel (x, y, z) spans [x, x + 1] on each axis, times the voxel size, and a shape changes the voxels whose
/// centres it covers. Mesh it with <see cref="Mesher"/>.
/// </summary>
/// <param name="settings">The voxel and chunk size, if not the default.</param>
/// <param name="bounds">Makes a finite map: edits are cut off there. Without it, the terrain is unbounded.</param>
public sealed class Terrain3D(TerrainSettings? settings = null, Bounds3? bounds = null) : Terrain(3, settings, bounds)
{
    /// <summary>Where a finite map ends, in world units.</summary>
    public Bounds3? Bounds => World.Box;

    /// <summary>Reads a save that must be 3D. See <see cref="Terrain.Load"/>.</summary>
    public static new Terrain3D Load(Stream stream, long maxBytes = DefaultMaxBytes) =>
        Terrain.Load(stream, maxBytes) as Terrain3D ?? throw ByteReader.Invalid($"The save holds a 2D terrain, not a 3D one.");

    /// <summary>Makes everything inside a shape solid, of a material from 1 to 255.</summary>
    public EditReport Fill<TShape>(TShape shape, byte material, VoxelShape voxelShape = VoxelShape.Round) where TShape : IShape3D =>
        ApplyStencil(shape, Metric<TShape>.Of(shape), new(Guard.Material(material), voxelShape), MaterialSet.All);

    /// <summary>Empties everything inside a shape. Blocks go whole.</summary>
    public EditReport Carve<TShape>(TShape shape) where TShape : IShape3D =>
        ApplyStencil(shape, Metric<TShape>.Of(shape), default, MaterialSet.All);

    /// <summary>Changes the material of whatever is solid inside a shape. The solid keeps its form.</summary>
    public EditReport Paint<TShape>(TShape shape, byte material) where TShape : IShape3D =>
        ApplyStencil(shape, Metric<TShape>.Of(shape), new(Guard.Material(material)), MaterialSet.Solids, keepsBlocks: true);

    /// <summary>Inside a shape, changes one material only. Either may be 0: to fill only empty space, or to carve only one material.</summary>
    public EditReport Replace<TShape>(TShape shape, byte material, byte replacement) where TShape : IShape3D =>
        ApplyStencil(shape, Metric<TShape>.Of(shape), new(replacement), MaterialSet.Only(material), keepsBlocks: true);

    /// <summary>Turns the solid voxels inside a shape into blocks, or back into round voxels.</summary>
    public EditReport Convert<TShape>(TShape shape, VoxelShape voxelShape) where TShape : IShape3D =>
        ApplyConversion(shape, Metric<TShape>.Of(shape), voxelShape);

    /// <summary>Evens out bumps and rounds creases under a brush. Flat ground stays flat, and blocks are left alone.</summary>
    public EditReport Smooth(Brush brush) => Sculptor.Smooth(brush);

    /// <summary>Moves the surface under a brush towards the plane through <paramref name="point"/>, with the solid behind <paramref name="normal"/>.</summary>
    public EditReport Flatten(Brush brush, Double3 point, Double3 normal) => Sculptor.Flatten(brush, point, normal);

    /// <summary>Moves the surface under a brush outwards by up to a distance in world units. A negative distance erodes.</summary>
    public EditReport Grow(Brush brush, double distance) => Sculptor.Grow(brush, distance);

    /// <summary>Moves the surface under a brush in and out by noise. The same seed deepens the same bumps.</summary>
    /// <param name="brush">Where, and how strongly.</param>
    /// <param name="height">About how far the surface moves at most, in world units.</param>
    /// <param name="size">About how wide the bumps are. It counts as at least a voxel.</param>
    /// <param name="seed">Chooses the noise.</param>
    public EditReport Roughen(Brush brush, double height, double size, int seed = 0) => Sculptor.Roughen(brush, height, size, seed);

    /// <summary>
    /// Cuts and fills an even slope from where a <see cref="Brush.Dragged"/> brush starts to where it ends, level from side to side.
    /// It reaches as far as the brush does, so it bridges a deep gap and tunnels through a high hill.
    /// </summary>
    public EditReport Ramp(Brush brush) => Sculptor.Ramp(brush);

    /// <summary>Paints the top voxel or two of the round ground under a brush, where a rule chooses it. Strength and falloff play no part.</summary>
    public EditReport PaintSurface(Brush brush, byte material, SurfaceRule rule) => Sculptor.Paint(brush, material, rule);

    /// <summary>The place of the voxel that holds a point in world units.</summary>
    public Int3 PlaceOf(Double3 point) => World.PlaceOf(point);

    /// <summary>Reads one voxel.</summary>
    public Voxel GetVoxel(Int3 place) => Grid.VoxelAt(place);

    /// <summary>Sets one voxel. Any new surface lies halfway to its neighbours. A place outside the bounds is ignored.</summary>
    public EditReport SetVoxel(Int3 place, Voxel voxel) => WriteVoxel(place, voxel);

    /// <summary>Sets a box of voxels from their materials, with X running fastest, then Y. A 0 leaves its voxel as it is.</summary>
    public EditReport SetVoxels(Int3 corner, Int3 size, ReadOnlySpan<byte> materials, VoxelShape voxelShape = VoxelShape.Round) =>
        WriteVoxels(corner, size, materials, voxelShape);

    /// <summary>
    /// Replaces the voxels from <paramref name="corner"/> on with a field's solid, closed at its borders. Adjoining fields should overlap by
    /// one sample.
    /// </summary>
    public EditReport LoadField(ScalarField field, byte material, Int3 corner = default) => WriteField(field, corner, default, material);

    /// <summary>Replaces the voxels from <paramref name="corner"/> on with a field's solid, with a material for each sample.</summary>
    public EditReport LoadField(ScalarField field, ReadOnlySpan<byte> materials, Int3 corner = default) => WriteField(field, corner, materials, null);

    /// <summary>
    /// Fills the inside of a triangle mesh in world units, with exact crossings. Holes are closed, mixed or mirrored winding is put right,
    /// two-sided faces and inner walls are seen through, and bodies that overlap become one.
    /// </summary>
    public EditReport FillMesh(ReadOnlySpan<Double3> vertices, ReadOnlySpan<int> indices, byte material)
    {
        var mesh = new MeshOverlay(vertices, indices, new(Guard.Material(material)), Settings.VoxelSize, Grid);
        return Overlay(mesh, World.ClipSparse(mesh.Range, nameof(vertices)));
    }

    /// <summary>Fills columns upwards from <paramref name="corner"/>, each to its height in voxels. X runs fastest, then Z.</summary>
    public unsafe EditReport FillHeights(ReadOnlySpan<float> heights, Int2 size, byte material, Int3 corner = default)
    {
        ScalarField.CheckLength(heights.Length, size.WithZ(1), nameof(heights));
        Limits.CheckReach(corner.ToDouble(), corner.ToDouble(), 3, nameof(corner));
        var range = World.ClipSparse(HeightOverlay.Measure(heights, size, corner), nameof(corner));
        fixed (float* pinned = heights)
            return Overlay(new HeightOverlay(new(pinned, VoxelRange.At(corner, new(size.X, 1, size.Y))), new(Guard.Material(material))), range);
    }

    /// <summary>
    /// Fills with another terrain: scaled and turned about its origin, which then goes to <paramref name="position"/>. Quarter turns and
    /// moves by whole voxels are exact. Materials are matched by name. A new one gets a number that nothing uses, and one without a name keeps its own.
    /// </summary>
    public EditReport Stamp(Terrain3D source, Double3 position = default, Double3 rotation = default, double scale = 1) =>
        TerrainStamp.Apply(this, Guard.NotNull(source), position, rotation, scale);

    /// <summary>Replaces the voxels of a region with a landscape.</summary>
    public EditReport Generate(Landscape landscape, Bounds3 region) =>
        WriteGround(Guard.NotNull(landscape), World.Clip(Guard.Ordered(region), nameof(region)));

    /// <summary>Replaces the voxels of a region with a recipe's ground. Adjoining regions can be generated in any order.</summary>
    /// <exception cref="InvalidOperationException">A function of the game's own threw or gave NaN. The terrain is unchanged.</exception>
    public EditReport GenerateFrom(Recipe recipe, Bounds3 region) => WriteGround(Guard.NotNull(recipe), World.Clip(Guard.Ordered(region), nameof(region)));
}
