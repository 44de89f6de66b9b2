namespace Isocarve;

/// <summary>Where a line of samples enters or leaves a mesh, in voxels from its first sample, and through which triangle.</summary>
internal readonly record struct LineHit(double Place, int Triangle, int Winding) : IComparable<LineHit>
{
    public int CompareTo(LineHit other) => Place != other.Place ? Place.CompareTo(other.Place) : Triangle.CompareTo(other.Triangle);
}

/// <summary>
/// Intersects a closed mesh with every line of samples along one axis. Corners are whole numbers and a line through an edge belongs to
/// one side of it, so no line slips between two triangles. Solid is wherever the winding number is not zero.
/// </summary>
internal sealed class MeshLines
{
    private readonly int axis, width, shift;

    /// <summary>For each line, its last hit in <see cref="found"/> plus one; and once those are sorted, where its hits end.</summary>
    private readonly int[] ends;
    private Buffer<(LineHit Hit, int Earlier)> found = new();
    private Buffer<LineHit> hits = new();

    /// <summary>
    /// The mesh's points are relative to the first sample of a range of some size, with 2^<paramref name="shift"/> steps a voxel.
    /// An inspector is shown all of each line's hits, in order.
    /// </summary>
    public MeshLines(MeshMender mesh, Int3 size, int shift, int axis, Action<List<LineHit>>? inspect = null)
    {
        this.axis = axis;
        this.shift = shift;
        width = size[(axis + 1) % 3];
        ends = new int[width * size[(axis + 2) % 3]];
        for (int triangle = 0; triangle < mesh.Indices.Count / 3; triangle++)
            Scan(triangle, Turned(mesh.Corner(triangle, 0)), Turned(mesh.Corner(triangle, 1)), Turned(mesh.Corner(triangle, 2)));

        var line = new List<LineHit>();
        for (int i = 0; i < ends.Length; ends[i++] = hits.Count)
        {
            line.Clear();
            for (int next = ends[i]; next != 0; next = found[next - 1].Earlier)
                line.Add(found[next - 1].Hit);
            line.Sort();
            inspect?.Invoke(line);
            KeepOutermost(line);
        }

        found = new();
    }

    /// <summary>The places at which the line through a sample enters and leaves the solid, in turn.</summary>
    public ReadOnlySpan<LineHit> Through(Int3 sample)
    {
        var (x, y, _) = Turned(sample);
        int line = x + y * width;
        return hits.Span[(line == 0 ? 0 : ends[line - 1])..ends[line]];
    }

    /// <summary>The sample nearest to each hit.</summary>
    public IEnumerable<Int3> Samples() => Enumerable.Range(0, ends.Length).SelectMany(line =>
        from index in Enumerable.Range(line == 0 ? 0 : ends[line - 1], ends[line] - (line == 0 ? 0 : ends[line - 1]))
        select Int3.Along((axis + 1) % 3, line % width) + Int3.Along((axis + 2) % 3, line / width) + Int3.Along(axis, (int)(hits[index].Place + 0.5)));

    /// <summary>Twice the area between a point and a side. It is never 0: a point on the side counts as moved a little towards +X and +Y.</summary>
    private static (long Area, bool IsLeft) Beside(Int3 from, Int3 to, long x, long y)
    {
        long area = (to.X - from.X) * (y - from.Y) - (to.Y - from.Y) * (x - from.X);
        if (area != 0)
            return (area, area > 0);
        return (0, to.Y != from.Y ? to.Y < from.Y : to.X > from.X);
    }

    private static void Widen(Int3 from, Int3 to, long y, ref double left, ref double right)
    {
        if ((from.Y <= y) == (to.Y <= y))
            return;

        double x = from.X + (double)(y - from.Y) * (to.X - from.X) / (to.Y - from.Y);
        left = Scalar.Min(left, x - 1);
        right = Scalar.Max(right, x + 1);
    }

    private Int3 Turned(Int3 point) => new(point[(axis + 1) % 3], point[(axis + 2) % 3], point[axis]);

    private void Scan(int triangle, Int3 a, Int3 b, Int3 c)
    {
        double perStep = 1.0 / (1 << shift);
        for (int row = ((Math.Min(a.Y, Math.Min(b.Y, c.Y)) - 1) >> shift) + 1; row <= ((Math.Max(a.Y, Math.Max(b.Y, c.Y)) - 1) >> shift); row++)
        {
            long y = (long)row << shift;
            double left = int.MaxValue;
            double right = 0;
            Widen(a, b, y, ref left, ref right);
            Widen(b, c, y, ref left, ref right);
            Widen(c, a, y, ref left, ref right);
            for (int column = (int)Math.Ceiling(left * perStep); column <= right * perStep; column++)
            {
                long x = (long)column << shift;
                var ofA = Beside(b, c, x, y);
                var ofB = Beside(c, a, x, y);
                var ofC = Beside(a, b, x, y);
                if (ofA.IsLeft != ofB.IsLeft || ofB.IsLeft != ofC.IsLeft || ofA.Area + ofB.Area + ofC.Area == 0)
                    continue;

                double place = a.Z + ((double)ofB.Area * (b.Z - a.Z) + (double)ofC.Area * (c.Z - a.Z)) / (ofA.Area + ofB.Area + ofC.Area);
                found.Add((new(place * perStep, triangle, ofA.IsLeft ? -1 : 1), ends[column + row * width]));
                ends[column + row * width] = found.Count;
            }
        }
    }

    /// <summary>Keeps the hits at which the winding number leaves zero or returns to it. Two bodies that touch become one.</summary>
    private void KeepOutermost(List<LineHit> line)
    {
        int winding = 0;
        int first = hits.Count;
        foreach (var hit in line)
        {
            bool wasEmpty = winding == 0;
            winding += hit.Winding;
            if (wasEmpty == (winding == 0))
                continue;

            if (hits.Count > first && hit.Place - hits[hits.Count - 1].Place < Crossing.Margin / 4)
                hits.Count--;
            else
                hits.Add(hit);
        }
    }
}
