using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>A cube cell with its crossings unpacked, and what its own corners and crossings say about its loops.</summary>
internal sealed class CubeCell
{
    /// <summary>The crossing of each cut edge.</summary>
    public readonly Tangent[] Crossings = new Tangent[Cube.Edges];

    /// <summary>For each of the <see cref="SolvedEdges"/>, the number of the feature on its step, or <see cref="Feature.None"/>.</summary>
    public readonly int[] Features = new int[Cube.Edges];

    private Route route;

    /// <summary>Its lowest corner in the world.</summary>
    public Int3 Place { get; set; }

    /// <summary>A bit for each solid corner.</summary>
    public int Solid { get; private set; }

    /// <summary>A bit for each corner that is a block.</summary>
    public int Blocks { get; private set; }

    /// <summary>The edges between a round voxel and an empty one.</summary>
    public ulong RoundEdges { get; private set; }

    /// <summary>The edges from which a step of the loop may cross a crease.</summary>
    public ulong CreasedEdges { get; private set; }

    /// <summary>Those of them whose feature is known.</summary>
    public ulong SolvedEdges { get; set; }

    /// <summary>The edges from which a step stays on one surface, with an exact normal at either end.</summary>
    public ulong SmoothEdges { get; private set; }

    /// <summary>The edges whose normals were estimated.</summary>
    public ulong SoftEdges { get; private set; }

    /// <summary>Whether it is one of <see cref="Roughness.FlatSided"/>.</summary>
    public bool HasFlatSide { get; set; }

    public bool HasSeveralLoops => route.HasSeveralLoops;

    /// <summary>The number of the lift of its apex, once it has one.</summary>
    public int ApexLift { get; set; }

    /// <summary>Where <see cref="Isocarve.Drafts"/> keeps its triangles, once it has made them.</summary>
    public (long Turn, int Start, int Count) Drafts { get; set; }

    /// <summary>Starts anew, before the <see cref="Crossings"/> are filled in.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Reset(int solid, int blocks)
    {
        Solid = solid;
        Blocks = blocks;
        RoundEdges = Cube.CutEdges(solid) & ~Cube.CutEdges(blocks);
        CreasedEdges = SolvedEdges = 0;
        ApexLift = Feature.None;
        Drafts = default;
    }

    /// <summary>Works out the rest, after the <see cref="Crossings"/> are filled in.</summary>
    /// <param name="square">Scratch space for an ambiguous face, which also holds the rules.</param>
    /// <param name="soft">The edges whose normals were estimated.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Examine(SquareCell square, ulong soft)
    {
        route = CubeLoops.RouteOf(Solid, CubeLoops.AmbiguousFaces(Solid) == 0 ? 0 : FindJoinedFaces(square));
        if (square.Rules.Style == MeshStyle.Sharp)
            FindCreases(square.Rules, soft);
        else if (square.Rules.Style == MeshStyle.Midpoint)
            MoveToMidpoints();
    }

    /// <summary>The face that the loop runs over after a cut edge.</summary>
    public int FaceAfter(int edge) => Route.At(route.Faces, edge);

    /// <summary>The cut edge that the loop comes to after another.</summary>
    public int Next(int edge) => Route.At(route.Nexts, edge);

    /// <summary>The cut edge that the loop comes from to another.</summary>
    public int Previous(int edge) => Route.At(route.Previous, edge);

    public bool HasBlockOn(int face) => (Blocks & Cube.CornersOf(face)) != 0;

    /// <summary>Asks each ambiguous face as a square, as the search for debris does, so the two agree on what hangs together.</summary>
    private int FindJoinedFaces(SquareCell square)
    {
        int joined = 0;
        for (ulong faces = (ulong)CubeLoops.AmbiguousFaces(Solid); faces != 0;)
        {
            int face = Bits.Pop(ref faces);
            if (HasBlockOn(face))
                continue;

            for (int side = 0; side < 4; side++)
            {
                int edge = Cube.SideOf(face, side);
                ref var crossing = ref Crossings[edge];
                var towardsEnd = Bits.Has((ulong)Solid, Cube.StartOf(edge)) ? crossing.Normal : -crossing.Normal;
                square.Corners[side] = new((byte)((Solid >> Cube.CornerOf(face, side)) & 1));
                square.Cuts[side] = new() { Position = crossing.Point[Cube.AxisOf(edge)], Normal = Cube.ToFace(towardsEnd, face >> 1) };
            }

            joined |= square.Connection(square.Corners[0].IsSolid ? 0 : 1) > 0 ? 1 << face : 0;
        }

        return joined;
    }

    private void MoveToMidpoints()
    {
        for (ulong edges = RoundEdges; edges != 0;)
        {
            int edge = Bits.Pop(ref edges);
            Crossings[edge].Point = Cube.MiddleOf(edge);
        }
    }

    private void FindCreases(in MeshRules rules, ulong soft)
    {
        // Nothing here branches, since the processor could not guess which steps are which.
        var crossings = Crossings;
        ulong round = RoundEdges;
        ulong creased = 0;
        ulong toRound = 0;
        ulong toSoft = 0;
        for (ulong edges = round; edges != 0;)
        {
            int edge = Bits.Pop(ref edges);
            int next = Next(edge);
            bool isCrease = new Chord(crossings[edge], crossings[next]).IsCrease(rules.FeatureCosine, rules.BluntCosine);
            creased |= (isCrease ? 1UL : 0) << edge;
            toRound |= ((round >> next) & 1) << edge;
            toSoft |= ((soft >> next) & 1) << edge;
        }

        ulong counted = toRound & ~(soft & toSoft);
        CreasedEdges = counted & creased;
        SoftEdges = soft;
        SmoothEdges = counted & ~creased;
    }
}
