using static Isocarve.ShrinkingMesh;

namespace Isocarve;

/// <summary>
/// The faces around a point, in order. Face i lies between spokes i and i + 1, and a closed ring's last spoke is its first again.
/// <code>
///      2 ----- 1
///     /  \ 1 /  \          A <i>line</i> is a run of spokes that must stay: a crease, a border between groups or an open edge.
///    / 2  \ /  0 \         One may pass through the centre, which can then only slide along it. The ring is turned so that
///   3 ==== o ==== 0, 5     the line comes in at spoke 0. It leaves at Split, here 3, and so makes two sectors.
///     \  3 | 4  /
///        \ 4 /
/// </code>
/// </summary>
internal sealed class Ring(ShrinkingMesh mesh)
{
    /// <summary>Points within this many voxels of a plane or line are on it. That is three steps of the lattice that vertices are rounded to.</summary>
    public const double Flatness = 1e-4;

    /// <summary>Two normals at one point make a crease from 10 degrees apart. The mesher keeps creases from 12.</summary>
    private const double CreaseCosine = 0.985;

    /// <summary>A point stays if a neighbour's shade differs by more than this, which is about the least that the eye notices.</summary>
    private const float ShadeTolerance = 0.02f;

    /// <summary>The centre's corner in each face.</summary>
    public Buffer<int> Corners = new();

    /// <summary>The point at the end of each spoke.</summary>
    public Buffer<int> Rim = new();

    /// <summary>For each point of the rim, the corner whose face starts at its spoke. It is <see cref="None"/> between uses.</summary>
    private Buffer<int> cornerFrom = new();
    private Buffer<int> unordered = new();

    public int Centre { get; private set; }

    public int Faces => Corners.Count;

    public bool IsOpen => Rim[0] != Rim[Faces];

    /// <summary>The spoke where the line leaves. Without a line it is 0.</summary>
    public int Split { get; private set; }

    public void Begin() => cornerFrom.Reset(mesh.Points.Count).Fill(None);

    /// <summary>Returns false for a point that must stay: a corner, the end of a line, or one where the surface touches itself.</summary>
    /// <param name="point">The centre.</param>
    /// <param name="mustBeFlat">Every fold is then a line, and the ring must look the same without its centre.</param>
    public bool TryLoad(int point, bool mustBeFlat)
    {
        Centre = point;
        return TryOrder() && TryFindLine(mustBeFlat) && (!mustBeFlat || IsFlat()) && IsEvenlyShaded();
    }

    public Double3 PointAt(int spoke) => mesh.Points[Rim[spoke]];

    public bool IsBeside(int face, int spoke) => Rim[face] == Rim[spoke] || Rim[face + 1] == Rim[spoke];

    public Trigon Before(int face) => new(mesh.Points[Centre], PointAt(face), PointAt(face + 1));

    /// <summary>A face once the centre has moved along a spoke.</summary>
    public Trigon After(int face, int spoke) => new(PointAt(spoke), PointAt(face), PointAt(face + 1));

    /// <summary>The vertex at a spoke's end that has the normal of a face's own side of the line.</summary>
    public int VertexFor(int face, int spoke)
    {
        bool isAfterSpoke = Split == 0 || (face < Split) == (spoke == 0);
        return isAfterSpoke ? mesh.VertexAt[Next(Corners[spoke])] : mesh.VertexAt[Previous(Corners[(spoke + Faces - 1) % Faces])];
    }

    private int StartOf(int corner) => mesh.PointAt[Next(corner)];

    private int EndOf(int corner) => mesh.PointAt[Previous(corner)];

    private bool TryOrder()
    {
        bool isPinched = false;
        unordered.Count = 0;
        for (int corner = mesh.FirstCorner(Centre); corner != None; corner = mesh.CornerAfter(corner))
        {
            unordered.Add(corner);
            isPinched |= cornerFrom[StartOf(corner)] != None;
            cornerFrom[StartOf(corner)] = corner;
        }

        if (isPinched || unordered.Count < 2)
        {
            Forget();
            return false;
        }

        Walk(unordered[0]);
        if (IsOpen)
            Walk(FirstOfOpenRing());
        Forget();

        // A second fan at the point is never reached, and a spoke at which two faces end makes the walk go round in a circle.
        return Faces == unordered.Count && (IsOpen ? Rim.Span[..^1].IndexOf(Rim[Faces]) < 0 : Faces > 2);
    }

    private void Forget()
    {
        foreach (int corner in unordered.Span)
            cornerFrom[StartOf(corner)] = None;
    }

    /// <summary>Every spoke but the first and last is both a start and an end, so XOR leaves those two. The walk has found the last.</summary>
    private int FirstOfOpenRing()
    {
        int first = Rim[Faces];
        foreach (int corner in unordered.Span)
            first ^= StartOf(corner) ^ EndOf(corner);
        return first < cornerFrom.Count && cornerFrom[first] != None ? cornerFrom[first] : unordered[0];
    }

    private void Walk(int first)
    {
        Corners.Count = 0;
        Rim.Count = 0;
        Rim.Add(StartOf(first));
        int corner = first;
        do
        {
            Corners.Add(corner);
            Rim.Add(EndOf(corner));
            corner = cornerFrom[EndOf(corner)];
        }
        while (corner != None && corner != first && Faces < unordered.Count);
    }

    private bool TryFindLine(bool foldsCount)
    {
        int first = None;
        int second = None;
        for (int spoke = IsOpen ? 1 : 0; spoke < Faces; spoke++)
        {
            if (!IsFeature(spoke) && !(foldsCount && IsFold(spoke)))
                continue;
            if (IsOpen || second != None)
                return false;

            (first, second) = first == None ? (spoke, None) : (first, spoke);
        }

        Split = IsOpen ? Faces : second - first;
        if (first == None)
            return true;

        // A sector of one face would vanish.
        if (Split < 2 || Faces - Split < 2)
            return false;

        Turn(Corners.Span, first);
        Turn(Rim.Span[..^1], first);
        Rim.SetLast(Rim[0]);
        return true;
    }

    private static void Turn(Span<int> items, int first)
    {
        items[..first].Reverse();
        items[first..].Reverse();
        items.Reverse();
    }

    private bool IsFeature(int spoke)
    {
        int before = Corners[spoke == 0 ? Faces - 1 : spoke - 1];
        int after = Corners[spoke];
        return mesh.Groups[before / 3] != mesh.Groups[after / 3] || IsCrease(before, after) || IsCrease(Previous(before), Next(after));
    }

    private bool IsCrease(int corner, int other)
    {
        int vertex = mesh.VertexAt[corner];
        int otherVertex = mesh.VertexAt[other];
        return vertex != otherVertex && ((Double3)mesh.Normals[vertex]).Dot(mesh.Normals[otherVertex]) < CreaseCosine;
    }

    /// <summary>Whether the smaller face beside a spoke leaves the plane of the larger.</summary>
    private bool IsFold(int spoke)
    {
        var centre = mesh.Points[Centre];
        var along = PointAt(spoke) - centre;
        var ahead = PointAt(spoke + 1) - centre;
        var before = (PointAt(spoke == 0 ? Faces - 1 : spoke - 1) - centre).Cross(along);
        double volume = before.Dot(ahead);
        return volume * volume > Flatness * Flatness * Scalar.Max(Trigon.Square(before), Trigon.Square(along.Cross(ahead)));
    }

    private bool IsFlat()
    {
        bool isStraight = Split == 0 || Trigon.SquaredDistance(mesh.Points[Centre], PointAt(0), PointAt(Split)) <= Flatness * Flatness;
        return isStraight && IsFlat(0, Split) && IsFlat(Split, Faces);
    }

    private bool IsFlat(int firstSpoke, int lastSpoke)
    {
        Double3 normal = default;
        for (int face = firstSpoke; face < lastSpoke; face++)
            normal += Before(face).Cross;

        double most = Flatness * normal.Length;
        for (int spoke = firstSpoke; spoke <= lastSpoke; spoke++)
        {
            if (Math.Abs(normal.Dot(PointAt(spoke) - mesh.Points[Centre])) > most)
                return false;
        }

        return true;
    }

    private bool IsEvenlyShaded()
    {
        foreach (int corner in mesh.Shades.Count == 0 ? default : Corners.Span)
        {
            float own = mesh.Shades[mesh.VertexAt[corner]];
            float start = mesh.Shades[mesh.VertexAt[Next(corner)]];
            float end = mesh.Shades[mesh.VertexAt[Previous(corner)]];
            if (Math.Abs(start - own) > ShadeTolerance || Math.Abs(end - own) > ShadeTolerance)
                return false;
        }

        return true;
    }
}
