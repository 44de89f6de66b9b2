namespace Isocarve;

/// <summary>
/// Asks a generator about scattered voxels and single edges. The answers are those of an unbounded terrain that it had filled. A
/// <see cref="Landscape"/> or <see cref="Recipe"/> gives them without making a chunk. Use one probe on one thread at a time.
/// </summary>
public sealed class GeneratorProbe
{
    private readonly ChunkLayout layout;
    private readonly double voxelSize;
    private readonly IPointSource source;

    /// <summary>Makes a probe for a generator, as it would fill a terrain with the dimensions, voxel size and palette of a model.</summary>
    public GeneratorProbe(ITerrainGenerator generator, Terrain model)
    {
        layout = Guard.NotNull(model).Grid.Layout;
        voxelSize = model.Settings.VoxelSize;
        source = Guard.NotNull(generator) is IGround ground
            ? new GroundPoints(ground.NewSampler(layout.Dimensions, voxelSize))
            : new ChunkPoints(layout, new ScratchTerrains(model.NewLike(model.Settings, bounds: null), generator).Generate);
    }

    /// <summary>Finds the voxel at each place. Z is ignored in 2D.</summary>
    /// <exception cref="InvalidOperationException">A function of the game's own threw or gave NaN.</exception>
    public void GetVoxels(ReadOnlySpan<Int3> places, Span<Voxel> voxels)
    {
        if (voxels.Length != places.Length)
            throw new ArgumentException($"There are {places.Length} places, and room for {voxels.Length} voxels.", nameof(voxels));

        Span<Int3> batch = stackalloc Int3[Batch.Size];
        for (int first = 0; first < places.Length; first += Batch.Size)
        {
            int count = Math.Min(Batch.Size, places.Length - first);
            for (int i = 0; i < count; i++)
                batch[i] = Checked(places[first + i]);
            source.FindVoxels(batch[..count], voxels.Slice(first, count));
        }
    }

    /// <summary>Finds the surface between a voxel's centre and the next one's, if just one of them is solid.</summary>
    /// <param name="place">The first voxel.</param>
    /// <param name="axis">The way to the next: 0 for X, 1 for Y and 2 for Z.</param>
    /// <param name="hit">The surface, with its distance from the first voxel's centre.</param>
    public bool FindSurface(Int3 place, int axis, out Hit3 hit)
    {
        Guard.InRange(axis, 0, layout.Dimensions - 1);
        place = Checked(place);
        Span<Edge> found = stackalloc Edge[1];
        source.FindEdges([place], axis, found);

        var edge = found[0];
        hit = default;
        if (!edge.IsSurface)
            return false;

        var point = (place.Sample + Double3.Along(axis, edge.Crossing.Position)) * voxelSize;
        var solid = edge.Start.IsSolid ? place : place + Int3.Along(axis);
        hit = new(layout.Dimensions == 3 ? point : point with { Z = 0 }, edge.Outward, edge.SurfaceMaterial, solid, edge.Crossing.Position * voxelSize);
        return true;
    }

    /// <summary>Whether the generator's range shows that every voxel from one place to another is the same. False means that it cannot tell.</summary>
    public bool IsUniform(Int3 min, Int3 max, out Voxel voxel)
    {
        var range = new VoxelRange(Checked(min), Checked(max));
        return !range.IsEmpty ? source.IsUniform(range, out voxel) : throw Guard.OutOfRange(nameof(max), $"max must not lie below min.");
    }

    private Int3 Checked(Int3 place)
    {
        place = place with { Z = place.Z * layout.One.Z };
        return layout.Allowed.Contains(place)
            ? place
            : throw Guard.OutOfRange(nameof(place), $"{place} is past the limit of {Limits.Coordinate:N0} voxels from the origin.");
    }
}
