using static Isocarve.ShrinkingMesh;

namespace Isocarve;

/// <summary>
/// Keeps a shrinking mesh near the one it began as, both ways. Two gentle surfaces are furthest apart at a point of either, or where
/// their edges cross. The new points are old ones, so it measures every removed point against the new faces, and every new edge against
/// the old faces. At a steep fold that is not enough, so the fold's whole length is measured, and the inside of the faces beside it.
/// A point that was removed from a line must stay near the line too.
/// </summary>
internal sealed class DriftCheck(ShrinkingMesh mesh)
{
    /// <summary>A fold is steep from 16 degrees. Under a gentler one, a gap seen from the new surface is at least this share of its height.</summary>
    public const double GentleCosine = 0.96;

    /// <summary>A piece of a fold that no face is near is given up at this length, as a share of the limit.</summary>
    private const double ShortestPiece = 0.5;

    private readonly OldSurface old = new();

    /// <summary>What each face must stay near forms a list.</summary>
    private Buffer<int> firstOnFace = new();
    private Buffer<Piece> pieces = new();

    /// <summary>So do the points that were removed from each edge of a line.</summary>
    private readonly Dictionary<long, int> firstOnLine = [];
    private Buffer<int> nextOnLine = new();

    /// <summary>The pieces of the last check, each with its new face in place of its next.</summary>
    private Buffer<Piece> moved = new();
    private int firstFree;
    private bool hasFold;

    public void Begin(double tolerance)
    {
        old.Remember(mesh, tolerance);
        firstOnFace.Reset(mesh.Faces).Fill(None);
        nextOnLine.Reset(mesh.Points.Count);
        firstOnLine.Clear();
        pieces.Count = 0;
        firstFree = None;
        for (int corner = 0; corner < 3 * mesh.Faces; corner++)
        {
            if (mesh.PointAt[corner] < mesh.PointAt[Next(corner)] && IsSteepFold(corner))
                Attach(mesh.Points[mesh.PointAt[corner]], mesh.Points[mesh.PointAt[Next(corner)]], corner / 3);
        }
    }

    /// <summary>Whether a collapse leaves the old surface within a limit of the new.</summary>
    public bool KeepsOldNear(Ring ring, int spoke, double limit)
    {
        var centre = mesh.Points[ring.Centre];
        moved.Count = 0;
        hasFold = false;
        if ((ring.Split != 0 && !KeepsLine(ring, limit * limit)) || !TryMove(ring, spoke, centre, centre, 0, limit))
            return false;

        for (int face = 0; face < ring.Faces; face++)
        {
            for (int piece = firstOnFace[ring.Corners[face] / 3]; piece != None; piece = pieces[piece].Next)
            {
                if (!TryMove(ring, spoke, pieces[piece].From, pieces[piece].To, face, limit))
                    return false;
            }
        }

        return true;
    }

    /// <summary>Whether what the same collapse makes lies within the tolerance of the old surface.</summary>
    public bool KeepsNewNear(Ring ring, int spoke)
    {
        for (int other = 0; other < ring.Faces; other++)
        {
            if (ring.IsBeside(other, spoke))
                continue;

            // The line's own new edge is near the old line, since that line's points are near it.
            bool isOnLine = ring.Split != 0 && (other == 0 || other == ring.Split);
            bool isNewEdge = !isOnLine && !ring.IsBeside((other + ring.Faces - 1) % ring.Faces, spoke);
            if ((isNewEdge && !old.IsNear(ring.PointAt(spoke), ring.PointAt(other))) || (hasFold && !old.IsNear(ring.After(other, spoke))))
                return false;
        }

        return true;
    }

    /// <summary>Call before the collapse that was last checked is made.</summary>
    public void Accept(Ring ring)
    {
        foreach (int corner in ring.Corners.Span)
            Detach(corner / 3);
        foreach (var (from, to, face) in moved.Span)
            Attach(from, to, face);
        if (ring.Split == 0)
            return;

        int first = ring.Centre;
        nextOnLine[first] = None;
        MoveLinePoints(EdgeOf(ring.Centre, ring.Rim[0]), ref first);
        MoveLinePoints(EdgeOf(ring.Centre, ring.Rim[ring.Split]), ref first);
        firstOnLine[EdgeOf(ring.Rim[0], ring.Rim[ring.Split])] = first;
    }

    /// <summary>Multiplying by an odd number keeps keys distinct, and stirs both halves into the hash.</summary>
    private static long EdgeOf(int a, int b) => (((long)Math.Min(a, b) << 32) + Math.Max(a, b)) * 0x2545F4914F6CDD1D;

    private bool IsSteepFold(int corner)
    {
        var normal = mesh.TrigonOf(corner / 3).Cross.Normalized();
        for (int other = mesh.FirstCorner(mesh.PointAt[corner]); other != None; other = mesh.CornerAfter(other))
        {
            if (mesh.PointAt[Previous(other)] == mesh.PointAt[Next(corner)])
                return normal.Dot(mesh.TrigonOf(other / 3).Cross.Normalized()) < GentleCosine;
        }

        return false;
    }

    private void Attach(Double3 from, Double3 to, int face)
    {
        int piece = firstFree == None ? pieces.Count : firstFree;
        if (firstFree == None)
            pieces.Extend(1);
        else
            firstFree = pieces[piece].Next;
        pieces[piece] = new(from, to, firstOnFace[face]);
        firstOnFace[face] = piece;
    }

    private void Detach(int face)
    {
        while (firstOnFace[face] != None)
        {
            int piece = firstOnFace[face];
            firstOnFace[face] = pieces[piece].Next;
            pieces[piece] = new(default, default, firstFree);
            firstFree = piece;
        }
    }

    private void MoveLinePoints(long edge, ref int first)
    {
        int point = firstOnLine.Remove(edge, out int head) ? head : None;
        while (point != None)
        {
            int next = nextOnLine[point];
            nextOnLine[point] = first;
            first = point;
            point = next;
        }
    }

    private bool KeepsLine(Ring ring, double square)
    {
        var from = ring.PointAt(0);
        var to = ring.PointAt(ring.Split);
        bool isKept = Trigon.SquaredDistance(mesh.Points[ring.Centre], from, to) <= square;
        for (int spoke = 0; spoke <= ring.Split; spoke += ring.Split)
        {
            int first = firstOnLine.GetValueOrDefault(EdgeOf(ring.Centre, ring.Rim[spoke]), None);
            for (int point = first; point != None && isKept; point = nextOnLine[point])
                isKept = Trigon.SquaredDistance(mesh.Points[point], from, to) <= square;
        }

        return isKept;
    }

    /// <summary>Finds a new face that is near both ends of a piece, and so near all of it. Failing that, it tries the halves.</summary>
    private bool TryMove(Ring ring, int spoke, Double3 from, Double3 to, int firstFace, double limit)
    {
        bool isPoint = from.Is(to);
        bool startsNear = false;
        hasFold |= !isPoint;
        for (int step = 0; step < ring.Faces; step++)
        {
            int face = (firstFace + step) % ring.Faces;
            if (ring.IsBeside(face, spoke) || ring.After(face, spoke).SquaredDistance(from) > limit * limit)
                continue;

            startsNear = true;
            if (!isPoint && ring.After(face, spoke).SquaredDistance(to) > limit * limit)
                continue;

            moved.Add(new Piece(from, to, ring.Corners[face] / 3));
            return true;
        }

        var middle = (from + to) * 0.5;
        return startsNear && (to - from).Length > ShortestPiece * limit
            && TryMove(ring, spoke, middle, to, firstFace, limit) && TryMove(ring, spoke, from, middle, firstFace, limit);
    }

    /// <summary>A part of a steep fold, or with equal ends a removed point.</summary>
    private readonly record struct Piece(Double3 From, Double3 To, int Next);
}
