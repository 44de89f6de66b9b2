namespace Isocarve;

/// <summary>A run of segments across a square, from the side where the solid leaves the rim to the side where it returns.</summary>
internal readonly record struct Chain(int Exit, int Entry, int First, int Count);

/// <summary>
/// Traces the border between solid and empty through a square. Its course does not depend on materials, which is why painting
/// leaves the solid's shape alone. Materials are then marked along it.
/// </summary>
/// <param name="cell">The square to trace.</param>
/// <param name="surroundings">Given for a cube's face, whose features may follow a crease out of the square.</param>
internal sealed class Outline(SquareCell cell, Surroundings? surroundings)
{
    /// <summary>The nearest that a junction or a bend comes to another vertex.</summary>
    private const double Clearance = 1.0 / 512;

    private readonly Segment[] segments = new Segment[4];
    private readonly Chain[] chains = new Chain[2];
    private int segmentCount, chainCount;

    public ReadOnlySpan<Chain> Chains => chains.AsSpan(0, chainCount);

    public ReadOnlySpan<Segment> SegmentsOf(Chain chain) => segments.AsSpan(chain.First, chain.Count);

    /// <param name="junctionsAtFeatures">Puts junctions on features wherever there is one, from where every part of the solid can be seen.</param>
    public void Trace(bool junctionsAtFeatures = false)
    {
        segmentCount = chainCount = 0;
        bool first = cell.Corners[0].IsSolid;
        bool diagonal = cell.Corners[1].IsSolid != first && cell.Corners[2].IsSolid == first && cell.Corners[3].IsSolid != first;
        bool connected = diagonal && cell.Connection(first ? 0 : 1) > 0;
        for (int exit = 0; exit < 4; exit++)
        {
            if (!cell.Corner(exit).IsSolid || cell.Corner(exit + 1).IsSolid)
                continue;

            int entry = exit + 3, start = segmentCount;
            while (cell.Corner(entry).IsSolid)
                entry += 3;
            entry = (connected ? exit + 1 : entry) & 3;

            if (cell.Corner(exit).IsBlock || cell.Corner(entry + 1).IsBlock)
                TraceBlock(exit, entry);
            else
                TraceRound(exit, entry, diagonal || cell.HasBlock, connected, junctionsAtFeatures);
            chains[chainCount++] = new(exit, entry, start, segmentCount - start);
        }
    }

    private void TraceRound(int exit, int entry, bool crowded, bool connected, bool junctionAtFeature)
    {
        Double3 from = cell.Point(exit), to = cell.Point(entry), fromNormal = cell.Forward(exit), toNormal = -cell.Forward(entry), feature = default;
        byte fromMaterial = Shown(exit, exit), toMaterial = Shown(entry, entry + 1);
        bool sharp = cell.IsSharp(exit, entry)
            && ((surroundings is not null && !crowded && surroundings.TryFeature(from, fromNormal, to, toNormal, out feature))
                || cell.TryFeature(exit, entry, crowded, out feature));

        int first = segmentCount;
        if (sharp)
        {
            Add(from, feature, fromNormal, fromNormal, fromMaterial).ToFeature = true;
            Add(feature, to, toNormal, toNormal, toMaterial).FromFeature = true;
        }
        else
        {
            Add(from, to, fromNormal, toNormal, fromMaterial);
        }

        if (fromMaterial != toMaterial && !(sharp && junctionAtFeature))
            PlaceJunction(segments.AsSpan(first, segmentCount - first), exit, entry, connected);
    }

    /// <summary>A chain that ends on a block bends through the centre. In the sharp style, it then runs on to meet the round surface.</summary>
    private void TraceBlock(int exit, int entry)
    {
        bool blockFirst = cell.Corner(exit).IsBlock;
        int blockSide = blockFirst ? exit : entry, otherSide = blockFirst ? entry : exit, otherCorner = blockFirst ? entry + 1 : exit;
        Double3 block = cell.Point(blockSide), other = cell.Point(otherSide), bend = SquareCell.Centre;
        if (cell.Corner(otherCorner).IsBlock)
        {
            AddFlat(block, bend, SegmentKind.BlockSide, 0);
            AddFlat(bend, other, SegmentKind.BlockSide, 0);
            return;
        }

        // The bend slides parallel to the round crossing's side, along the centre line that parts it from the block.
        var normal = blockFirst ? -cell.Forward(otherSide) : cell.Forward(otherSide);
        int axis = otherSide & 1, first = segmentCount;
        double slide = cell.Rules.Style == MeshStyle.Sharp && Math.Abs(normal[axis]) > 1e-3 ? normal.Dot(other - bend) / normal[axis] : 0;
        if (Math.Abs(slide) >= Clearance)
            bend = Crossing.Snap(bend + Double3.Along(axis, Scalar.Clamp(slide, Crossing.Margin - 0.5, 0.5 - Crossing.Margin)));

        byte material = Shown(otherSide, otherCorner);
        bool shortened = (bend - SquareCell.Centre).Dot(block - SquareCell.Centre) > 0;
        AddFlat(block, shortened ? bend : SquareCell.Centre, shortened ? SegmentKind.ShortBlockSide : SegmentKind.BlockSide, material, !blockFirst);
        if (!shortened && bend != SquareCell.Centre)
            AddFlat(SquareCell.Centre, bend, SegmentKind.Step, material, !blockFirst);
        Add(blockFirst ? bend : other, blockFirst ? other : bend, normal, normal, material);
        if (!blockFirst)
            segments.AsSpan(first, segmentCount - first).Reverse();
    }

    /// <summary>Adds a segment with its own normal and the material of the voxel on its left, or <paramref name="material"/> if that is empty.</summary>
    private void AddFlat(Double3 from, Double3 to, SegmentKind kind, byte material, bool reversed = false)
    {
        (from, to) = reversed ? (to, from) : (from, to);
        var normal = new Double3(Math.Sign(to.Y - from.Y), Math.Sign(from.X - to.X), 0);
        var behind = (from + to) * 0.5 - normal * 0.25;
        var voxel = cell.Corner(behind.Y < 0.5 ? behind.X < 0.5 ? 0 : 1 : behind.X < 0.5 ? 3 : 2);
        Add(from, to, normal, normal, voxel.IsSolid ? voxel.Material : material).Kind = kind;
    }

    private ref Segment Add(Double3 from, Double3 to, Double3 fromNormal, Double3 toNormal, byte material)
    {
        ref var segment = ref segments[segmentCount++];
        (segment.From, segment.To, segment.FromNormal, segment.ToNormal) = (from, to, fromNormal, toNormal);
        (segment.Kind, segment.FromFeature, segment.ToFeature, segment.FromMaterial, segment.ToMaterial) =
            (SegmentKind.Round, false, false, material, material);
        return ref segment;
    }

    /// <summary>The material that the surface shows at a side's crossing.</summary>
    private byte Shown(int side, int solidCorner) => HasSkin(side) ? cell.Cuts[side].Skin : cell.Corner(solidCorner).Material;

    private bool HasSkin(int side) => cell.Cuts[side].Skin != 0 && cell.Rules.Style < MeshStyle.Midpoint;

    /// <summary>Puts the change of material where the tangents of the borders behind the chain meet it.</summary>
    private void PlaceJunction(Span<Segment> chain, int exit, int entry, bool connected)
    {
        var meeting = default(Meeting);
        for (int side = entry + 1 & 3; side != exit && !connected && cell.Rules.Style < MeshStyle.Midpoint; side = side + 1 & 3)
        {
            if (cell.IsCrossed(side))
                meeting.Add(chain, cell.Point(side), cell.Cuts[side].Normal);
        }

        foreach (int side in (ReadOnlySpan<int>)stackalloc int[] { exit, entry })
        {
            if (HasSkin(side))
                meeting.Add(chain, SquareCell.PointOn(side, cell.Cuts[side].SkinPosition), cell.Cuts[side].SkinNormal);
        }

        double along = meeting.Count == 0 ? chain.Length * 0.5 : meeting.Sum / meeting.Count;
        int index = Math.Min((int)along, chain.Length - 1);
        ref var segment = ref chain[index];
        double length = (segment.To - segment.From).Length;
        if (chain.Length == 2 && (Math.Abs(along - 1) * length < Clearance || length < 2 * Clearance))
            return;

        double margin = Scalar.Min(Clearance / length, 0.5), fraction = Scalar.Clamp(along - index, margin, 1 - margin);
        (segment.FromMaterial, segment.ToMaterial) = (chain[0].FromMaterial, Shown(entry, entry + 1));

        // A segment can run so close to the square's side that rounding would put the junction on it, where other squares meet.
        var junction = Crossing.Snap(Double3.Lerp(segment.From, segment.To, fraction));
        segment.Junction = new(Crossing.OffBorder(junction.X), Crossing.OffBorder(junction.Y), junction.Z);
        segment.JunctionNormal = Blend(segment.FromNormal, segment.ToNormal, fraction);
    }

    /// <summary>A unit normal between two others.</summary>
    public static Double3 Blend(Double3 a, Double3 b, double fraction) =>
        Double3.Lerp(a, b, fraction).Normalized() is var blend && blend == default ? a : blend;

    /// <summary>Sums how far along a chain each border meets it, counted in segments.</summary>
    private struct Meeting
    {
        public double Sum;
        public int Count;

        public void Add(ReadOnlySpan<Segment> chain, Double3 point, Double3 normal)
        {
            Count++;

            // A border that is one side of a crease runs along that side all the way, and ends where it meets the other.
            Double3 start = chain[0].From, end = chain[^1].To, startNormal = chain[0].FromNormal, endNormal = chain[^1].ToNormal;
            if (startNormal.Dot(endNormal) < 0.995 && (Continues(start, startNormal, point, normal) || Continues(end, endNormal, point, normal)))
            {
                double before = Math.Abs(endNormal.Dot(end - start)), after = Math.Abs(startNormal.Dot(end - start));
                Sum += chain.Length == 2 ? 1 : before + after > 0 ? before / (before + after) : 0.5;
                return;
            }

            double nearest = double.MaxValue, best = 0;
            for (int i = 0; i < chain.Length; i++)
            {
                double from = normal.Dot(chain[i].From - point), to = normal.Dot(chain[i].To - point);
                double fraction = from == to ? 0.5 : Scalar.Clamp(from / (from - to), 0, 1), miss = Math.Abs(Scalar.Lerp(from, to, fraction));
                if (miss < nearest)
                    (nearest, best) = (miss, i + fraction);
            }

            Sum += best;
        }

        private static bool Continues(Double3 surface, Double3 surfaceNormal, Double3 border, Double3 borderNormal) =>
            Crease.OnOneSurface(surface, surfaceNormal, border, borderNormal.Dot(surfaceNormal) < 0 ? -borderNormal : borderNormal, 0.01);
    }
}
