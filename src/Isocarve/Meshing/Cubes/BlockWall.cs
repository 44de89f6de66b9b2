namespace Isocarve;

/// <summary>
/// The part of a loop that runs along the sides of blocks, and the triangles between it and the ground. Those sides lie in the three
/// planes through the cube's centre, which meet along six spokes from the centre to the faces' centres.
/// <code>
///     m ---- f ---- m      A wall seen from the front. The loop comes from the ground at a bend b, and
///     |      |      |      passes blocks' crossings m and faces' centres f. The foot of the wall runs
///     f ---- c ---- f      back from bend to bend, through the points p where the ground meets spokes.
///     |      |      b      Here the centre c is exposed. If the ground covers it, the foot crosses the
///     b ---- p ---'        spokes of the loop's own f instead.
/// </code>
/// </summary>
internal sealed class BlockWall
{
    /// <summary>A loop has at most twelve crossings, each with a face's centre or a bend after it.</summary>
    private const int MaxPoints = 2 * Cube.Edges + 4;

    /// <summary>Two feet are as good when they stray from the ground by the same to within this, in voxels.</summary>
    private const double Tie = 1.0 / 256;

    private readonly Float3[] points = new Float3[MaxPoints];
    private readonly Float3[] foot = new Float3[MaxPoints];

    /// <summary>For each face, where the ground meets its spoke, and by how much it misses that point.</summary>
    private readonly Float3[] onSpokes = new Float3[Cube.Faces];
    private readonly double[] strays = new double[Cube.Faces];

    /// <summary>Three spokes take the foot half way round the centre.</summary>
    private readonly Float3[] path = new Float3[3];
    private int count, footCount;
    private double leastStray;
    private bool isCentreCovered;

    /// <summary>The foot between the wall's two ends, from its start to its end.</summary>
    public ReadOnlySpan<Float3> Foot => foot.AsSpan(0, footCount);

    public void Clear() => count = 0;

    /// <summary>Adds the next point, unless it is the last one again.</summary>
    public void Add(Float3 point)
    {
        if (count == 0 || !points[count - 1].Is(point))
            points[count++] = point;
    }

    /// <summary>Lets the ground meet the wall at the cube's centre alone, which is sound for any loop.</summary>
    public void FootAtCentre()
    {
        isCentreCovered = false;
        footCount = 0;
        foot[footCount++] = Cube.Centre;
    }

    /// <summary>Lays the foot on the ground, one way round the centre or the other. Returns how far from the ground it strays.</summary>
    public double LayFoot(in Tangent ground)
    {
        for (int face = 0; face < Cube.Faces; face++)
        {
            onSpokes[face] = OnSpoke(Cube.CentreOf(face), ground);
            strays[face] = Math.Abs(ground.HeightAt(onSpokes[face]));
        }

        footCount = 0;
        int wallSpokes = 0;
        double coveredStray = 0;
        for (int i = 0; i < count; i++)
        {
            int face = FaceCentredOn(points[i]);
            if (face < 0)
                continue;

            // Two blocks that touch along a spoke would both put their foot on it.
            if (Bits.Has((ulong)wallSpokes, face))
                return double.PositiveInfinity;

            wallSpokes |= 1 << face;
            if (i > 0 && i < count - 1)
            {
                foot[footCount++] = onSpokes[face];
                coveredStray = Scalar.Max(coveredStray, strays[face]);
            }
        }

        // Where the two ways are as good, the ground itself says which side of it the centre is on.
        leastStray = coveredStray + (ground.HeightAt(Cube.Centre) > 0 ? Tie : -Tie);
        isCentreCovered = true;
        Search(points[0], wallSpokes, length: 0, stray: 0);
        return leastStray;
    }

    /// <summary>Adds the wall's triangles, down to the foot that was laid last.</summary>
    public void Fill(Patch patch)
    {
        if (isCentreCovered)
        {
            FillAboveFoot(patch);
            return;
        }

        for (int i = 0; i < count - 1; i++)
            AddTriangle(patch, points[i], points[i + 1], Cube.Centre);
        if (footCount == 1 && foot[0].Is(Cube.Centre))
            return;

        var last = points[count - 1];
        for (int i = footCount - 1; i >= -1; i--)
        {
            var next = i >= 0 ? foot[i] : points[0];
            AddTriangle(patch, last, next, Cube.Centre);
            last = next;
        }
    }

    private static void AddTriangle(Patch patch, Float3 a, Float3 b, Float3 c)
    {
        var area = ((Double3)(b - a)).Cross(c - a);
        var normal = new Float3(Math.Sign(area.X), Math.Sign(area.Y), Math.Sign(area.Z));
        patch.AddTriangle(patch.AddCorner(a, normal), patch.AddCorner(b, normal), patch.AddCorner(c, normal));
    }

    /// <summary>The face whose centre a point is, or -1.</summary>
    private static int FaceCentredOn(Float3 point)
    {
        int axes = ~point.AxesEqualTo(Cube.Centre) & 0b111;
        int axis = Bits.Lowest((ulong)axes);
        return Bits.Count((ulong)axes) == 1 && point[axis] is 0 or 1 ? 2 * axis + (int)point[axis] : -1;
    }

    private static bool IsFaceCentre(Float3 point) => FaceCentredOn(point) >= 0;

    /// <summary>Where the ground meets the spoke to a face's centre, or as near as the spoke allows.</summary>
    private static Float3 OnSpoke(Float3 faceCentre, in Tangent ground)
    {
        double atCentre = ground.HeightAt(Cube.Centre);
        double atFace = ground.HeightAt(faceCentre);
        double share = atCentre == atFace ? 0.5 : atCentre / (atCentre - atFace);
        return Lattice.Snap(Float3.Lerp(Cube.Centre, faceCentre, Scalar.Clamp(share, 2 * Crossing.Margin, 1 - 2 * Crossing.Margin)));
    }

    /// <summary>Whether two points lie in one quarter of a plane through the centre, and not in line with the centre.</summary>
    private static bool ShareQuarter(Float3 a, Float3 b)
    {
        bool sharePlane = (a.AxesEqualTo(Cube.Centre) & b.AxesEqualTo(Cube.Centre)) != 0;
        a -= Cube.Centre;
        b -= Cube.Centre;
        return sharePlane && (a * b).AxesUnder(default) == 0 && !a.Cross(b).Is(default);
    }

    /// <summary>Tries every way on from a point to the wall's end, round an exposed centre and over spokes that are not yet used.</summary>
    private void Search(Float3 point, int usedSpokes, int length, double stray)
    {
        if (stray >= leastStray)
            return;

        if (ShareQuarter(point, points[count - 1]))
        {
            path.AsSpan(0, length).CopyTo(foot);
            footCount = length;
            leastStray = stray;
            isCentreCovered = false;
            return;
        }

        for (int face = 0; face < Cube.Faces && length < path.Length; face++)
        {
            if (Bits.Has((ulong)usedSpokes, face) || !ShareQuarter(point, onSpokes[face]))
                continue;

            path[length] = onSpokes[face];
            Search(onSpokes[face], usedSpokes | (1 << face), length + 1, Scalar.Max(stray, strays[face]));
        }
    }

    /// <summary>Walks along the wall and its foot together. The foot moves on at each block's crossing, where the wall changes spokes.</summary>
    private void FillAboveFoot(Patch patch)
    {
        int next = 0;
        var below = IsFaceCentre(points[1]) && count > 2 ? foot[next++] : points[0];
        for (int i = 1; i < count; i++)
        {
            if (!below.Is(points[i - 1]) && !below.Is(points[i]))
                AddTriangle(patch, points[i - 1], points[i], below);
            if (i == count - 1 || IsFaceCentre(points[i]))
                continue;

            var ahead = next < footCount ? foot[next++] : points[count - 1];
            AddTriangle(patch, points[i], ahead, below);
            below = ahead;
        }
    }
}
