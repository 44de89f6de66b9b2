using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>A corner of a triangle within a cube.</summary>
/// <param name="Position">Its place in the cube.</param>
/// <param name="Normal">Its normal on this side of any crease.</param>
/// <param name="Material">Its material, or 0 if it lies on a border.</param>
/// <param name="Index">The segment of the loop that starts here, or -1.</param>
/// <param name="Faces">A bit for each face of the cube that it belongs to.</param>
/// <param name="Vertex">The mesh's vertex for it, or -1 if it has none yet.</param>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly record struct PatchCorner(Double3 Position, Double3 Normal, byte Material, int Index, int Faces, int Vertex)
{
    public static PatchCorner Inside(Double3 position, Double3 normal, byte material) => new(position, normal, material, -1, 0, -1);
}

/// <summary>
/// Writes a loop's triangles to a mesh, cutting them where materials meet. The cuts lie in the triangles, so the solid has the
/// shape it would have with one material. They run through the faces' junctions, and straight from one to the other.
/// </summary>
internal sealed class PatchWriter(MeshRules rules, int[] edgeVertices)
{
    /// <summary>How near to a triangle's corner it may be cut, in voxels.</summary>
    private const double Clearance = 1.0 / 256;

    private Buffer<Written> written = new();
    private Buffer<(Double3 Point, Double3 Ends)> cuts = new();
    private TerrainMesh mesh = new();
    private Loop loop;
    private Double3 origin, borderPoint, borderNormal;
    private int firstVertex, firstIndex, junctions;
    private byte ahead, behind;

    /// <summary>Whether a triangle has had no area, or two cuts have fallen together.</summary>
    public bool HasCollapsed { get; private set; }

    /// <summary>Cuts edges in the middle, which keeps the pieces of thin triangles from collapsing.</summary>
    public bool CutsInHalf { get; set; }

    public void Begin(TerrainMesh target, Double3 cellOrigin, in Loop next)
    {
        (mesh, origin, loop, firstVertex, firstIndex) = (target, cellOrigin, next, target.VertexCount, target.Indices.Length);
        CutsInHalf = false;
        Undo();
        FindBorder();
    }

    /// <summary>Takes back everything written since <see cref="Begin"/>.</summary>
    public void Undo()
    {
        mesh.Truncate(firstVertex, firstIndex);
        (written.Count, cuts.Count, HasCollapsed) = (0, 0, false);
    }

    /// <summary>The corner at the start of a segment.</summary>
    public PatchCorner Start(int index) => OnLoop(index, loop[index].FromNormal, loop[index].Kind);

    /// <summary>The corner at the end of a segment.</summary>
    public PatchCorner End(int index) => OnLoop(index + 1, loop[index].ToNormal, loop[index].Kind);

    public PatchCorner Apex(Double3 position, Double3 normal)
    {
        double side = borderNormal.Dot(position - borderPoint);
        return PatchCorner.Inside(Crossing.Snap(position), normal, junctions == 0 || side > Clearance ? ahead : side < -Clearance ? behind : (byte)0);
    }

    public void Add(in PatchCorner a, in PatchCorner b, in PatchCorner c)
    {
        bool ab = Differ(a, b), bc = Differ(b, c), ca = Differ(c, a);
        if (ab && bc && ca)
        {
            var middle = PatchCorner.Inside(Crossing.Snap((a.Position + b.Position + c.Position) / 3),
                Outline.Blend(a.Normal, Outline.Blend(b.Normal, c.Normal, 0.5), 2.0 / 3), 0);
            Add(a, b, middle);
            Add(b, c, middle);
            Add(c, a, middle);
        }
        else if (ab)
        {
            Split(a, b, c);
        }
        else if (bc)
        {
            Split(b, c, a);
        }
        else if (ca)
        {
            Split(c, a, b);
        }
        else
        {
            Write(a, b, c);
        }
    }

    private bool Differ(in PatchCorner a, in PatchCorner b) => a.Material != b.Material && a.Material != 0 && b.Material != 0 && !rules.BlendMaterials;

    private PatchCorner OnLoop(int index, Double3 normal, SegmentKind kind)
    {
        index = index >= loop.Count ? index - loop.Count : index;
        ref var segment = ref loop[index];
        byte material = segment.FromMaterial == loop[index - 1].ToMaterial ? segment.FromMaterial : (byte)0;
        int vertex = segment.FromEdge >= 0 && kind == SegmentKind.Round ? edgeVertices[segment.FromEdge] : -1;
        return new(segment.From, normal, material, index, segment.FromFaces, vertex);
    }

    /// <summary>With two junctions, the border lies in the plane through them that stands upright on the surface.</summary>
    private void FindBorder()
    {
        Double3 second = default, up = default;
        (junctions, borderNormal, ahead) = (0, default, loop[0].FromMaterial);
        for (int i = 0; i < loop.Count; i++)
        {
            ref var segment = ref loop[i];
            up += segment.FromNormal + segment.ToNormal;
            if (!segment.HasJunction && segment.ToMaterial == loop[i + 1].FromMaterial)
                continue;

            second = segment.HasJunction ? segment.Junction : segment.To;
            if (junctions++ == 0)
                (borderPoint, behind, ahead) = (second, segment.FromMaterial, loop[i + 1].FromMaterial);
        }

        // The loop runs counter-clockwise, so the material after the first junction lies to the right of the way to the second.
        if (junctions == 2)
            borderNormal = (second - borderPoint).Cross(up).Normalized();
    }

    private void Split(in PatchCorner a, in PatchCorner b, in PatchCorner c)
    {
        var cut = a.Index >= 0 && b.Index == (a.Index + 1) % loop.Count
            ? PatchCorner.Inside(loop[a.Index].Junction, loop[a.Index].JunctionNormal, 0)
            : a.Material < b.Material ? CutBetween(a, b) : CutBetween(b, a);
        Add(a, cut, c);
        Add(cut, b, c);
    }

    /// <summary>The triangles on both sides of an edge ask with its ends in the same order, and so get the same point.</summary>
    private PatchCorner CutBetween(in PatchCorner low, in PatchCorner high)
    {
        double atLow = borderNormal.Dot(low.Position - borderPoint), atHigh = borderNormal.Dot(high.Position - borderPoint);
        double margin = Scalar.Min(Clearance / (high.Position - low.Position).Length, 0.5);
        double fraction = atLow == atHigh || CutsInHalf ? 0.5 : Scalar.Clamp(atLow / (atLow - atHigh), margin, 1 - margin);

        // Rounding must put it neither on a face, where the next cube has its own vertices, nor on another edge's cut.
        var point = Crossing.Snap(Double3.Lerp(low.Position, high.Position, fraction));
        point = new(Crossing.OffBorder(point.X), Crossing.OffBorder(point.Y), Crossing.OffBorder(point.Z));
        foreach (var (other, ends) in cuts.Span)
            HasCollapsed |= other == point && ends != low.Position + high.Position;
        cuts.Add((point, low.Position + high.Position));
        return PatchCorner.Inside(point, Outline.Blend(low.Normal, high.Normal, fraction), 0);
    }

    private void Write(in PatchCorner a, in PatchCorner b, in PatchCorner c)
    {
        HasCollapsed |= (b.Position - a.Position).Cross(c.Position - a.Position) == default;
        byte material = a.Material != 0 ? a.Material : b.Material != 0 ? b.Material : c.Material != 0 ? c.Material : ahead;
        mesh.AddTriangle(VertexOf(a, material), VertexOf(b, material), VertexOf(c, material));
    }

    private int VertexOf(in PatchCorner corner, byte material)
    {
        if (corner.Vertex >= 0)
            return corner.Vertex;

        var wanted = new Written(corner.Position, corner.Normal, corner.Material != 0 ? corner.Material : material);
        for (int i = written.Count - 1; i >= 0; i--)
        {
            if (written[i] == wanted)
                return firstVertex + i;
        }

        written.Add(wanted);
        return mesh.AddVertex(origin + wanted.Position, wanted.Normal, wanted.Material);
    }

    private readonly record struct Written(Double3 Position, Double3 Normal, byte Material);
}
