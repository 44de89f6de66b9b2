using System.Text;

namespace Isocarve.Formats;

/// <summary>Writes binary STL, which has no materials.</summary>
internal static class StlWriter
{
    public static void Write(Terrain terrain, Target target, WriteOptions options)
    {
        var mesh = WeldedMesh.Of(terrain, options);
        FloatRounding.Apply(mesh, default, options);
        using var writer = new BinaryWriter(target.Stream, Encoding.ASCII, leaveOpen: true);

        // A header that starts with "solid" would be taken for the text form.
        writer.Write("Isocarve terrain".PadRight(80).AsSpan());
        writer.Write(mesh.Faces.Values.Sum(faces => faces.Count));
        foreach (var face in mesh.Faces.Values.SelectMany(faces => faces))
        {
            var a = mesh.PointOf(face.A);
            var b = mesh.PointOf(face.B);
            var c = mesh.PointOf(face.C);
            foreach (var (x, y, z) in (ReadOnlySpan<Double3>)[(b - a).Cross(c - a).Normalized(), a, b, c])
            {
                writer.Write((float)x);
                writer.Write((float)y);
                writer.Write((float)z);
            }

            writer.Write((ushort)0);
        }
    }
}
