namespace Isocarve;

/// <summary>A corner of a 2D cell's triangle.</summary>
/// <param name="Point">Its place in the cell.</param>
/// <param name="Slot">0 to 3 for the cell's corners, 4 to 7 for the crossings on its sides, and -1 inside the cell.</param>
/// <param name="Material">The material of the triangle, or of the rim from here on.</param>
internal readonly record struct TileVertex(Double3 Point, int Slot, byte Material);

/// <summary>
/// Covers the solid in a 2D cell with each material's triangles, for all 15 layouts. It walks the rim of each solid piece. A gate
/// is a place on the rim where the material changes, and each material's region is the rim between two gates, closed through a
/// feature or a junction. If all the triangles face up they tile the piece exactly; if not, a plainer layout is tried.
/// </summary>
internal sealed class SquareTiler(SquareCell cell, Outline outline)
{
    /// <summary>Thinner triangles might collapse when a mesh is exported as floats.</summary>
    private const double LeastHeight = 1.0 / 8192;

    /// <summary>Tangents that meet further than this from the cell's centre, in voxels, are too near parallel to go by.</summary>
    private const double NearCell = 1.5;

    private readonly Triangulator triangulator = new();
    private readonly int[] gates = new int[8];
    private Buffer<TileVertex> rim = new(), region = new(), triangles = new();
    private int gateCount;

    private enum Detail
    {
        Full,
        NoBorderFeatures,
        JunctionsAtFeatures,
        OneMaterial,
    }

    /// <summary>Traces the cell's outline, and returns three vertices for each triangle.</summary>
    public ReadOnlySpan<TileVertex> Tile()
    {
        // The plainest layout is kept even if it fails.
        var detail = Detail.Full;
        while (!TryTile(detail) && detail < Detail.OneMaterial)
            detail++;

        return triangles.Span;
    }

    private bool TryTile(Detail detail)
    {
        triangles.Count = 0;
        outline.Trace(junctionsAtFeatures: detail >= Detail.JunctionsAtFeatures);
        var chains = outline.Chains;

        // Two chains that cut off the empty corners bound one piece. Otherwise there are two, and both are tiled even if the first fails.
        bool hasTwoPieces = chains.Length == 2 && chains[0].Entry != ((chains[0].Exit + 1) & 3);
        if (hasTwoPieces)
            return TilePiece(chains[..1], detail) & TilePiece(chains[1..], detail);
        return TilePiece(chains, detail);
    }

    private bool TilePiece(ReadOnlySpan<Chain> chains, Detail detail)
    {
        WalkRim(chains);
        gateCount = 0;
        var hub = Hub(chains, detail);
        for (int i = 0; i < rim.Count && detail != Detail.OneMaterial; i++)
        {
            if (rim[i].Material != rim[(i + rim.Count - 1) % rim.Count].Material || rim[i].Point == hub)
                gates[gateCount++] = i;
        }

        region.Count = 0;
        if (gateCount < 2)
        {
            region.Add(rim.Span);
            return EmitRegion(rim[0].Material, detail);
        }

        int corner = gateCount == 4 && chains.IsEmpty ? ConnectedCorner() : -1;
        if (corner >= 0)
            return TileDiagonal(corner, detail);

        var junction = hub ?? (gateCount == 2 ? Feature(0, 1, inOwnHalf: false, detail) : Junction(detail));
        bool valid = true;
        for (int gate = 0; gate < gateCount; gate++)
        {
            AddRun(gate, junction);
            valid &= EmitRegion(Gate(gate).Material, detail);
        }

        return valid;
    }

    /// <summary>The point that all borders must run to, if any: the blocks' corner, or a notch too deep for a border to pass.</summary>
    private Double3? Hub(ReadOnlySpan<Chain> chains, Detail detail)
    {
        if (cell.HasBlock)
            return SquareCell.Centre;
        return detail == Detail.JunctionsAtFeatures && chains is [{ Count: 2 } chain] ? outline.SegmentsOf(chain)[0].To : null;
    }

    private void WalkRim(ReadOnlySpan<Chain> chains)
    {
        rim.Count = 0;
        if (chains.IsEmpty)
            AddCorners(0, -1);
        for (int i = 0; i < chains.Length; i++)
        {
            var segments = outline.SegmentsOf(chains[i]);
            for (int s = 0; s < segments.Length; s++)
            {
                rim.Add(new TileVertex(segments[s].From, s == 0 ? 4 + chains[i].Exit : -1, segments[s].FromMaterial));
                if (segments[s].HasJunction)
                    rim.Add(new TileVertex(segments[s].Junction, -1, segments[s].ToMaterial));
            }

            AddCrossing(chains[i].Entry);
            AddCorners(chains[i].Entry + 1, chains[(i + 1) % chains.Length].Exit);
        }
    }

    /// <summary>Follows the cell's border from a corner to the side where the solid leaves it, or all the way round.</summary>
    private void AddCorners(int first, int exit)
    {
        for (int corner = first; corner < first + 4; corner++)
        {
            rim.Add(new TileVertex(SquareCell.CornerPoint(corner), corner & 3, cell.Corner(corner).Material));
            if ((corner & 3) == exit)
                return;
            if (cell.IsCrossed(corner))
                AddCrossing(corner & 3);
        }
    }

    private void AddCrossing(int side) => rim.Add(new TileVertex(cell.Point(side), 4 + side, cell.Corner(side + 1).Material));

    private TileVertex Gate(int gate) => rim[gates[gate % gateCount]];

    /// <summary>With four solid corners and four gates: 0 or 1 if that corner is joined to the one opposite, or else -1.</summary>
    private int ConnectedCorner()
    {
        double even = cell.Corner(0).Material == cell.Corner(2).Material ? cell.Connection(0) : 0;
        double odd = cell.Corner(1).Material == cell.Corner(3).Material ? cell.Connection(1) : 0;
        if (even > 0 && even >= odd)
            return 0;
        return odd > 0 ? 1 : -1;
    }

    /// <summary>Gate g lies on side g, so the run from it holds corner g + 1. Two of those corners are cut off a band between the others.</summary>
    private bool TileDiagonal(int corner, Detail detail)
    {
        Double3? first = Feature(corner, corner + 1, inOwnHalf: true, detail);
        Double3? second = Feature(corner + 2, corner + 3, inOwnHalf: true, detail);
        AddRun(corner, first);
        bool valid = EmitRegion(Gate(corner).Material, detail);
        AddRun(corner + 2, second);
        valid &= EmitRegion(Gate(corner + 2).Material, detail);
        AddRun(corner + 1, second);
        AddRun(corner + 3, first);
        return valid & EmitRegion(Gate(corner + 1).Material, detail);
    }

    private Double3? Feature(int entryGate, int exitGate, bool inOwnHalf, Detail detail)
    {
        int entry = Gate(entryGate).Slot - 4;
        int exit = Gate(exitGate).Slot - 4;
        return detail == Detail.Full && entry >= 0 && exit >= 0 && cell.TryFeature(exit, entry, inOwnHalf, out var feature) ? feature : null;
    }

    /// <summary>Where three or four regions meet: on the outline if there is one, else where the tangents meet, else at the crossings' mean.</summary>
    private Double3 Junction(Detail detail)
    {
        var mean = default(Double3);
        for (int gate = 0; gate < gateCount; gate++)
        {
            var (point, slot, _) = Gate(gate);
            if (slot < 0)
                return point;
            mean += point;
        }

        mean /= gateCount;
        var fit = default(PlaneFit);
        for (int gate = 0; gate < gateCount; gate++)
        {
            var normal = cell.Forward(Gate(gate).Slot - 4);
            fit.Add((Float3)normal, normal.Dot(mean - Gate(gate).Point));
        }

        bool useTangents = detail == Detail.Full && cell.Rules.Style == MeshStyle.Sharp;
        var meeting = mean + fit.Solve();

        // Borders that meet just outside the cell meet on its side. Their mean would pull a spike out of one of them.
        var junction = useTangents && (meeting - SquareCell.Centre).Length < NearCell ? meeting : mean;
        return Crossing.Snap(junction.Clamp(Crossing.Margin, 1 - Crossing.Margin) with { Z = 0 });
    }

    /// <summary>Adds the rim from a gate to the next, and then a point inside the piece.</summary>
    private void AddRun(int gate, Double3? then)
    {
        int last = gates[(gate + 1) % gateCount];
        for (int i = gates[gate % gateCount]; i != last; i = (i + 1) % rim.Count)
            region.Add(rim[i]);
        region.Add(rim[last]);
        if (then is not { } point)
            return;

        AddBendOnWayFrom(rim[last]);
        region.Add(new TileVertex(point, -1, 0));
        AddBendOnWayFrom(Gate(gate));
    }

    /// <summary>Where the outline's bend has slid from the centre towards a gate's side, the border from that gate goes through it.</summary>
    private void AddBendOnWayFrom(TileVertex gate)
    {
        if (gate.Slot < 0 || !cell.HasBlock)
            return;

        var towards = SquareCell.PointOn(gate.Slot - 4, 0.5) - SquareCell.Centre;
        foreach (var vertex in rim.Span)
        {
            var offset = vertex.Point - SquareCell.Centre;
            if (vertex.Slot < 0 && offset.XY.Cross(towards.XY) == 0 && offset.Dot(towards) > 0)
                region.Add(vertex);
        }
    }

    private bool EmitRegion(byte material, Detail detail)
    {
        RemoveSpikes();
        double height = region.Count < 3 ? 1 : triangulator.Solve(region.Count, new Heights(region.Items));
        foreach (int corner in region.Count < 3 ? default : triangulator.Triangles)
            triangles.Add(region[corner] with { Material = material });
        region.Count = 0;

        // This layout is the last that keeps the materials, so a sliver is better than giving it up.
        return height > (detail == Detail.JunctionsAtFeatures ? 0 : LeastHeight);
    }

    /// <summary>Where a junction lies on the rim, a region's border repeats a point, or runs out to it and straight back.</summary>
    private void RemoveSpikes()
    {
        for (int i = 0; i < region.Count && region.Count >= 3; i++)
        {
            var next = region[(i + 1) % region.Count].Point;
            if (region[i].Point != next && region[(i + region.Count - 1) % region.Count].Point != next)
                continue;

            region.Span[(i + 1)..].CopyTo(region.Span[i..]);
            region.Count--;
            i = -1;
        }
    }

    private readonly struct Heights(TileVertex[] corners) : ITriangleScore
    {
        public double Of(int a, int b, int c) => Triangulator.Height(corners[a].Point, corners[b].Point, corners[c].Point, new(0, 0, 1));
    }
}
