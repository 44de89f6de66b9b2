using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>Makes every form that each of a cube's triangles can take, for <see cref="LiftCheck"/>. They last as long as the cube.</summary>
internal sealed class Drafts(CubePool pool, LoopTracer tracer)
{
    /// <summary>Floats hold the lattice up to 512 voxels from the anchor. This leaves room for what a lift looks at.</summary>
    private const int MostFromAnchor = 256;

    private readonly Patch patch = new();
    private Buffer<Draft> drafts = new();
    private long poolTurn, turn;

    /// <summary>The cell that the drafts' places are relative to.</summary>
    public Int3 Anchor { get; private set; }

    /// <summary>Gets ready for the cubes around a cell.</summary>
    public void MoveTo(Int3 cell)
    {
        if (poolTurn == pool.Turn && new VoxelRange(Anchor, Anchor).Grown(new(MostFromAnchor, MostFromAnchor, MostFromAnchor)).Contains(cell))
            return;

        Anchor = cell;
        drafts.Count = 0;
        poolTurn = pool.Turn;
        turn++;
    }

    /// <summary>The drafts of a cube without blocks. They are valid until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Draft> Of(CubeCell cube)
    {
        if (cube.Drafts.Turn != turn)
            Make(cube);
        return drafts.Items.AsSpan(cube.Drafts.Start, cube.Drafts.Count);
    }

    private void Make(CubeCell cube)
    {
        int start = drafts.Count;
        var origin = (Float3)(cube.Place - Anchor);
        for (ulong edges = cube.RoundEdges; edges != 0;)
        {
            tracer.FillNext(cube, ref edges, patch);
            for (int i = 0; i < patch.IndexCount; i += 3)
                Add(origin, patch.CornerAt(i), patch.CornerAt(i + 1), patch.CornerAt(i + 2));
        }

        cube.Drafts = (turn, start, drafts.Count - start);
    }

    private void Add(Float3 origin, in Corner a, in Corner b, in Corner c)
    {
        int movable = (HasTarget(a) ? 1 : 0) | (HasTarget(b) ? 2 : 0) | (HasTarget(c) ? 4 : 0);
        for (int lifted = 0; lifted <= movable; lifted++)
        {
            if ((lifted & ~movable) != 0)
                continue;

            double reach = 0;
            var first = Place(origin, a, (lifted & 1) != 0, ref reach, out int firstState);
            var second = Place(origin, b, (lifted & 2) != 0, ref reach, out int secondState);
            var third = Place(origin, c, (lifted & 4) != 0, ref reach, out int thirdState);
            drafts.Add(new Draft(new(first, second, third), firstState, secondState, thirdState, reach));
        }
    }

    private bool HasTarget(in Corner corner) => corner.Feature != Feature.None && pool[corner.Feature].HasTarget;

    private Float3 Place(Float3 origin, in Corner corner, bool isLifted, ref double reach, out int state)
    {
        state = Draft.Fixed;
        if (!HasTarget(corner))
            return origin + corner.Position;

        var feature = pool[corner.Feature];
        state = Draft.StateOf(feature.Number, isLifted);
        reach = isLifted ? Scalar.Max(reach, feature.Reach) : reach;
        return (Float3)(feature.Cell - Anchor) + (isLifted ? feature.Target : feature.Home);
    }
}

/// <summary>A triangle with each of its features either at home or lifted, as the states of its three corners say.</summary>
internal readonly struct Draft(Facet facet, int first, int second, int third, double reach)
{
    /// <summary>The state of a corner that cannot move. With its lowest bit flipped, it is no corner's state.</summary>
    public const int Fixed = -1;

    public readonly Facet Facet = facet;

    /// <summary>The furthest that any of its lifted corners reaches.</summary>
    public double Reach => reach;

    /// <summary>One of the features that it leaves at home, if it leaves any.</summary>
    public int AnyAtHome =>
        (first & 1) == 0 ? first / 2
        : (second & 1) == 0 ? second / 2
        : (third & 1) == 0 ? third / 2
        : Feature.None;

    /// <summary>Numbers the two places of a feature so that they differ in the lowest bit.</summary>
    public static int StateOf(int feature, bool isLifted) => 2 * feature + (isLifted ? 1 : 0);

    public bool Lifts(int feature) => Has(StateOf(feature, isLifted: true));

    public bool LeavesAtHome(int feature) => Has(StateOf(feature, isLifted: false));

    public bool Clashes(in Draft other)
    {
        // Two drafts that put one feature in different places are never in the mesh together.
        if (other.Has(first ^ 1) | other.Has(second ^ 1) | other.Has(third ^ 1))
            return false;

        bool pinches = other.Pinches(Facet.A, first) | other.Pinches(Facet.B, second) | other.Pinches(Facet.C, third);
        return pinches || Facet.Clashes(other.Facet);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Has(int state) => (first == state) | (second == state) | (third == state);

    /// <summary>Whether a corner of another draft lands on a different vertex of this one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Pinches(Float3 point, int state) =>
        ((state != first) & point.Is(Facet.A)) | ((state != second) & point.Is(Facet.B)) | ((state != third) & point.Is(Facet.C));
}
