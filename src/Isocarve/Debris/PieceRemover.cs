namespace Isocarve;

/// <summary>Takes a piece out of a terrain that may have been edited since the piece was found.</summary>
internal static class PieceRemover
{
    /// <summary>Empties the piece's voxels that are still as they were, but for some materials.</summary>
    /// <param name="terrain">The terrain.</param>
    /// <param name="piece">The piece alone.</param>
    /// <param name="spared">The materials that stay.</param>
    /// <param name="onlyIfWhole">Whether to do nothing unless all of the piece is there.</param>
    public static EditReport Remove(Terrain terrain, Terrain piece, MaterialSet spared, bool onlyIfWhole = false)
    {
        var layout = terrain.Grid.Layout;
        if (piece.Grid.Layout != layout)
            throw new ArgumentException("The piece is from a terrain with other dimensions or another chunk size.", nameof(piece));

        var marks = new Dictionary<ChunkKey, ulong[]>();
        var grown = new Stack<Int3>();
        bool isWhole = true;
        foreach (var key in piece.Grid.SortedKeys())
        {
            var was = piece.Grid[key].Samples;
            var now = terrain.Grid[key].Samples;
            ulong[] same = new ulong[layout.Rows];
            marks[key] = same;
            for (int row = 0; row < layout.Rows; row++)
            {
                same[row] = was.Solid[row] & ~was.Differences(now, row) & ~(was.Blocks[row] ^ now.Blocks[row]);
                isWhole &= same[row] == was.Solid[row];
                same[row] &= spared == default ? Batch.All : ~spared.Select(now, row, same[row]);
            }

            FindGrown(terrain.Grid[key], was, same, layout.Origin(key), grown);
        }

        if (onlyIfWhole && !isWhole)
            return default;

        SpareJoined(terrain.Grid, marks, grown);
        return Separation.Run(terrain.Grid, terrain.Runner, marks, keepsMarked: false);
    }

    /// <summary>Finds the piece's samples that have a new neighbour of their own material. The piece had only air beside it.</summary>
    private static void FindGrown(Chunk now, SamplePlanes was, ulong[] same, Int3 origin, Stack<Int3> grown)
    {
        var layout = now.Layout;
        foreach (var (_, y, z) in new KeyRange(default, new(0, layout.Samples.Max.Y, layout.Samples.Max.Z)))
        {
            for (int axis = 0; axis < layout.Dimensions; axis++)
            {
                for (ulong edges = was.SurfaceEdges(y, z, axis) & ~now.Samples.CrossedEdges(y, z, axis); edges != 0;)
                {
                    var start = new Int3(Bits.Pop(ref edges), y, z);
                    var own = was.IsSolid(start) ? start : start + Int3.Along(axis);
                    if (Bits.Has(same[layout.Row(own.Y, own.Z)], own.X))
                        grown.Push(origin + own);
                }
            }
        }
    }

    /// <summary>A fill of the piece's own material cannot be told from the piece, so all of that material that is joined to it stays.</summary>
    private static void SpareJoined(ChunkGrid grid, Dictionary<ChunkKey, ulong[]> marks, Stack<Int3> waiting)
    {
        var layout = grid.Layout;
        while (waiting.TryPop(out var place))
        {
            bool wasMarked = false;
            foreach (var key in grid.Holders(new(place, place)))
            {
                var local = place - layout.Origin(key);
                if (!marks.TryGetValue(key, out var marked) || !layout.Samples.Contains(local))
                    continue;

                wasMarked |= Bits.Has(marked[layout.Row(local.Y, local.Z)], local.X);
                marked[layout.Row(local.Y, local.Z)] &= ~(1UL << local.X);
            }

            for (int way = 0; way < 2 * layout.Dimensions && wasMarked; way++)
            {
                if (grid.VoxelAt(place + Seams.Direction(way)).Material == grid.VoxelAt(place).Material)
                    waiting.Push(place + Seams.Direction(way));
            }
        }
    }
}
