using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>The way from a cut edge across a face to the next cut edge.</summary>
/// <param name="Face">The face.</param>
/// <param name="Next">The edge that it leads to.</param>
/// <param name="NextIfJoined">The same if the face is ambiguous, and its two solid corners are joined.</param>
internal readonly record struct LoopStep(byte Face, byte Next, byte NextIfJoined);

/// <summary>The steps of all a cube's loops. Each word has four bits for each cut edge.</summary>
/// <param name="Faces">The face that the loop runs over after the edge.</param>
/// <param name="Nexts">The cut edge that it comes to.</param>
/// <param name="Previous">The cut edge that it came from.</param>
/// <param name="HasSeveralLoops">Whether the cube has more than one loop.</param>
internal readonly record struct Route(ulong Faces, ulong Nexts, ulong Previous, bool HasSeveralLoops)
{
    public static int At(ulong word, int edge) => (int)(word >> (4 * edge)) & 15;
}

/// <summary>
/// The loops in which the surface meets a cube's faces, by which corners are solid. They are generated from one rule for a face,
/// so both cubes of a face join the same crossings. A loop runs counter-clockwise as seen from outside the solid.
/// </summary>
internal static class CubeLoops
{
    private static readonly LoopStep[] Steps = new LoopStep[Cube.Cases * Cube.Edges];
    private static readonly byte[] Ambiguous = new byte[Cube.Cases];
    private static readonly Route[] Routes = new Route[Cube.Cases];
    private static readonly byte[] First = new byte[Cube.Cases];

    static CubeLoops()
    {
        for (int solid = 1; solid < Cube.Cases - 1; solid++)
        {
            for (int face = 0; face < Cube.Faces; face++)
                AddFace(solid, face);
            Routes[solid] = FindRoute(solid, joinedFaces: 0);
            First[solid] = (byte)FindFirstEdge(solid);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref readonly LoopStep StepFrom(int solid, int edge) => ref Steps[solid * Cube.Edges + edge];

    /// <summary>All the steps of a cube, given a bit for each ambiguous face whose solid corners are joined.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Route RouteOf(int solid, int joinedFaces) => joinedFaces == 0 ? Routes[solid] : FindRoute(solid, joinedFaces);

    /// <summary>A bit for each face whose solid corners are two opposite ones. Only the normals can say whether those are joined.</summary>
    public static int AmbiguousFaces(int solid) => Ambiguous[solid];

    /// <summary>The cut edge to start at. A fan of triangles from it has the least area when the crossings lie at the midpoints.</summary>
    public static int FirstEdge(int solid) => First[solid];

    /// <summary>Going round a face, the solid ends at an exit and begins at an entry. Each exit is joined to the entry before it.</summary>
    private static void AddFace(int solid, int face)
    {
        bool IsSolid(int corner) => Bits.Has((ulong)solid, Cube.CornerOf(face, corner));

        bool isAmbiguous = IsSolid(0) == IsSolid(2) && IsSolid(1) == IsSolid(3) && IsSolid(0) != IsSolid(1);
        Ambiguous[solid] |= (byte)(isAmbiguous ? 1 << face : 0);
        for (int exit = 0; exit < 4; exit++)
        {
            if (!IsSolid(exit) || IsSolid(exit + 1))
                continue;

            int entry = exit - 1;
            while (IsSolid(entry))
                entry--;

            // A high face is seen from the other side, so the loop runs over it from the entry to the exit.
            bool isHigh = (face & 1) != 0;
            int from = isHigh ? entry : exit;
            int to = isHigh ? exit : entry;
            int across = isAmbiguous ? 2 : 0;
            Steps[solid * Cube.Edges + Cube.SideOf(face, from)] = new((byte)face, (byte)Cube.SideOf(face, to), (byte)Cube.SideOf(face, to + across));
        }
    }

    private static Route FindRoute(int solid, int joinedFaces)
    {
        ulong faces = 0;
        ulong nexts = 0;
        ulong previous = 0;
        for (ulong edges = Cube.CutEdges(solid); edges != 0;)
        {
            int edge = Bits.Pop(ref edges);
            var step = StepFrom(solid, edge);
            int next = Bits.Has((ulong)joinedFaces, step.Face) ? step.NextIfJoined : step.Next;
            faces |= (ulong)step.Face << (4 * edge);
            nexts |= (ulong)next << (4 * edge);
            previous |= (ulong)edge << (4 * next);
        }

        int first = Bits.Lowest(Cube.CutEdges(solid));
        int length = 1;
        for (int edge = Route.At(nexts, first); edge != first; edge = Route.At(nexts, edge))
            length++;
        return new(faces, nexts, previous, HasSeveralLoops: length < Bits.Count(Cube.CutEdges(solid)));
    }

    private static int FindFirstEdge(int solid)
    {
        // Equal fans differ by rounding, which must not decide between them.
        const double Tie = 1e-9;
        int best = 0;
        double least = double.MaxValue;
        for (ulong edges = Cube.CutEdges(solid); edges != 0;)
        {
            int edge = Bits.Pop(ref edges);
            double area = FanArea(solid, edge);
            if (area < least - Tie)
            {
                best = edge;
                least = area;
            }
        }

        return best;
    }

    private static double FanArea(int solid, int first)
    {
        var apex = Cube.MiddleOf(first);
        double area = 0;
        for (int edge = StepFrom(solid, first).Next; edge != first; edge = StepFrom(solid, edge).Next)
        {
            var next = Cube.MiddleOf(StepFrom(solid, edge).Next);
            area += (Cube.MiddleOf(edge) - apex).Cross(next - apex).Length;
        }

        return area;
    }
}
