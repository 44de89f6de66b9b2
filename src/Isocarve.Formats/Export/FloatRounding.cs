using System.Numerics;

namespace Isocarve.Formats;

/// <summary>
/// Rounds a mesh to single precision without leaving a triangle of no area, or opening it. A triangle with two corners rounded
/// together is dropped, which closes up that edge. One rounded into a line gives its middle corner to the triangle across its long side.
/// </summary>
internal static class FloatRounding
{
    private const int Passes = 16;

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

    private static bool Mend(WeldedMesh mesh)
    {
        var lines = new Dictionary<(Double3 From, Double3 To), (List<Face> Faces, int Index, int Middle)>();
        foreach (var faces in mesh.Faces.Values)
        {
            for (int i = 0; i < faces.Count; i++)
            {
                var face = faces[i];
                for (int corner = 0; corner < 3 && IsFlat(mesh, face); corner++)
                {
                    Double3 middle = mesh.PointOf(face[corner]), from = mesh.PointOf(face[corner + 1]), to = mesh.PointOf(face[corner + 2]);
                    if ((from - middle).Dot(to - middle) < 0)
                        lines[(to, from)] = (faces, i, face[corner]);
                }
            }
        }

        bool mended = false;
        foreach (var faces in lines.Count == 0 ? Enumerable.Empty<List<Face>>() : mesh.Faces.Values)
        {
            for (int i = 0; i < faces.Count; i++)
            {
                for (int corner = 0; corner < 3; corner++)
                {
                    var face = faces[i];
                    if (IsFlat(mesh, face) || !lines.Remove((mesh.PointOf(face[corner]), mesh.PointOf(face[corner + 1])), out var line))
                        continue;

                    line.Faces[line.Index] = default;
                    faces[i] = new(face[corner], line.Middle, face[corner + 2]);
                    faces.Add(new(line.Middle, face[corner + 1], face[corner + 2]));
                    mended = true;
                }
            }
        }

        return mended;
    }
}
