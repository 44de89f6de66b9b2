namespace Isocarve;

/// <summary>
/// Meshes a 3D field of any size straight from its values. Signs are packed into words of 64 samples that overlap by one, so that
/// each word holds 63 whole cells. Vertices are numbered along each row, first for X edges, then Y, then Z.
/// </summary>
internal sealed unsafe class FieldMesher3D(MeshRules rules)
{
    private const int WordCells = 63;

    private readonly CubeCell cell = new(rules);
    private readonly ulong[] streamEdges = new ulong[CellRow.Streams];
    private readonly int[] streamVertex = new int[CellRow.Streams];
    private Buffer<ulong> signs = new();

    /// <summary>For each word and axis, the vertex of its first crossing.</summary>
    private Buffer<int> firstVertex = new();
    private Int3 size;
    private int words;

    public void Build(ScalarField field, TerrainMesh mesh)
    {
        (size, words) = (field.Size, Math.Max((field.Size.X - 2) / WordCells + 1, 1));
        fixed (float* values = field.Values)
        {
            if (!PackSigns(field, values))
                field.CheckFinite();

            mesh.Reset(default);
            if (size.X < 2 || size.Y < 2 || size.Z < 2)
                return;

            AddVertices(new(values, size, field.Iso, field.SolidAbove, rules.Style == MeshStyle.Midpoint), mesh);
        }

        for (int z = 0; z < size.Z - 1 && rules.Style != MeshStyle.Blocks; z++)
        {
            for (int y = 0; y < size.Y - 1; y++)
            {
                for (int word = 0; word < words; word++)
                    AddCells(y, z, word, mesh);
            }
        }

        mesh.EndPart(MeshPart.Surface, 1);
    }

    private int WordAt(int y, int z, int word) => (y + z * size.Y) * words + word;

    private int CellsIn(int word) => Math.Min(size.X - 1 - word * WordCells, WordCells);

    private bool PackSigns(ScalarField field, float* values)
    {
        var packed = signs.Reset(size.Y * size.Z * words);
        bool finite = true;
        for (int word = 0; word < words; word++)
        {
            int count = CellsIn(word) + 1;
            finite &= SignKernel.Pack(values + word * WordCells, count, size.X, field.Iso, field.SolidAbove, packed[word..], words);
        }

        return finite;
    }

    /// <summary>The crossed edges that start in a word, with those of the sample that the next word repeats.</summary>
    private ulong Edges(int y, int z, int word, int axis)
    {
        int at = WordAt(y, z, word);
        return axis switch
        {
            0 => (signs[at] ^ signs[at] >> 1) & Bits.Below(CellsIn(word)),
            1 => y + 1 < size.Y ? signs[at] ^ signs[at + words] : 0,
            _ => z + 1 < size.Z ? signs[at] ^ signs[at + words * size.Y] : 0,
        };
    }

    private void AddVertices(in FieldVertices field, TerrainMesh mesh)
    {
        firstVertex.Reset(3 * signs.Count);
        for (int z = 0; z < size.Z; z++)
        {
            for (int y = 0; y < size.Y; y++)
            {
                for (int axis = 0; axis < 3; axis++)
                {
                    for (int word = 0; word < words; word++)
                    {
                        ulong edges = Edges(y, z, word, axis);
                        firstVertex[3 * WordAt(y, z, word) + axis] = mesh.VertexCount;
                        edges &= word + 1 < words ? Bits.Below(WordCells) : ulong.MaxValue;
                        if (edges != 0 && rules.Style != MeshStyle.Blocks)
                            field.Add(mesh, new(word * WordCells, y, z), axis, edges);
                        else if (edges != 0)
                            AddBlockFaces(mesh, new(word * WordCells, y, z), axis, edges, signs[WordAt(y, z, word)]);
                    }
                }
            }
        }

        mesh.MaterialBuffer.Span.Fill(1);
    }

    private static void AddBlockFaces(TerrainMesh mesh, Int3 first, int axis, ulong edges, ulong solid)
    {
        while (edges != 0)
        {
            int x = Bits.Pop(ref edges);
            BlockFaces.Add(mesh, first + new Int3(x, 0, 0), axis, Bits.Has(solid, x), 1);
        }
    }

    private void AddCells(int y, int z, int word, TerrainMesh mesh)
    {
        int at = WordAt(y, z, word), layer = words * size.Y;
        var corners = new CellRow(signs[at], signs[at + words], signs[at + layer], signs[at + layer + words]);
        ulong cells = corners.Cut & Bits.Below(CellsIn(word));
        if (cells == 0 || (cells = TableKernel.Emit(corners, cells, firstVertex.Span[(3 * at)..], 3 * words, 3 * layer, ref mesh.IndexBuffer)) == 0)
            return;

        for (int stream = 0; stream < CellRow.Streams; stream++)
        {
            int rowY = y + (CellRow.RowOf(stream) & 1), rowZ = z + (CellRow.RowOf(stream) >> 1), axis = CellRow.AxisOf(stream);
            (streamEdges[stream], streamVertex[stream]) = (Edges(rowY, rowZ, word, axis), firstVertex[3 * WordAt(rowY, rowZ, word) + axis]);
        }

        while (cells != 0)
        {
            int x = Bits.Pop(ref cells), solid = corners.CornersAt(x);
            Cube.FindVertices(solid, x, streamEdges, streamVertex, cell.Vertices);
            if (CubeTable.Handles(solid))
                CubeTable.Emit(solid, cell.Vertices, mesh);
            else
                Solve(new Int3(word * WordCells + x, y, z).Sample, solid, mesh);
        }
    }

    /// <summary>Solves a cell with an ambiguous face, reading its crossings back from their vertices.</summary>
    private void Solve(Double3 origin, int solid, TerrainMesh mesh)
    {
        for (int corner = 0; corner < Cube.Corners; corner++)
            cell.Corners[corner] = new((byte)(solid >> corner & 1));
        for (ulong edges = Cube.CutEdges(solid); edges != 0;)
        {
            int edge = Bits.Pop(ref edges), vertex = cell.Vertices[edge];
            Double3 position = mesh.Positions[vertex], normal = mesh.Normals[vertex];
            cell.Cuts[edge] = new()
            {
                Position = (position - origin)[Cube.AxisOf(edge)],
                Normal = cell.Corners[Cube.StartOf(edge)].IsSolid ? normal : -normal,
                IsSoft = true,
            };
        }

        cell.Emit(mesh, origin);
    }
}
