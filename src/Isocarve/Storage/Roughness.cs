namespace Isocarve;

/// <summary>
/// Notes at edit time which of a 3D chunk's cells may hold a crease, so that the sharp style meshes the others as fast as the smooth
/// one. A chunk that has never had such a cell stores one word a layer.
/// </summary>
internal sealed class Roughness(ChunkLayout layout)
{
    /// <summary>A cell is rough when two of its normals differ by more than 40 degrees, unless all of them were estimated.</summary>
    public const double Cosine = 0.766;

    private readonly uint[] rows = layout.Dimensions == 3 ? new uint[layout.Size] : [];

    /// <summary>A word for each row of cells, which only counts while the row has its bit in <see cref="rows"/>.</summary>
    private uint[] cells = [];

    public long Bytes => 4L * cells.Length;

    /// <summary>The rows of a layer that have a rough cell.</summary>
    public uint RowsIn(int z) => rows[z];

    public uint CellsIn(int y, int z) => Bits.Has(rows[z], y) ? cells[y + z * layout.Size] : 0;

    public bool IsAnyIn(VoxelRange range)
    {
        ulong found = 0;
        for (int z = range.Min.Z; z <= range.Max.Z; z++)
        {
            for (int y = range.Min.Y; y <= range.Max.Y; y++)
                found |= CellsIn(y, z);
        }

        return found != 0 && (found & range.RowMask) != 0;
    }

    public void CopyFrom(Roughness source)
    {
        for (int z = 0; z < rows.Length; z++)
        {
            if ((rows[z] = source.rows[z]) != 0)
                source.Layer(z).CopyTo(Layer(z));
        }
    }

    /// <summary>Looks again at a range of the chunk's cells.</summary>
    public void Update(Chunk chunk, VoxelRange range)
    {
        for (int z = range.Min.Z; z <= range.Max.Z; z++)
        {
            for (int y = range.Min.Y; y <= range.Max.Y; y++)
            {
                ulong cut = chunk.Samples.SurfaceCells(y, z) & range.RowMask;
                uint rough = (uint)(CellsIn(y, z) & ~range.RowMask | (cut == 0 ? 0 : Find(chunk, y, z, cut)));
                rows[z] = rows[z] & ~(1u << y) | (rough == 0 ? 0 : 1u << y);
                if (rough != 0)
                    Layer(z)[y] = rough;
            }
        }
    }

    public void UpdateAll(Chunk chunk)
    {
        Array.Clear(rows, 0, rows.Length);
        bool anyHard = false;
        foreach (var crossing in chunk.Crossings.All)
            anyHard |= !crossing.IsSoft;
        if (anyHard && layout.Dimensions == 3)
            Update(chunk, layout.Cells);
    }

    private static unsafe ulong Find(Chunk chunk, int y, int z, ulong cut)
    {
        var edges = new RowEdges(chunk, y, z);
        var all = chunk.Crossings;
        int* indices = stackalloc int[Cube.Edges];
        Double3* normals = stackalloc Double3[Cube.Edges];
        ulong rough = 0;
        while (cut != 0)
        {
            int x = Bits.Pop(ref cut), solid = edges.Solid.CornersAt(x), count = 0;
            bool allSoft = true;
            for (ulong rest = Cube.CutEdges(solid); rest != 0; count++)
                allSoft &= all[indices[count] = edges.IndexOf(x, Bits.Pop(ref rest))].IsSoft;

            double least = 1;
            count = 0;
            for (ulong rest = allSoft ? 0 : Cube.CutEdges(solid); rest != 0; count++)
            {
                var normal = normals[count] = all[indices[count]].NormalFrom(solid >> Cube.StartOf(Bits.Pop(ref rest)));
                for (int other = 0; other < count; other++)
                    least = Scalar.Min(least, normal.Dot(normals[other]));
            }

            rough |= (least < Cosine ? 1UL : 0) << x;
        }

        return rough;
    }

    private Span<uint> Layer(int z) => (cells.Length == 0 ? cells = new uint[layout.Size * layout.Size] : cells).AsSpan(z * layout.Size, layout.Size);
}
