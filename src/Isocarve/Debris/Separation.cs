namespace Isocarve;

/// <summary>
/// Parts some samples from the rest of a terrain. Where the two share a cell, the mesh keeps each clear of the other. Alone, each would
/// rebuild a sharp corner there that reaches into the other, so the crossings of those cells are made soft.
/// </summary>
internal static class Separation
{
    /// <summary>Empties the marked samples of a grid, or all the others.</summary>
    /// <param name="grid">The grid.</param>
    /// <param name="runner">Edits it.</param>
    /// <param name="marks">A plane for each chunk that holds a marked sample.</param>
    /// <param name="keepsMarked">Whether the marked ones stay.</param>
    public static EditReport Run(ChunkGrid grid, EditRunner runner, Dictionary<ChunkKey, ulong[]> marks, bool keepsMarked)
    {
        var layout = grid.Layout;
        var shared = SharedCorners(grid, marks);
        var keys = new HashSet<ChunkKey>(marks.Keys);
        foreach (var corner in shared.Where(_ => !keepsMarked))
        {
            foreach (var holder in grid.Holders(new(corner, corner)))
                keys.Add(holder);
        }

        ChunkKey[] sorted = [.. keys];
        Array.Sort(sorted, ChunkKey.Compare);
        var erase = new EraseEdit(layout, key => marks.GetValueOrDefault(key) ?? layout.EmptyPlane, keepsMarked);
        return runner.Run(new PartingEdit(erase, shared), layout.Allowed.Grown(layout.One), sorted);
    }

    /// <summary>The corners of the cells that have both a marked sample and another solid one.</summary>
    private static HashSet<Int3> SharedCorners(ChunkGrid grid, Dictionary<ChunkKey, ulong[]> marks)
    {
        var layout = grid.Layout;
        var shared = new HashSet<Int3>();
        int nextLayer = layout.Dimensions == 3 ? layout.Side : 0;
        foreach (var (key, marked) in marks)
        {
            var solid = grid[key].Samples.Solid;
            foreach (var (_, y, z) in new KeyRange(default, new(0, layout.Cells.Max.Y, layout.Cells.Max.Z)))
            {
                var own = CellRow.Of(marked, layout.Row(y, z), nextLayer);
                var others = CellRow.Of(solid, layout.Row(y, z), nextLayer).Without(own);
                for (ulong cells = own.Any & others.Any & layout.CellMask; cells != 0;)
                {
                    var cell = layout.Origin(key) + new Int3(Bits.Pop(ref cells), y, z);
                    for (int corner = 0; corner < (1 << layout.Dimensions); corner++)
                        shared.Add(cell + Cube.Offset(corner));
                }
            }
        }

        return shared;
    }

    private struct PartingEdit(EraseEdit erase, HashSet<Int3> shared) : IChunkEdit
    {
        public ChunkEffect Preview(Int3 origin, Chunk before, out Voxel fill) => erase.Preview(origin, before, out fill);

        public readonly ulong EditRow(ref RowWriter row)
        {
            ulong touched = erase.EditRow(ref row);
            for (ulong rest = shared.Count == 0 ? 0 : row.Samples.Solid[row.Row] & row.Mask; rest != 0;)
            {
                int x = Bits.Pop(ref rest);
                touched |= shared.Contains(row.Place(x)) ? 1UL << x : 0;
            }

            return touched;
        }

        public readonly Edge EditEdge(ref EdgeChange change)
        {
            var edge = erase.EditEdge(ref change);
            bool isShared = edge.IsSurface && shared.Contains(change.Place) && shared.Contains(change.EndPlace);
            return isShared ? edge with { Crossing = edge.Crossing with { Packed = (ushort)(edge.Crossing.Packed | Crossing.Steps) } } : edge;
        }
    }
}
