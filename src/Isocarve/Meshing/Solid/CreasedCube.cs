namespace Isocarve;

/// <summary>
/// A short cut to what <see cref="CubeCell"/> gives for the commonest cell on a crease: one loop of one material, with a feature on
/// two of its faces. The crease joins those, and the loop's two sides are filled on their own.
/// </summary>
internal sealed class CreasedCube(MeshRules rules, Surroundings surroundings, int[] edgeVertices)
{
    private const int MaxLoop = 7;

    /// <summary>For each case with no ambiguous face and one loop, its steps from the lowest cut edge on.</summary>
    private static readonly Step[]?[] Loops = [.. Enumerable.Range(0, 256).Select(FindLoop)];

    private readonly SquareCell face = new(rules);
    private readonly Triangulator triangulator = new();
    private readonly PatchCorner[] crossings = new PatchCorner[MaxLoop], polygon = new PatchCorner[MaxLoop + 2];
    private readonly bool[] soft = new bool[MaxLoop];
    private readonly int[] vertices = new int[MaxLoop + 2];
    private readonly (int Step, Double3 Point)[] features = new (int, Double3)[MaxLoop];

    /// <summary>Adds the triangles of cell x of a row, which has no block, unless it is of another kind.</summary>
    public bool TryEmit(TerrainMesh mesh, Chunk chunk, in RowEdges edges, Int3 place, Int3 chunkOrigin)
    {
        int solid = edges.Solid.CornersAt(place.X);
        if (Loops[solid] is not { } loop || rules.AvoidsShortCuts)
            return false;

        byte material = mesh.MaterialBuffer[edgeVertices[loop[0].Edge]];
        for (int i = 0; i < loop.Length; i++)
        {
            int edge = loop[i].Edge, start = Cube.StartOf(edge), vertex = edgeVertices[edge];
            if (mesh.MaterialBuffer[vertex] != material)
                return false;

            ref var crossing = ref chunk.Crossings[edges.IndexOf(place.X, edge)];
            var point = Cube.Offset(start).ToDouble() + Double3.Along(Cube.AxisOf(edge), crossing.Position);
            (crossings[i], soft[i]) = (new(point, crossing.NormalFrom(solid >> start), material, i, loop[i].EdgeFaces, vertex), crossing.IsSoft);
        }

        if (FindFeatures(loop, chunkOrigin + place) != 2)
            return false;

        int vertexCount = mesh.VertexCount, indexCount = mesh.IndexBuffer.Count;
        bool leavesCube = LoopFiller.LiesBeside(features[0].Point, loop[features[0].Step].Face)
            || LoopFiller.LiesBeside(features[1].Point, loop[features[1].Step].Face);
        double least = leavesCube ? double.NegativeInfinity : LoopFiller.LeastHeight;
        if (TryFillSide(mesh, loop, 0, least, place.Sample) && TryFillSide(mesh, loop, 1, least, place.Sample))
            return true;

        mesh.Truncate(vertexCount, indexCount);
        return false;
    }

    private static Step[]? FindLoop(int solid)
    {
        var steps = new Dictionary<int, (Step Step, int Next)>();
        for (int number = 0; number < Cube.Faces; number++)
        {
            var parts = CubeCell.FaceParts[number];
            bool IsSolid(int corner) => Bits.Has((ulong)solid, parts[corner & 3]);
            int[] cut = [.. Enumerable.Range(0, 4).Where(side => IsSolid(side) != IsSolid(side + 1)).OrderBy(side => IsSolid(side + 1))];
            if (cut.Length == 4)
                return null;
            if (cut is not [int exit, int entry])
                continue;

            var (from, to) = (number & 1) != 0 ? (parts[4 + entry], parts[4 + exit]) : (parts[4 + exit], parts[4 + entry]);
            steps[from] = (new(from, Cube.FacesOf(from), number, exit, entry), to);
        }

        var loop = new List<Step>();
        for (int edge = Bits.Lowest(Cube.CutEdges(solid)); steps.Remove(edge, out var link); edge = link.Next)
            loop.Add(link.Step);
        return steps.Count == 0 && loop.Count > 0 ? [.. loop] : null;
    }

    private int FindFeatures(Step[] loop, Int3 cell)
    {
        int count = 0;
        for (int i = 0; i < loop.Length; i++)
        {
            var (_, _, number, exitSide, entrySide) = loop[i];
            int axis = number >> 1, next = i + 1 < loop.Length ? i + 1 : 0, exit = (number & 1) == 0 ? i : next, entry = i + next - exit;
            if (soft[i] & soft[next] || crossings[i].Normal.Dot(crossings[next].Normal) > rules.FeatureCosine + 1e-9)
                continue;

            Double3 from = Cube.ToFace(crossings[exit].Position, axis) with { Z = 0 }, fromNormal = Cube.ToFace(crossings[exit].Normal, axis);
            Double3 to = Cube.ToFace(crossings[entry].Position, axis) with { Z = 0 }, toNormal = Cube.ToFace(crossings[entry].Normal, axis);
            if (fromNormal.Dot(toNormal) > rules.FeatureCosine)
                continue;

            surroundings.MoveTo(cell + Int3.Along(axis, number & 1), axis);
            if (!surroundings.TryFeature(from, fromNormal, to, toNormal, out var feature))
            {
                face.Cuts[exitSide] = new() { Position = from[exitSide & 1], Normal = exitSide < 2 ? fromNormal : -fromNormal };
                face.Cuts[entrySide] = new() { Position = to[entrySide & 1], Normal = entrySide < 2 ? -toNormal : toNormal };
                if (!face.TryFeature(exitSide, entrySide, inOwnHalf: false, out feature))
                    continue;
            }

            features[count++] = (i, Cube.FromFace(feature + new Double3(0, 0, number & 1), axis));
        }

        return count;
    }

    private bool TryFillSide(TerrainMesh mesh, Step[] loop, int side, double least, Double3 origin)
    {
        var ((first, start), (last, end)) = (features[side], features[1 - side]);
        int count = 1;
        for (int i = first; i != last; count++)
        {
            i = i + 1 < loop.Length ? i + 1 : 0;
            polygon[count] = crossings[i];
        }

        polygon[0] = polygon[1] with { Position = start, Faces = 1 << loop[first].Face, Vertex = -1 };
        polygon[count] = polygon[count - 1] with { Position = end, Faces = 1 << loop[last].Face, Vertex = -1 };
        var normal = default(Double3);
        for (int i = 0; i <= count; i++)
        {
            normal += polygon[i].Normal;
            vertices[i] = polygon[i].Vertex;
        }

        if (!(triangulator.Solve(count + 1, new LoopFiller.FacingScore(polygon, count + 1, normal.Normalized())) > least))
            return false;

        var corners = triangulator.Triangles;
        var indices = mesh.IndexBuffer.Extend(corners.Length);
        for (int i = 0; i < corners.Length; i++)
        {
            ref var corner = ref polygon[corners[i]];
            ref int vertex = ref vertices[corners[i]];
            indices[i] = vertex = vertex < 0 ? mesh.AddVertex(origin + corner.Position, corner.Normal, corner.Material) : vertex;

            // A triangle of some height has not collapsed.
            if (least < 0 && i % 3 == 0
                && (polygon[corners[i + 1]].Position - corner.Position).Cross(polygon[corners[i + 2]].Position - corner.Position) == default)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The way from a cut edge across a face to the next, and the sides of that face which the chain joins.</summary>
    private readonly record struct Step(int Edge, int EdgeFaces, int Face, int Exit, int Entry);
}
