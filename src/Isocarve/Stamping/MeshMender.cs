namespace Isocarve;

/// <summary>
/// Makes any triangles enclose something: it welds their corners, turns them to agree with their neighbours, and closes each hole
/// with a fan from its middle. Every line then leaves the mesh as often as it enters.
/// </summary>
internal sealed class MeshMender
{
    /// <summary>Cracks whose corners lie within this many lattice steps are taken for one hole.</summary>
    private const int CrackShift = 9;

    public MeshMender(ReadOnlySpan<Int3> corners)
    {
        var numbers = new Dictionary<Int3, int>();
        for (; !corners.IsEmpty; corners = corners[3..])
        {
            if (corners[0] == corners[1] || corners[1] == corners[2] || corners[2] == corners[0])
                continue;

            foreach (var corner in corners[..3])
            {
                if (numbers.TryAdd(corner, Points.Count))
                    Points.Add(corner);
                Indices.Add(numbers[corner]);
            }
        }

        Orient(FindTwins());
        CloseHoles();
    }

    public List<Int3> Points { get; } = [];

    public List<int> Indices { get; } = [];

    /// <summary>Twice the triangle's area, along its normal.</summary>
    public Double3 Facing(int triangle) => (Corner(triangle, 1) - Corner(triangle, 0)).ToDouble().Cross((Corner(triangle, 2) - Corner(triangle, 0)).ToDouble());

    public Int3 Corner(int triangle, int corner) => Points[Indices[3 * triangle + corner]];

    private int EndOf(int side) => Indices[side % 3 == 2 ? side - 2 : side + 1];

    /// <summary>The sides grouped by their two ends: the sides' numbers, and where each group ends.</summary>
    private IEnumerable<ArraySegment<int>> Edges()
    {
        int[] sides = [.. Enumerable.Range(0, Indices.Count)];
        long[] keys = Array.ConvertAll(sides, side => (long)Math.Min(Indices[side], EndOf(side)) << 32 | (uint)Math.Max(Indices[side], EndOf(side)));
        Array.Sort(keys, sides);
        for (int first = 0, end = 1; first < keys.Length; end++)
        {
            if (end < keys.Length && keys[end] == keys[first])
                continue;
            yield return new(sides, first, end - first);
            first = end;
        }
    }

    /// <summary>For each side, the one other side with the same ends, or else -1.</summary>
    private int[] FindTwins()
    {
        int[] twins = [.. Enumerable.Repeat(-1, Indices.Count)];
        foreach (var pair in Edges().Where(sides => sides.Count == 2))
            (twins[pair[0]], twins[pair[1]]) = (pair[1], pair[0]);
        return twins;
    }

    /// <summary>Each sheet keeps the winding that nearly all of it has, so hollows stay hollow. A thoroughly mixed one faces outwards.</summary>
    private void Orient(int[] twins)
    {
        var (signs, sheet) = (new int[Indices.Count / 3], new List<int>());
        for (int seed = 0; seed < signs.Length; seed++)
        {
            if (signs[seed] != 0)
                continue;

            sheet.Clear();
            sheet.Add(seed);
            signs[seed] = 1;
            double agreeing = 0, area = 0, volume = 0;
            for (int next = 0; next < sheet.Count; next++)
            {
                int triangle = sheet[next], sign = signs[triangle];
                var facing = Facing(triangle);
                (agreeing, area) = (agreeing + sign * facing.Length, area + facing.Length);
                volume += sign * facing.Dot((Corner(triangle, 0) - Corner(seed, 0)).ToDouble());
                for (int side = 3 * triangle; side < 3 * triangle + 3; side++)
                {
                    if (twins[side] is var twin and >= 0 && signs[twin / 3] == 0)
                    {
                        signs[twin / 3] = Indices[twin] == Indices[side] ? -sign : sign;
                        sheet.Add(twin / 3);
                    }
                }
            }

            int keep = (Math.Abs(agreeing) > area * 0.6 ? agreeing : volume) < 0 ? -1 : 1;
            sheet.ForEach(triangle => signs[triangle] *= keep);
        }

        for (int first = 0; first < Indices.Count; first += 3)
        {
            if (signs[first / 3] < 0)
                (Indices[first], Indices[first + 1]) = (Indices[first + 1], Indices[first]);
        }
    }

    private void CloseHoles()
    {
        var open = new List<(int From, int To)>();
        foreach (var sides in Edges())
        {
            int from = Indices[sides[0]], to = EndOf(sides[0]), surplus = 0;
            foreach (int side in sides)
                surplus += Indices[side] == from ? 1 : -1;
            for (int i = 0; i < Math.Abs(surplus); i++)
                open.Add(surplus > 0 ? (from, to) : (to, from));
        }

        var parents = new Dictionary<Int3, Int3>();
        Int3 Hole(int point)
        {
            var cell = new Int3(Points[point].X >> CrackShift, Points[point].Y >> CrackShift, Points[point].Z >> CrackShift);
            while (parents.TryGetValue(cell, out var parent) && parent != cell)
                cell = parents[cell] = parents.GetValueOrDefault(parent, parent);
            return cell;
        }

        open.ForEach(side => parents[Hole(side.From)] = Hole(side.To));
        foreach (var rim in open.GroupBy(side => Hole(side.From)).ToList())
        {
            Points.Add(Int3.Floor(rim.Aggregate(default(Double3), (sum, side) => sum + Points[side.From].ToDouble()) / rim.Count()));
            foreach (var (from, to) in rim)
                Indices.AddRange([to, from, Points.Count - 1]);
        }
    }
}
