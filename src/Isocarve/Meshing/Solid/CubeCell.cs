namespace Isocarve;

/// <summary>
/// Meshes any cube cell. Each face is traced as a square, the same way by both cubes that share it, which is why the mesh is
/// closed. The faces' segments chain into loops, and each loop is filled with triangles.
/// </summary>
internal sealed class CubeCell
{
    /// <summary>The voxels at the corners, numbered as in <see cref="Cube"/>.</summary>
    public readonly Voxel[] Corners = new Voxel[Cube.Corners];

    /// <summary>The crossing of each edge whose ends differ.</summary>
    public readonly Cut[] Cuts = new Cut[Cube.Edges];

    /// <summary>The mesh's vertex for each edge between a round voxel and an empty one.</summary>
    public readonly int[] Vertices = new int[Cube.Edges];

    /// <summary>For each face, its four corners and then its four sides, in the order of a <see cref="SquareCell"/>.</summary>
    public static readonly int[][] FaceParts = [.. Enumerable.Range(0, Cube.Faces).Select(PartsOf)];

    private readonly SquareCell face;
    private readonly Outline outline;
    private readonly LoopFiller filler;
    private readonly Link[] links = new Link[Cube.Edges];
    private readonly Segment[] segments = new Segment[4 * Cube.Faces], loop = new Segment[4 * Cube.Faces];
    private int segmentCount;

    public CubeCell(MeshRules rules)
    {
        face = new(rules);
        outline = new(face, Surroundings);
        filler = new(rules, Vertices);
    }

    /// <summary>Creases only leave the cell once this has been given the terrain.</summary>
    public Surroundings Surroundings { get; } = new();

    public void Load(Chunk chunk, Int3 place)
    {
        for (int corner = 0; corner < Cube.Corners; corner++)
            Corners[corner] = chunk.Samples[place + Cube.Offset(corner)];
        for (int edge = 0; edge < Cube.Edges; edge++)
        {
            if (Corners[Cube.StartOf(edge)].Material == Corners[Cube.EndOf(edge)].Material)
                continue;

            int index = chunk.IndexOf(place + Cube.Offset(Cube.StartOf(edge)), Cube.AxisOf(edge));
            Cuts[edge] = new(chunk.Crossings[index], chunk.Crossings.SkinAt(index));
        }
    }

    /// <summary>Whether the <see cref="Vertices"/> of a round cell show one material and no crease, as far as either is in doubt.</summary>
    public bool IsPlain(TerrainMesh mesh, int solid, bool mayMix, bool isRough)
    {
        var materials = mesh.MaterialBuffer.Items;
        var normals = mesh.NormalBuffer.Items;
        for (ulong edges = mayMix || isRough ? Cube.CutEdges(solid) : 0; edges != 0;)
        {
            int vertex = Vertices[Bits.Pop(ref edges)];
            for (ulong others = isRough ? edges : edges & (0 - edges); others != 0;)
            {
                int other = Vertices[Bits.Pop(ref others)];
                if ((mayMix && materials[vertex] != materials[other])
                    || (isRough && ((Double3)normals[vertex]).Dot(normals[other]) <= face.Rules.FeatureCosine + 1e-5))
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>Adds the cell's triangles to a mesh, with corner 0 at <paramref name="origin"/>, given its place in the terrain.</summary>
    public void Emit(TerrainMesh mesh, Double3 origin, Int3 place = default)
    {
        int solid = 0, faces = 0;
        bool hasBlock = false;
        for (int corner = 0; corner < Cube.Corners; corner++)
        {
            solid |= Corners[corner].IsSolid ? 1 << corner : 0;
            hasBlock |= Corners[corner].IsBlock;
        }

        segmentCount = 0;
        for (ulong edges = Cube.CutEdges(solid); edges != 0;)
            faces |= Cube.FacesOf(Bits.Pop(ref edges));
        for (ulong remaining = (ulong)faces; remaining != 0;)
            TraceFace(Bits.Pop(ref remaining), place);

        for (ulong edges = Cube.CutEdges(solid); edges != 0;)
        {
            int count = 0;
            bool anyHard = false;
            for (int edge = Bits.Lowest(edges); Bits.Has(edges, edge); edge = links[edge].Next)
            {
                edges &= ~(1UL << edge);
                anyHard |= !Cuts[edge].IsSoft;
                Array.Copy(segments, links[edge].First, loop, count, links[edge].Count);
                count += links[edge].Count;
            }

            filler.Fill(mesh, origin, new(loop, count, anyHard, hasBlock, IsAlone: count == segmentCount));
        }
    }

    private static int[] PartsOf(int faceNumber)
    {
        int axis = faceNumber >> 1, first = (faceNumber & 1) << axis, u = 1 << (axis + 1) % 3, v = 1 << (axis + 2) % 3;
        int[] corners = [first, first | u, first | u | v, first | v];
        return [.. corners, .. corners.Select((corner, i) => Cube.EdgeBetween(corner, corners[i + 1 & 3]))];
    }

    private void TraceFace(int faceNumber, Int3 place)
    {
        var parts = FaceParts[faceNumber];
        int axis = faceNumber >> 1;
        Surroundings.MoveTo(place + Cube.Offset(parts[0]), axis);
        for (int i = 0; i < 4; i++)
            face.Corners[i] = Corners[parts[i]];
        for (int side = 0; side < 4; side++)
        {
            if (!face.IsCrossed(side))
                continue;

            ref var cut = ref face.Cuts[side];
            cut = Cuts[parts[4 + side]];
            (cut.Normal, cut.SkinNormal) = (Cube.ToFace(cut.Normal, axis), Cube.ToFace(cut.SkinNormal, axis));
        }

        // A chain has the solid on its left as seen from +Z. A loop has it on its right as seen from outside the cube.
        outline.Trace();
        bool isHigh = (faceNumber & 1) != 0;
        var lift = new Double3(0, 0, faceNumber & 1);
        foreach (var chain in outline.Chains)
        {
            int from = parts[4 + (isHigh ? chain.Entry : chain.Exit)], to = parts[4 + (isHigh ? chain.Exit : chain.Entry)];
            links[from] = new(to, segmentCount, chain.Count);
            for (int i = 0; i < chain.Count; i++)
            {
                ref var segment = ref segments[segmentCount++];
                segment = outline.SegmentsOf(chain)[isHigh ? chain.Count - 1 - i : i];
                if (isHigh)
                    segment.Reverse();
                (segment.From, segment.To) = (Cube.FromFace(segment.From + lift, axis), Cube.FromFace(segment.To + lift, axis));
                (segment.FromNormal, segment.ToNormal) = (Cube.FromFace(segment.FromNormal, axis), Cube.FromFace(segment.ToNormal, axis));
                (segment.FromEdge, segment.FromFaces) = i == 0 ? (from, Cube.FacesOf(from)) : (-1, 1 << faceNumber);
                if (segment.HasJunction)
                    (segment.Junction, segment.JunctionNormal) = (Cube.FromFace(segment.Junction + lift, axis), Cube.FromFace(segment.JunctionNormal, axis));
            }
        }
    }

    /// <summary>The chain that leaves an edge's crossing.</summary>
    private readonly record struct Link(int Next, int First, int Count);
}
