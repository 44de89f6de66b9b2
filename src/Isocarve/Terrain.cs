using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>
/// What <see cref="Terrain2D"/> and <see cref="Terrain3D"/> have in common. Any number of threads may read or mesh a terrain at
/// once, but none while it is being edited. An edit that throws leaves the terrain as it was.
/// </summary>
public abstract class Terrain
{
    private protected const long DefaultMaxBytes = 16L << 30;

    /// <summary>Scratch memory for each generator that has been used here, for as long as that lives.</summary>
    private ConditionalWeakTable<IGround, ChunkGenerator>? makers;

    private protected Terrain(int dimensions, TerrainSettings? settings, Bounds3? bounds)
    {
        Settings = settings ?? new();
        World = new(dimensions, Settings.VoxelSize, bounds);
        Grid = new(ChunkLayout.Of(dimensions, Settings.ChunkSize));
    }

    /// <summary>
    /// Raised at the end of each edit that changes anything, whether it is the game's, a peer's or an undo. A handler may read the terrain,
    /// but must not edit it or throw.
    /// </summary>
    public event Action<EditReport>? Edited
    {
        add => Runner.Edited += value;
        remove => Runner.Edited -= value;
    }

    /// <summary>2 or 3.</summary>
    public int Dimensions => Grid.Layout.Dimensions;

    /// <summary>The voxel and chunk size.</summary>
    public TerrainSettings Settings { get; }

    /// <summary>Whether a <see cref="TerrainStreamer"/> keeps it, and so only a part of it is in memory.</summary>
    public bool IsStreamed => Grid.Pager is not null;

    /// <summary>A number that rises whenever a voxel or crossing changes. Compare it with an earlier one to tell whether there is anything to save.</summary>
    public long Version => Grid.Changes.Version;

    /// <summary>The materials' names and colours.</summary>
    public Palette Palette { get; } = new();

    internal ChunkGrid Grid { get; }

    /// <summary>The grid, for work on all of it. A streamed terrain has only a part in memory, which must not pass for the whole.</summary>
    internal ChunkGrid Whole => Grid.Pager is null ? Grid : throw new InvalidOperationException("This needs the whole terrain, and a streamed one is endless.");

    internal WorldBounds World { get; }

    internal EditRunner Runner => field ??= new(Grid, World);

    internal MaterialSet Protected { get; set; }

    /// <summary>The materials whose protection the game has lifted at some time.</summary>
    internal MaterialSet Unprotected { get; private set; }

    /// <summary>The materials that shapes and generators have been given, wherever they fell.</summary>
    internal MaterialSet Mentioned { get; set; }

    internal Sculptor Sculptor => field ??= new(this);

    /// <summary>Reads what <see cref="Save"/> wrote, and nothing past its end. All its chunks are dirty.</summary>
    /// <param name="stream">The save.</param>
    /// <param name="maxBytes">Refuses a terrain that needs more memory than about this. Lower it for saves from strangers.</param>
    /// <exception cref="InvalidDataException">The save is truncated, damaged, too large, or from a newer version.</exception>
    public static Terrain Load(Stream stream, long maxBytes = DefaultMaxBytes) => SaveFile.Read(Guard.NotNull(stream), maxBytes);

    /// <summary>Writes the settings, materials, voxels and crossings exactly, as a .carve file. The stream is left open.</summary>
    public void Save(Stream stream) => SaveFile.Write(this, Guard.NotNull(stream));

    /// <summary>Makes an edit that may have come from the network.</summary>
    /// <param name="edit">The edit.</param>
    /// <param name="maxVoxels">The most work to accept: the voxels in the edit's box, counted several times for brushes and complex shapes.</param>
    /// <exception cref="InvalidDataException">The edit is for the other dimension or past a limit. The terrain is unchanged.</exception>
    public EditReport Apply(TerrainEdit edit, long maxVoxels = 1 << 24) => Guard.NotNull(edit).ApplyTo(this, maxVoxels);

    /// <summary>
    /// Empties the voxels of a piece that a <see cref="PieceFinder"/> found here, protected or not. What has been filled there since stays.
    /// If that is of the piece's own material and joined to it, the two cannot be told apart, and both stay.
    /// </summary>
    public EditReport Remove(Piece piece)
    {
        // Once it has been removed, whatever is there is new, unless all of it is back, as after an undo.
        bool wasRemoved = Guard.NotNull(piece).RemovedFrom is { } earlier && earlier.TryGetTarget(out var from) && from == this;
        var report = PieceRemover.Remove(this, piece.Terrain, spared: default, onlyIfWhole: wasRemoved);
        piece.RemovedFrom = new(this);
        return report;
    }

    /// <summary>Packs up to <see cref="Limits.ChunksInPacket"/> chunks, empty ones too, for a peer's <see cref="ImportChunks"/>.</summary>
    public byte[] ExportChunks(IEnumerable<ChunkKey> chunks)
    {
        var keys = Guard.NotNull(chunks).Distinct().Take(Limits.ChunksInPacket + 1).ToList();
        return keys.Count <= Limits.ChunksInPacket
            ? ChunkPacket.Write(this, keys.ConvertAll(key => (Allowed(key, nameof(chunks)), Grid[key])))
            : throw Guard.OutOfRange(nameof(chunks), $"There are more chunks than the limit of {Limits.ChunksInPacket}. Send several packets.");
    }

    /// <summary>Replaces chunks with a peer's. Their neighbours are made to fit, so no crack opens while more are on their way.</summary>
    /// <exception cref="InvalidDataException">The bytes are damaged, or from a terrain with other settings. The terrain is unchanged.</exception>
    public EditReport ImportChunks(ReadOnlySpan<byte> packet) => Paste(ChunkPacket.Read(this, packet));

    /// <summary>
    /// Returns the chunks that need a new mesh, and forgets them. One whose new mesh is empty is among them.
    /// The next call reuses the array.
    /// </summary>
    public ArraySegment<ChunkKey> TakeDirtyChunks() => Grid.Changes.DirtyMeshes.Take();

    /// <summary>The same for colliders, which painting leaves alone. The first call returns every chunk.</summary>
    public ArraySegment<ChunkKey> TakeDirtyColliders()
    {
        if (Grid.Changes.DirtyColliders is null)
        {
            Grid.Changes.DirtyColliders = new();
            Grid.Changes.DirtyColliders.Add([.. Grid.SortedKeys(), .. (Grid.Pager as TerrainStreamer)?.KeptColliders ?? []]);
        }

        return Grid.Changes.DirtyColliders.Take();
    }

    /// <summary>Lists every chunk that holds anything, in a fixed order. If it <see cref="IsStreamed"/>, those are only the ones in view.</summary>
    public ChunkKey[] GetChunks() => Grid.SortedKeys();

    /// <summary>Makes shapes and brushes leave a material alone, as for bedrock. Setting, loading and generating voxels still replace it.</summary>
    public void SetProtected(byte material, bool isProtected = true)
    {
        var only = MaterialSet.Only(Guard.Material(material));
        Protected = isProtected ? Protected.With(only) : Protected.Without(only);
        Unprotected = isProtected ? Unprotected : Unprotected.With(only);
    }

    /// <summary>Whether shapes and brushes leave a material alone.</summary>
    public bool IsProtected(byte material) => Protected.Contains(material);

    /// <summary>A hash of every voxel and crossing. The settings, the palette and what is protected are not part of it.</summary>
    public ulong ComputeHash()
    {
        ulong sum = 0;
        foreach (var (key, chunk) in Whole.Chunks)
            sum += Census.HashEdges(chunk, Grid.Layout.Origin(key));
        return Bits.Mix(sum, (ulong)Dimensions);
    }

    /// <summary>A hash of one chunk, and 0 for an empty one. Two peers can compare these to find where they differ.</summary>
    public ulong ComputeHash(ChunkKey chunk) => Census.HashWhole(Grid[Allowed(chunk, nameof(chunk))]);

    /// <summary>Counts the voxels of each material, and finds the box around them.</summary>
    public TerrainSummary Summarize() => new(Whole);

    /// <summary>Replaces one chunk's voxels with a landscape. Its neighbours can be generated before, after or never.</summary>
    public EditReport Generate(Landscape landscape, ChunkKey chunk) =>
        WriteGround(Guard.NotNull(landscape), World.Clip(Grid.Layout.Origin(Allowed(chunk, nameof(chunk))), Grid.Layout.Cells.Size, nameof(chunk)));

    /// <summary>An exact copy with its materials and bounds, cut into chunks of another size if one is given.</summary>
    public Terrain Copy(int? chunkSize = null)
    {
        var copy = NewLike(Settings with { ChunkSize = chunkSize ?? Settings.ChunkSize }, World.Box);
        TerrainStamp.Copy(copy, this, GridTurn.None, MaterialMatcher.SameNumbers());
        (copy as Terrain2D)?.Picture = (this as Terrain2D)?.Picture;
        return copy;
    }

    /// <summary>An exact copy without bounds, mirrored in the plane through the origin across an axis: 0 for X, 1 for Y or 2 for Z.</summary>
    public Terrain Mirrored(int axis)
    {
        Guard.InRange(axis, 0, Dimensions - 1);
        Double3 Way(int own) => Double3.Along(own, own == axis ? -1 : 1);
        var copy = NewLike(Settings, bounds: null);
        TerrainStamp.Copy(copy, this, new(new(Way(0), Way(1), Way(2)), default), MaterialMatcher.SameNumbers());
        return copy;
    }

    /// <summary>A finite copy of a region in world units, closed where that cuts it off. A streamed terrain loads what it lacks. Z is ignored in 2D.</summary>
    public Terrain CopyRegion(Bounds3 region)
    {
        var copy = NewLike(Settings, Guard.Ordered(region));
        var overlay = new OverlayEdit<CopiedOverlay>(new(Grid, GridTurn.None, MaterialMatcher.SameNumbers()), Grid.Layout, MaterialSet.All);
        copy.Runner.Run(overlay, copy.World.Clip(region, nameof(region)));
        (copy as Terrain2D)?.Picture = (this as Terrain2D)?.Picture;
        return copy;
    }

    /// <summary>The numbers that a stamp must not give a new material. What a generator's chunk happens to hold says nothing of its neighbours.</summary>
    internal MaterialSet MaterialsInUse()
    {
        var generated = (Grid.Pager as TerrainStreamer)?.Supply.Generator is IGround ground ? ground.UsedMaterials : default;
        return World.Kept is not null ? Mentioned : Census.MaterialsOf(Grid).With(Protected).With(generated);
    }

    internal EditReport Overlay<TOverlay>(TOverlay overlay, VoxelRange range) where TOverlay : struct, IOverlay =>
        Runner.Run(new OverlayEdit<TOverlay>(overlay, Grid.Layout, MaterialSet.All.Without(Protected)), range);

    internal EditReport Paste(List<(ChunkKey Key, Chunk Chunk)> chunks)
    {
        var allowed = World.Voxels.Intersect(Grid.Layout.Allowed);

        // Each chunk is put in place on its own, so whatever may fail to load is loaded before the first.
        foreach (var (key, _) in Grid.Pager is null ? [] : chunks)
        {
            foreach (var near in Grid.Around(key))
                _ = Grid[near];
        }

        Runner.Begin();
        foreach (var (key, chunk) in chunks)
            Runner.Add(new PasteEdit(chunk, Grid.Layout.Origin(key)), Grid.Layout.Samples.Moved(Grid.Layout.Origin(key)).Intersect(allowed));
        return Runner.End();
    }

    internal static Terrain Create(int dimensions, TerrainSettings settings, Bounds3? bounds) =>
        dimensions == 2 ? new Terrain2D(settings, bounds?.XY) : new Terrain3D(settings, bounds);

    /// <summary>An empty terrain with the same dimensions and materials.</summary>
    internal Terrain NewLike(TerrainSettings settings, Bounds3? bounds)
    {
        var like = Create(Dimensions, settings, bounds);
        for (int material = 1; material <= Palette.Count; material++)
            like.Palette[(byte)material] = Palette[(byte)material];
        like.Protected = Protected;
        return like;
    }

    /// <summary>Inside a shape, turns the <paramref name="affected"/> materials into <paramref name="voxel"/>.</summary>
    internal EditReport ApplyStencil<TShape>(TShape shape, Traits traits, Voxel voxel, MaterialSet affected, bool keepsBlocks = false)
        where TShape : IShape3D
    {
        var stencil = new Stencil<TShape>(shape, traits, Settings.VoxelSize, Grid.Layout);
        Mentioned = Mentioned.With(MaterialSet.Only(voxel.Material));
        var edit = new StencilEdit<TShape>(stencil, voxel, affected.Without(Protected), keepsBlocks, allowsSkins: Dimensions == 3);
        return Runner.Run(edit, World.Clip(shape.Bounds, nameof(shape)));
    }

    internal EditReport ApplyConversion<TShape>(TShape shape, Traits traits, VoxelShape voxelShape) where TShape : IShape3D
    {
        var stencil = new Stencil<TShape>(shape, traits, Settings.VoxelSize, Grid.Layout);
        var edit = new ConvertEdit<TShape>(stencil, voxelShape, MaterialSet.Solids.Without(Protected), Grid);
        return Runner.Run(edit, World.Clip(shape.Bounds, nameof(shape)));
    }

    internal unsafe EditReport WriteVoxel(Int3 place, Voxel voxel)
    {
        byte material = voxel.Material;
        return Runner.Run(new VoxelsEdit(new(&material, new(place, place)), voxel.Shape, zeroErases: true), World.Clip(place, new(1, 1, 1), nameof(place)));
    }

    private protected unsafe EditReport WriteVoxels(Int3 corner, Int3 size, ReadOnlySpan<byte> materials, VoxelShape shape)
    {
        ScalarField.CheckLength(materials.Length, size, nameof(materials));
        var range = World.Clip(corner, size, nameof(corner));
        fixed (byte* pinned = materials)
            return Runner.Run(new VoxelsEdit(new(pinned, VoxelRange.At(corner, size)), shape, zeroErases: false), range);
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
            return Runner.Run(new FieldEdit(new(values, covered), field.Iso, field.SolidAbove, new(pinned, covered), material ?? 0), range);
    }

    internal EditReport WriteGround(IGround ground, VoxelRange range)
    {
        Mentioned = Mentioned.With(ground.UsedMaterials);
        return Runner.Replace(MakerOf(ground), range);
    }

    internal IChunkMaker MakerOf(IGround ground)
    {
        makers ??= [];
        if (!makers.TryGetValue(ground, out var maker))
        {
            maker = new(Grid.Layout, ground.NewSampler(Dimensions, Settings.VoxelSize));
            makers.Add(ground, maker);
        }

        return maker;
    }

    /// <summary>The chunk that holds a point in world units, or the nearest within the limit.</summary>
    internal ChunkKey ChunkNear(Double3 point)
    {
        var voxel = Int3.Floor((point / Settings.VoxelSize).Clamp(-Limits.Coordinate, Limits.Coordinate));
        return Grid.Layout.Owner(voxel with { Z = voxel.Z * Grid.Layout.One.Z });
    }

    internal ChunkKey Allowed(ChunkKey key, string name) =>
        Grid.Layout.Allows(key) ? key : throw Guard.OutOfRange(name, $"{key} is past the limit of {Limits.Coordinate:N0} voxels from the origin.");
}
