using System.Numerics;

namespace Isocarve.Formats;

/// <summary>
/// Rounds a mesh to single precision without leaving a triangle of no area, or opening it. A triangle with two corners rounded
/// together is dropped, which closes up that edge. One rounded into a line gives its middle corner to the triangle across its long side.
/// </summary>
internal static class FloatRounding
{
    private const int Passes = 64;

    /// <summary>Moves the points by -<paramref name="origin"/>, and rounds them.</summary>
    public static void Apply(WeldedMesh mesh, Double3 origin, WriteOptions options)
    {
        double worst = 0;
        for (int i = 0; i < mesh.Points.Count; i++)
        {
            var exact = mesh.Points[i] - origin;
            mesh.Points[i] = (Vector3)exact;
            worst = Math.Max(worst, (mesh.Points[i] - exact).Length);
        }

        if (worst > mesh.Terrain.Settings.VoxelSize / 100)
            options.Warning?.Invoke("This format holds floats, which blur the terrain this far from the origin. An .obj keeps it exact.");

        for (int pass = 0; pass < Passes && Mend(mesh); pass++)
        {
        }

        foreach (var (material, faces) in mesh.Faces.ToList())
        {
            faces.RemoveAll(face => IsFlat(mesh, face));
            if (faces.Count == 0)
                mesh.Faces.Remove(material);
        }
    }

    private static bool IsFlat(WeldedMesh mesh, Face face) =>
        (mesh.PointOf(face.B) - mesh.PointOf(face.A)).Cross(mesh.PointOf(face.C) - mesh.PointOf(face.A)) == default;

    /// <summary>Whether a face has been rounded into a line, with the side that starts at a corner as its long one.</summary>
    private static bool IsLongSide(WeldedMesh mesh, Face face, int corner)
    {
        var middle = mesh.PointOf(face[corner + 2]);
        return IsFlat(mesh, face) && (mesh.PointOf(face[corner]) - middle).Dot(mesh.PointOf(face[corner + 1]) - middle) < 0;
    }

    private static bool Mend(WeldedMesh mesh)
    {
        var lines = new Dictionary<(Double3 From, Double3 To), (List<Face> Faces, int Index, Face Face, int Middle)>();
        foreach (var (faces, index, corner) in Sides(mesh))
        {
            if (faces[index] is var face && IsLongSide(mesh, face, corner))
                lines[(mesh.PointOf(face[corner + 1]), mesh.PointOf(face[corner]))] = (faces, index, face, face[corner + 2]);
        }

        bool mended = false;
        foreach (var (faces, index, corner) in lines.Count == 0 ? [] : Sides(mesh))
        {
            // Two lines can share their long side. Splitting one of them leaves shorter lines for the next pass.
            var face = faces[index];
            if ((IsFlat(mesh, face) && !IsLongSide(mesh, face, corner))
                || !lines.Remove((mesh.PointOf(face[corner]), mesh.PointOf(face[corner + 1])), out var line)
                || line.Faces[line.Index] != line.Face)
            {
                continue;
            }

            line.Faces[line.Index] = default;
            faces[index] = new(face[corner], line.Middle, face[corner + 2]);
            faces.Add(new(line.Middle, face[corner + 1], face[corner + 2]));
            mended = true;
        }

        return mended;
    }

    private static IEnumerable<(List<Face> Faces, int Index, int Corner)> Sides(WeldedMesh mesh)
    {
        foreach (var faces in mesh.Faces.Values)
        {
            for (int side = 0; side < 3 * faces.Count; side++)
                yield return (faces, side / 3, side % 3);
        }
    }
}
