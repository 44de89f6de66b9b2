namespace Isocarve;

/// <summary>Sorts a mesh's triangles into <i>sheets</i>, which hang together across edges that have just two. Side s is of triangle s / 3.</summary>
internal sealed class MeshSheets
{
    private readonly List<int> indices;

    public MeshSheets(List<int> indices)
    {
        this.indices = indices;
        int[] sides = [.. Enumerable.Range(0, indices.Count)];
        long[] keys = Array.ConvertAll(sides, side => ((long)Math.Min(indices[side], EndOf(side)) << 32) | (uint)Math.Max(indices[side], EndOf(side)));
        Array.Sort(keys, sides);
        int[] twins = [.. Enumerable.Repeat(-1, indices.Count)];
        for (int first = 0, end = 1; first < keys.Length; end++)
        {
            if (end < keys.Length && keys[end] == keys[first])
                continue;

            if (end - first == 2 && WayOf(sides[first], sides[first + 1]) > 0)
                Clashes.Add(sides[first..end]);
            if (end - first == 2)
                (twins[sides[first]], twins[sides[first + 1]]) = (sides[first + 1], sides[first]);
            else
                Seams.Add(sides[first..end]);
            first = end;
        }

        SheetOf = new int[indices.Count / 3];
        Signs = new int[indices.Count / 3];
        for (int seed = 0; seed < Signs.Length; seed++)
        {
            if (Signs[seed] == 0)
                Spread(seed, twins);
        }
    }

    /// <summary>The triangles of each sheet.</summary>
    public List<List<int>> Sheets { get; } = [];

    /// <summary>The sides at each edge that has one, or more than two.</summary>
    public List<int[]> Seams { get; } = [];

    /// <summary>The sides at each edge whose two triangles are wound against each other.</summary>
    public List<int[]> Clashes { get; } = [];

    public int[] SheetOf { get; }

    /// <summary>For each triangle, 1 if it is wound like its sheet's first, and -1 if not.</summary>
    public int[] Signs { get; }

    public int EndOf(int side) => indices[side % 3 == 2 ? side - 2 : side + 1];

    /// <summary>1 if a side runs the same way as another of its edge, and -1 if not.</summary>
    public int WayOf(int side, int other) => indices[side] == indices[other] ? 1 : -1;

    private void Spread(int seed, int[] twins)
    {
        List<int> sheet = [seed];
        Signs[seed] = 1;
        for (int next = 0; next < sheet.Count; next++)
        {
            int triangle = sheet[next];
            SheetOf[triangle] = Sheets.Count;
            for (int side = 3 * triangle; side < 3 * triangle + 3; side++)
            {
                int twin = twins[side];
                if (twin < 0 || Signs[twin / 3] != 0)
                    continue;

                Signs[twin / 3] = -Signs[triangle] * WayOf(side, twin);
                sheet.Add(twin / 3);
            }
        }

        Sheets.Add(sheet);
    }
}
