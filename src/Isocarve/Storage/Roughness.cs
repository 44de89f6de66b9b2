namespace Isocarve;

/// <summary>
/// Notes at edit time which rows of cells may hold a crease, so that the sharp style meshes the others as fast as the smooth one.
/// A row is never unmarked: a stale mark costs a little time and changes no result.
/// </summary>
internal static class Roughness
{
    /// <summary>A cell is rough when two of its normals differ by more than 40 degrees.</summary>
    public const double Cosine = 0.766;

    public static void Mark(Chunk chunk, VoxelRange cells)
    {
        for (int z = cells.Min.Z; z <= cells.Max.Z; z++)
        {
            for (int y = cells.Min.Y; y <= cells.Max.Y; y++)
            {
                ulong cut = Bits.Has(chunk.RoughRows[z], y) ? 0 : chunk.Samples.SurfaceCells(y, z) & cells.RowMask;
                if (cut != 0 && IsRough(chunk, y, z, cut))
                    chunk.RoughRows[z] |= 1u << y;
            }
        }
    }

    public static void MarkAfresh(Chunk chunk)
    {
        Array.Clear(chunk.RoughRows, 0, chunk.RoughRows.Length);
        bool anyHard = false;
        foreach (var crossing in chunk.Crossings.All)
            anyHard |= !crossing.IsSoft;
        if (anyHard && chunk.Layout.Dimensions == 3)
            Mark(chunk, chunk.Layout.Cells);
    }

    /// <summary>Whether any of a range of cells is rough now.</summary>
    public static bool IsAnyRough(Chunk chunk, VoxelRange cells)
    {
        for (int z = cells.Min.Z; z <= cells.Max.Z; z++)
        {
            for (int y = cells.Min.Y; y <= cells.Max.Y; y++)
            {
                ulong cut = Bits.Has(chunk.RoughRows[z], y) ? chunk.Samples.SurfaceCells(y, z) & cells.RowMask : 0;
                if (cut != 0 && IsRough(chunk, y, z, cut))
                    return true;
            }
        }

        return false;
    }

    private static bool IsRough(Chunk chunk, int y, int z, ulong cells)
    {
        var samples = chunk.Samples;
        Span<ulong> crossed = stackalloc ulong[CellRow.Streams];
        Span<int> first = stackalloc int[CellRow.Streams];
        for (int row = 0; row < 4; row++)
        {
            int rowY = y + (row & 1), rowZ = z + (row >> 1), index = chunk.Crossings.RowStart(rowY, rowZ);
            for (int axis = 0; axis < 3; axis++)
            {
                ulong edges = samples.CrossedEdges(rowY, rowZ, axis);
                if (CellRow.StreamOf(row, axis) is var stream and >= 0)
                    (crossed[stream], first[stream]) = (edges, index);
                index += Bits.Count(edges);
            }
        }

        var corners = CellRow.Of(samples.Solid, chunk.Layout.Row(y, z), chunk.Layout.Side);
        var all = chunk.Crossings.All;
        Span<int> indices = stackalloc int[Cube.Edges];
        Span<Double3> normals = stackalloc Double3[Cube.Edges];
        while (cells != 0)
        {
            int x = Bits.Pop(ref cells), solid = corners.CornersAt(x), count = 0;
            Cube.FindVertices(solid, x, crossed, first, indices);
            bool allSoft = true;
            for (ulong edges = Cube.CutEdges(solid); edges != 0;)
                allSoft &= all[indices[Bits.Pop(ref edges)]].IsSoft;

            for (ulong edges = allSoft ? 0 : Cube.CutEdges(solid); edges != 0; count++)
            {
                int edge = Bits.Pop(ref edges);
                normals[count] = all[indices[edge]].Normal * (Bits.Has((ulong)solid, Cube.StartOf(edge)) ? 1 : -1);
                for (int other = 0; other < count; other++)
                {
                    if (normals[count].Dot(normals[other]) < Cosine)
                        return true;
                }
            }
        }

        return false;
    }
}
