namespace Isocarve;

/// <summary>Counts and hashes that do not depend on how the terrain is cut into chunks.</summary>
internal static class Census
{
    /// <summary>Adds each material's voxels to <paramref name="counts"/>, and returns the range around all of them.</summary>
    public static VoxelRange Count(ChunkGrid grid, long[] counts)
    {
        var layout = grid.Layout;
        var filled = VoxelRange.None;
        foreach (var (key, chunk) in grid.Chunks)
        {
            var origin = layout.Origin(key);
            if (chunk.IsUniform)
            {
                counts[chunk.Samples.OnlyMaterial] += layout.Size * layout.Size * layout.Cells.Size.Z;
                filled = filled.Union(VoxelRange.At(origin, layout.Cells.Size));
                continue;
            }

            for (int z = 0; z <= layout.Cells.Max.Z; z++)
            {
                for (int y = 0; y < layout.Size; y++)
                {
                    int row = layout.Row(y, z);
                    ulong solid = chunk.Samples.Solid[row] & layout.CellMask;
                    if (solid != 0)
                        filled = filled.Union(new(origin + new Int3(Bits.Lowest(solid), y, z), origin + new Int3(Bits.Highest(solid), y, z)));
                    while (solid != 0)
                    {
                        byte material = chunk.Samples.MaterialAt(row, Bits.Lowest(solid));
                        ulong same = chunk.Samples.Holding(row, material) & solid;
                        counts[material] += Bits.Count(same);
                        solid &= ~same;
                    }
                }
            }
        }

        return filled;
    }

    /// <summary>The materials of all the samples and skins that are in memory.</summary>
    public static MaterialSet MaterialsOf(ChunkGrid grid)
    {
        var used = default(MaterialSet);
        foreach (var chunk in grid.Chunks.Values)
        {
            used = used.With(MaterialSet.Only(chunk.Samples.OnlyMaterial));
            foreach (var placed in chunk.Crossings.Skins)
                used = used.With(MaterialSet.Only(placed.Skin.Material));
            for (int row = 0; row < grid.Layout.Rows && chunk.Samples.OnlyMaterial == 0 && !chunk.IsUniform; row++)
            {
                for (ulong solid = chunk.Samples.Solid[row]; solid != 0;)
                {
                    byte material = chunk.Samples.MaterialAt(row, Bits.Lowest(solid));
                    used = used.With(MaterialSet.Only(material));
                    solid &= ~chunk.Samples.Holding(row, material);
                }
            }
        }

        return used;
    }

    /// <summary>
    /// Sums a hash of every edge that a chunk owns whose ends differ. Those edges fix the whole terrain, since it is empty far
    /// away, so the sum over all chunks is the terrain's hash and costs time by the surface.
    /// </summary>
    public static ulong HashEdges(Chunk chunk, Int3 origin) => HashEdges(chunk, origin, chunk.Layout.Cells);

    /// <summary>A hash of all that a chunk holds, with the layers it shares. It is 0 for an empty one.</summary>
    public static ulong HashWhole(Chunk chunk)
    {
        ulong sum = HashEdges(chunk, default, chunk.Layout.Samples);
        for (int row = 0; row < (chunk.IsUniform ? 1 : chunk.Layout.Rows); row++)
            sum += chunk.Samples[row, 0] is { IsSolid: true } first ? Bits.Mix((ulong)row << 32, (ulong)first.Code) : 0;
        return sum;
    }

    private static ulong HashEdges(Chunk chunk, Int3 origin, VoxelRange starts)
    {
        var layout = chunk.Layout;
        var hasher = default(EdgeHasher);
        chunk.VisitEdges(starts, origin, ref hasher);
        for (int z = 0; z <= starts.Max.Z && chunk.Samples.HasBlocks && !chunk.IsUniform; z++)
        {
            for (int y = 0; y <= starts.Max.Y; y++)
            {
                ulong blocks = chunk.Samples.Blocks[layout.Row(y, z)];
                for (ulong turns = (blocks ^ (blocks >> 1)) & layout.CellMask; turns != 0;)
                    hasher.Sum += Bits.Mix(1, origin + new Int3(Bits.Pop(ref turns), y, z));
            }
        }

        return hasher.Sum;
    }

    private struct EdgeHasher : IEdgeVisitor
    {
        public ulong Sum;

        public void Visit(Int3 start, int axis, in Edge edge)
        {
            ulong hash = Bits.Mix(Bits.Mix(0, start), (ulong)(edge.Start.Code | (edge.End.Code << 9) | (axis << 18) | (edge.Skin.Material << 20)));
            Sum += Bits.Mix(Bits.Mix(hash, Word(edge.Crossing)), Word(edge.Skin.Border));
        }

        private static ulong Word(Crossing crossing) => crossing.Packed | ((ulong)(ushort)crossing.U << 16) | ((ulong)(ushort)crossing.V << 32);
    }
}
