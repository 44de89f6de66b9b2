namespace Isocarve;

/// <summary>
/// What <see cref="Terrain2D"/> and <see cref="Terrain3D"/> have in common. Any number of threads may read or mesh a terrain at
/// once, but none while it is being edited. An edit that throws leaves the terrain as it was.
/// </summary>
public abstract class Terrain
{
    private readonly EditRunner runner;

    private protected Terrain(int dimensions, TerrainSettings? settings, Bounds3? bounds)
    {
        Settings = settings ?? new();
        World = new(dimensions, Settings.VoxelSize, bounds);
        Grid = new(ChunkLayout.Of(dimensions, Settings.ChunkSize));
        runner = new(Grid, World);
    }

    /// <summary>2 or 3.</summary>
    public int Dimensions => Grid.Layout.Dimensions;

    /// <summary>The voxel and chunk size.</summary>
    public TerrainSettings Settings { get; }

    /// <summary>The materials' names and colours.</summary>
    public Palette Palette { get; } = new();

    internal ChunkGrid Grid { get; }

    internal WorldBounds World { get; }

    internal MaterialSet Protected { get; private set; }

    private protected Sculptor Sculptor => field ??= new(Grid, World, runner);

    /// <summary>
    /// Returns the chunks that need a new mesh, and forgets them. One whose new mesh is empty is among them.
    /// The next call reuses the array.
    /// </summary>
    public ArraySegment<ChunkKey> TakeDirtyChunks() => Grid.TakeDirty();

    /// <summary>Lists every chunk that holds anything, in a fixed order.</summary>
    public ChunkKey[] GetChunks() => Grid.SortedKeys();

    /// <summary>Makes shapes and brushes leave a material alone, as for bedrock. Setting, loading and generating voxels still replace it.</summary>
    public void SetProtected(byte material, bool isProtected = true)
    {
        var only = MaterialSet.Only(Guard.Material(material));
        Protected = isProtected ? Protected.With(only) : Protected.Without(only);
    }

    /// <summary>Whether shapes and brushes leave a material alone.</summary>
    public bool IsProtected(byte material) => Protected.Contains(material);

    /// <summary>A hash of every voxel and crossing. It does not depend on the chunk size or the palette.</summary>
    public ulong ComputeHash()
    {
        ulong sum = 0;
        foreach (var (key, chunk) in Grid.Chunks)
            sum += Census.HashEdges(chunk, Grid.Layout.Origin(key));
        return Bits.Mix(sum, (ulong)Dimensions);
    }

    /// <summary>Counts the voxels of each material, and finds the box around them.</summary>
    public TerrainSummary Summarize() => new(Grid);

    /// <summary>Replaces one chunk's voxels with a landscape. Its neighbours can be generated before, after or never.</summary>
    public EditReport Generate(Landscape landscape, ChunkKey chunk)
    {
        int size = Settings.ChunkSize, limit = Limits.Coordinate / size;
        if (Math.Max(Math.Abs((long)chunk.X), Math.Max(Math.Abs((long)chunk.Y), Math.Abs((long)chunk.Z))) > limit)
            throw Guard.OutOfRange(nameof(chunk), $"{chunk} is past the limit of {Limits.Coordinate:N0} voxels from the origin.");
        return WriteLandscape(landscape, World.Clip(Grid.Layout.Origin(chunk), Grid.Layout.Cells.Size, nameof(chunk)));
    }

    /// <summary>Inside a shape, turns the <paramref name="affected"/> materials into <paramref name="voxel"/>.</summary>
    private protected EditReport Stamp<TShape>(TShape shape, bool isMetric, Voxel voxel, MaterialSet affected, bool keepsBlocks = false)
        where TShape : IShape3D
    {
        var stencil = new Stencil<TShape>(shape, isMetric, Settings.VoxelSize, Grid.Layout);
        var edit = new StencilEdit<TShape>(stencil, voxel, affected.Without(Protected), keepsBlocks, allowsSkins: Dimensions == 3);
        return runner.Run(edit, World.Clip(shape.Bounds, nameof(shape)));
    }

    private protected EditReport Convert<TShape>(TShape shape, bool isMetric, VoxelShape voxelShape) where TShape : IShape3D
    {
        var stencil = new Stencil<TShape>(shape, isMetric, Settings.VoxelSize, Grid.Layout);
        var edit = new ConvertEdit<TShape>(stencil, voxelShape, MaterialSet.Solids.Without(Protected), Grid);
        return runner.Run(edit, World.Clip(shape.Bounds, nameof(shape)));
    }

    private protected unsafe EditReport WriteVoxel(Int3 place, Voxel voxel)
    {
        byte material = voxel.Material;
        return runner.Run(new VoxelsEdit(new(&material, new(place, place)), voxel.Shape, zeroErases: true), World.Clip(place, new(1, 1, 1), nameof(place)));
    }

    private protected unsafe EditReport WriteVoxels(Int3 corner, Int3 size, ReadOnlySpan<byte> materials, VoxelShape shape)
    {
        ScalarField.CheckLength(materials.Length, size, nameof(materials));
        var range = World.Clip(corner, size, nameof(corner));
        fixed (byte* pinned = materials)
            return runner.Run(new VoxelsEdit(new(pinned, VoxelRange.At(corner, size)), shape, zeroErases: false), range);
    }

    private protected unsafe EditReport WriteField(ScalarField field, Int3 corner, ReadOnlySpan<byte> materials, byte? material)
    {
        field.CheckDimensions(Dimensions);
        if (material is { } only)
            Guard.Material(only, nameof(material));
        else
            ScalarField.CheckLength(materials.Length, field.Size, nameof(materials));

        var range = World.Clip(corner, field.Size, nameof(field));
        field.CheckFinite();
        var covered = VoxelRange.At(corner, field.Size);
        fixed (float* values = field.Values)
        fixed (byte* pinned = materials)
            return runner.Run(new FieldEdit(new(values, covered), field.Iso, field.SolidAbove, new(pinned, covered), material ?? 0), range);
    }

    private protected EditReport WriteLandscape(Landscape landscape, VoxelRange range) =>
        runner.Run(new LandscapeEdit(Guard.NotNull(landscape), Grid.Layout, Settings.VoxelSize), range);
}
