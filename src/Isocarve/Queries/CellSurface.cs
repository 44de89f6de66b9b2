namespace Isocarve;

/// <summary>
/// The surface in one cell, as triangles relative to its first sample: the same ones that the mesher makes. In 2D each segment of the
/// outline is the base of an upright triangle, so that queries are written once.
/// </summary>
internal sealed class CellSurface
{
    /// <summary>Twice an area, in cells. A point on the side between two tiles is in both, however it was rounded.</summary>
    private const double OnSide = 1e-12;

    private readonly MeshRules rules;
    private readonly CubeMesher cubes;
    private readonly int[] edgeVertices = new int[Cube.Edges];
    private readonly SquareCell square;
    private readonly Outline outline;
    private readonly SquareTiler tiler;
    private (Int3 Cell, long Version) held = (default, -1);

    public CellSurface(MeshRules rules)
    {
        this.rules = rules;
        cubes = new(rules);
        square = new(rules);
        outline = new(square);
        tiler = new(square, outline);
    }

    public TerrainMesh Mesh { get; } = new();

    public void Build(ChunkGrid grid, Chunk chunk, Int3 origin, Int3 local)
    {
        if (held == (origin + local, grid.Changes.Version))
            return;

        if (held.Version != grid.Changes.Version)
            cubes.Pool.Begin(grid);
        cubes.Pool.LetGoOfChunk();

        // Building may load a chunk and throw, and half a cell must not be held then.
        held = (default, -1);
        Mesh.Reset(default);
        if (grid.Layout.Dimensions == 2)
            AddOutline(chunk, local);
        else
            AddCube(chunk, origin, local);
        held = (origin + local, grid.Changes.Version);
    }

    /// <summary>The material at a point of a 2D cell that has more than one, or 0.</summary>
    public byte TileAt(Chunk chunk, Int3 local, Double2 point)
    {
        square.Load(chunk, local);
        var vertices = tiler.Tile();
        for (int i = 0; i < vertices.Length; i += 3)
        {
            var a = vertices[i].Point.XY - point;
            var b = vertices[i + 1].Point.XY - point;
            var c = vertices[i + 2].Point.XY - point;
            if (Scalar.Min(a.Cross(b), Scalar.Min(b.Cross(c), c.Cross(a))) >= -OnSide)
                return vertices[i].Material;
        }

        return 0;
    }

    private void AddOutline(Chunk chunk, Int3 local)
    {
        square.Load(chunk, local);
        tiler.Tile();
        foreach (var chain in outline.Chains)
        {
            foreach (ref readonly var segment in outline.SegmentsOf(chain))
            {
                var (point, normal) = segment.HasJunction ? (segment.Junction, segment.JunctionNormal) : (segment.To, segment.ToNormal);
                AddWall(segment.From, segment.FromNormal, point, normal, segment.FromMaterial);
                if (segment.HasJunction)
                    AddWall(point, normal, segment.To, segment.ToNormal, segment.ToMaterial);
            }
        }
    }

    private void AddWall(Double3 from, Double3 fromNormal, Double3 to, Double3 toNormal, byte material) => Mesh.AddTriangle(
        Mesh.AddVertex(from, fromNormal, material), Mesh.AddVertex(to, toNormal, material), Mesh.AddVertex(new(from.X, from.Y, 1), fromNormal, material));

    private void AddCube(Chunk chunk, Int3 origin, Int3 local)
    {
        var layout = chunk.Layout;
        int row = layout.Row(local.Y, local.Z);
        int solid = CellRow.Of(chunk.Samples.Solid, row, layout.Side).CornersAt(local.X);
        int blocks = rules.Style == MeshStyle.Blocks ? solid : CellRow.Of(chunk.Samples.Blocks, row, layout.Side).CornersAt(local.X);
        for (ulong edges = Cube.CutEdges(solid); edges != 0;)
        {
            int number = Bits.Pop(ref edges);
            int axis = Cube.AxisOf(number);
            var start = Cube.Offset(Cube.StartOf(number));
            var edge = chunk.EdgeAt(local + start, axis);
            edge = rules.Style >= MeshStyle.Midpoint ? edge with { Skin = default } : edge;
            var point = start.ToDouble() + Double3.Along(axis, rules.Style >= MeshStyle.Midpoint ? 0.5 : edge.Crossing.Position);
            if (blocks == solid)
            {
                AddQuarter(point, axis, edge);
                continue;
            }

            edgeVertices[number] = Mesh.AddVertex(point, edge.Outward, edge.SurfaceMaterial);
            cubes.Materials[number] = edge.SurfaceMaterial;
        }

        if (blocks == solid)
            return;

        bool isRough = Bits.Has(rules.RoughCells(chunk, local.Y, local.Z), local.X);
        if (blocks == 0 && !isRough && CubeTable.Handles(solid) && (rules.BlendMaterials || Mesh.HasOneMaterial))
        {
            CubeTable.Emit(solid, edgeVertices, Mesh);
            return;
        }

        cubes.Pool.Trim();
        byte onlyMaterial = Mesh.HasOneMaterial && blocks == 0 ? Mesh.Materials[0] : (byte)0;
        cubes.Add(cubes.Pool.CubeAt(origin + local), onlyMaterial, default, edgeVertices, Mesh);
    }

    /// <summary>The quarter of a block's face that lies in the cell, from the middle of the face to the centre of the cell.</summary>
    private void AddQuarter(Double3 middle, int axis, in Edge edge)
    {
        var normal = Double3.Along(axis, edge.Start.IsSolid ? 1 : -1);
        var inwards = Double3.All(0.5) - middle;

        // Inwards is the quarter's diagonal. Of the two sides that add up to it, the first is the one that winds counter-clockwise.
        int nextAxis = (axis + 1) % 3;
        var oneSide = Double3.Along(nextAxis, inwards[nextAxis]);
        var side = oneSide.Cross(inwards).Dot(normal) > 0 ? oneSide : inwards - oneSide;
        int first = Mesh.AddVertex(middle, normal, edge.SurfaceMaterial);
        Mesh.AddVertex(middle + side, normal, edge.SurfaceMaterial);
        Mesh.AddVertex(middle + inwards, normal, edge.SurfaceMaterial);
        Mesh.AddVertex(middle + inwards - side, normal, edge.SurfaceMaterial);
        Mesh.AddTriangle(first, first + 1, first + 2);
        Mesh.AddTriangle(first, first + 2, first + 3);
    }
}
