using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>
/// Turns the crossings of a 3D chunk's round surface into the first vertices of its mesh. They keep their stored order, so counting bits
/// finds any edge's vertex.
/// </summary>
internal sealed unsafe class ChunkVertices(MeshRules rules)
{
    private const int MaxRows = 33 * 33;

    /// <summary>For each sample row and axis, the vertex of its first round crossing. It is only set for rows that have a crossing.</summary>
    public readonly int[] FirstVertex = new int[3 * MaxRows];

    /// <summary>For each sample row and axis, its round edges. It is only set where the surface can have several materials.</summary>
    private readonly ulong[] roundEdges = new ulong[3 * MaxRows];

    /// <summary>For each sample row, the bits that any of its vertices' materials has, and in the next byte those that any lacks.</summary>
    private readonly ushort[] materialBits = new ushort[MaxRows];

    /// <summary>For each layer, the rows in which a crossed edge starts.</summary>
    private readonly ulong[] crossedRows = new ulong[33];
    private Buffer<int> places = new();
    private Buffer<Crossing> roundCrossings = new();
    private Buffer<byte> materials = new();
    private Chunk chunk = ChunkLayout.Of(3, 32).Empty;
    private int nextSkin, nextSkinIndex, allMaterialBits;

    /// <summary>The start of the latest rows whose crossings are all round and of one material. They are kept in one go.</summary>
    private (int Vertex, int Index, byte Material) run;

    /// <summary>The material of all the round surface, or 0 if it has several.</summary>
    public byte OnlyMaterial { get; private set; }

    public void Add(Chunk source, TerrainMesh mesh)
    {
        chunk = source;
        var all = chunk.Crossings.All;
        bool areAllRound = chunk.Samples.OnlyMaterial != 0 && !chunk.Samples.HasBlocks && chunk.Crossings.Skins.IsEmpty;
        int count = 0;
        fixed (int* listed = places.Reset(all.Length + CrossingVertices.Slack))
        {
            if (areAllRound)
            {
                for (int z = 0; z < chunk.Layout.Side; z++)
                    count = ListLayer(z, count, listed);
                OnlyMaterial = chunk.Samples.OnlyMaterial;
            }
            else
            {
                count = PickRound(listed);
            }

            CrossingVertices.Add(areAllRound ? all : roundCrossings.Span[..count], listed, rules.Style == MeshStyle.Midpoint, mesh);
        }

        if (OnlyMaterial != 0)
            mesh.MaterialBuffer.Span.Fill(OnlyMaterial);
        else
            materials.Span[..count].CopyTo(mesh.MaterialBuffer.Span);
    }

    /// <summary>The rows of a layer of cells that may be cut. A cut cell has a crossed edge that starts in one of its rows other than the furthest.</summary>
    public ulong CutRows(int z) => (crossedRows[z] | (crossedRows[z] >> 1) | crossedRows[z + 1]) & chunk.Layout.CellMask;

    /// <summary>The material of all the vertices around a row of cells, or 0 if they have several.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public byte MaterialAround(int row)
    {
        int side = chunk.Layout.Side;
        return OnlyMaterial != 0 ? OnlyMaterial : OnlyOf(materialBits[row] | materialBits[row + 1] | materialBits[row + side] | materialBits[row + side + 1]);
    }

    /// <summary>Reads the material of each round edge of cell x of a row. Returns it if all have the same, and otherwise 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public byte ReadMaterials(int row, int x, ulong edges, byte[] found)
    {
        int bits = 0;
        int side = chunk.Layout.Side;
        while (edges != 0)
        {
            int edge = Bits.Pop(ref edges);
            var start = Cube.Offset(Cube.StartOf(edge));
            int stream = 3 * (row + start.Y + start.Z * side) + Cube.AxisOf(edge);
            byte material = materials[FirstVertex[stream] + Bits.Count(roundEdges[stream] & Bits.Below(x + start.X))];
            found[edge] = material;
            bits |= BitsOf(material);
        }

        return OnlyOf(bits);
    }

    /// <summary>The bits that a material has, and in the next byte those that it lacks. ORing these gathers several materials.</summary>
    private static int BitsOf(byte material) => material | ((material ^ byte.MaxValue) << 8);

    /// <summary>The one material gathered, or 0. Two different ones leave some bit both had and lacked.</summary>
    private static byte OnlyOf(int bits) => (bits & (bits >> 8)) == 0 ? (byte)bits : (byte)0;

    /// <summary>Numbers a layer's edges from a vertex on, when all that are crossed are round. Returns the next vertex.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private int ListLayer(int z, int vertex, int* listed)
    {
        var layout = chunk.Layout;
        ulong cellMask = layout.CellMask;
        int size = layout.Size;
        int nextZ = z < size ? layout.Side : 0;
        crossedRows[z] = chunk.Crossings.CrossedRows(z);
        fixed (ulong* solid = &chunk.Samples.Solid[layout.Row(0, z)])
        fixed (int* first = &FirstVertex[3 * layout.Row(0, z)])
        {
            for (ulong rows = crossedRows[z]; rows != 0;)
            {
                // An edge is crossed where its ends differ. The last row and layer are compared with themselves, which gives none.
                int y = Bits.Pop(ref rows);
                ulong row = solid[y];
                ulong alongX = (row ^ (row >> 1)) & cellMask;
                ulong alongY = row ^ solid[y < size ? y + 1 : y];
                ulong alongZ = row ^ solid[y + nextZ];

                first[3 * y] = vertex;
                vertex += CrossingVertices.List(alongX, row, y, z, axis: 0, listed + vertex);
                first[3 * y + 1] = vertex;
                vertex += CrossingVertices.List(alongY, row, y, z, axis: 1, listed + vertex);
                first[3 * y + 2] = vertex;
                vertex += CrossingVertices.List(alongZ, row, y, z, axis: 2, listed + vertex);
            }
        }

        return vertex;
    }

    /// <summary>Picks the round edges out of those beside blocks and between materials, and keeps their crossings and materials.</summary>
    private int PickRound(int* listed)
    {
        int vertex = 0;
        allMaterialBits = 0;
        MoveToSkin(0);
        run = default;
        Array.Clear(materialBits, 0, chunk.Layout.Rows);
        roundCrossings.Reset(chunk.Crossings.All.Length);
        materials.Reset(chunk.Crossings.All.Length);
        for (int z = 0; z < chunk.Layout.Side; z++)
        {
            crossedRows[z] = chunk.Crossings.CrossedRows(z);
            vertex = PickLayer(z, vertex, listed);
        }

        KeepRun(vertex);
        OnlyMaterial = OnlyOf(allMaterialBits);
        return vertex;
    }

    /// <summary>Numbers a layer's round edges from a vertex on, and returns the next vertex.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private int PickLayer(int z, int vertex, int* listed)
    {
        var samples = chunk.Samples;
        int firstRow = chunk.Layout.Row(0, z);
        int index = chunk.Crossings.RowStart(0, z);
        fixed (int* first = &FirstVertex[3 * firstRow])
        fixed (ulong* round = &roundEdges[3 * firstRow])
        {
            for (ulong rows = crossedRows[z]; rows != 0;)
            {
                int y = Bits.Pop(ref rows);
                int crossedCount = samples.FindRoundEdges(y, z, round + 3 * y, out byte material);
                ulong solid = samples.Solid[firstRow + y];
                first[3 * y] = vertex;
                vertex += CrossingVertices.List(round[3 * y], solid, y, z, axis: 0, listed + vertex);
                first[3 * y + 1] = vertex;
                vertex += CrossingVertices.List(round[3 * y + 1], solid, y, z, axis: 1, listed + vertex);
                first[3 * y + 2] = vertex;
                vertex += CrossingVertices.List(round[3 * y + 2], solid, y, z, axis: 2, listed + vertex);

                bool isPlain = (material != 0) & (vertex - first[3 * y] == crossedCount) & (index + crossedCount <= nextSkinIndex);
                materialBits[firstRow + y] = (ushort)BitsOf(material);
                if (!isPlain | (material != run.Material))
                    EndRun(y, z, index, material, isPlain);
                index += crossedCount;
            }
        }

        return vertex;
    }

    /// <summary>Keeps the rows before one that cannot join them. That row starts the next run if it is plain, and is otherwise kept edge by edge.</summary>
    private void EndRun(int y, int z, int index, byte material, bool isPlain)
    {
        int row = chunk.Layout.Row(y, z);
        KeepRun(FirstVertex[3 * row]);
        run = (FirstVertex[3 * row], index, material);
        if (!isPlain)
        {
            var (alongX, alongY, alongZ) = chunk.Samples.CrossedEdges(y, z);
            materialBits[row] = 0;
            Pick(alongX, row, axis: 0, ref index, material);
            Pick(alongY, row, axis: 1, ref index, material);
            Pick(alongZ, row, axis: 2, ref index, material);
            run = (FirstVertex[3 * row + 2] + Bits.Count(roundEdges[3 * row + 2]), index, 0);
            while (nextSkinIndex < index)
                MoveToSkin(nextSkin + 1);
        }

        allMaterialBits |= materialBits[row];
    }

    private void MoveToSkin(int skin)
    {
        nextSkin = skin;
        nextSkinIndex = skin < chunk.Crossings.Skins.Length ? chunk.Crossings.Skins[skin].Index : int.MaxValue;
    }

    /// <summary>Keeps the crossings of the current run, up to a vertex.</summary>
    private void KeepRun(int end)
    {
        if (end == run.Vertex)
            return;

        chunk.Crossings.All.Slice(run.Index, end - run.Vertex).CopyTo(roundCrossings.Span[run.Vertex..]);
        materials.Span[run.Vertex..end].Fill(run.Material);
    }

    /// <summary>Keeps a row's round edges along one axis, given its samples' material if that is one, and moves an index past its crossings.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Pick(ulong crossed, int row, int axis, ref int firstIndex, byte onlyMaterial)
    {
        ulong round = roundEdges[3 * row + axis];
        for (int vertex = FirstVertex[3 * row + axis]; round != 0; vertex++)
        {
            int x = Bits.Pop(ref round);
            int index = firstIndex + Bits.Count(crossed & Bits.Below(x));
            byte material = onlyMaterial != 0 ? onlyMaterial : chunk.Samples.SolidEndOf(row, x, axis).Material;
            if (nextSkinIndex == index)
            {
                // The midpoint style ignores where crossings lie, and so what lies under them.
                material = rules.Style == MeshStyle.Midpoint ? material : chunk.Crossings.Skins[nextSkin].Skin.Material;
                MoveToSkin(nextSkin + 1);
            }

            roundCrossings[vertex] = chunk.Crossings[index];
            materials[vertex] = material;
            materialBits[row] |= (ushort)BitsOf(material);
        }

        firstIndex += Bits.Count(crossed);
    }
}
