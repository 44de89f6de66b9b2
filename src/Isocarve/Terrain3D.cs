namespace Isocarve;

/// <summary>
/// A 3D voxel terrain. Voxel (x, y, z) spans [x, x + 1] on each axis, times the voxel size, and a shape changes the voxels whose
/// centres it covers. Mesh it with <see cref="Mesher3D"/>.
/// </summary>
/// <param name="settings">The voxel and chunk size, if not the default.</param>
/// <param name="bounds">Makes a finite map: edits are cut off there. Without it, the terrain is unbounded.</param>
public sealed class Terrain3D(TerrainSettings? settings = null, Bounds3? bounds = null) : Terrain(3, settings, bounds)
{
    /// <summary>Where a finite map ends, in world units.</summary>
    public Bounds3? Bounds => World.Box;

    /// <summary>Makes everything inside a shape solid, of a material from 1 to 255.</summary>
    public EditReport Fill<TShape>(TShape shape, byte material, VoxelShape voxelShape = VoxelShape.Round) where TShape : IShape3D =>
        Stamp(shape, Metric<TShape>.Is(shape), new(Guard.Material(material), voxelShape), MaterialSet.All);

    /// <summary>Empties everything inside a shape. Blocks go whole.</summary>
    public EditReport Carve<TShape>(TShape shape) where TShape : IShape3D =>
        Stamp(shape, Metric<TShape>.Is(shape), default, MaterialSet.All);

    /// <summary>Changes the material of whatever is solid inside a shape. The solid keeps its form.</summary>
    public EditReport Paint<TShape>(TShape shape, byte material) where TShape : IShape3D =>
        Stamp(shape, Metric<TShape>.Is(shape), new(Guard.Material(material)), MaterialSet.Solids, keepsBlocks: true);

    /// <summary>Inside a shape, changes one material only. Either may be 0: to fill only empty space, or to carve only one material.</summary>
    public EditReport Replace<TShape>(TShape shape, byte material, byte replacement) where TShape : IShape3D =>
        Stamp(shape, Metric<TShape>.Is(shape), new(replacement), MaterialSet.Only(material), keepsBlocks: true);

    /// <summary>Turns the solid voxels inside a shape into blocks, or back into round voxels.</summary>
    public EditReport Convert<TShape>(TShape shape, VoxelShape voxelShape) where TShape : IShape3D =>
        Convert(shape, Metric<TShape>.Is(shape), voxelShape);

    /// <summary>Evens out bumps and rounds creases under a brush. Flat ground stays flat, and blocks are left alone.</summary>
    public EditReport Smooth(Brush brush) => Sculptor.Smooth(brush, Protected);

    /// <summary>Moves the surface under a brush towards the plane through <paramref name="point"/>, with the solid behind <paramref name="normal"/>.</summary>
    public EditReport Flatten(Brush brush, Double3 point, Double3 normal) => Sculptor.Flatten(brush, point, normal, Protected);

    /// <summary>Moves the surface under a brush outwards by up to a distance in world units. A negative distance erodes.</summary>
    public EditReport Grow(Brush brush, double distance) => Sculptor.Grow(brush, distance, Protected);

    /// <summary>Reads one voxel.</summary>
    public Voxel GetVoxel(Int3 place) => Grid.VoxelAt(place);

    /// <summary>Sets one voxel. Any new surface lies halfway to its neighbours. A place outside the bounds is ignored.</summary>
    public EditReport SetVoxel(Int3 place, Voxel voxel) => WriteVoxel(place, voxel);

    /// <summary>Sets a box of voxels from their materials, with X running fastest, then Y. A 0 leaves its voxel as it is.</summary>
    public EditReport SetVoxels(Int3 corner, Int3 size, ReadOnlySpan<byte> materials, VoxelShape voxelShape = VoxelShape.Round) =>
        WriteVoxels(corner, size, materials, voxelShape);

    /// <summary>Replaces the voxels from <paramref name="corner"/> on with a field's solid, closed at its borders. Adjoining fields should overlap by one sample.</summary>
    public EditReport LoadField(ScalarField field, byte material, Int3 corner = default) => WriteField(field, corner, default, material);

    /// <summary>Replaces the voxels from <paramref name="corner"/> on with a field's solid, with a material for each sample.</summary>
    public EditReport LoadField(ScalarField field, ReadOnlySpan<byte> materials, Int3 corner = default) => WriteField(field, corner, materials, null);

    /// <summary>Replaces the voxels of a region with a landscape.</summary>
    public EditReport Generate(Landscape landscape, Bounds3 region) => WriteLandscape(landscape, World.Clip(Guard.Ordered(region), nameof(region)));
}
