using System.Numerics;
using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>Meshes 2D chunks: the mixed cells one by one, then the interior between them merged.</summary>
internal sealed class ChunkMesher2D
{
    // Each sample has slots for the vertices that cells share: its own, and for each of its two edges, one on either side of the
    // crossing and a wall's post. A slot holds the vertex's number plus one.
    private const int SlotsPerSample = 7;

    private readonly int[] slots = new int[33 * 33 * SlotsPerSample];

    /// <summary>How far each <see cref="PlainSquare.Corner.Slot"/> lies from its cell's first slot.</summary>
    private readonly int[] plainSlots = new int[12];
    private readonly ulong[] filled = new ulong[32], marked = new ulong[33];
    private readonly SquareCell cell;
    private readonly Outline outline;
    private readonly SquareTiler tiler;
    private readonly PlainSquare plain;
    private readonly Extruder extruder = new();
    private readonly MeshRules rules;

    /// <summary>Where triangles go, and where they end up. The two differ if a rim is cut in between.</summary>
    private TerrainMesh mesh = new(), target = new();
    private double voxelSize;
    private MeshOptions options = new();
    private Chunk chunk = ChunkLayout.Of(2, 32).Empty;
    private Int3 offset, wallOffset;

    public ChunkMesher2D(MeshRules rules)
    {
        this.rules = rules;
        cell = new(rules);
        outline = new(cell);
        tiler = new(cell, outline);
        plain = new(rules);
    }

    private static Double3 Up => new(0, 0, 1);

    private RimCutter Rims => field ??= new(rules, options.Rim);

    private TerrainMesh Uncut => field ??= new();

    /// <summary>The options must be those that the rules were made from.</summary>
    public void Begin(TerrainMesh target, MeshOptions options, double voxelSize)
    {
        this.target = target;
        this.options = options;
        this.voxelSize = voxelSize;
        mesh = options.RimDrop > 0 ? Uncut : target;
        extruder.Clear();
    }

    /// <summary>Adds the first <paramref name="cells"/> cells of a chunk, moved by <paramref name="place"/> voxels.</summary>
    public void Add(ChunkGrid grid, ChunkKey key, Int3 place, Int3 cells)
    {
        bool hasRim = options.RimDrop > 0;
        chunk = grid[key];
        offset = hasRim ? default : place;
        wallOffset = place;
        if (chunk == grid.Layout.Empty)
            return;

        Array.Clear(slots, 0, grid.Layout.Rows * grid.Layout.Side * SlotsPerSample);
        Array.Clear(marked, 0, marked.Length);
        if (hasRim)
            Rims.Begin(grid, key, options.RimVoxels(voxelSize, grid.Layout.Size), cells, marked);
        for (int slot = 0; slot < plainSlots.Length; slot++)
            plainSlots[slot] = slot < 4 ? CornerSlot(0, 0, slot) : SideSlot(0, 0, slot & 3, slot >> 3);
        for (int y = 0; y < cells.Y; y++)
        {
            ulong row = Seams.MixedCells(chunk, y) & Bits.Below(cells.X);
            filled[y] = chunk.Samples.Solid[y] & ~row;
            marked[y] |= row | (row << 1);
            marked[y + 1] |= row | (row << 1);
            if (row != 0)
                AddRow(y, row);
        }

        MarkBorder(grid, key, cells);
        var interior = new Interior(this);
        InteriorSweep.Run(marked.AsSpan(0, cells.Y + 1), ref interior);
        if (hasRim)
            Rims.Cut(mesh, place.ToDouble(), options.RimDrop, target, ref extruder.Rim);
    }

    public void End(byte onlyMaterial)
    {
        target.EndPart(MeshPart.Surface, onlyMaterial);
        if (options.Depth > 0)
            extruder.Finish(target, options, onlyMaterial);
    }

    /// <summary>Marks the chunk's corners, and the vertices that its neighbours have on their common sides.</summary>
    private void MarkBorder(ChunkGrid grid, ChunkKey key, Int3 cells)
    {
        for (int side = 0; side < 4; side++)
        {
            int across = side >> 1;
            int line = (side & 1) * cells[across];
            int length = cells[1 - across];
            ulong shared = line is 0 || line == grid.Layout.Size ? Seams.Vertices(grid[key.Offset(Seams.Direction(side))], side ^ 1) : 0;
            shared = (shared & Bits.Below(length)) | 1 | (1UL << length);
            if (across == 1)
                marked[line] |= shared;
            while (across == 0 && shared != 0)
                marked[Bits.Pop(ref shared)] |= 1UL << line;
        }
    }

    private void AddRow(int y, ulong cells)
    {
        plain.BeginRow(chunk, y);
        ulong candidates = options.Depth == 0 ? plain.Candidates : 0;
        while (cells != 0)
        {
            int x = Bits.Pop(ref cells);
            if (Bits.Has(candidates, x) && plain.TryTile(x))
                AddPlainCell(x, y);
            else
                AddCell(x, y);
        }
    }

    private void AddPlainCell(int x, int y)
    {
        var triangles = plain.Triangles;
        var indices = mesh.IndexBuffer.Extend(triangles.Length);
        var own = slots.AsSpan(SampleSlot(x, y));
        for (int i = 0; i < indices.Length; i++)
        {
            ref var corner = ref plain.Rim[triangles[i]];
            ref int shared = ref own[plainSlots[corner.Slot]];
            if (shared == 0)
                shared = AddVertex(offset.X + x + 0.5 + corner.X, offset.Y + y + 0.5 + corner.Y, plain.Material) + 1;
            indices[i] = shared - 1;
        }
    }

    private int AddVertex(double x, double y, byte material)
    {
        mesh.PositionBuffer.Add(new Vector3((float)x, (float)y, 0));
        mesh.NormalBuffer.Add(Vector3.UnitZ);
        mesh.MaterialBuffer.Add(material);
        return mesh.VertexCount - 1;
    }

    private void AddCell(int x, int y)
    {
        cell.Load(chunk, new(x, y, 0));
        var origin = (offset + new Int3(x, y, 0)).Sample with { Z = 0 };
        var vertices = tiler.Tile();
        var indices = mesh.IndexBuffer.Extend(vertices.Length);
        for (int i = 0; i < vertices.Length; i++)
        {
            var (point, slot, material) = vertices[i];
            if (slot >= 0)
            {
                ref int shared = ref slots[slot < 4 ? CornerSlot(x, y, slot) : CrossingSlot(x, y, side: slot - 4, material)];
                if (shared == 0)
                    shared = mesh.AddVertex(origin + point, Up, material) + 1;
                indices[i] = shared - 1;
                continue;
            }

            int earlier = 0;
            while (vertices[earlier] != vertices[i])
                earlier++;
            indices[i] = earlier < i ? indices[earlier] : mesh.AddVertex(origin + point, Up, material);
        }

        var foot = (wallOffset + new Int3(x, y, 0)).Sample with { Z = 0 };
        foreach (var chain in options.Depth > 0 ? outline.Chains : default)
            extruder.Add(outline.SegmentsOf(chain), foot, ref slots[SideSlot(x, y, chain.Exit, 2)], ref slots[SideSlot(x, y, chain.Entry, 2)]);
    }

    /// <summary>A crossing has one vertex for the material at its edge's start, and one for the other.</summary>
    private int CrossingSlot(int x, int y, int side, byte material)
    {
        // Sides 2 and 3 run against their axes, so their edges start at the next corner.
        int startCorner = side + (side >> 1);
        return SideSlot(x, y, side, which: cell.Corner(startCorner).Material == material ? 0 : 1);
    }

    private int SampleSlot(int x, int y) => (y * chunk.Layout.Side + x) * SlotsPerSample;

    private int CornerSlot(int x, int y, int corner) => SampleSlot(x + (((corner + 1) >> 1) & 1), y + (corner >> 1));

    private int SideSlot(int x, int y, int side, int which) => SampleSlot(side == 1 ? x + 1 : x, side == 2 ? y + 1 : y) + 1 + 3 * (side & 1) + which;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int SampleVertex(Int2 sample, byte material)
    {
        ref int shared = ref slots[SampleSlot(sample.X, sample.Y)];
        if (shared == 0)
            shared = AddVertex(offset.X + sample.X + 0.5, offset.Y + sample.Y + 0.5, material) + 1;
        return shared - 1;
    }

    /// <summary>Keeps the sweep's triangles that lie in solid cells of one material.</summary>
    private readonly struct Interior(ChunkMesher2D owner) : ILatticeTriangles
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(Int2 a, Int2 b, Int2 c)
        {
            int x = (int)((uint)(a.X + b.X + c.X) / 3);
            int y = (int)((uint)(a.Y + b.Y + c.Y) / 3);
            if (Bits.Has(owner.filled[y], x))
                Keep(a, b, c, x, y);
        }

        private void Keep(Int2 a, Int2 b, Int2 c, int x, int y)
        {
            byte material = owner.chunk.Samples.MaterialAt(y, x);
            owner.mesh.AddTriangle(owner.SampleVertex(a, material), owner.SampleVertex(b, material), owner.SampleVertex(c, material));
        }
    }
}
