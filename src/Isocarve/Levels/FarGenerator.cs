using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>
/// Makes far chunks straight from a generator, on one thread. A far crossing is a fine one: the edge is halved, keeping the half whose ends
/// differ, down to one voxel. So far vertices lie on the true surface, and keep its normals and materials.
/// </summary>
internal sealed class FarGenerator(Terrain terrain, ITerrainGenerator generator, ScratchTerrains scratches, ChunkPool? pool = null)
{
    private readonly ChunkLayout layout = terrain.Grid.Layout;
    private readonly VoxelRange world = terrain.World.Voxels.Intersect(terrain.Grid.Layout.Allowed);
    private readonly FarChunkBuilder builder = new(terrain.Grid.Layout);
    private readonly SamplePlanes samples = new(terrain.Grid.Layout);
    private readonly Ground?[] grounds = new Ground?[NodeKey.MaxLevel + 1];
    private readonly Int3[] starts = new Int3[Batch.Size], middles = new Int3[Batch.Size];
    private readonly Voxel[] voxels = new Voxel[Batch.Size];
    private readonly Edge[] found = new Edge[Batch.Size];
    private readonly int[] numbers = new int[Batch.Size];
    private ChunkPoints? chunkPoints;

    public Chunk Generate(NodeKey node)
    {
        var range = node.Voxels(layout);
        if (range.Intersect(world).IsEmpty)
            return layout.Empty;

        try
        {
            return Generate(node, range);
        }
        catch (GroundFunctionException failure)
        {
            throw failure.At($"{node}");
        }
    }

    private Chunk Generate(NodeKey node, VoxelRange range)
    {
        var ground = generator is IGround own ? grounds[node.Level] ??= new(own, terrain, node.Level) : null;
        IPointSource points = ground is not null ? ground.Points : chunkPoints ??= new(layout, scratches.Generate);
        bool isWithin = range.Intersect(world) == range;
        if (ground is null)
        {
            ReadSamples(points, range.Min, node.Level);
        }
        else
        {
            ground.Sampler.IgnoresMaterials = true;
            var uniform = ground.Filler.Fill(layout.Origin(node.Key), layout.Samples, samples, out _);
            if (uniform is { } voxel && (isWithin || !voxel.IsSolid))
                return FarChunkBuilder.Uniform(layout, voxel.IsSolid);
            (uniform is null ? samples.Solid : layout.FullPlane).CopyTo(builder.Solid, 0);
        }

        if (!isWithin)
            CutAtBounds(range.Min, node.Level);

        var edges = builder.ListEdges();
        for (int axis = 0; axis < 3; axis++)
        {
            for (int next = 0; next < edges.Length;)
            {
                int count = 0;
                for (; next < edges.Length && count < Batch.Size; next++)
                {
                    numbers[count] = next;
                    count += edges[next].Axis == axis ? 1 : 0;
                }

                if (count > 0)
                    Cross(edges, count, axis, range.Min, node.Level, points, ground?.Sampler);
            }
        }

        return builder.Finish(pool);
    }

    private void ReadSamples(IPointSource points, Int3 corner, int level)
    {
        for (int row = 0; row < layout.Rows; row++)
        {
            for (int x = 0; x < layout.Side; x++)
                starts[x] = corner + new Int3(x, row % layout.Side, row / layout.Side) * (1 << level);
            points.FindVoxels(starts.AsSpan(0, layout.Side), voxels);

            builder.Solid[row] = 0;
            for (int x = 0; x < layout.Side; x++)
                builder.Solid[row] |= voxels[x].IsSolid ? 1UL << x : 0;
        }
    }

    private void CutAtBounds(Int3 corner, int level)
    {
        ulong Within(int axis)
        {
            ulong within = 0;
            for (int i = 0; i < layout.Side; i++)
                within |= corner[axis] + (i << level) >= world.Min[axis] && corner[axis] + (i << level) <= world.Max[axis] ? 1UL << i : 0;
            return within;
        }

        ulong xs = Within(0);
        ulong ys = Within(1);
        ulong zs = Within(2);
        for (int row = 0; row < layout.Rows; row++)
            builder.Solid[row] &= Bits.Has(ys, row % layout.Side) && Bits.Has(zs, row / layout.Side) ? xs : 0;
    }

    /// <summary>Solves the edges that <see cref="numbers"/> lists.</summary>
    [MethodImpl(Compile.AtOnce)]
    private void Cross(Span<FarEdge> edges, int count, int axis, Int3 corner, int level, IPointSource points, GroundSampler? sampler)
    {
        for (int i = 0; i < count; i++)
            starts[i] = corner + edges[numbers[i]].Start * (1 << level);

        sampler?.IgnoresMaterials = true;
        for (int half = 1 << (level - 1); half > 0; half /= 2)
        {
            var step = Int3.Along(axis, half);
            for (int i = 0; i < count; i++)
                middles[i] = starts[i] + step;

            points.FindVoxels(middles.AsSpan(0, count), voxels);
            for (int i = 0; i < count; i++)
            {
                if ((voxels[i].IsSolid && world.Contains(middles[i])) == edges[numbers[i]].StartIsSolid)
                    starts[i] = middles[i];
            }
        }

        sampler?.IgnoresMaterials = false;
        points.FindEdges(starts.AsSpan(0, count), axis, found);
        for (int i = 0; i < count; i++)
            Take(ref edges[numbers[i]], starts[i], found[i], level);
    }

    /// <summary>Carries a fine crossing up a level at a time, which gives the same bits as folding does.</summary>
    private void Take(ref FarEdge edge, Int3 start, Edge fine, int level)
    {
        // Where the generator's own edge has no surface, the bounds made this one.
        bool isOwn = fine.IsSurface && fine.Start.IsSolid == edge.StartIsSolid;
        edge.Crossing = isOwn ? fine.Crossing : terrain.World.WallOn(start, edge.Axis) ?? Crossing.Midpoint(edge.Axis);
        byte material = isOwn ? fine.SurfaceMaterial : (edge.StartIsSolid ? fine.Start : fine.End).Material;
        for (int below = 0; below < level; below++)
            edge.TakeFromHalf(edge.Crossing, half: (start[edge.Axis] >> below) & 1, Math.Max(material, (byte)1));
    }

    /// <summary>One of our own generators, as it is at one level.</summary>
    private sealed class Ground
    {
        public Ground(IGround ground, Terrain terrain, int level)
        {
            Sampler = ground.NewSampler(dimensions: 3, terrain.Settings.VoxelSize, level);
            Filler = new(terrain.Grid.Layout, Sampler, level);
            Points = new(Sampler, staysInBox: true);
        }

        public GroundSampler Sampler { get; }

        public SampleFiller Filler { get; }

        public GroundPoints Points { get; }
    }
}
