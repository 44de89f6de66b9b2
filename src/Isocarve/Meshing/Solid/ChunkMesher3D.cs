using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>
/// Meshes a 3D chunk. The round surface's crossings become vertices in their stored order, so counting bits finds any edge's
/// vertex. Plain cells then go through the table. Only those with blocks, creases, several materials or an ambiguous face
/// are solved one by one.
/// </summary>
internal sealed class ChunkMesher3D(MeshRules rules)
{
    private readonly CubeCell cell = new(rules);
    private readonly ChunkBlocks blocks = new(rules);

    /// <summary>For each sample row and axis, the vertex of its first round crossing.</summary>
    private readonly int[] firstVertex = new int[33 * 33 * 3];

    /// <summary>For each layer, the rows in which a crossed edge starts.</summary>
    private readonly ulong[] crossedRows = new ulong[33];
    private Buffer<int> places = new();
    private Buffer<Crossing> roundCrossings = new();
    private Buffer<byte> roundMaterials = new();
    private Chunk chunk = ChunkLayout.Of(3, 32).Empty;
    private TerrainMesh mesh = new();
    private Int3 origin;
    private bool severalMaterials;

    private CreasedCube Creased => field ??= new(rules, cell.Surroundings, cell.Vertices);

    /// <summary>How many of the last mesh's vertices, at its start, are crossings. No two of those are at one place.</summary>
    public int SharedVertices { get; private set; }

    public void Build(ChunkGrid grid, ChunkKey key, TerrainMesh target)
    {
        (origin, chunk, mesh, SharedVertices) = (grid.Layout.Origin(key), grid[key], target, 0);
        if (chunk.IsUniform)
            return;

        var samples = chunk.Samples;
        if (rules.Style != MeshStyle.Blocks)
        {
            cell.Surroundings.Begin(grid);
            AddVertices();
            severalMaterials = !rules.BlendMaterials && !AllAlike(mesh.Materials);
            for (int z = 0; z < grid.Layout.Size; z++)
                AddLayer(z);
        }

        if (rules.Style == MeshStyle.Blocks || samples.HasBlocks)
            blocks.Emit(grid, key, mesh);
        mesh.EndPart(MeshPart.Surface, rules.ShapeOnly ? (byte)1 : chunk.Crossings.Skins.IsEmpty ? samples.OnlyMaterial : (byte)0);
    }

    private static bool AllAlike(ReadOnlySpan<byte> materials) => materials.IsEmpty || materials[1..].SequenceEqual(materials[..^1]);

    private ulong RoundEdges(int y, int z, int axis) =>
        chunk.Samples.SurfaceEdges(y, z, axis) & ~chunk.Samples.EdgesTouching(chunk.Samples.Blocks, y, z, axis);

    private unsafe void AddVertices()
    {
        var samples = chunk.Samples;
        var all = chunk.Crossings.All;
        bool simple = samples.OnlyMaterial != 0 && !samples.HasBlocks && chunk.Crossings.Skins.IsEmpty;
        (roundCrossings.Count, roundMaterials.Count) = (0, 0);
        fixed (int* listed = places.Reset(all.Length + CrossingVertices.Slack))
        {
            for (int z = 0, vertex = 0; z < chunk.Layout.Side; z++)
                vertex = ListLayer(z, vertex, listed, simple);
            CrossingVertices.Add(simple ? all : roundCrossings.Span, listed, rules.Style == MeshStyle.Midpoint, mesh);
        }

        SharedVertices = mesh.VertexCount;
        if (simple)
            mesh.MaterialBuffer.Span.Fill(samples.OnlyMaterial);
        else
            roundMaterials.Span.CopyTo(mesh.MaterialBuffer.Span);
    }

    /// <summary>Numbers a layer's round edges from a vertex on, and returns the next.</summary>
    private unsafe int ListLayer(int z, int vertex, int* listed, bool simple)
    {
        var layout = chunk.Layout;
        ulong rows = crossedRows[z] = chunk.Crossings.CrossedRows(z), cellMask = layout.CellMask;
        int size = layout.Size, nextZ = z < size ? layout.Side : 0;
        fixed (ulong* solid = &chunk.Samples.Solid[layout.Row(0, z)])
        fixed (int* first = &firstVertex[3 * layout.Row(0, z)])
        {
            while (rows != 0)
            {
                int y = Bits.Pop(ref rows);
                ulong row = solid[y], alongX = (row ^ row >> 1) & cellMask, alongY = row ^ solid[y < size ? y + 1 : y], alongZ = row ^ solid[y + nextZ];
                if (!simple)
                    (alongX, alongY, alongZ) = KeepRound(y, z);
                vertex += CrossingVertices.List(alongX, row, y, z, 0, listed + (first[3 * y] = vertex));
                vertex += CrossingVertices.List(alongY, row, y, z, 1, listed + (first[3 * y + 1] = vertex));
                vertex += CrossingVertices.List(alongZ, row, y, z, 2, listed + (first[3 * y + 2] = vertex));
            }
        }

        return vertex;
    }

    /// <summary>Picks a row's round edges out of those beside blocks and between materials, and keeps their crossings and materials.</summary>
    private (ulong, ulong, ulong) KeepRound(int y, int z)
    {
        int index = chunk.Crossings.RowStart(y, z);
        var (alongX, alongY, alongZ) = chunk.Samples.CrossedEdges(y, z);
        return (KeepRound(y, z, 0, alongX, ref index), KeepRound(y, z, 1, alongY, ref index), KeepRound(y, z, 2, alongZ, ref index));
    }

    private ulong KeepRound(int y, int z, int axis, ulong crossed, ref int index)
    {
        if (crossed == 0)
            return 0;

        var (samples, crossings) = (chunk.Samples, chunk.Crossings);
        int row = chunk.Layout.Row(y, z), endRow = row + (axis == 0 ? 0 : axis == 1 ? 1 : chunk.Layout.Side), endShift = axis == 0 ? 1 : 0;
        bool showsSkins = rules.Style != MeshStyle.Midpoint && !crossings.Skins.IsEmpty;
        ulong round = RoundEdges(y, z, axis);
        for (ulong remaining = round; remaining != 0;)
        {
            int x = Bits.Pop(ref remaining), at = index + Bits.Count(crossed & Bits.Below(x)), toEnd = (int)(samples.Solid[row] >> x & 1) - 1;
            byte skin = showsSkins ? crossings.SkinAt(at).Material : (byte)0;
            roundCrossings.Add(crossings[at]);
            roundMaterials.Add(skin != 0 ? skin : samples.MaterialAt(row + (endRow - row & toEnd), x + (endShift & toEnd)));
        }

        index += Bits.Count(crossed);
        return round;
    }

    private void AddLayer(int z)
    {
        var layout = chunk.Layout;
        var solid = chunk.Samples.Solid;

        // A cut cell has a crossed edge that starts in one of its rows other than the furthest.
        for (ulong rows = (crossedRows[z] | crossedRows[z] >> 1 | crossedRows[z + 1]) & layout.CellMask; rows != 0;)
        {
            int y = Bits.Pop(ref rows), row = layout.Row(y, z);
            var corners = CellRow.Of(solid, row, layout.Side);
            ulong cells = corners.Cut & layout.CellMask;
            if (cells == 0)
                continue;

            ulong withBlocks = chunk.Samples.HasBlocks ? CellRow.Of(chunk.Samples.Blocks, row, layout.Side).Any & cells : 0;
            ulong rough = rules.RoughCells(chunk, y, z) & cells, plain = ~rough & (rough - 1);
            if (withBlocks == 0 && !severalMaterials)
                cells = TableKernel.Emit(corners, cells & plain, ref firstVertex[3 * row], 3, 3 * layout.Side, ref mesh.IndexBuffer) | cells & ~plain;
            if (cells != 0)
                AddCells(y, z, cells, withBlocks, rough);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void AddCells(int y, int z, ulong cells, ulong withBlocks, ulong rough)
    {
        var layout = chunk.Layout;

        // Where every crossing is a vertex, the two have the same numbers.
        RowEdges crossed = new(chunk, y, z), round = crossed;
        for (int stream = 0; stream < CellRow.Streams && SharedVertices != chunk.Crossings.All.Length; stream++)
        {
            int rowY = y + (CellRow.RowOf(stream) & 1), rowZ = z + (CellRow.RowOf(stream) >> 1), axis = CellRow.AxisOf(stream);
            round.Set(stream, RoundEdges(rowY, rowZ, axis), firstVertex[3 * layout.Row(rowY, rowZ) + axis]);
        }

        var blockCorners = CellRow.Of(chunk.Samples.Blocks, layout.Row(y, z), layout.Side);
        while (cells != 0)
        {
            var place = new Int3(Bits.Pop(ref cells), y, z);
            int solid = round.Solid.CornersAt(place.X);
            bool hasBlock = Bits.Has(withBlocks, place.X), isRough = Bits.Has(rough, place.X);
            if (hasBlock && solid == blockCorners.CornersAt(place.X))
                continue;

            round.Number(place.X, cell.Vertices);
            if (!hasBlock && isRough && Creased.TryEmit(mesh, chunk, crossed, place, origin))
                continue;

            if (!hasBlock && CubeTable.Handles(solid) && cell.IsPlain(mesh, solid, severalMaterials, isRough))
            {
                CubeTable.Emit(solid, cell.Vertices, mesh);
                continue;
            }

            cell.Load(chunk, place);
            cell.Emit(mesh, place.Sample, origin + place);
        }
    }
}
