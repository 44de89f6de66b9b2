using System.Numerics;

namespace Isocarve;

/// <summary>
/// Lowers a 2D surface towards its outline. The height depends only on the distance to the outline, so a rim cannot cross itself: at a
/// narrow neck the two sides meet in a ridge. Triangles are first cut along the ridges, then along each contour of the profile.
/// Where an edge is cut depends on its ends alone, so both of its triangles agree, in one chunk or two.
/// </summary>
internal sealed class RimCutter(MeshRules rules, RimStyle style)
{
    /// <summary>Outward directions more than 25 degrees apart have a ridge between them. Less is shaded smoothly.</summary>
    private const double RidgeCosine = 0.9;

    /// <summary>An edge is not cut within this many voxels of an end, which would leave a needle.</summary>
    private const double EndMargin = 1.0 / 256;

    /// <summary>A point this close to a contour, as a share of the rim's size, is on it. The closest two contours are 0.034 apart.</summary>
    private const double ContourMargin = 0.004;

    /// <summary>A point this many voxels from the outline is on it. Where materials meet, points are rounded off it by up to 2e-5.</summary>
    private const double OnOutline = 1e-4;

    /// <summary>On a ridge, a triangle's own direction is taken this share of the way to its middle.</summary>
    private const double Nudge = 0.125;

    /// <summary>Halving an edge this often keeps each point tried exact in a double.</summary>
    private const int Halvings = 16;

    /// <summary>The corners of a cell that the rim passes through are within this many voxels of it.</summary>
    private const double CellReach = 1.5;

    private readonly OutlineDistances outline = new(rules);
    private readonly RimProfile profile = new(style);
    private readonly PointWelder welder = new();
    private readonly TerrainMesh cut = new();
    private readonly VertexCopies copies = new();
    private Buffer<Piece> pieces = new(), spare = new();

    /// <summary>For each point, its distance to the outline as a share of the rim's size, up to a little over 1.</summary>
    private Buffer<double> insets = new();

    /// <summary>The rim's size in voxels.</summary>
    private double size;

    /// <summary>How many voxels away an edit can change a rim of some size in voxels.</summary>
    public static int ReachOf(double size) => (int)Math.Ceiling(size + CellReach);

    /// <summary>Finds a chunk's outline, and marks the samples under its rim, so that the triangles there are no larger than a cell.</summary>
    public void Begin(ChunkGrid grid, ChunkKey key, double voxels, Int3 cells, Span<ulong> marked)
    {
        size = voxels;
        outline.Load(grid, key, ReachOf(size));
        for (int y = 0; y <= cells.Y && !outline.IsEmpty; y++)
        {
            for (ulong row = grid[key].Samples.Solid[y] & Bits.Below(cells.X + 1); row != 0;)
            {
                int x = Bits.Pop(ref row);
                if (outline.Nearest(new(x + 0.5, y + 0.5), size + CellReach, out _) != OutlineDistances.None)
                    marked[y] |= 1UL << x;
            }
        }
    }

    /// <summary>Moves a chunk's flat triangles into the surface and the rim of another mesh.</summary>
    /// <param name="flat">The triangles, in voxels from the chunk's origin. It is left empty.</param>
    /// <param name="offset">Where the chunk lies in the other mesh.</param>
    /// <param name="drop">The rim's size in world units.</param>
    /// <param name="mesh">Takes the vertices, and the triangles that stay flat.</param>
    /// <param name="rim">Takes the indices of the other triangles.</param>
    public void Cut(TerrainMesh flat, Double3 offset, double drop, TerrainMesh mesh, ref Buffer<int> rim)
    {
        welder.Reset(flat.VertexCount);
        insets.Count = 0;
        pieces.Count = 0;
        for (int i = 0; i < flat.Indices.Length; i += 3)
        {
            int PointOf(int corner) => PointAt(((Double3)flat.Positions[flat.Indices[i + corner]]).XY);
            pieces.Add(new Piece(PointOf(0), PointOf(1), PointOf(2), flat.Materials[flat.Indices[i]]));
        }

        flat.Reset(default);
        for (int contour = 0; contour <= profile.Contours; contour++)
            CutPieces(contour == 0 ? 0 : profile.InsetOf(contour));

        Raise(drop);
        int first = mesh.VertexCount;
        for (int vertex = 0; vertex < cut.VertexCount; vertex++)
            mesh.AddVertex(offset + cut.Positions[vertex], cut.Normals[vertex], cut.Materials[vertex]);
        for (int i = 0; i < cut.Indices.Length; i++)
            (IsFlat(pieces[i / 3]) ? ref mesh.IndexBuffer : ref rim).Add(first + cut.Indices[i]);
    }

    private Double2 PlaceOf(int point) => welder.Points[point].XY;

    private bool IsFlat(Piece piece) => insets[piece.A] >= 1 && insets[piece.B] >= 1 && insets[piece.C] >= 1;

    private int PointAt(Double2 place)
    {
        int point = welder.NumberOf(place.WithZ(0));
        if (point < insets.Count)
            return point;

        double inset = InsetAt(place);
        inset = inset * size < OnOutline ? 0 : inset;
        for (int contour = 1; contour <= profile.Contours; contour++)
            inset = Math.Abs(inset - profile.InsetOf(contour)) < ContourMargin ? profile.InsetOf(contour) : inset;
        insets.Add(inset);
        return point;
    }

    private double InsetAt(Double2 place)
    {
        outline.Nearest(place, size + CellReach, out double distance);
        return distance / size;
    }

    /// <summary>Cuts every piece along the contour of an inset, or for 0 along the ridges.</summary>
    private void CutPieces(double inset)
    {
        (pieces, spare) = (spare, pieces);
        pieces.Count = 0;
        foreach (var piece in spare.Span)
        {
            if (IsFlat(piece))
                pieces.Add(piece);
            else
                Divide(piece, CutOf(piece.A, piece.B, inset), CutOf(piece.B, piece.C, inset), CutOf(piece.C, piece.A, inset));
        }
    }

    /// <summary>Adds the parts of a piece, given the cuts on its three sides. Two cuts are always joined.</summary>
    private void Divide(Piece piece, int onAB, int onBC, int onCA)
    {
        const int None = OutlineDistances.None;
        var (a, b, c, material) = piece;
        if (onAB == None && onBC == None && onCA == None)
        {
            pieces.Add(piece);
        }
        else if (onAB == None || (onBC == None && onCA != None))
        {
            Divide(new(b, c, a, material), onBC, onCA, onAB);
        }
        else if (onBC == None)
        {
            Add(a, onAB, c, material);
            Add(onAB, b, c, material);
        }
        else
        {
            int last = onCA == None ? a : onCA;
            Add(onAB, b, onBC, material);
            Add(a, onAB, last, material);
            Add(onAB, onBC, last, material);
            Add(last, onBC, c, material);
        }
    }

    /// <summary>Two cuts on a needle can be rounded to one point.</summary>
    private void Add(int a, int b, int c, byte material)
    {
        if (a != b && b != c && c != a)
            pieces.Add(new Piece(a, b, c, material));
    }

    private int CutOf(int first, int second, double inset)
    {
        // Both triangles of an edge must see it the same way round.
        var step = PlaceOf(second) - PlaceOf(first);
        if (step.X < 0 || (step.X == 0 && step.Y < 0))
            return CutOf(second, first, inset);

        bool isCrossed = inset == 0 ? insets[first] < 1 || insets[second] < 1 : (insets[first] - inset) * (insets[second] - inset) < 0;
        double share = 0;
        if (isCrossed)
            share = inset == 0 ? RidgeAlong(PlaceOf(first), step) : ContourAlong(PlaceOf(first), step, inset, insets[first] < inset);
        if (Scalar.Min(share, 1 - share) * step.Length < EndMargin)
            return OutlineDistances.None;

        var place = PlaceOf(first) + Crossing.Snap((step * share).WithZ(0)).XY;
        return InsetAt(place) * size < EndMargin ? OutlineDistances.None : PointAt(place);
    }

    private double ContourAlong(Double2 start, Double2 step, double inset, bool startsBelow)
    {
        double share = 0.5;
        for (int i = 2; i <= Halvings; i++)
            share += ((InsetAt(start + step * share) < inset) == startsBelow ? 1.0 : -1.0) / (1 << i);
        return share;
    }

    /// <summary>The share of an edge at which the outline is as near on one hand as on the other, or 0 if it has no ridge.</summary>
    private double RidgeAlong(Double2 start, Double2 step)
    {
        var firstWay = OutwardsAt(start + step * EndMargin);
        var lastWay = OutwardsAt(start + step * (1 - EndMargin));
        bool diverge = (lastWay - firstWay).Dot(step) > 0;
        if (firstWay == default || lastWay == default || !diverge || firstWay.Dot(lastWay) > RidgeCosine)
            return 0;

        double share = 0.5;
        for (int i = 2; i <= Halvings; i++)
            share += (OutwardsAt(start + step * share).Dot(firstWay - lastWay) > 0 ? 1.0 : -1.0) / (1 << i);
        return share;
    }

    /// <summary>Zero far from the outline.</summary>
    private Double2 OutwardsAt(Double2 place)
    {
        int stretch = outline.Nearest(place, size + CellReach, out _);
        return stretch == OutlineDistances.None ? default : outline.Outwards(stretch, place);
    }

    /// <summary>Makes the pieces into a mesh, with a vertex for each point, normal and material.</summary>
    private void Raise(double drop)
    {
        cut.Reset(default);
        for (int point = 0; point < insets.Count; point++)
            cut.AddVertex(PlaceOf(point).WithZ(0 - drop * profile.DropAt(Scalar.Min(insets[point], 1))), default, 0);

        copies.Begin(cut);
        foreach (var piece in pieces.Span)
        {
            var middle = (PlaceOf(piece.A) + PlaceOf(piece.B) + PlaceOf(piece.C)) / 3;
            for (int corner = 0; corner < 3; corner++)
            {
                int vertex = corner == 0 ? piece.A : corner == 1 ? piece.B : piece.C;
                var normal = IsFlat(piece) ? new(0, 0, 1) : NormalAt(vertex, middle);
                if (copies.Claim(cut, ref vertex, (long)Bits.Mix(piece.Material, Int3.Floor(normal * Crossing.Steps))))
                {
                    cut.NormalBuffer[vertex] = (Vector3)normal;
                    cut.MaterialBuffer[vertex] = piece.Material;
                }

                cut.IndexBuffer.Add(vertex);
            }
        }
    }

    /// <summary>A point has one normal, unless it is on a ridge. There each piece takes the one from its own side.</summary>
    private Double3 NormalAt(int point, Double2 middle)
    {
        var own = OutwardsAt(PlaceOf(point));
        var inPiece = OutwardsAt(PlaceOf(point) + (middle - PlaceOf(point)) * Nudge);
        return profile.NormalAt(Scalar.Min(insets[point], 1), own.Dot(inPiece) > RidgeCosine ? own : inPiece);
    }

    private readonly record struct Piece(int A, int B, int C, byte Material);
}
