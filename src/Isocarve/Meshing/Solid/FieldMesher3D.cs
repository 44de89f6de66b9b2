using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>
/// Meshes a 3D field of any size straight from its values. Signs are packed into words of 64 samples that overlap by one, so that
/// each word holds 63 whole cells. Vertices are numbered along each row, first for X edges, then Y, then Z.
/// </summary>
internal sealed unsafe class FieldMesher3D(MeshRules rules)
{
    private const int WordCells = 63;
    private const ulong WholeWord = (1UL << WordCells) - 1;

    private readonly CubeMesher cubes = new(rules);
    private readonly int[] edgeVertices = new int[Cube.Edges];
    private readonly BlockQuads quads = new();
    private readonly CubeCell cube = new();
    private readonly SquareCell square = new(rules);
    private Buffer<ulong> signs = new();

    /// <summary>For each word and axis, the vertex of its first crossing.</summary>
    private Buffer<int> firstVertex = new();
    private Buffer<FieldEdge> crossed = new();

    /// <summary>For each layer, the rows between which all its crossed edges start.</summary>
    private Buffer<(int First, int Last)> crossedRows = new();
    private Int3 size;
    private int words;

    public void Build(ScalarField field, TerrainMesh mesh)
    {
        size = field.Size;
        words = Math.Max((size.X - 2) / WordCells + 1, 1);
        if (!new SignKernel(size.X, words, WordCells, field.Iso, field.SolidAbove).Pack(field.Values, signs.Reset(size.Y * size.Z * words)))
            field.CheckFinite();

        mesh.Reset(default);
        if (size.X < 2 || size.Y < 2 || size.Z < 2)
            return;

        FindEdges();
        if (rules.Style == MeshStyle.Blocks)
        {
            AddBlocks(field, mesh);
        }
        else
        {
            FieldVertices.Add(field, crossed.Span, rules.Style == MeshStyle.Midpoint, mesh);
            mesh.MaterialBuffer.Span.Fill(1);
            for (int z = 0; z < size.Z - 1; z++)
                AddLayer(z, mesh);
        }

        mesh.EndPart(MeshPart.Surface, 1);
    }

    private void AddBlocks(ScalarField field, TerrainMesh mesh)
    {
        foreach (var (x, y, z, axis) in crossed.Span)
        {
            bool isAbove = field.Values[x + size.X * (y + size.Y * z)] >= field.Iso;
            quads.Add(BlockFaces.Whole(new(x, y, z), axis, solidStart: isAbove == field.SolidAbove, material: 1));
        }

        quads.Flush(mesh);
    }

    private int WordAt(int y, int z, int word) => (y + z * size.Y) * words + word;

    private int CellsIn(int word) => Math.Min(size.X - 1 - word * WordCells, WordCells);

    /// <summary>The crossed edges that start in a word, with those of the sample that the next word repeats.</summary>
    private ulong Edges(int y, int z, int word, int axis)
    {
        int at = WordAt(y, z, word);
        return axis switch
        {
            0 => (signs[at] ^ (signs[at] >> 1)) & Bits.Below(CellsIn(word)),
            1 => y + 1 < size.Y ? signs[at] ^ signs[at + words] : 0,
            _ => z + 1 < size.Z ? signs[at] ^ signs[at + words * size.Y] : 0,
        };
    }

    private void FindEdges()
    {
        crossed.Count = 0;
        crossedRows.Reset(size.Z).Fill((size.Y, -1));
        firstVertex.Reset(3 * signs.Count);
        for (int z = 0; z < size.Z; z++)
            FindEdgesOfLayer(z);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void FindEdgesOfLayer(int z)
    {
        // The last row and layer are compared with themselves, and so have no edges onwards.
        int nextZ = z + 1 < size.Z ? words * size.Y : 0;
        int last = words - 1;
        ulong lastCells = Bits.Below(CellsIn(last));
        fixed (ulong* firstRow = &signs[WordAt(0, z, 0)])
        fixed (int* firstNumbers = &firstVertex[3 * WordAt(0, z, 0)])
        {
            ulong* row = firstRow;
            for (int y = 0; y < size.Y; y++, row += words)
            {
                int nextY = y + 1 < size.Y ? words : 0;
                ulong any = 0;
                for (int word = 0; word <= last; word++)
                {
                    ulong own = row[word];
                    any |= (own ^ (own >> 1)) & (word < last ? WholeWord : lastCells);
                    any |= (own ^ row[word + nextY]) | (own ^ row[word + nextZ]);
                }

                if (any == 0)
                    continue;

                crossedRows[z] = (Math.Min(crossedRows[z].First, y), y);
                crossed.Reserve(3 * size.X);

                // A word's last sample is the next one's first, and its edges are listed there.
                int* numbers = firstNumbers + 3 * (row - firstRow);
                for (int word = 0; word <= last; word++)
                    List((row[word] ^ (row[word] >> 1)) & (word < last ? WholeWord : lastCells), word, y, z, axis: 0, numbers);
                for (int word = 0; word <= last; word++)
                    List((row[word] ^ row[word + nextY]) & (word < last ? WholeWord : ulong.MaxValue), word, y, z, axis: 1, numbers);
                for (int word = 0; word <= last; word++)
                    List((row[word] ^ row[word + nextZ]) & (word < last ? WholeWord : ulong.MaxValue), word, y, z, axis: 2, numbers);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void List(ulong edges, int word, int y, int z, int axis, int* rowNumbers)
    {
        var items = crossed.Items;
        int count = crossed.Count;
        rowNumbers[3 * word + axis] = count;
        while (edges != 0)
            items[count++] = new(word * WordCells + Bits.Pop(ref edges), y, z, axis);
        crossed.Count = count;
    }

    private void AddLayer(int z, TerrainMesh mesh)
    {
        int layer = words * size.Y;
        int firstY = Math.Max(Math.Min(crossedRows[z].First, crossedRows[z + 1].First) - 1, 0);
        int lastY = Math.Min(Math.Max(crossedRows[z].Last, crossedRows[z + 1].Last), size.Y - 2);
        var packed = signs.Items;
        for (int word = 0; word < words; word++)
        {
            ulong inField = Bits.Below(CellsIn(word));
            for (int y = firstY, at = WordAt(y, z, word); y <= lastY; y++, at += words)
            {
                var corners = new CellRow(packed[at], packed[at + words], packed[at + layer], packed[at + layer + words]);
                ulong cells = corners.Cut & inField;
                if (cells != 0)
                    cells = TableKernel.Emit(corners, cells, new(firstVertex.Items, 3 * at, 3 * words, 3 * layer), ref mesh.IndexBuffer);
                if (cells != 0)
                    AddCells(y, z, word, corners, cells, mesh);
            }
        }
    }

    /// <summary>Adds the rest of a row, from its first ambiguous cell on.</summary>
    private void AddCells(int y, int z, int word, CellRow corners, ulong cells, TerrainMesh mesh)
    {
        while (cells != 0)
        {
            int x = Bits.Pop(ref cells);
            int solid = corners.CornersAt(x);
            for (ulong edges = Cube.CutEdges(solid); edges != 0;)
            {
                int edge = Bits.Pop(ref edges);
                edgeVertices[edge] = VertexOf(new Int3(x, y, z) + Cube.Offset(Cube.StartOf(edge)), word, Cube.AxisOf(edge));
            }

            if (CubeTable.Handles(solid))
                CubeTable.Emit(solid, edgeVertices, mesh);
            else
                Solve(new Int3(word * WordCells + x, y, z).Sample, solid, mesh);
        }
    }

    /// <summary>The vertex of an edge, whose start is given by its bit in a word.</summary>
    private int VertexOf(Int3 start, int word, int axis) =>
        firstVertex[3 * WordAt(start.Y, start.Z, word) + axis] + Bits.Count(Edges(start.Y, start.Z, word, axis) & Bits.Below(start.X));

    /// <summary>Solves a cell with an ambiguous face, reading its crossings back from their vertices.</summary>
    private void Solve(Double3 origin, int solid, TerrainMesh mesh)
    {
        cube.Reset(solid, blocks: 0);
        for (ulong edges = Cube.CutEdges(solid); edges != 0;)
        {
            int edge = Bits.Pop(ref edges);
            int vertex = edgeVertices[edge];
            cube.Crossings[edge] = new() { Point = (Float3)(mesh.Positions[vertex] - origin), Normal = (Float3)(Double3)mesh.Normals[vertex] };
        }

        cube.Examine(square, soft: Cube.CutEdges(solid));
        cubes.Add(cube, material: 1, origin, edgeVertices, mesh);
    }
}
