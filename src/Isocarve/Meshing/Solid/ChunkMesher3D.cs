using System.Numerics;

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
    private readonly ulong[] streamEdges = new ulong[CellRow.Streams];
    private readonly int[] streamVertex = new int[CellRow.Streams];
    private Chunk chunk = ChunkLayout.Of(3, 32).Empty;
    private TerrainMesh mesh = new();
    private ChunkGrid? terrain;
    private Int3 origin;
    private bool severalMaterials;

    /// <summary>How many of the last mesh's vertices, at its start, are crossings. No two of those are at one place.</summary>
    public int CrossingVertices { get; private set; }

    public void Build(ChunkGrid grid, ChunkKey key, TerrainMesh target)
    {
        (terrain, origin, chunk, mesh, CrossingVertices) = (grid, grid.Layout.Origin(key), grid[key], target, 0);
        if (chunk.IsUniform)
            return;

        var samples = chunk.Samples;
        if (rules.Style != MeshStyle.Blocks)
        {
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

    private void AddVertices()
    {
        var (layout, samples, crossings) = (chunk.Layout, chunk.Samples, chunk.Crossings);
        bool simple = samples.OnlyMaterial != 0 && !samples.HasBlocks && crossings.Skins.IsEmpty, midpoints = rules.Style == MeshStyle.Midpoint;
        int vertex = mesh.AddVertices(crossings.All.Length);
        var all = crossings.All;
        Span<Vector3> positions = mesh.PositionBuffer.Span, normals = mesh.NormalBuffer.Span;
        mesh.MaterialBuffer.Span.Fill(samples.OnlyMaterial);
        for (int z = 0; z < layout.Side; z++)
        {
            for (int y = 0, index = crossings.RowStart(0, z); y < layout.Side; y++)
            {
                if (crossings.RowStart(y + 1, z) == index)
                    continue;

                int row = layout.Row(y, z);
                ulong solid = samples.Solid[row];
                for (int axis = 0; axis < 3; axis++)
                {
                    ulong crossed = samples.CrossedEdges(y, z, axis), round = simple ? crossed : RoundEdges(y, z, axis);
                    firstVertex[3 * row + axis] = vertex;
                    for (; crossed != 0; index++)
                    {
                        int x = Bits.Pop(ref crossed);
                        if (!Bits.Has(round, x))
                            continue;

                        var crossing = all[index];
                        crossing.Unfold(out int nx, out int ny, out int nz);
                        positions[vertex] = Floats.OnEdge(x, y, z, axis, midpoints ? Crossing.Steps / 2 : crossing.Step);
                        normals[vertex] = Floats.Unit(nx, ny, nz, Bits.Has(solid, x));
                        if (!simple)
                            mesh.MaterialBuffer[vertex] = Shown(new(x, y, z), axis, midpoints ? default : crossings.SkinAt(index));
                        vertex++;
                    }
                }
            }
        }

        mesh.Truncate(CrossingVertices = vertex, 0);
    }

    private byte Shown(Int3 start, int axis, Skin skin) =>
        new Edge(chunk.Samples[start], chunk.Samples[start + Int3.Along(axis)], default, skin).SurfaceMaterial;

    private void AddLayer(int z)
    {
        var layout = chunk.Layout;
        var solid = chunk.Samples.Solid;
        uint rough = rules.RoughRows(chunk, z);
        for (int y = 0; y < layout.Size; y++)
        {
            int row = layout.Row(y, z);
            var corners = CellRow.Of(solid, row, layout.Side);
            ulong cells = corners.Cut & layout.CellMask;
            if (cells == 0)
                continue;

            ulong withBlocks = chunk.Samples.HasBlocks ? CellRow.Of(chunk.Samples.Blocks, row, layout.Side).Any & cells : 0;
            bool isRough = Bits.Has(rough, y);
            if (withBlocks == 0 && !isRough && !severalMaterials)
                cells = TableKernel.Emit(corners, cells, firstVertex.AsSpan(3 * row), 3, 3 * layout.Side, ref mesh.IndexBuffer);
            if (cells != 0)
                AddCells(y, z, corners, cells, withBlocks, isRough);
        }
    }

    private void AddCells(int y, int z, in CellRow corners, ulong cells, ulong withBlocks, bool isRough)
    {
        var layout = chunk.Layout;
        for (int stream = 0; stream < CellRow.Streams; stream++)
        {
            int rowY = y + (CellRow.RowOf(stream) & 1), rowZ = z + (CellRow.RowOf(stream) >> 1), axis = CellRow.AxisOf(stream);
            (streamEdges[stream], streamVertex[stream]) = (RoundEdges(rowY, rowZ, axis), firstVertex[3 * layout.Row(rowY, rowZ) + axis]);
        }

        var blockCorners = CellRow.Of(chunk.Samples.Blocks, layout.Row(y, z), layout.Side);
        while (cells != 0)
        {
            int x = Bits.Pop(ref cells), solid = corners.CornersAt(x);
            if (solid == blockCorners.CornersAt(x))
                continue;

            Cube.FindVertices(solid, x, streamEdges, streamVertex, cell.Vertices);
            if (!Bits.Has(withBlocks, x) && CubeTable.Handles(solid) && cell.IsPlain(mesh, solid, severalMaterials, isRough))
                CubeTable.Emit(solid, cell.Vertices, mesh);
            else
                Solve(new(x, y, z));
        }
    }

    private void Solve(Int3 place)
    {
        cell.Load(chunk, place);
        cell.Emit(mesh, place.Sample, terrain, origin + place);
    }
}
