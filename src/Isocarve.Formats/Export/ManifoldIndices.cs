using System.Numerics;

namespace Isocarve.Formats;

/// <summary>
/// Numbers a closed mesh's vertices so that every edge has just two faces, as 3MF demands. Where two solids touch along an edge or at a
/// point, each gets vertices of its own there. Side s runs from corner s to the next corner of face s / 3.
/// </summary>
internal sealed class ManifoldIndices
{
    private readonly List<Double3> corners = [];
    private int[] twins = [];

    public ManifoldIndices(WeldedMesh mesh)
    {
        foreach (var (faces, material) in mesh.Faces.Values.Select((faces, index) => (faces, index)))
            faces.ForEach(face => AddFace(mesh.PointOf(face.A), mesh.PointOf(face.B), mesh.PointOf(face.C), material));

        // Solids that touch along one edge and are joined at both its ends would share both its vertices. A third in its middle parts them.
        var touching = PairSides();
        if (touching.Count > 0)
        {
            Halve(touching);
            PairSides();
        }

        NumberFans();
    }

    public List<Double3> Points { get; } = [];

    /// <summary>Three for each face.</summary>
    public List<int> Indices { get; } = [];

    /// <summary>For each face, the place of its material among those of the mesh.</summary>
    public List<int> Materials { get; } = [];

    private static int Next(int corner) => corner % 3 == 2 ? corner - 2 : corner + 1;

    private void AddFace(Double3 a, Double3 b, Double3 c, int material)
    {
        corners.AddRange([a, b, c]);
        Materials.Add(material);
    }

    /// <summary>Gives each side the one that runs back along it on the same solid, and returns the edges with a choice.</summary>
    private HashSet<(Double3, Double3)> PairSides()
    {
        var touching = new HashSet<(Double3, Double3)>();
        var sides = Enumerable.Range(0, corners.Count).ToLookup(side => (corners[side], corners[Next(side)]));
        twins = new int[corners.Count];
        for (int side = 0; side < twins.Length; side++)
        {
            var back = sides[(corners[Next(side)], corners[side])];
            twins[side] = back.Count() > 1 ? back.MinBy(other => AngleThroughSolid(side, other)) : back.FirstOrDefault(-1);
            if (back.Count() > 1)
                touching.Add((corners[side], corners[Next(side)]));
        }

        return touching;
    }

    private double AngleThroughSolid(int side, int other)
    {
        var axis = (corners[Next(side)] - corners[side]).Normalized();
        var normal = axis.Cross(corners[Next(Next(side))] - corners[side]).Normalized();
        var wing = corners[Next(Next(other))] - corners[side];
        double angle = Math.Atan2(-wing.Dot(normal), wing.Dot(normal.Cross(axis)));
        return angle > 0 ? angle : angle + Math.Tau;
    }

    private void Halve(HashSet<(Double3, Double3)> edges)
    {
        for (int side = 0; side < corners.Count; side++)
        {
            var from = corners[side];
            var to = corners[Next(side)];
            if (!edges.Contains((from, to)))
                continue;

            Double3 middle = (Vector3)((from + to) / 2);
            if (middle == from || middle == to)
                continue;

            // The new face takes over the next side, and is looked at in its turn.
            AddFace(middle, to, corners[Next(Next(side))], Materials[side / 3]);
            corners[Next(side)] = middle;
        }
    }

    /// <summary>The corners that are reached by going round a point from twin to twin share a vertex.</summary>
    private void NumberFans()
    {
        Indices.AddRange(Enumerable.Repeat(-1, corners.Count));
        for (int first = 0; first < corners.Count; first++)
        {
            if (Indices[first] >= 0)
                continue;

            for (int corner = first; corner >= 0 && Indices[corner] < 0; corner = twins[corner] < 0 ? -1 : Next(twins[corner]))
                Indices[corner] = Points.Count;
            Points.Add(corners[first]);
        }
    }
}
