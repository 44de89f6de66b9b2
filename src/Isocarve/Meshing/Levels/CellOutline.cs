namespace Isocarve;

/// <summary>A vertex, placed within a cell.</summary>
internal readonly record struct RimVertex(Double3 Position, Double3 Normal, byte Material);

/// <summary>A straight piece of the line along which a cell's surface meets its faces. It runs counter-clockwise as seen from the air.</summary>
internal readonly record struct RimStep(RimVertex From, RimVertex To)
{
    public bool IsReverseOf(in RimStep other) => From.Position.Is(other.To.Position) && To.Position.Is(other.From.Position);
}

/// <summary>
/// Meshes single cells the usual way, and reads off where their triangles end. A cell at a change of level has to meet its neighbours
/// along those very lines, whatever creases, blocks and borders between materials have made of them.
/// </summary>
internal sealed class CellOutline(MeshRules rules)
{
    private const int Unknown = -1;

    private readonly CubeMesher cubes = new(rules);
    private readonly TerrainMesh scratch = new();
    private readonly int[] edgeVertices = new int[Cube.Edges];
    private Buffer<(RimStep Step, int Face)> steps = new();
    private ChunkGrid? grid;

    public MeshRules Rules => rules;

    public void Begin(ChunkGrid level)
    {
        grid = level;
        cubes.Pool.Begin(level);
    }

    /// <summary>Adds a cell's triangles to a mesh, with its corner 0 at a place.</summary>
    public CubeCell AddTriangles(Int3 cell, Double3 corner, TerrainMesh mesh)
    {
        cubes.Pool.Trim();
        var cube = cubes.Pool.CubeAt(cell);
        for (ulong edges = cube.RoundEdges; edges != 0;)
        {
            int edge = Bits.Pop(ref edges);
            cubes.Materials[edge] = rules.MaterialOf(grid!.EdgeAt(cell + Cube.Offset(Cube.StartOf(edge)), Cube.AxisOf(edge)));
            edgeVertices[edge] = mesh.AddVertex(corner + cube.Crossings[edge].Point, cube.Crossings[edge].Normal, cubes.Materials[edge]);
        }

        cubes.Add(cube, material: 0, corner, edgeVertices, mesh);
        return cube;
    }

    /// <summary>A cell's outline, with the face that each step lies on. It is good until the next call.</summary>
    public ReadOnlySpan<(RimStep Step, int Face)> Read(Int3 cell)
    {
        scratch.Reset(default);
        steps.Count = 0;
        var cube = AddTriangles(cell, default, scratch);
        var indices = scratch.Indices;
        for (int i = 0; i < indices.Length; i++)
            AddOrCancel(new(PointOf(indices[i]), PointOf(indices[i % 3 == 2 ? i - 2 : i + 1])));

        // A feature may have been lifted off its face, so steps are told apart by the crossing that they follow.
        for (ulong edges = Cube.CutEdges(cube.Solid); edges != 0;)
        {
            int edge = Bits.Pop(ref edges);
            Follow(cube, CrossingOn(cube, edge), cube.FaceAfter(edge));
        }

        return steps.Span;
    }

    private static Double3 CrossingOn(CubeCell cube, int edge) => Bits.Has(cube.RoundEdges, edge) ? cube.Crossings[edge].Point : Cube.MiddleOf(edge);

    private static bool IsCrossing(CubeCell cube, Double3 point)
    {
        for (ulong edges = Cube.CutEdges(cube.Solid); edges != 0;)
        {
            if (CrossingOn(cube, Bits.Pop(ref edges)).Is(point))
                return true;
        }

        return false;
    }

    private RimVertex PointOf(int vertex) => new(scratch.Positions[vertex], scratch.Normals[vertex], scratch.Materials[vertex]);

    /// <summary>A side that two triangles share is no part of the outline.</summary>
    private void AddOrCancel(in RimStep step)
    {
        for (int i = 0; i < steps.Count; i++)
        {
            if (steps[i].Step.IsReverseOf(step))
            {
                steps[i] = steps[--steps.Count];
                return;
            }
        }

        steps.Add((step, Unknown));
    }

    /// <summary>Gives a face to the steps that lead on from a point, up to the next crossing.</summary>
    private void Follow(CubeCell cube, Double3 point, int face)
    {
        foreach (ref var entry in steps.Span)
        {
            if (entry.Face != Unknown || !entry.Step.From.Position.Is(point))
                continue;

            entry.Face = face;
            if (!IsCrossing(cube, entry.Step.To.Position))
                Follow(cube, entry.Step.To.Position, face);
        }
    }
}
