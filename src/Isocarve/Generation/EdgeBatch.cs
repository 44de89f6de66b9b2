using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>Up to 64 edges along one axis whose ends differ in material, and what a <see cref="GroundSampler"/> finds on them.</summary>
/// <param name="axis">Their axis.</param>
/// <param name="isSurface">Whether each has one empty end. Otherwise both ends are solid.</param>
internal sealed class EdgeBatch(int axis, bool isSurface)
{
    private readonly double[] heights = new double[Batch.Size];
    private readonly Doubles[][] start = [Batch.New(), Batch.New(), Batch.New()];

    /// <summary>The one coordinate in which the edges' ends differ from their starts.</summary>
    private readonly Doubles[] end = Batch.New();
    private Columns? places;
    private bool knowsPlaces;

    public int Axis => axis;

    public bool IsSurface => isSurface;

    public bool IsUpright => axis == 1;

    public int Count { get; private set; }

    public ulong Mask => Batch.First(Count);

    public ulong SolidStarts { get; private set; }

    /// <summary>The column that each edge starts on.</summary>
    public int[] Columns { get; } = new int[Batch.Size];

    /// <summary>How many columns further on they end.</summary>
    public int ColumnStep { get; private set; }

    /// <summary>Where the caller wants each result.</summary>
    public int[] Slots { get; } = new int[Batch.Size];

    /// <summary>The edges' starts in world units, by axis.</summary>
    public Doubles[][] Start => knowsPlaces ? start : FindPlaces();

    public Doubles[] StartY => start[1];

    public Doubles[] EndY => IsUpright ? end : start[1];

    public (Doubles[] X, Doubles[] Y, Doubles[] Z) Ends => PointsAt(end);

    public PackedCrossing[] Crossings { get; } = new PackedCrossing[Batch.Size];

    /// <summary>The skins of the edges in <see cref="Skinned"/>.</summary>
    public Skin[] Skins { get; } = new Skin[Batch.Size];

    public ulong Skinned { get; private set; }

    public void Clear()
    {
        Count = 0;
        SolidStarts = 0;
        Skinned = 0;
    }

    /// <summary>Adds some of the edges that start in a row of samples.</summary>
    /// <param name="edges">A bit for each, by its place in the row.</param>
    /// <param name="row">The row.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ulong edges, in EdgeRow row)
    {
        var (firstColumn, y, solid, firstSlot, slotted) = row;
        var columns = Columns;
        var slots = Slots;
        var ys = heights;
        int index = Count;
        ulong solidStarts = SolidStarts;
        for (; edges != 0; index++)
        {
            int x = Bits.Pop(ref edges);
            columns[index] = firstColumn + x;
            ys[index] = y;
            slots[index] = firstSlot + Bits.Count(slotted & Bits.Below(x));
            solidStarts |= ((solid >> x) & 1) << index;
        }

        Count = index;
        SolidStarts = solidStarts;
    }

    /// <summary>Finds the crossings, given how many columns further on the edges end.</summary>
    public void Solve(GroundSampler sampler, int columnStep)
    {
        if (sampler.Shape == VoxelShape.Block)
        {
            Array.Fill(Crossings, new(Crossing.Midpoint(axis)));
            return;
        }

        // The places past the last edge are worked on too, and must stand on some column.
        Array.Clear(Columns, Count, Batch.Size - Count);
        ColumnStep = columnStep;
        places = sampler.Columns;
        knowsPlaces = false;

        var y = StartY;
        y.Load(heights, 0);
        for (int i = 0; i < y.Length; i++)
        {
            end[i] = (y[i] + Simd.Of(1.5)) * sampler.VoxelSize;
            y[i] = (y[i] + Simd.Of(0.5)) * sampler.VoxelSize;
        }

        sampler.FindCrossings(this);
    }

    /// <summary>Writes the coordinate along the axis of the points at some positions, each from 0 to 1.</summary>
    public void PlaceAt(Doubles[] positions, Doubles[] coordinate)
    {
        var from = IsUpright ? StartY : Start[axis];
        for (int i = 0; i < from.Length; i++)
            coordinate[i] = Batch.Lerp(from[i], end[i], positions[i]);
    }

    /// <summary>The points on the edges that have some coordinates along the axis.</summary>
    public (Doubles[] X, Doubles[] Y, Doubles[] Z) PointsAt(Doubles[] along) =>
        (axis == 0 ? along : Start[0], axis == 1 ? along : Start[1], axis == 2 ? along : Start[2]);

    /// <summary>Gives a surface edge a skin, unless it would be too thin to keep.</summary>
    public void SetSkin(int index, byte material, PackedCrossing border)
    {
        Skins[index] = Skin.Between(material, border.Crossing, Crossings[index].Crossing, Bits.Has(SolidStarts, index));
        Skinned |= (Skins[index].Exists ? 1UL : 0) << index;
    }

    /// <summary>Many batches are solved from their columns' heights alone, so X and Z are fetched when first asked for.</summary>
    private Doubles[][] FindPlaces()
    {
        start[0].Gather(places!.X, Columns);
        start[2].Gather(places.Z, Columns);
        if (!IsUpright)
            end.Gather(axis == 0 ? places.X : places.Z, Columns, ColumnStep);
        knowsPlaces = true;
        return start;
    }
}

/// <summary>A row of samples along X, from which edges start.</summary>
/// <param name="FirstColumn">The column of its sample 0.</param>
/// <param name="Y">Its voxels' height.</param>
/// <param name="Solid">Its solid samples.</param>
/// <param name="FirstSlot">Where the caller wants the first result.</param>
/// <param name="Slotted">The edges that take a slot each.</param>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly record struct EdgeRow(int FirstColumn, double Y, ulong Solid, int FirstSlot, ulong Slotted);
