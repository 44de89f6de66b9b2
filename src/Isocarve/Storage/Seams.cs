namespace Isocarve;

/// <summary>
/// The little that a chunk's mesh depends on in its neighbours. In 2D, merged interiors must agree on the vertices along
/// their common side. In 3D, a block's face is only merged if none of the four cells around it has a round voxel, and a crease
/// looks one cell around it for corners.
/// </summary>
internal static class Seams
{
    /// <summary>The direction of each side of a 2D chunk. Side <c>s ^ 1</c> is opposite side s.</summary>
    public static Int3 Direction(int side) => Int3.Along(side >> 1, (side & 1) * 2 - 1);

    /// <summary>The cells of a 2D row that have more than one material, counting empty as one.</summary>
    public static ulong MixedCells(Chunk chunk, int y)
    {
        ulong rising = chunk.Samples.CrossedEdges(y, 0, 1);
        return (chunk.Samples.CrossedEdges(y, 0, 0) | rising | rising >> 1) & chunk.Layout.CellMask;
    }

    /// <summary>The solid samples on one side of a 2D chunk that are corners of its mixed cells, and so are vertices.</summary>
    public static ulong Vertices(Chunk chunk, int side)
    {
        if (chunk.IsUniform)
            return 0;

        int size = chunk.Layout.Size, cell = (side & 1) * (size - 1), sample = (side & 1) * size;
        var solid = chunk.Samples.Solid;
        ulong cells = 0, solids = 0;
        if (side >= 2)
        {
            (cells, solids) = (MixedCells(chunk, cell), solid[sample]);
        }
        else
        {
            (cells, solids) = (chunk.Samples.MixedColumn(cell), Bits.Column(solid, sample));
        }

        // The chunk's corners are always vertices.
        return (cells | cells << 1) & solids & chunk.Layout.CellMask & ~1UL;
    }

    /// <summary>Adds the neighbours whose meshes change when a chunk changes within a range of its samples.</summary>
    public static void FindAffected(ChunkGrid grid, ChunkKey key, Chunk after, VoxelRange changed, ref Buffer<ChunkKey> affected)
    {
        var before = grid[key];
        int size = grid.Layout.Size;
        if (grid.Layout.Dimensions == 2)
        {
            for (int side = 0; side < 4; side++)
            {
                bool near = (side & 1) == 0 ? changed.Min[side >> 1] <= 1 : changed.Max[side >> 1] >= size - 1;
                ulong moved = near ? Vertices(before, side) ^ Vertices(after, side) : 0;
                var neighbour = key.Offset(Direction(side));
                if (moved != 0 && (moved & ~Vertices(grid[neighbour], side ^ 1)) != 0)
                    affected.Add(neighbour);
            }

            return;
        }

        // A changed crossing is recorded at the first sample of its edge, and a cell at its lowest corner.
        var layout = grid.Layout;
        var world = changed.Moved(layout.Origin(key));
        var cells = new VoxelRange(world.Min - layout.One - layout.One, world.Max + layout.One);
        foreach (var neighbour in grid.Owners(cells))
        {
            var chunk = grid[neighbour];
            if (neighbour == key || chunk.IsUniform)
                continue;

            var origin = layout.Origin(neighbour);
            var nearBlocks = world.Grown(layout.One).RelativeTo(origin).Intersect(layout.Samples);
            bool isAbove = neighbour.X >= key.X && neighbour.Y >= key.Y && neighbour.Z >= key.Z;
            if (chunk.Roughness.IsAnyIn(cells.RelativeTo(origin).Intersect(layout.Cells))
                || (isAbove && !nearBlocks.IsEmpty && HasBlockIn(chunk, nearBlocks) && RoundDiffers(before, after, changed)))
            {
                affected.Add(neighbour);
            }
        }
    }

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
}
