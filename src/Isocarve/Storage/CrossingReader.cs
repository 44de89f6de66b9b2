using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>Finds the crossings of a 3D chunk's cubes. It remembers the last few layers of rows, since neighbouring cubes share theirs.</summary>
internal sealed unsafe class CrossingReader
{
    // A row has a slot for each axis, and one that says what it is a row of. The layers wrap around.
    private const int RowSlots = 4;
    private const int LayerSlots = 64 * RowSlots;
    private const int AllSlots = 4 * LayerSlots;

    private static readonly EdgeRule[] Rules = [.. Enumerable.Range(0, Cube.Edges).Select(edge => new EdgeRule(edge))];

    /// <summary>For each row and axis, the crossed edges in the high bits, and the index of the first crossing in the low ones.</summary>
    private readonly ulong[] slots = new ulong[AllSlots];
    private Chunk chunk = ChunkLayout.Of(3, 32).Empty;
    private int firstSlot;

    /// <summary>Chooses a row of cubes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void MoveTo(Chunk source, int y, int z)
    {
        if (chunk != source)
            chunk = source;

        firstSlot = SlotOf(y, z);
        ulong name = NameOf(z);
        int above = (firstSlot + LayerSlots) & (AllSlots - 1);
        fixed (ulong* names = &slots[RowSlots - 1])
        {
            // A row's name is its chunk's revision and its layer. All four rows around the cubes must have the right one.
            ulong wrongHere = (names[firstSlot] ^ name) | (names[firstSlot + RowSlots] ^ name);
            ulong wrongAbove = (names[above] ^ (name + 1)) | (names[above + RowSlots] ^ (name + 1));
            if ((wrongHere | wrongAbove) != 0)
                LoadRows(y, z);
        }
    }

    /// <summary>The index of the crossing on an edge of cube x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int IndexOf(int x, int edge) => Rules[edge].IndexIn(slots[(firstSlot + Rules[edge].Slot) & (AllSlots - 1)], x);

    public bool IsCrossed(int x, int edge) => Rules[edge].IsCrossedIn(slots[(firstSlot + Rules[edge].Slot) & (AllSlots - 1)], x);

    /// <summary>Unpacks the cut edges of cube x, each to its own place in <paramref name="tangents"/>. Returns those that are soft.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Read(int x, int solid, Tangent[] tangents)
    {
        ulong soft = 0;
        int first = firstSlot;
        fixed (Crossing* crossings = chunk.Crossings.All)
        fixed (EdgeRule* rules = Rules)
        fixed (ulong* rows = slots)
        fixed (Tangent* output = tangents)
        {
            for (ulong edges = Cube.CutEdges(solid); edges != 0;)
            {
                int edge = Bits.Pop(ref edges);
                var rule = rules + edge;
                var crossing = crossings[rule->IndexIn(rows[(first + rule->Slot) & (AllSlots - 1)], x)];

                // The stored normal points to the edge's end, so out of the solid if that is at the start.
                int sign = 2 * ((solid >> rule->StartCorner) & 1) - 1;
                output[edge].Point = rule->Start + rule->Step * Float3.All(crossing.Step);
                output[edge].Normal = (Float3.Unfold(crossing.U, crossing.V) * Float3.All(sign)).Unit();
                output[edge].Curvature = 0;
                soft |= (crossing.IsSoft ? 1UL : 0) << edge;
            }
        }

        return soft;
    }

    private static int SlotOf(int y, int z) => (y * RowSlots + z * LayerSlots) & (AllSlots - 1);

    private ulong NameOf(int z) => (ulong)((chunk.Revisions.Latest << 6) + z);

    private void LoadRows(int firstY, int firstZ)
    {
        for (int row = 0; row < 4; row++)
        {
            int y = firstY + (row & 1);
            int z = firstZ + (row >> 1);
            var slot = slots.AsSpan(SlotOf(y, z), RowSlots);
            if (slot[RowSlots - 1] == NameOf(z))
                continue;

            var (alongX, alongY, alongZ) = chunk.Samples.CrossedEdges(y, z);
            ulong first = (ulong)chunk.Crossings.RowStart(y, z);
            slot[0] = (alongX << EdgeRule.IndexBits) | first;
            slot[1] = (alongY << EdgeRule.IndexBits) | (first + (ulong)Bits.Count(alongX));
            slot[2] = (alongZ << EdgeRule.IndexBits) | (first + (ulong)(Bits.Count(alongX) + Bits.Count(alongY)));
            slot[RowSlots - 1] = NameOf(z);
        }
    }

    /// <summary>Where an edge of a cube lies, in the cube and among the slots.</summary>
    private readonly struct EdgeRule(int edge)
    {
        /// <summary>A chunk has fewer than 2^17 crossings, and a row has 33 edges.</summary>
        public const int IndexBits = 24;

        public readonly Float3 Start = Cube.EdgeStarts[edge];
        public readonly Float3 Step = Cube.Directions[Cube.AxisOf(edge)] * Lattice.Step;
        public readonly int StartCorner = Cube.StartOf(edge);
        public readonly int Slot = SlotOf(Cube.Offset(Cube.StartOf(edge)).Y, Cube.Offset(Cube.StartOf(edge)).Z) + Cube.AxisOf(edge);
        private readonly int shift = IndexBits + Cube.Offset(Cube.StartOf(edge)).X;

        public bool IsCrossedIn(ulong slot, int x) => Bits.Has(slot, x + shift);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public int IndexIn(ulong slot, int x) => (int)(slot & Bits.Below(IndexBits)) + Bits.Count((slot & Bits.Below(x + shift)) >> IndexBits);
    }
}
