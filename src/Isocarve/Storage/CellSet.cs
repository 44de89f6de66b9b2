using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>A set of a 3D chunk's cells. One that has never held a cell stores one word a layer.</summary>
internal sealed class CellSet(ChunkLayout layout)
{
    private readonly uint[] rows = layout.Dimensions == 3 ? new uint[layout.Size] : [];

    /// <summary>A word for each row of cells, which only counts while the row has its bit in <see cref="rows"/>.</summary>
    private uint[] cells = [];

    public long Bytes => 4L * cells.Length;

    /// <summary>The rows of a layer that hold any.</summary>
    public uint RowsIn(int z) => rows[z];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint CellsIn(int y, int z) => Bits.Has(rows[z], y) ? cells[y + z * layout.Size] : 0;

    public bool IsAnyIn(VoxelRange range)
    {
        if (range.IsEmpty || cells.Length == 0)
            return false;

        ulong wantedRows = Bits.Below(range.Max.Y + 1) & ~Bits.Below(range.Min.Y);
        ulong found = 0;
        for (int z = range.Min.Z; z <= range.Max.Z; z++)
        {
            for (ulong remaining = rows[z] & wantedRows; remaining != 0;)
                found |= cells[Bits.Pop(ref remaining) + z * layout.Size];
        }

        return (found & range.RowMask) != 0;
    }

    /// <summary>The range around the cells that it holds within another.</summary>
    public VoxelRange RangeWithin(VoxelRange range)
    {
        var found = VoxelRange.None;
        for (int z = range.Min.Z; z <= range.Max.Z; z++)
        {
            for (int y = range.Min.Y; y <= range.Max.Y; y++)
            {
                ulong row = CellsIn(y, z) & range.RowMask;
                if (row != 0)
                    found = found.Union(new(new(Bits.Lowest(row), y, z), new(Bits.Highest(row), y, z)));
            }
        }

        return found;
    }

    public void Clear() => Array.Clear(rows, 0, rows.Length);

    /// <summary>Replaces the masked cells of a row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int y, int z, ulong mask, ulong members)
    {
        uint row = (uint)((CellsIn(y, z) & ~mask) | members);
        if (row == 0)
        {
            rows[z] &= ~(1u << y);
            return;
        }

        rows[z] |= 1u << y;
        if (cells.Length == 0)
            cells = new uint[layout.Size * layout.Size];
        cells[y + z * layout.Size] = row;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int y, int z, ulong members) => Set(y, z, mask: 0, members);

    public void Add(VoxelRange range)
    {
        if (range.IsEmpty)
            return;

        for (int z = range.Min.Z; z <= range.Max.Z; z++)
        {
            for (int y = range.Min.Y; y <= range.Max.Y; y++)
                Add(y, z, range.RowMask);
        }
    }

    /// <summary>Adds the cells of another set, and those that share a face with them.</summary>
    public void AddWithNeighbours(CellSet other)
    {
        int last = layout.Size - 1;
        for (int z = 0; z <= last; z++)
        {
            for (ulong remaining = other.rows[z]; remaining != 0;)
            {
                int y = Bits.Pop(ref remaining);
                ulong row = other.cells[y + z * layout.Size];
                Add(y, z, (row | (row << 1) | (row >> 1)) & layout.CellMask);
                Add(Math.Max(y - 1, 0), z, row);
                Add(Math.Min(y + 1, last), z, row);
                Add(y, Math.Max(z - 1, 0), row);
                Add(y, Math.Min(z + 1, last), row);
            }
        }
    }

    public void CopyFrom(CellSet source)
    {
        source.rows.CopyTo(rows, 0);
        for (int z = 0; z < rows.Length; z++)
        {
            if (rows[z] == 0)
                continue;

            if (cells.Length == 0)
                cells = new uint[source.cells.Length];
            Array.Copy(source.cells, z * layout.Size, cells, z * layout.Size, layout.Size);
        }
    }
}
