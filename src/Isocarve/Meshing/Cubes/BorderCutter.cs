namespace Isocarve;

/// <summary>
/// Cuts a patch's triangles where materials meet. The cuts lie in the triangles, so the solid has the shape it would have with one
/// material. An edge whose ends differ is cut once: along the rim at its junction, and inside where the border's plane passes.
/// <code>
///        a              a              a
///       / \            / \            / \
///      *---*          *   \          *---*
///     / \   \        /  '. \        / \ / \
///    b ----- b      b ----- *      b --*-- c
/// </code>
/// </summary>
internal sealed class BorderCutter(RimPainter painter)
{
    /// <summary>How near to an edge's end it may be cut, in voxels.</summary>
    private const double Clearance = 1.0 / 256;

    private const int None = RimPainter.None;

    private readonly Patch pieces = new();

    /// <summary>For each corner of the whole patch, its latest copy among the pieces.</summary>
    private readonly int[] copies = new int[Patch.MaxCorners];
    private Buffer<InnerCut> cuts = new();
    private Patch whole = new();
    private bool cutsInside, hasCollapsed;

    /// <summary>Returns the pieces of a patch that has just been painted.</summary>
    public Patch Cut(Patch patch)
    {
        whole = patch;
        CutAll(inside: true);

        // A triangle can be thinner than the lattice, so that its cuts fall together. Junctions alone never do: each is on a face
        // that the opposite corner is not on. The border then follows the triangles' edges.
        if (hasCollapsed)
            CutAll(inside: false);
        return pieces;
    }

    private void CutAll(bool inside)
    {
        cutsInside = inside;
        hasCollapsed = false;
        cuts.Count = 0;
        pieces.Clear();
        copies.AsSpan(0, whole.CornerCount).Fill(None);
        for (int i = 0; i < whole.IndexCount; i += 3)
            CutTriangle(whole.Indices[i], whole.Indices[i + 1], whole.Indices[i + 2]);
    }

    private void CutTriangle(int a, int b, int c)
    {
        int ab = CutOn(a, b);
        int bc = CutOn(b, c);
        int ca = CutOn(c, a);
        if (ab == None && bc == None && ca == None)
        {
            Add(a, b, c, MaterialOf(a, b, c));
        }
        else if (ab != None && bc != None && ca != None)
        {
            Add(a, ab, ca, painter.LabelOf(a));
            Add(b, bc, ab, painter.LabelOf(b));
            Add(c, ca, bc, painter.LabelOf(c));
            Add(ab, bc, ca, painter.LabelOf(a));
        }
        else if (ab != None && bc == None)
        {
            CutFrom(a, b, c, ab, ca);
        }
        else if (bc != None && ca == None)
        {
            CutFrom(b, c, a, bc, ab);
        }
        else
        {
            CutFrom(c, a, b, ca, bc);
        }
    }

    /// <summary>Cuts corner a off a triangle whose edge from a to b is cut, and whose edge from b to c is not.</summary>
    private void CutFrom(int a, int b, int c, int ab, int ca)
    {
        if (ca == None)
        {
            Add(a, ab, c, painter.LabelOf(a));
            Add(ab, b, c, painter.LabelOf(b));
            return;
        }

        // The rest has four corners. Its shorter diagonal makes the fewer needles.
        Add(a, ab, ca, painter.LabelOf(a));
        bool fromFirst = SquaredDistance(ab, c) < SquaredDistance(b, ca);
        Add(ab, b, fromFirst ? c : ca, painter.LabelOf(b));
        Add(fromFirst ? ab : b, c, ca, painter.LabelOf(c));
    }

    private double SquaredDistance(int a, int b)
    {
        var way = whole.Corners[b].Position - whole.Corners[a].Position;
        return way.Dot(way);
    }

    private byte MaterialOf(int a, int b, int c)
    {
        if (painter.LabelOf(b) != 0)
            return painter.LabelOf(b);
        return painter.LabelOf(c) != 0 ? painter.LabelOf(c) : whole.Corners[a].Material;
    }

    /// <summary>The corner at which an edge is cut, if it is.</summary>
    private int CutOn(int from, int to)
    {
        byte fromLabel = painter.LabelOf(from);
        byte toLabel = painter.LabelOf(to);
        if (fromLabel == toLabel || fromLabel == 0 || toLabel == 0)
            return None;

        int point = whole.Corners[from].Point;
        if (point >= 0 && whole.Corners[to].Point == whole.After(point))
            return painter.JunctionAfter(point);

        // The triangles on both sides ask with the ends in the same order, and so get the same place.
        return !cutsInside ? None : fromLabel < toLabel ? CutInside(from, to) : CutInside(to, from);
    }

    private int CutInside(int low, int high)
    {
        foreach (var cut in cuts.Span)
        {
            if (cut.Low == low && cut.High == high)
                return cut.Corner;
        }

        ref var start = ref whole.Corners[low];
        ref var end = ref whole.Corners[high];
        double atStart = painter.Border.HeightAt(start.Position);
        double atEnd = painter.Border.HeightAt(end.Position);
        double margin = Scalar.Min(Clearance / (end.Position - start.Position).Length, 0.5);
        double share = atStart == atEnd ? 0.5 : Scalar.Clamp(atStart / (atStart - atEnd), margin, 1 - margin);
        var position = Lattice.SnapInCell(Float3.Lerp(start.Position, end.Position, share));

        // Only the two sides of a crease may share a cut.
        var ends = start.Position + end.Position;
        foreach (var cut in cuts.Span)
            hasCollapsed |= whole.Corners[cut.Corner].Position.Is(position) && !cut.Ends.Is(ends);

        int corner = whole.AddCorner(position, Junction.Blend(start.Normal, end.Normal, share));
        copies[corner] = None;
        cuts.Add(new InnerCut(low, high, corner, ends));
        return corner;
    }

    private void Add(int a, int b, int c, byte material)
    {
        var first = whole.Corners[a].Position;
        hasCollapsed |= ((Double3)(whole.Corners[b].Position - first)).Cross(whole.Corners[c].Position - first).Is(default);
        pieces.AddTriangle(CopyOf(a, material), CopyOf(b, material), CopyOf(c, material));
    }

    /// <summary>A corner on a border gets a copy for each material. A crossing's own vertex only serves for the material that it shows.</summary>
    private int CopyOf(int corner, byte material)
    {
        ref var original = ref whole.Corners[corner];
        if (corner < CubeTable.OwnVertices && original.Material == material)
            return corner;

        ref int copy = ref copies[corner];
        if (copy != None && pieces.Corners[copy].Material == material)
            return copy;

        copy = pieces.AddCorner(original.Position, original.Normal);
        pieces.Corners[copy].Material = material;
        return copy;
    }

    private readonly record struct InnerCut(int Low, int High, int Corner, Float3 Ends);
}
