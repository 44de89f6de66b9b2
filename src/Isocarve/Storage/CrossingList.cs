using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>
/// A chunk's crossings, packed row by row: in each row those along X, then Y, then Z. Nothing records which edge a
/// crossing is on, since counting the crossed edges before it in its row gives its index.
/// </summary>
internal sealed class CrossingList(ChunkLayout layout)
{
    private static readonly Comparer<PlacedSkin> InOrder = Comparer<PlacedSkin>.Create((a, b) => a.Index - b.Index);

    // Where each layer starts, and where each row starts within its layer. Two levels keep the larger table at 16 bits.
    private readonly int[] layerStarts = new int[layout.Layers + 1];
    private readonly ushort[] rowStarts = new ushort[layout.Rows];
    private Buffer<Crossing> crossings = new();
    private Buffer<PlacedSkin> skins = new();

    public Span<Crossing> All => crossings.Span;

    public ref Crossing this[int index] => ref crossings.Items[index];

    /// <summary>The few edges that have a skin, in the order of their crossings.</summary>
    public ReadOnlySpan<PlacedSkin> Skins => skins.Span;

    /// <summary>The index of a row's first crossing. A <paramref name="y"/> one past the last row gives the end of the layer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int RowStart(int y, int z) => y == layout.Side ? layerStarts[z + 1] : layerStarts[z] + rowStarts[layout.Row(y, z)];

    public long Bytes => 6L * crossings.Items.Length + 12L * skins.Items.Length;

    /// <summary>The index of a row's first crossing, and one past its last.</summary>
    public (int Start, int End) RangeOf(int row) => (RowStart(row % layout.Side, row / layout.Side), RowStart(row % layout.Side + 1, row / layout.Side));

    /// <summary>A bit for each row of a layer that has a crossing.</summary>
    public ulong CrossedRows(int z)
    {
        int total = layerStarts[z + 1] - layerStarts[z];
        var starts = rowStarts.AsSpan(layout.Row(0, z), layout.Side);
        return total == 0 ? 0 : RowKernel.Rises(starts) | (starts[^1] == total ? 0 : 1UL << layout.Size);
    }

    /// <summary>Whether any crossing from one index up to another is not soft.</summary>
    public bool AnyIsExact(int start, int end)
    {
        foreach (ref readonly var crossing in All[start..end])
        {
            if (!crossing.IsSoft)
                return true;
        }

        return false;
    }

    public ReadOnlySpan<PlacedSkin> SkinsIn(int start, int end) => Skins[FirstSkinFrom(start)..FirstSkinFrom(end)];

    public bool SameRow(CrossingList other, int row)
    {
        var ((start, end), (otherStart, otherEnd)) = (RangeOf(row), other.RangeOf(row));
        bool same = end - start == otherEnd - otherStart;
        for (int i = start, j = otherStart; same && i < end; i++, j++)
            same = crossings[i] == other.crossings[j] && SkinAt(i) == other.SkinAt(j);
        return same;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Skin SkinAt(int index)
    {
        int found = skins.Count == 0 ? 0 : FirstSkinFrom(index);
        return found < skins.Count && skins[found].Index == index ? skins[found].Skin : default;
    }

    public void CopyFrom(CrossingList source)
    {
        source.layerStarts.CopyTo(layerStarts, 0);
        source.rowStarts.CopyTo(rowStarts, 0);
        crossings.Assign(source.All);
        skins.Assign(source.Skins);
    }

    /// <summary>Empties the list. It is then built again in order, each row by <see cref="BeginRow"/> or <see cref="AddRows"/>.</summary>
    public void Clear() => crossings.Count = skins.Count = 0;

    public void BeginRow(int y, int z)
    {
        if (y == 0)
            layerStarts[z] = crossings.Count;
        rowStarts[layout.Row(y, z)] = (ushort)(crossings.Count - layerStarts[z]);
    }

    public void Add(Crossing crossing, Skin skin)
    {
        if (skin.Exists)
            skins.Add(new PlacedSkin(crossings.Count, skin));
        crossings.Add(crossing);
    }

    /// <summary>Adds a run of another list's crossings to the current row.</summary>
    public void Add(CrossingList source, int start, int count)
    {
        for (int i = source.skins.Count == 0 ? 0 : source.FirstSkinFrom(start); i < source.skins.Count && source.skins[i].Index < start + count; i++)
            skins.Add(new PlacedSkin(source.skins[i].Index - start + crossings.Count, source.skins[i].Skin));
        crossings.Add(source.crossings.Items.AsSpan(start, count));
    }

    /// <summary>Adds another list's rows of a layer, from <paramref name="firstY"/> up to but not including <paramref name="endY"/>.</summary>
    public void AddRows(CrossingList source, int firstY, int endY, int z)
    {
        if (firstY == endY)
            return;

        BeginRow(firstY, z);
        int row = layout.Row(firstY, z);
        int shift = rowStarts[row] - source.rowStarts[row];
        Array.Copy(source.rowStarts, row, rowStarts, row, endY - firstY);
        for (int i = row; shift != 0 && i < row + endY - firstY; i++)
            rowStarts[i] = (ushort)(rowStarts[i] + shift);

        int start = source.RowStart(firstY, z);
        Add(source, start, source.RowStart(endY, z) - start);
    }

    /// <summary>Adds some crossings to the current row that will be written later, and returns the index of the first.</summary>
    public int AddUnknown(int count)
    {
        crossings.Extend(count);
        return crossings.Count - count;
    }

    public void Finish() => layerStarts[^1] = crossings.Count;

    /// <summary>Finishes a list whose skins were found apart from its crossings, in any order.</summary>
    public void Finish(ReadOnlySpan<PlacedSkin> found)
    {
        skins.Add(found);
        Array.Sort(skins.Items, 0, skins.Count, InOrder);
        Finish();
    }

    private int FirstSkinFrom(int index)
    {
        int low = 0;
        int high = skins.Count;
        while (low < high)
        {
            int middle = (low + high) / 2;
            if (skins[middle].Index < index)
                low = middle + 1;
            else
                high = middle;
        }

        return low;
    }
}

/// <summary>A skin, and the index of the crossing it lies under.</summary>
internal readonly record struct PlacedSkin(int Index, Skin Skin);
