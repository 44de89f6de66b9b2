namespace Isocarve;

/// <summary>
/// Makes any triangles enclose something: it welds their corners, turns them to agree with their neighbours, drops inner walls, and
/// closes each hole with a fan from its middle. Every line then leaves the mesh as often as it enters.
/// </summary>
internal sealed class MeshMender
{
    /// <summary>Cracks whose corners lie within this many lattice steps are taken for one hole.</summary>
    private const int CrackShift = 9;

    /// <summary>A sheet keeps its winding if that outweighs the opposite one by this share of its area.</summary>
    private const double ClearMajority = 0.6;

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

        Orient(MergeTwoSided());
        CloseHoles();
    }

    public List<Int3> Points { get; } = [];

    public List<int> Indices { get; } = [];

    /// <summary>Twice the triangle's area, along its normal.</summary>
    public Double3 Facing(int triangle) => (Corner(triangle, 1) - Corner(triangle, 0)).ToDouble().Cross((Corner(triangle, 2) - Corner(triangle, 0)).ToDouble());

    public Int3 Corner(int triangle, int corner) => Points[Indices[3 * triangle + corner]];

    /// <summary>Six times the volume between a triangle and a point behind it.</summary>
    public double VolumeOf(int triangle, Int3 point) => Facing(triangle).Dot((Corner(triangle, 0) - point).ToDouble());

    public void Reverse(int triangle) => (Indices[3 * triangle], Indices[3 * triangle + 1]) = (Indices[3 * triangle + 1], Indices[3 * triangle]);

    /// <summary>Keeps one of each pair of triangles that lie back to back, and returns which of those that are left stand for two.</summary>
    private bool[] MergeTwoSided()
    {
        // Each is filed under its corners, starting from the lowest.
        static Int3 KeyOf(int a, int b, int c) => a < b && a < c ? new(a, b, c) : KeyOf(b, c, a);
        var unpaired = new Dictionary<Int3, int>();
        var isTwoSided = new List<bool>();
        for (int first = 0; first < Indices.Count; first += 3)
        {
            int a = Indices[first];
            int b = Indices[first + 1];
            int c = Indices[first + 2];
            if (unpaired.Remove(KeyOf(a, c, b), out int back))
            {
                isTwoSided[back] = true;
                continue;
            }

            int kept = isTwoSided.Count;
            unpaired[KeyOf(a, b, c)] = kept;
            Indices[3 * kept] = a;
            Indices[3 * kept + 1] = b;
            Indices[3 * kept + 2] = c;
            isTwoSided.Add(false);
        }

        Indices.RemoveRange(3 * isTwoSided.Count, Indices.Count - 3 * isTwoSided.Count);
        return [.. isTwoSided];
    }

    private void Orient(bool[] isTwoSided)
    {
        var sheets = new MeshSheets(Indices);
        int[] facings = [.. sheets.Sheets.Select(sheet => FacingOf(sheet, sheets.Signs, isTwoSided))];
        InnerWalls.Resolve(this, sheets, isTwoSided, facings);
        int kept = 0;
        for (int triangle = 0; triangle < isTwoSided.Length; triangle++)
        {
            int sign = sheets.Signs[triangle] * facings[sheets.SheetOf[triangle]];
            if (sign < 0)
                Reverse(triangle);
            for (int corner = 0; corner < 3 && sign != 0; corner++)
                Indices[kept++] = Indices[3 * triangle + corner];
        }

        Indices.RemoveRange(kept, Indices.Count - kept);
    }

    /// <summary>A sheet keeps the winding that nearly all of it has, so hollows stay hollow. A thoroughly mixed one faces outwards.</summary>
    private int FacingOf(List<int> sheet, int[] signs, bool[] isTwoSided)
    {
        double agreeing = 0;
        double area = 0;
        double volume = 0;
        foreach (int triangle in sheet)
        {
            double size = Facing(triangle).Length;
            agreeing += isTwoSided[triangle] ? 0 : signs[triangle] * size;
            area += size;
            volume += signs[triangle] * VolumeOf(triangle, Corner(sheet[0], 0));
        }

        return (Math.Abs(agreeing) > area * ClearMajority ? agreeing : volume) < 0 ? -1 : 1;
    }

    private void CloseHoles()
    {
        var open = new List<(int From, int To)>();
        var sheets = new MeshSheets(Indices);
        foreach (int[] sides in sheets.Seams.Concat(sheets.Clashes))
        {
            int from = Indices[sides[0]];
            int to = sheets.EndOf(sides[0]);
            int surplus = 0;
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
