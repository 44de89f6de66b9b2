namespace Isocarve;

/// <summary>
/// The one way through a cube cell that is not plain. Chunks, fields, queries and the table of plain cells all come here.
/// <list type="number">
/// <item><see cref="LoopTracer"/> follows each loop over the faces, where <see cref="FaceSolver"/> places the features.</item>
/// <item><see cref="ConeFiller"/> fills the loop from one apex, or <see cref="BlockTracer"/> joins it to blocks.</item>
/// <item><see cref="LiftCheck"/> lets features leave the cube where that tangles nothing.</item>
/// <item><see cref="RimPainter"/> and <see cref="BorderCutter"/> cut the finished shape where materials meet.</item>
/// </list>
/// </summary>
internal sealed class CubeMesher
{
    /// <summary>To be filled in for each round edge of a cube with blocks or several materials: the material that it shows.</summary>
    public readonly byte[] Materials = new byte[Cube.Edges];

    private readonly MeshRules rules;
    private readonly FaceSolver faces;
    private readonly LoopTracer loops;
    private readonly Patch patch = new();
    private readonly int[] vertexOfCode = new int[CubeTable.OwnVertices];

    public CubeMesher(MeshRules rules)
    {
        this.rules = rules;
        Pool = new(rules);
        faces = new(rules, Pool);
        loops = new(rules, Pool, faces);
    }

    public CubePool Pool { get; }

    private BlockTracer Blocks => field ??= new(rules, loops);

    private LiftCheck Lifts => field ??= new(Pool, loops);

    private RimPainter Painter => field ??= new(rules, Pool, Materials);

    private BorderCutter Cutter => field ??= new(Painter);

    /// <summary>Places the features of several cubes ahead of need, which is quicker than one cube at a time.</summary>
    public void PlaceFeatures(ReadOnlySpan<CubeCell> cubes) => faces.SolveAll(cubes);

    /// <summary>Adds a cube's own vertices to a mesh, and its triangles as codes (see <see cref="CubeTable"/>).</summary>
    /// <param name="cube">The cube.</param>
    /// <param name="material">The material of all its round surface, or 0 to go by <see cref="Materials"/>.</param>
    /// <param name="origin">Where its corner 0 goes.</param>
    /// <param name="mesh">Takes the vertices and the codes.</param>
    public void AddCodes(CubeCell cube, byte material, Float3 origin, TerrainMesh mesh)
    {
        if (cube.Blocks != 0 && material != 0 && !rules.ShapeOnly)
        {
            Materials.AsSpan().Fill(material);
            material = 0;
        }

        int firstVertex = mesh.VertexCount;
        for (ulong edges = Cube.CutEdges(cube.Solid); edges != 0;)
        {
            if (cube.Blocks == 0)
                loops.FillNext(cube, ref edges, patch);
            else
                Blocks.FillNext(cube, ref edges, patch);

            if (patch.HasTargets)
                Lifts.Settle(patch, cube);
            Write(material != 0 ? patch : Paint(cube), material, origin, mesh, earlierVertices: mesh.VertexCount - firstVertex);
        }
    }

    /// <summary>The same with indices in place of codes, given the vertex of each round edge.</summary>
    public void Add(CubeCell cube, byte material, Double3 origin, int[] edgeVertices, TerrainMesh mesh)
    {
        int firstVertex = mesh.VertexCount;
        int firstIndex = mesh.IndexBuffer.Count;
        AddCodes(cube, material, (Float3)origin, mesh);
        for (ulong edges = cube.RoundEdges; edges != 0;)
        {
            int edge = Bits.Pop(ref edges);
            vertexOfCode[CubeTable.CodeOf(edge, cube.RoundEdges)] = edgeVertices[edge];
        }

        foreach (ref int index in mesh.IndexBuffer.Span[firstIndex..])
            index = index < CubeTable.OwnVertices ? vertexOfCode[index] : firstVertex + index - CubeTable.OwnVertices;
    }

    private Patch Paint(CubeCell cube)
    {
        if (cube.Blocks != 0)
            PaintWalls(cube);
        Painter.Paint(patch, cube);
        return rules.BlendMaterials ? patch : Cutter.Cut(patch);
    }

    /// <summary>A wall has the material of the block behind it. One that only runs on from a block to the ground is left to have the ground's.</summary>
    private void PaintWalls(CubeCell cube)
    {
        var chunk = Pool.ChunkOf(cube.Place, out var local);
        for (int i = 0; i < patch.IndexCount; i += 3)
        {
            ref var a = ref patch.CornerAt(i);
            ref var b = ref patch.CornerAt(i + 1);
            ref var c = ref patch.CornerAt(i + 2);

            // A triangle of the ground has its second corner on the rim. A wall's corners are all its own.
            if (b.Point >= 0)
                continue;

            // A wall lies halfway between two samples, so a quarter of a voxel behind it is nearest to the one behind.
            var behind = (a.Position + b.Position + c.Position) / 3 - a.Normal * 0.25;
            var sample = local + Int3.Floor(behind + Cube.Centre);
            if (rules.Style == MeshStyle.Blocks)
                a.Material = b.Material = c.Material = rules.MaterialOf(EdgeOut(chunk, sample, Int3.Floor(a.Normal)));
            else if (chunk.Samples[sample].IsBlock)
                a.Material = b.Material = c.Material = chunk.Samples[sample].Material;
        }
    }

    /// <summary>The edge from a sample to the next in some direction.</summary>
    private static Edge EdgeOut(Chunk chunk, Int3 sample, Int3 direction) =>
        chunk.EdgeAt(Int3.Min(sample, sample + direction), axis: direction.X != 0 ? 0 : direction.Y != 0 ? 1 : 2);

    /// <summary>Writes a patch, all in one material unless that is 0.</summary>
    private static void Write(Patch finished, byte material, Float3 origin, TerrainMesh mesh, int earlierVertices)
    {
        var corners = finished.Corners.AsSpan(CubeTable.OwnVertices, finished.CornerCount - CubeTable.OwnVertices);
        var positions = mesh.PositionBuffer.Extend(corners.Length);
        var normals = mesh.NormalBuffer.Extend(corners.Length);
        var materials = mesh.MaterialBuffer.Extend(corners.Length);
        for (int i = 0; i < corners.Length; i++)
        {
            positions[i] = (origin + corners[i].Position).ToVector3();
            normals[i] = corners[i].Normal.ToVector3();
            materials[i] = material != 0 ? material : corners[i].Material;
        }

        var codes = mesh.IndexBuffer.Extend(finished.IndexCount);
        finished.Indices.AsSpan(0, codes.Length).CopyTo(codes);
        for (int i = 0; i < codes.Length && earlierVertices > 0; i++)
            codes[i] += codes[i] >= CubeTable.OwnVertices ? earlierVertices : 0;
    }
}
