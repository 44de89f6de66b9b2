namespace Isocarve;

/// <summary>
/// A square between four samples: a 2D cell, or a face of a cube. It answers what its crossings' tangents say.
/// <code>
///   3 --2-- 2    Side i runs counter-clockwise from corner i to corner i + 1.
///   |       |    Cuts measure along +X or +Y, whichever way their side runs.
///   3       1    Z points out of the square, and is 0 throughout in 2D.
///   |       |
///   0 --0-- 1
/// </code>
/// </summary>
internal sealed class SquareCell(MeshRules rules)
{
    private readonly MeshRules rules = rules;

    public readonly Voxel[] Corners = new Voxel[4];
    public readonly Cut[] Cuts = new Cut[4];

    public static Double3 Centre => new(0.5, 0.5, 0);

    public ref readonly MeshRules Rules => ref rules;

    public bool HasBlock => Corners[0].IsBlock | Corners[1].IsBlock | Corners[2].IsBlock | Corners[3].IsBlock;

    public static Double3 CornerPoint(int corner) => new(((corner + 1) >> 1) & 1, (corner >> 1) & 1, 0);

    public static int CornerNear(Double3 point)
    {
        if (point.Y < 0.5)
            return point.X < 0.5 ? 0 : 1;
        return point.X < 0.5 ? 3 : 2;
    }

    public static Double3 PointOn(int side, double position) => (side & 3) switch
    {
        0 => new(position, 0, 0),
        1 => new(1, position, 0),
        2 => new(position, 1, 0),
        _ => new(0, position, 0),
    };

    /// <summary>Reads the square at a sample of a chunk: a 2D cell, or the face across an axis (see <see cref="Cube.ToFace"/>).</summary>
    public void Load(Chunk chunk, Int3 first, int across = 2)
    {
        int u = (across + 1) % 3;
        int v = (across + 2) % 3;
        bool allBlocks = rules.Style == MeshStyle.Blocks;
        for (int corner = 0; corner < 4; corner++)
        {
            var voxel = chunk.Samples[first + Int3.Along(u, ((corner + 1) >> 1) & 1) + Int3.Along(v, corner >> 1)];
            Corners[corner] = allBlocks ? new(voxel.Material, VoxelShape.Block) : voxel;
        }

        for (int side = 0; side < 4 && !allBlocks; side++)
        {
            if (!IsCrossed(side))
                continue;

            var start = side == 1 ? first + Int3.Along(u) : side == 2 ? first + Int3.Along(v) : first;
            Cuts[side] = new(chunk.Crossings[chunk.IndexOf(start, (side & 1) == 0 ? u : v)]);
            Cuts[side].Normal = Cube.ToFace(Cuts[side].Normal, across);
        }
    }

    /// <summary>A corner's voxel. Corner and side numbers wrap around everywhere.</summary>
    public Voxel Corner(int corner) => Corners[corner & 3];

    public bool IsCrossed(int side) => Corner(side).Material != Corner(side + 1).Material;

    /// <summary>Where a side's crossing is drawn in the current style.</summary>
    public Double3 Point(int side) => PointOn(side, rules.Style >= MeshStyle.Midpoint ? 0.5 : Cuts[side & 3].Position);

    /// <summary>A crossing's normal, pointing away from the corner that its side starts at.</summary>
    public Double3 Forward(int side) => (side & 2) == 0 ? Cuts[side & 3].Normal : -Cuts[side & 3].Normal;

    /// <summary>
    /// How firmly a corner and the one opposite, which are alike and unlike the other two, belong together. They are connected
    /// when it is above 0. The answer is the same in every round style.
    /// </summary>
    public double Connection(int corner)
    {
        if (HasBlock)
            return -1;

        var near = WedgeAt(corner);
        var far = WedgeAt(corner + 2);
        var from = CornerPoint(corner).XY;
        var to = CornerPoint(corner + 2).XY;
        double overlap = near.Reach(from, to - from) + far.Reach(to, from - to) - (1 + Crossing.Margin);
        bool joined = near.Cosine <= rules.ParallelCosine || far.Cosine <= rules.ParallelCosine || near.TipLiesIn(far) || far.TipLiesIn(near);
        return joined ? Scalar.Max(overlap, Crossing.Margin) : overlap;
    }

    /// <summary>Whether the border that leaves the square's rim at one side and returns at another has a corner in the current style.</summary>
    public bool IsSharp(int exit, int entry) =>
        !(Cuts[exit & 3].IsSoft && Cuts[entry & 3].IsSoft) && -Forward(exit).Dot(Forward(entry)) <= rules.FeatureCosine;

    /// <summary>
    /// Finds that corner, pulled back into the square if need be. With <paramref name="inOwnHalf"/>, it also keeps to the half of
    /// the square around the corner that the two sides share.
    /// </summary>
    public bool TryFeature(int exit, int entry, bool inOwnHalf, out Double3 feature)
    {
        feature = default;
        var wedge = new Wedge(Point(exit), Forward(exit), Point(entry), -Forward(entry));
        if (!IsSharp(exit, entry) || wedge.Cosine <= rules.ParallelCosine || !wedge.TryTip(out var tip))
            return false;

        feature = tip.WithZ(0).Clamp(Crossing.Margin, 1 - Crossing.Margin) with { Z = 0 };
        if (inOwnHalf)
        {
            var towards = CornerPoint(((exit + 1) & 3) == (entry & 3) ? entry : exit) - Centre;
            var chord = (Point(exit) + Point(entry)) * 0.5;
            double room = towards.Dot(chord - Centre) - Crossing.Margin / 4;
            double needed = towards.Dot(chord - feature);
            if (needed > room)
                feature = Double3.Lerp(chord, feature, room / needed);
        }

        feature = Crossing.Snap(feature);
        return true;
    }

    private Wedge WedgeAt(int corner) =>
        new(PointOn(corner, Cuts[corner & 3].Position), Forward(corner), PointOn(corner + 3, Cuts[(corner + 3) & 3].Position), -Forward(corner + 3));
}
