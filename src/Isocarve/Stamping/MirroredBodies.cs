namespace Isocarve;

/// <summary>
/// Turns the bodies that a mirror has left inside out, which would cancel those they overlap. A hollow is wound that way too, but lies
/// wholly within another body. So a body is mirrored if some line passes through it while in no body that is wound the other way.
/// </summary>
internal sealed class MirroredBodies
{
    private readonly int[] bodyOf;

    /// <summary>For each body: -1 if it has been seen inside out in the open, 1 if the right way round, and 0 if only within others.</summary>
    private readonly int[] seen;

    /// <summary>For a body within others, the outermost of those.</summary>
    private readonly int[] containers;

    /// <summary>The bodies that a line is in, in the order of entering, and their winding numbers.</summary>
    private readonly List<(int Body, int Winding)> open = [];

    private MirroredBodies(int[] bodyOf, int bodies)
    {
        this.bodyOf = bodyOf;
        seen = new int[bodies];
        containers = [.. Enumerable.Range(0, bodies)];
    }

    /// <summary>Takes a closed mesh, and its range and lattice as for <see cref="MeshLines"/>.</summary>
    public static void Turn(MeshMender mesh, Int3 size, int shift)
    {
        var sheets = new MeshSheets(mesh.Indices);
        int[] bodyOf = BodiesOf(sheets);
        var volumes = new double[sheets.Sheets.Count];
        for (int triangle = 0; triangle < bodyOf.Length; triangle++)
            volumes[bodyOf[triangle]] += mesh.VolumeOf(triangle, mesh.Corner(sheets.Sheets[bodyOf[triangle]][0], 0));
        if (!volumes.Any(volume => volume < 0) || !volumes.Any(volume => volume > 0))
            return;

        var bodies = new MirroredBodies(bodyOf, volumes.Length);
        _ = new MeshLines(mesh, size, shift, axis: 0, bodies.Follow);
        for (int triangle = 0; triangle < bodyOf.Length; triangle++)
        {
            // A hollow is turned along with the body that it is in.
            int body = bodies.seen[bodyOf[triangle]] == 0 ? bodies.containers[bodyOf[triangle]] : bodyOf[triangle];
            if (bodies.seen[body] < 0)
                mesh.Reverse(triangle);
        }
    }

    /// <summary>A sheet that is closed by itself is a body. The others are joined with those that they meet.</summary>
    private static int[] BodiesOf(MeshSheets sheets)
    {
        var bodies = new DisjointSets(sheets.Sheets.Count);
        foreach (int[] seam in sheets.Seams)
        {
            var unclosed = seam.GroupBy(side => sheets.SheetOf[side / 3]).Where(sides => sides.Sum(side => sheets.WayOf(side, seam[0])) != 0).ToList();
            unclosed.ForEach(sides => bodies.Join(sides.Key, unclosed[0].Key));
        }

        return Array.ConvertAll(sheets.SheetOf, bodies.RootOf);
    }

    private void Follow(List<LineHit> line)
    {
        open.Clear();
        for (int i = 0; i + 1 < line.Count; i++)
        {
            int body = bodyOf[line[i].Triangle];
            int index = open.FindIndex(entry => entry.Body == body);
            if (index < 0)
                open.Add((body, line[i].Winding));
            else if (open[index].Winding + line[i].Winding == 0)
                open.RemoveAt(index);
            else
                open[index] = (body, open[index].Winding + line[i].Winding);

            if (open.Count > 0 && line[i + 1].Place - line[i].Place > Crossing.Margin)
                NoteStretch();
        }
    }

    private void NoteStretch()
    {
        int sign = Math.Sign(open[0].Winding);
        bool isMixed = open.Exists(entry => Math.Sign(entry.Winding) != sign);
        foreach (var (body, _) in open)
        {
            if (isMixed)
                containers[body] = open[0].Body;
            else
                seen[body] = Math.Max(seen[body] == 0 ? sign : seen[body], sign);
        }
    }
}
