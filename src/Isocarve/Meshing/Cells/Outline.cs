namespace Isocarve;

/// <summary>A run of segments across a square, from the side where the solid leaves the rim to the side where it returns.</summary>
internal readonly record struct Chain(int Exit, int Entry, int First, int Count);

/// <summary>
/// Traces the border between solid and empty through a 2D cell. Its course does not depend on materials, which is why painting
/// leaves the solid's shape alone. Materials are then marked along it.
/// </summary>
internal sealed class Outline(SquareCell cell)
{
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

            // The solid returns at the first empty corner clockwise, which is three steps on. A joined diagonal cuts off the empty corner instead.
            int entry = exit + 3;
            int start = segmentCount;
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
        var from = cell.Point(exit);
        var to = cell.Point(entry);
        var fromNormal = cell.Forward(exit);
        var toNormal = -cell.Forward(entry);
        byte fromMaterial = cell.Corner(exit).Material;
        byte toMaterial = cell.Corner(entry + 1).Material;
        bool sharp = cell.TryFeature(exit, entry, crowded, out var feature);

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
        int blockSide = blockFirst ? exit : entry;
        int otherSide = blockFirst ? entry : exit;
        int otherCorner = blockFirst ? entry + 1 : exit;
        var block = cell.Point(blockSide);
        var other = cell.Point(otherSide);
        var bend = SquareCell.Centre;
        if (cell.Corner(otherCorner).IsBlock)
        {
            AddFlat(block, bend, SegmentKind.BlockSide, 0);
            AddFlat(bend, other, SegmentKind.BlockSide, 0);
            return;
        }

        var normal = blockFirst ? -cell.Forward(otherSide) : cell.Forward(otherSide);
        bend = BlockBend.Find(cell.Rules.Style, (Float3)SquareCell.Centre, (Float3)other, (Float3)normal, axis: otherSide & 1);

        int first = segmentCount;
        byte material = cell.Corner(otherCorner).Material;
        bool shortened = (bend - SquareCell.Centre).Dot(block - SquareCell.Centre) > 0;
        if (shortened)
            AddFlat(block, bend, SegmentKind.ShortBlockSide, material, !blockFirst);
        else
            AddFlat(block, SquareCell.Centre, SegmentKind.BlockSide, material, !blockFirst);
        if (!shortened && bend != SquareCell.Centre)
            AddFlat(SquareCell.Centre, bend, SegmentKind.Step, material, !blockFirst);
        Add(blockFirst ? bend : other, blockFirst ? other : bend, normal, normal, material);
        if (!blockFirst)
            segments.AsSpan(first, segmentCount - first).Reverse();
    }

    /// <summary>Adds a segment with its own normal and the material of the voxel on its left, or <paramref name="material"/> if that is empty.</summary>
    private void AddFlat(Double3 from, Double3 to, SegmentKind kind, byte material, bool reversed = false)
    {
        if (reversed)
            (from, to) = (to, from);

        var normal = new Double3(Math.Sign(to.Y - from.Y), Math.Sign(from.X - to.X), 0);
        var behind = (from + to) * 0.5 - normal * 0.25;
        var voxel = cell.Corner(SquareCell.CornerNear(behind));
        Add(from, to, normal, normal, voxel.IsSolid ? voxel.Material : material).Kind = kind;
    }

    private ref Segment Add(Double3 from, Double3 to, Double3 fromNormal, Double3 toNormal, byte material)
    {
        ref var segment = ref segments[segmentCount++];
        segment.From = from;
        segment.To = to;
        segment.FromNormal = fromNormal;
        segment.ToNormal = toNormal;
        segment.Kind = SegmentKind.Round;
        segment.FromFeature = false;
        segment.ToFeature = false;
        segment.FromMaterial = material;
        segment.ToMaterial = material;
        return ref segment;
    }

    /// <summary>Puts the change of material where the tangents of the borders behind the chain meet it.</summary>
    private void PlaceJunction(Span<Segment> chain, int exit, int entry, bool connected)
    {
        var start = new Tangent { Point = (Float3)chain[0].From, Normal = (Float3)chain[0].FromNormal };
        var end = new Tangent { Point = (Float3)chain[^1].To, Normal = (Float3)chain[^1].ToNormal };
        var junction = new Junction(start, chain.Length == 2 ? (Float3)chain[0].To : null, end);
        for (int side = (entry + 1) & 3; side != exit && !connected && cell.Rules.Style < MeshStyle.Midpoint; side = (side + 1) & 3)
        {
            if (cell.IsCrossed(side))
                junction.AddBorder((Float3)cell.Point(side), (Float3)cell.Cuts[side].Normal);
        }

        if (!junction.TryPlace(out int index, out double share))
            return;

        ref var segment = ref chain[index];
        segment.FromMaterial = cell.Corner(exit).Material;
        segment.ToMaterial = cell.Corner(entry + 1).Material;
        segment.Junction = Lattice.SnapInFace((Float3)Double3.Lerp(segment.From, segment.To, share), across: new(0, 0, 1));
        segment.JunctionNormal = Junction.Blend((Float3)segment.FromNormal, (Float3)segment.ToNormal, share);
    }
}
