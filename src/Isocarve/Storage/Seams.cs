namespace Isocarve;

/// <summary>
/// The little that a chunk's mesh depends on in its neighbours. In 2D, merged interiors must agree on the vertices along
/// their common side. In 3D, a block's face is only merged if none of the four cells around it has a round voxel, and a crease
/// looks at the cells around it.
/// </summary>
internal static class Seams
{
    /// <summary>The direction of each side of a 2D chunk. Side <c>s ^ 1</c> is opposite side s.</summary>
    public static Int3 Direction(int side) => Int3.Along(side >> 1, (side & 1) * 2 - 1);

    /// <summary>The cells of a 2D row that have more than one material, counting empty as one.</summary>
    public static ulong MixedCells(Chunk chunk, int y)
    {
        ulong rising = chunk.Samples.CrossedEdges(y, 0, 1);
        return (chunk.Samples.CrossedEdges(y, 0, 0) | rising | (rising >> 1)) & chunk.Layout.CellMask;
    }

    /// <summary>The solid samples on one side of a 2D chunk that are corners of its mixed cells, and so are vertices.</summary>
    public static ulong Vertices(Chunk chunk, int side)
    {
        if (chunk.IsUniform)
            return 0;

        int size = chunk.Layout.Size;
        int cell = (side & 1) * (size - 1);
        int sample = (side & 1) * size;
        bool runsAlongX = side >= 2;
        ulong cells = runsAlongX ? MixedCells(chunk, cell) : chunk.Samples.MixedColumn(cell);
        ulong solids = runsAlongX ? chunk.Samples.Solid[sample] : Bits.Column(chunk.Samples.Solid, sample);

        // The chunk's corners are always vertices.
        return (cells | (cells << 1)) & solids & chunk.Layout.CellMask & ~1UL;
    }

    /// <summary>Adds the neighbours whose meshes change when a chunk changes within a range of its samples.</summary>
    public static void FindAffected(ChunkGrid grid, ChunkKey key, Chunk after, VoxelRange changed, ref Buffer<ChunkKey> affected)
    {
        if (grid.Layout.Dimensions == 2)
            FindAffected2D(grid, key, after, changed, ref affected);
        else
            FindAffected3D(grid, key, after, changed, ref affected);
    }

    /// <summary>How many cells away the triangles of a 3D cell can depend on a range of cells.</summary>
    public static int ReachAround(ChunkGrid grid, VoxelRange cells)
    {
        // A feature is only lifted from a face that a flat-sided cell touches, so such a cell is at most one further away than any that cares.
        bool mayLift = MayHaveFlatSideIn(grid, cells.Grown(grid.Layout.One * (Roughness.LiftReach + 1)));
        return mayLift ? Roughness.LiftReach : Roughness.Reach;
    }

    /// <summary>Whether a range of cells has any of <see cref="Roughness.FlatSided"/>, or reaches a chunk that is not loaded.</summary>
    public static bool MayHaveFlatSideIn(ChunkGrid grid, VoxelRange cells)
    {
        foreach (var key in grid.Owners(cells))
        {
            var near = cells.RelativeTo(grid.Layout.Origin(key)).Intersect(grid.Layout.Cells);
            if (grid.Chunks.TryGetValue(key, out var chunk) ? chunk.Roughness.FlatSided.IsAnyIn(near) : grid.Pager is not null)
                return true;
        }

        return false;
    }

    /// <summary>The 3D cells that hold a range of samples, or the edges that start at those. A cell is named by its lowest corner.</summary>
    public static VoxelRange CellsHolding(VoxelRange samples) => samples with { Min = samples.Min - new Int3(1, 1, 1) };

    /// <summary>Adds a 2D chunk whose outline has changed in some cells, and the neighbours whose chains look into those cells.</summary>
    public static void FindAffectedOutlines(ChunkGrid grid, ChunkKey key, VoxelRange cells, KeySet affected)
    {
        affected.Add(key);
        for (int side = 0; side < 4; side++)
        {
            var neighbour = key.Offset(Direction(side));
            var beside = cells.Moved(grid.Layout.Origin(key) + Direction(side) - grid.Layout.Origin(neighbour)).Intersect(grid.Layout.Cells);
            if (!beside.IsEmpty && grid[neighbour].HasSurfaceIn(beside))
                affected.Add(neighbour);
        }
    }

    /// <summary>A neighbour is affected if a vertex on the common side comes or goes that it does not have for its own reasons.</summary>
    private static void FindAffected2D(ChunkGrid grid, ChunkKey key, Chunk after, VoxelRange changed, ref Buffer<ChunkKey> affected)
    {
        for (int side = 0; side < 4; side++)
        {
            int axis = side / 2;
            bool isNear = side % 2 == 0 ? changed.Min[axis] <= 1 : changed.Max[axis] >= grid.Layout.Size - 1;
            ulong moved = isNear ? Vertices(grid[key], side) ^ Vertices(after, side) : 0;
            var neighbour = key.Offset(Direction(side));
            if (moved != 0 && (moved & ~Vertices(grid[neighbour], side ^ 1)) != 0)
                affected.Add(neighbour);
        }
    }

    private static void FindAffected3D(ChunkGrid grid, ChunkKey key, Chunk after, VoxelRange changed, ref Buffer<ChunkKey> affected)
    {
        var layout = grid.Layout;
        var before = grid[key];
        var world = changed.Moved(layout.Origin(key));
        var cells = CellsHolding(world);
        bool gainsFlatSide = after.Roughness.FlatSided.IsAnyIn(CellsHolding(changed).Intersect(layout.Cells));
        int reach = gainsFlatSide ? Roughness.LiftReach : ReachAround(grid, cells);
        var reached = cells.Grown(layout.One * reach);
        foreach (var neighbour in grid.Owners(reached))
        {
            var chunk = grid[neighbour];
            if (neighbour == key || chunk.IsUniform)
                continue;

            var origin = layout.Origin(neighbour);
            bool mayLift = reach > Roughness.Reach && chunk.Roughness.Rough.IsAnyIn(reached.RelativeTo(origin).Intersect(layout.Cells));
            if (mayLift || MayShareFeature(before, after, changed, chunk, origin - layout.Origin(key)))
            {
                affected.Add(neighbour);
                continue;
            }

            // A block's face looks back at the cells before it, so only the chunks further along each axis can see this one's round voxels.
            bool isAhead = neighbour.X >= key.X && neighbour.Y >= key.Y && neighbour.Z >= key.Z;
            var nearBlocks = world.Grown(layout.One).RelativeTo(origin).Intersect(layout.Samples);
            if (isAhead && !nearBlocks.IsEmpty && HasBlockIn(chunk, nearBlocks) && RoundDiffers(before, after, changed))
                affected.Add(neighbour);
        }
    }

    /// <summary>Whether a changed cell of a chunk has a face that may hold a feature in common with a neighbour at some offset.</summary>
    private static bool MayShareFeature(Chunk before, Chunk after, VoxelRange changed, Chunk neighbour, Int3 offset)
    {
        var layout = before.Layout;
        var step = new Int3(Math.Sign(offset.X), Math.Sign(offset.Y), Math.Sign(offset.Z));
        bool sharesFace = Math.Abs(step.X) + Math.Abs(step.Y) + Math.Abs(step.Z) <= 1;

        // The neighbour's cells, moved one step back, overlap the layer of this chunk's that touches it.
        var touching = layout.Cells.Moved(offset - step);
        var cells = CellsHolding(changed).Intersect(layout.Cells).Intersect(touching);
        if (cells.IsEmpty || !sharesFace)
            return false;

        // A ball reaches the sides of its range at a few cells only.
        if (after.Revisions.KnowsLastCells && after.Revisions.Previous == before.Revisions.Latest)
            cells = after.Revisions.LastCells.RangeWithin(cells);
        if (cells.IsEmpty)
            return false;

        // The samples of those cells' faces. A feature can be blunter than what Roughness notes, so any exact normal that differs counts.
        var corners = (cells with { Max = cells.Max + layout.One }).RelativeTo(offset).Intersect(layout.Samples);
        bool anyExact = false;
        for (int z = corners.Min.Z; z <= corners.Max.Z; z++)
            anyExact |= neighbour.Crossings.AnyIsExact(neighbour.Crossings.RowStart(corners.Min.Y, z), neighbour.Crossings.RowStart(corners.Max.Y + 1, z));

        var finder = default(BendFinder);
        if (anyExact)
            neighbour.VisitEdges(corners, default, ref finder);
        return finder.AnyExact && finder.AnyDiffer;
    }

    private static bool HasBlockIn(Chunk chunk, VoxelRange range)
    {
        ulong blocks = 0;
        for (int z = range.Min.Z; z <= range.Max.Z && chunk.Samples.HasBlocks && !chunk.IsUniform; z++)
        {
            for (int y = range.Min.Y; y <= range.Max.Y; y++)
                blocks |= chunk.Samples.Blocks[chunk.Layout.Row(y, z)];
        }

        return (blocks & range.RowMask) != 0;
    }

    private static bool RoundDiffers(Chunk before, Chunk after, VoxelRange range)
    {
        for (int row = before.Layout.Row(range.Min.Y, range.Min.Z); row <= before.Layout.Row(range.Max.Y, range.Max.Z); row++)
        {
            if ((before.Samples.Solid[row] ^ before.Samples.Blocks[row]) != (after.Samples.Solid[row] ^ after.Samples.Blocks[row]))
                return true;
        }

        return false;
    }

    private struct BendFinder : IEdgeVisitor
    {
        public bool AnyExact, AnyDiffer;
        private Double3? first;

        public void Visit(Int3 start, int axis, in Edge edge)
        {
            if (!edge.IsSurface || edge.HasBlock)
                return;

            first ??= edge.Outward;
            AnyExact |= !edge.Crossing.IsSoft;
            AnyDiffer |= !edge.Outward.Is(first.Value);
        }
    }
}
