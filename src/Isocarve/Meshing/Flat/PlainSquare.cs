using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>
/// A short cut to what <see cref="SquareTiler"/> gives for the commonest 2D cell: round voxels of one material, cut off by one
/// straight segment. The solid is then a convex polygon of three to five corners.
/// </summary>
internal sealed class PlainSquare(MeshRules rules)
{
    /// <summary>Far more than this cosine and the general way's can differ by.</summary>
    private const double CosineRounding = 1e-9;

    /// <summary>Every way to cut up a pentagon, and a quadrilateral, in the order in which <see cref="Triangulator"/> writes them.</summary>
    private static readonly byte[][] Pentagons =
    [
        [0, 1, 4, 1, 2, 4, 2, 3, 4], [0, 1, 4, 1, 3, 4, 1, 2, 3], [0, 2, 4, 0, 1, 2, 2, 3, 4], [0, 3, 4, 0, 1, 3, 1, 2, 3], [0, 3, 4, 0, 2, 3, 0, 1, 2],
    ];

    private static readonly byte[][] Quadrilaterals = [[0, 1, 3, 1, 2, 3], [0, 2, 3, 0, 1, 2]];
    private static readonly byte[] Triangle = [0, 1, 2];

    /// <summary>The polygon: where the solid leaves the cell's rim, where it returns, and the cell's solid corners.</summary>
    public readonly Corner[] Rim = new Corner[5];

    private Chunk chunk = ChunkLayout.Of(2, 32).Empty;
    private ulong low, high, lowEdges, highEdges, risingEdges;
    private int row, lowStart, highStart, risingStart;

    /// <summary>The cells of the row that have no block and no border between materials along their sides.</summary>
    public ulong Candidates { get; private set; }

    public byte Material { get; private set; }

    /// <summary>Three places in <see cref="Rim"/> for each triangle.</summary>
    public byte[] Triangles { get; private set; } = Triangle;

    public void BeginRow(Chunk source, int y)
    {
        var samples = source.Samples;
        chunk = source;
        row = y;
        low = samples.Solid[y];
        high = samples.Solid[y + 1];
        lowEdges = samples.CrossedEdges(y, 0, 0);
        highEdges = samples.CrossedEdges(y + 1, 0, 0);
        risingEdges = samples.CrossedEdges(y, 0, 1);
        lowStart = source.Crossings.RowStart(y, 0);
        highStart = source.Crossings.RowStart(y + 1, 0);
        risingStart = lowStart + Bits.Count(lowEdges);

        ulong across = (lowEdges & low & (low >> 1)) | (highEdges & high & (high >> 1));
        ulong sides = (risingEdges & low & high) | samples.Blocks[y] | samples.Blocks[y + 1];
        ulong diagonal = (low ^ (low >> 1)) & (high ^ (high >> 1)) & (low ^ high);
        Candidates = rules.Style == MeshStyle.Blocks || rules.AvoidsShortCuts ? 0 : ~(across | sides | (sides >> 1) | diagonal);
    }

    /// <summary>Tiles a mixed candidate, unless it has a feature.</summary>
    public bool TryTile(int x)
    {
        // The corners' bits come twice over, so that counting may run past the last. See SquareCell for their numbers.
        uint solid = (uint)(((low >> x) & 3) | (((high >> x) & 2) << 1) | (((high >> x) & 1) << 3));
        solid |= solid << 4;
        int exit = Bits.Lowest(solid & ~(solid >> 1));
        int entry = Bits.Lowest(~solid & (solid >> 1));
        int count = 2 + Bits.Count(solid & 15);
        ref Crossing first = ref CrossingOn(x, exit);
        ref Crossing second = ref CrossingOn(x, entry);
        bool keepsCorners = rules.Style == MeshStyle.Sharp && !(first.IsSoft && second.IsSoft);

        // Stored normals point along +X or +Y. Both face out of the solid, or both into it, if just one of the sides is 2 or 3.
        bool alike = ((exit ^ entry) & 2) != 0;
        if (keepsCorners && MayBeSharp(ref first, ref second, alike))
            return false;

        bool midpoints = rules.Style == MeshStyle.Midpoint;
        Rim[0].OnSide(exit, midpoints ? 0.5 : first.Position, startIsSolid: exit < 2);
        Rim[1].OnSide(entry, midpoints ? 0.5 : second.Position, startIsSolid: entry >= 2);
        for (int i = 2; i < 5; i++)
            Rim[i].AtCorner((entry + i - 1) & 3);

        Material = chunk.Samples.MaterialAt(row + (exit >> 1), x + (((exit + 1) >> 1) & 1));
        Triangles = count == 3 ? Triangle : count == 4 ? CutQuadrilateral() : CutPentagon();
        return true;
    }

    /// <summary>In doubt, it says yes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool MayBeSharp(ref Crossing a, ref Crossing b, bool alike)
    {
        a.Unfold(out int ax, out int ay, out int az);
        b.Unfold(out int bx, out int by, out int bz);
        double lengths = Math.Sqrt((double)(ax * ax + ay * ay + az * az) * (bx * bx + by * by + bz * bz));
        return (ax * bx + ay * by + az * bz) * (alike ? 1 : -1) <= (rules.FeatureCosine + CosineRounding) * lengths;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Crossing CrossingOn(int x, int side)
    {
        int start = (side & 1) != 0 ? risingStart : side == 0 ? lowStart : highStart;
        ulong edges = (side & 1) != 0 ? risingEdges : side == 0 ? lowEdges : highEdges;
        return ref chunk.Crossings[start + Bits.Count(edges & Bits.Below(side == 1 ? x + 1 : x))];
    }

    private byte[] CutQuadrilateral() =>
        Quadrilaterals[Scalar.Min(Height(0, 1, 2), Height(0, 2, 3)) > Scalar.Min(Height(1, 2, 3), Height(0, 1, 3)) ? 1 : 0];

    /// <summary>Takes the cut whose lowest triangle is highest. The side from corner 4 to 0 has its apex over corner 1, 2 or 3.</summary>
    private byte[] CutPentagon()
    {
        double first = Height(0, 1, 2);
        double middle = Height(1, 2, 3);
        double last = Height(2, 3, 4);
        double lateA = Scalar.Min(last, Height(1, 2, 4));
        double lateB = Scalar.Min(middle, Height(1, 3, 4));
        double earlyA = Scalar.Min(middle, Height(0, 1, 3));
        double earlyB = Scalar.Min(first, Height(0, 2, 3));
        double overOne = Scalar.Min(Scalar.Max(lateA, lateB), Height(0, 1, 4));
        double overTwo = Scalar.Min(Scalar.Min(first, last), Height(0, 2, 4));
        double overThree = Scalar.Min(Scalar.Max(earlyA, earlyB), Height(0, 3, 4));
        if (overThree > Scalar.Max(overOne, overTwo))
            return Pentagons[earlyB > earlyA ? 4 : 3];
        if (overTwo > overOne)
            return Pentagons[2];
        return Pentagons[lateB > lateA ? 1 : 0];
    }

    /// <summary>As <see cref="Triangulator.Height"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Height(int a, int b, int c)
    {
        var rim = Rim;
        double abX = rim[b].X - rim[a].X;
        double abY = rim[b].Y - rim[a].Y;
        double acX = rim[c].X - rim[a].X;
        double acY = rim[c].Y - rim[a].Y;
        double bcX = acX - abX;
        double bcY = acY - abY;
        return (abX * acY - abY * acX) / Math.Sqrt(Scalar.Max(abX * abX + abY * abY, Scalar.Max(bcX * bcX + bcY * bcY, acX * acX + acY * acY)));
    }

    public struct Corner
    {
        public double X, Y;

        /// <summary>0 to 3 for the cell's corners, and 4 to 7 for the crossings on its sides, or 8 to 11 if the side's edge starts empty.</summary>
        public int Slot;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void AtCorner(int corner)
        {
            X = ((corner + 1) >> 1) & 1;
            Y = corner >> 1;
            Slot = corner;
        }

        /// <summary>As <see cref="SquareCell.PointOn"/>, without a branch. Odd sides run along Y; side 1 is at the right, and side 2 at the top.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void OnSide(int side, double position, bool startIsSolid)
        {
            int alongY = side & 1;
            X = position * (1 - alongY) + (side == 1 ? 1 : 0);
            Y = position * alongY + (side == 2 ? 1 : 0);
            Slot = side + (startIsSolid ? 4 : 8);
        }
    }
}
