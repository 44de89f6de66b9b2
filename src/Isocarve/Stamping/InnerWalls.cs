namespace Isocarve;

/// <summary>
/// Finds the walls inside a mesh, where three sheets meet at an edge and winding cannot tell what is solid. Going round each such edge,
/// the sides of sheets that face each other are in the same room. The room with the most volume behind its walls is the outside.
/// <code>
///   outside +-------+-------+     A sheet with the outside on one side is turned to face it.
///           | room  |  room |     One between two other rooms is dropped.
///           +-------+-------+
/// </code>
/// </summary>
internal static class InnerWalls
{
    /// <summary>Corrects the way that each sheet faces: 1 like its first triangle, -1 the other way, or 0 to drop it.</summary>
    /// <param name="mesh">The triangles.</param>
    /// <param name="sheets">Their sheets.</param>
    /// <param name="isTwoSided">The triangles that were written once for each side.</param>
    /// <param name="facings">For each sheet.</param>
    public static void Resolve(MeshMender mesh, MeshSheets sheets, bool[] isTwoSided, int[] facings)
    {
        var parts = new DisjointSets(facings.Length);
        foreach (int[] seam in sheets.Seams)
            Array.ForEach(seam, side => parts.Join(sheets.SheetOf[side / 3], sheets.SheetOf[seam[0] / 3]));

        var rooms = new DisjointSets(2 * facings.Length);
        var members = Enumerable.Range(0, facings.Length).ToLookup(parts.RootOf);
        foreach (var seams in sheets.Seams.GroupBy(seam => parts.RootOf(sheets.SheetOf[seam[0] / 3])))
        {
            // Closed bodies that touch have written their common walls twice, and are sound without them.
            bool IsClosed(int[] seam) => seam.Sum(side => isTwoSided[side / 3] ? 0 : sheets.WayOf(side, seam[0])) == 0;
            bool IsTwoSided(int sheet) => sheets.Sheets[sheet].TrueForAll(triangle => isTwoSided[triangle]);
            if (seams.All(IsClosed) && !members[seams.Key].All(IsTwoSided))
            {
                foreach (int sheet in members[seams.Key].Where(IsTwoSided))
                    facings[sheet] = 0;
            }
            else if (seams.Any(seam => seam.Length > 2 && (seam.Length % 2 == 1 || Array.Exists(seam, side => isTwoSided[side / 3]))))
            {
                foreach (int[] seam in seams.Where(seam => seam.Length > 2))
                    JoinRooms(mesh, sheets, seam, rooms);
                FaceOutside(mesh, sheets, [.. members[seams.Key]], rooms, facings);
            }
        }
    }

    /// <summary>Room 2s is in front of sheet s, and 2s + 1 behind it.</summary>
    private static void JoinRooms(MeshMender mesh, MeshSheets sheets, int[] seam, DisjointSets rooms)
    {
        var start = mesh.Points[mesh.Indices[seam[0]]];
        var axis = (mesh.Points[sheets.EndOf(seam[0])] - start).ToDouble().Normalized();
        Double3 Wing(int side) => axis.Cross((mesh.Corner(side / 3, (side + 2) % 3) - start).ToDouble()).Normalized();

        // This grows with the angle about the axis, from -2 to 2, and needs no arc tangent.
        double Turn(int side) => (1 - Wing(seam[0]).Dot(Wing(side))) * (Wing(seam[0]).Cross(Wing(side)).Dot(axis) < 0 ? -1 : 1);

        // A triangle whose side runs along the axis faces the next one round.
        int RoomAhead(int side) => 2 * sheets.SheetOf[side / 3] + (sheets.WayOf(side, seam[0]) * sheets.Signs[side / 3] > 0 ? 0 : 1);
        int[] around = [.. seam.OrderBy(Turn).ThenBy(side => side)];
        for (int i = 0; i < around.Length; i++)
            rooms.Join(RoomAhead(around[i]), RoomAhead(around[(i + 1) % around.Length]) ^ 1);
    }

    private static void FaceOutside(MeshMender mesh, MeshSheets sheets, int[] part, DisjointSets rooms, int[] facings)
    {
        var origin = mesh.Corner(sheets.Sheets[part[0]][0], 0);
        var volumes = new Dictionary<int, double>();
        foreach (int sheet in part)
        {
            double volume = sheets.Sheets[sheet].Sum(triangle => sheets.Signs[triangle] * mesh.VolumeOf(triangle, origin));
            volumes[rooms.RootOf(2 * sheet)] = volumes.GetValueOrDefault(rooms.RootOf(2 * sheet)) + volume;
            volumes[rooms.RootOf(2 * sheet + 1)] = volumes.GetValueOrDefault(rooms.RootOf(2 * sheet + 1)) - volume;
        }

        int outside = volumes.OrderByDescending(room => room.Value).ThenBy(room => room.Key).First().Key;
        foreach (int sheet in part)
        {
            // A sheet with one room on both sides is a fin, or passes through another. It keeps its own winding.
            int front = rooms.RootOf(2 * sheet);
            int back = rooms.RootOf(2 * sheet + 1);
            if (front != back)
                facings[sheet] = front == outside ? 1 : back == outside ? -1 : 0;
        }
    }
}
