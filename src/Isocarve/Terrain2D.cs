namespace Isocarve;

/// <summary>
/// A 2D voxel terrain in the XY plane. Voxel (x, y) spans [x, x + 1] on each axis, times the voxel size, and a shape changes the
/// voxels whose centres it covers. Mesh it with <see cref="Mesher"/>.
/// </summary>
/// <param name="settings">The voxel and chunk size, if not the default.</param>
/// <param name="bounds">Makes a finite map: edits are cut off there. Without it, the terrain is unbounded.</param>
public sealed class Terrain2D(TerrainSettings? settings = null, Bounds2? bounds = null) : Terrain(2, settings, bounds?.Flat)
{
    /// <inheritdoc cref="Terrain3D.Bounds"/>
    public Bounds2? Bounds => World.Box?.XY;

    /// <summary>The picture that it shows, if any. Saves and <see cref="Terrain.Copy"/> keep it. Stamps, stores and peers do not.</summary>
    public TerrainPicture? Picture { get; set; }

    /// <summary>Reads a save that must be 2D. See <see cref="Terrain.Load"/>.</summary>
    public static new Terrain2D Load(Stream stream, long maxBytes = DefaultMaxBytes) =>
        Terrain.Load(stream, maxBytes) as Terrain2D ?? throw ByteReader.Invalid($"The save holds a 3D terrain, not a 2D one.");

    /// <inheritdoc cref="Terrain3D.Fill"/>
    public EditReport Fill<TShape>(TShape shape, byte material, VoxelShape voxelShape = VoxelShape.Round) where TShape : IShape2D =>
        ApplyStencil(new Flat<TShape>(shape), Metric<TShape>.Of(shape), new(Guard.Material(material), voxelShape), MaterialSet.All);

    /// <inheritdoc cref="Terrain3D.Carve"/>
    public EditReport Carve<TShape>(TShape shape) where TShape : IShape2D =>
        ApplyStencil(new Flat<TShape>(shape), Metric<TShape>.Of(shape), default, MaterialSet.All);

    /// <inheritdoc cref="Terrain3D.Paint"/>
    public EditReport Paint<TShape>(TShape shape, byte material) where TShape : IShape2D =>
        ApplyStencil(new Flat<TShape>(shape), Metric<TShape>.Of(shape), new(Guard.Material(material)), MaterialSet.Solids, keepsBlocks: true);

    /// <inheritdoc cref="Terrain3D.Replace"/>
    public EditReport Replace<TShape>(TShape shape, byte material, byte replacement) where TShape : IShape2D =>
        ApplyStencil(new Flat<TShape>(shape), Metric<TShape>.Of(shape), new(replacement), MaterialSet.Only(material), keepsBlocks: true);

    /// <inheritdoc cref="Terrain3D.Convert"/>
    public EditReport Convert<TShape>(TShape shape, VoxelShape voxelShape) where TShape : IShape2D =>
        ApplyConversion(new Flat<TShape>(shape), Metric<TShape>.Of(shape), voxelShape);

    /// <inheritdoc cref="Terrain3D.Smooth"/>
    public EditReport Smooth(Brush2 brush) => Sculptor.Smooth(brush.Solid);

    /// <summary>Moves the outline under a brush towards the line through <paramref name="point"/>, with the solid behind <paramref name="normal"/>.</summary>
    public EditReport Flatten(Brush2 brush, Double2 point, Double2 normal) => Sculptor.Flatten(brush.Solid, point.WithZ(0), normal.WithZ(0));

    /// <inheritdoc cref="Terrain3D.Grow"/>
    public EditReport Grow(Brush2 brush, double distance) => Sculptor.Grow(brush.Solid, distance);

    /// <inheritdoc cref="Terrain3D.Roughen"/>
    public EditReport Roughen(Brush2 brush, double height, double size, int seed = 0) => Sculptor.Roughen(brush.Solid, height, size, seed);

    /// <inheritdoc cref="Terrain3D.Ramp"/>
    public EditReport Ramp(Brush2 brush) => Sculptor.Ramp(brush.Solid);

    /// <inheritdoc cref="Terrain3D.PaintSurface"/>
    public EditReport PaintSurface(Brush2 brush, byte material, SurfaceRule rule) => Sculptor.Paint(brush.Solid, material, rule);

    /// <inheritdoc cref="Terrain3D.PlaceOf"/>
    public Int2 PlaceOf(Double2 point) => World.PlaceOf(point.WithZ(0)).XY;

    /// <inheritdoc cref="Terrain3D.GetVoxel"/>
    public Voxel GetVoxel(Int2 place) => Grid.VoxelAt(place.WithZ(0));

    /// <inheritdoc cref="Terrain3D.SetVoxel"/>
    public EditReport SetVoxel(Int2 place, Voxel voxel) => WriteVoxel(place.WithZ(0), voxel);

    /// <inheritdoc cref="Terrain3D.SetVoxels"/>
    public EditReport SetVoxels(Int2 corner, Int2 size, ReadOnlySpan<byte> materials, VoxelShape voxelShape = VoxelShape.Round) =>
        WriteVoxels(corner.WithZ(0), size.WithZ(1), materials, voxelShape);

    /// <inheritdoc cref="Terrain3D.LoadField(ScalarField, byte, Int3)"/>
    public EditReport LoadField(ScalarField field, byte material, Int2 corner = default) => WriteField(field, corner.WithZ(0), default, material);

    /// <inheritdoc cref="Terrain3D.LoadField(ScalarField, ReadOnlySpan{byte}, Int3)"/>
    public EditReport LoadField(ScalarField field, ReadOnlySpan<byte> materials, Int2 corner = default) => WriteField(field, corner.WithZ(0), materials, null);

    /// <inheritdoc cref="Terrain3D.Stamp"/>
    public EditReport Stamp(Terrain2D source, Double2 position = default, double rotation = 0, double scale = 1) =>
        TerrainStamp.Apply(this, Guard.NotNull(source), position.WithZ(0), new(0, 0, rotation), scale);

    /// <inheritdoc cref="Terrain3D.Generate(Landscape, Bounds3)"/>
    public EditReport Generate(Landscape landscape, Bounds2 region) =>
        WriteGround(Guard.NotNull(landscape), World.Clip(Guard.Ordered(region.Flat, nameof(region)), nameof(region)));

    /// <inheritdoc cref="Terrain3D.GenerateFrom"/>
    public EditReport GenerateFrom(Recipe recipe, Bounds2 region) =>
        WriteGround(Guard.NotNull(recipe), World.Clip(Guard.Ordered(region.Flat, nameof(region)), nameof(region)));
}
