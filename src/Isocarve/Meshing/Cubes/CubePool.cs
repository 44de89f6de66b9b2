using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>The cubes and features that have been worked out lately, by their place in the world, so that each is worked out once.</summary>
internal sealed class CubePool(MeshRules rules)
{
    /// <summary>Enough for several layers of a worn chunk, and few enough to stay in the processor's cache.</summary>
    private const int UsualCubes = 256;

    private readonly SquareCell square = new(rules);
    private readonly CrossingReader reader = new();

    /// <summary>An open-addressed hash table of cubes' numbers, each plus one. It is never over a quarter full.</summary>
    private int[] slots = new int[8 * UsualCubes];
    private Buffer<CubeCell> cubes = new();
    private Buffer<Feature> features = new();
    private ChunkGrid? grid;
    private Chunk? recent;
    private Int3 recentOrigin;
    private int size;

    /// <summary>Counts the times that the pool has been emptied.</summary>
    public long Turn { get; private set; }

    public Feature this[int number] => features.Items[number];

    /// <summary>Starts on a terrain that will not change until the next call.</summary>
    public void Begin(ChunkGrid? terrain)
    {
        grid = terrain;
        LetGoOfChunk();
        Empty();
    }

    /// <summary>Looks the next cube's chunk up afresh. A streamer may have unloaded the last one, and used its memory for another.</summary>
    public void LetGoOfChunk()
    {
        recent = null;
        size = 0;
    }

    /// <summary>Empties the pool if it has grown large. No cube or feature may be in use.</summary>
    public void Trim()
    {
        if (cubes.Count > UsualCubes)
            Empty();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public CubeCell CubeAt(Int3 place)
    {
        int slot = SlotOf(place);
        return slots[slot] != 0 ? cubes.Items[slots[slot] - 1] : Load(place, slot);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Feature NewFeature() => features.NextOrNull() ?? features.SetLast(new(features.Count - 1));

    /// <summary>The chunk that owns a cell, and the cell's place in it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Chunk ChunkOf(Int3 place, out Int3 local)
    {
        // The size is a power of two, so one comparison tests all three axes.
        local = place - recentOrigin;
        if ((uint)(local.X | local.Y | local.Z) < (uint)size)
            return recent!;

        var key = grid!.Layout.Owner(place);
        recent = grid[key];
        recentOrigin = grid.Layout.Origin(key);
        size = grid.Layout.Size;
        local = place - recentOrigin;
        return recent;
    }

    /// <summary>Reads a border between two materials on an edge of a cube: between its ends, or under the skin that a round edge shows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryReadBorder(CubeCell cube, int edge, byte shown, out Crossing border)
    {
        var chunk = ChunkOf(cube.Place, out var local);
        var start = local + Cube.Offset(Cube.StartOf(edge));
        bool isSurface = Bits.Has(cube.RoundEdges, edge);
        border = default;
        if (isSurface && chunk.Samples.SolidEndOf(chunk.Layout.Row(start.Y, start.Z), start.X, Cube.AxisOf(edge)).Material == shown)
            return false;

        reader.MoveTo(chunk, local.Y, local.Z);
        if (!reader.IsCrossed(local.X, edge))
            return false;

        int index = reader.IndexOf(local.X, edge);
        border = isSurface ? chunk.Crossings.SkinAt(index).Border : chunk.Crossings[index];
        return true;
    }

    /// <summary>Whether a range of cells has any of <see cref="Roughness.FlatSided"/>.</summary>
    public bool HasFlatSideIn(VoxelRange cells)
    {
        foreach (var key in grid!.Owners(cells))
        {
            if (grid[key].Roughness.FlatSided.IsAnyIn(cells.RelativeTo(grid.Layout.Origin(key)).Intersect(grid.Layout.Cells)))
                return true;
        }

        return false;
    }

    private void Empty()
    {
        if (cubes.Count > 0)
            Array.Clear(slots, 0, slots.Length);
        cubes.Count = features.Count = 0;
        Turn++;
    }

    /// <summary>The slot that holds a cube, or else the free one where it belongs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int SlotOf(Int3 place)
    {
        uint hash = (uint)place.X * 0x9E3779B1 + (uint)place.Y * 0x85EBCA77 + (uint)place.Z * 0xC2B2AE3D;
        int slot = (int)(((ulong)hash * (uint)slots.Length) >> 32);
        while (slots[slot] != 0)
        {
            var other = cubes.Items[slots[slot] - 1].Place;
            if (((other.X ^ place.X) | (other.Y ^ place.Y) | (other.Z ^ place.Z)) == 0)
                break;
            slot = (slot + 1) & (slots.Length - 1);
        }

        return slot;
    }

    private void GrowSlots()
    {
        slots = new int[2 * slots.Length];
        for (int i = 0; i < cubes.Count; i++)
            slots[SlotOf(cubes.Items[i].Place)] = i + 1;
    }

    private CubeCell Load(Int3 place, int slot)
    {
        var chunk = ChunkOf(place, out var local);
        var cube = cubes.NextOrNull() ?? cubes.SetLast(new());
        cube.Place = place;
        slots[slot] = cubes.Count;
        if (4 * cubes.Count > slots.Length)
            GrowSlots();

        int row = chunk.Layout.Row(local.Y, local.Z);
        int solid = CellRow.Of(chunk.Samples.Solid, row, chunk.Layout.Side).CornersAt(local.X);
        int blocks = chunk.Samples.HasBlocks ? CellRow.Of(chunk.Samples.Blocks, row, chunk.Layout.Side).CornersAt(local.X) : 0;
        cube.Reset(solid, rules.Style == MeshStyle.Blocks ? solid : blocks);
        if (Cube.CutEdges(solid) == 0)
            return cube;

        reader.MoveTo(chunk, local.Y, local.Z);
        ulong soft = reader.Read(local.X, solid, cube.Crossings);
        cube.HasFlatSide = Bits.Has(chunk.Roughness.FlatSided.CellsIn(local.Y, local.Z), local.X);
        cube.Examine(square, soft);
        return cube;
    }
}
