namespace Isocarve;

/// <summary>The inside of a triangle mesh. Crossings are where the edges meet its triangles, with those triangles' normals.</summary>
internal readonly struct MeshOverlay : IOverlay
{
    private readonly MeshMender mesh;
    private readonly MeshLines[] lines = new MeshLines[3];
    private readonly HashSet<ChunkKey> nearSurface = [];
    private readonly ChunkLayout layout;
    private readonly Voxel voxel;

    public MeshOverlay(ReadOnlySpan<Double3> vertices, ReadOnlySpan<int> indices, Voxel voxel, double voxelSize, ChunkGrid grid)
    {
        this.voxel = voxel;
        layout = grid.Layout;
        Range = RangeOf(vertices, indices, voxelSize);

        // As fine a lattice as keeps the products of two coordinates within 64 bits.
        int shift = Math.Min(29 - Bits.Highest((ulong)(Range.Size.X | Range.Size.Y | Range.Size.Z)), 15);
        var corners = new Int3[indices.Length];
        for (int i = 0; i < corners.Length; i++)
            corners[i] = Int3.Floor((vertices[indices[i]] / voxelSize - Range.Min.Sample) * (1 << shift) + Double3.All(0.5));
        mesh = new(corners);

        double faces = 0;
        for (int triangle = 0; triangle < mesh.Indices.Count / 3; triangle++)
            faces += mesh.Facing(triangle).Abs().Dot(Double3.All(0.5)) / (1L << (2 * shift));
        if (faces > Limits.ImportedFaces)
        {
            throw Guard.OutOfRange(
                nameof(indices), $"The triangles cover {faces:G3} voxel faces, over the limit of {Limits.ImportedFaces:N0}. Use larger voxels.");
        }

        MirroredBodies.Turn(mesh, Range.Size, shift);
        for (int axis = 0; axis < 3; axis++)
        {
            lines[axis] = new(mesh, Range.Size, shift, axis);
            foreach (var sample in lines[axis].Samples())
            {
                foreach (var key in grid.Holders(new VoxelRange(sample, sample).Moved(Range.Min).Grown(layout.One)))
                    nearSurface.Add(key);
            }
        }
    }

    /// <summary>The samples around the mesh, with empty ones on every side.</summary>
    public VoxelRange Range { get; }

    public ChunkEffect Preview(VoxelRange samples, out Voxel fill)
    {
        fill = At(samples.Min);
        if (nearSurface.Contains(layout.Owner(samples.Min)))
            return ChunkEffect.Partial;
        return fill.IsSolid ? ChunkEffect.Uniform : ChunkEffect.None;
    }

    public Voxel At(Int3 place)
    {
        int passed = 0;
        var hits = Range.Contains(place) ? lines[0].Through(place - Range.Min) : default;
        while (passed < hits.Length && hits[passed].Place <= place.X - Range.Min.X)
            passed++;
        return passed % 2 == 1 ? voxel : default;
    }

    /// <summary>Takes the hit that faces the right way and lies furthest from the solid end. One on a sample may be just off the edge.</summary>
    public Edge EdgeAt(Int3 start, int axis, Voxel first, Voxel second)
    {
        var hits = lines[axis].Through(start - Range.Min);
        var crossing = Crossing.Midpoint(axis, soft: true);
        for (int i = first.IsSolid ? 1 : hits.Length - 2; i >= 0 && i < hits.Length; i += first.IsSolid ? 2 : -2)
        {
            double position = hits[i].Place - (start - Range.Min)[axis];
            var normal = position is > -Crossing.Margin and < 1 + Crossing.Margin ? mesh.Facing(hits[i].Triangle) : default;
            if (normal != default)
                crossing = Crossing.At(position, normal[axis] < 0 ? -normal : normal, soft: false);
        }

        return new(first, second, crossing);
    }

    private static VoxelRange RangeOf(ReadOnlySpan<Double3> vertices, ReadOnlySpan<int> indices, double voxelSize)
    {
        if (indices.IsEmpty || indices.Length % 3 != 0)
            throw Guard.OutOfRange(nameof(indices), $"A mesh needs three indices for each triangle, but has {indices.Length}.");

        var box = new Bounds3(Double3.All(double.MaxValue), Double3.All(double.MinValue));
        foreach (int index in indices)
        {
            var point = Guard.Finite(vertices[(int)Guard.InRange(index, 0, vertices.Length - 1)], nameof(vertices)) / voxelSize;
            box = box.Union(new(point, point));
        }

        box = box.Grown(Double3.All(2));
        Limits.CheckEdit(box.Min, box.Max, 3, nameof(vertices));
        return new(Int3.Floor(box.Min), Int3.Floor(box.Max));
    }
}
