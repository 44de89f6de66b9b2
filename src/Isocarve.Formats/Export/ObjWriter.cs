using System.Globalization;
using System.Numerics;

namespace Isocarve.Formats;

/// <summary>Writes Wavefront OBJ, and its colours as an MTL file beside it.</summary>
internal static class ObjWriter
{
    public static void Write(Terrain terrain, Target target, WriteOptions options)
    {
        var mesh = WeldedMesh.Of(terrain, options);
        var names = mesh.MaterialNames(Clean);
        using var writer = TextOutput.Open(target.Stream);
        if (target.OpenSibling is { } open)
        {
            WriteMaterials(open(".mtl"), terrain.Palette, names);
            writer.WriteLine($"mtllib {Path.ChangeExtension(target.Name, ".mtl").ReplaceLineEndings("_")}");
        }

        writer.WriteLine("o terrain");
        int decimals = TextOutput.DecimalsFor(terrain);
        foreach (var point in mesh.Points)
            WriteVector(writer, "v", point, decimals);
        options.Progress?.Invoke(0.75);

        var normals = new Dictionary<Vector3, int>();
        foreach (var (_, normal, _) in mesh.Vertices)
        {
            if (normals.TryAdd(normal, normals.Count + 1))
                WriteVector(writer, "vn", normal, 6);
        }

        options.Progress?.Invoke(0.85);
        var corners = mesh.Vertices.ConvertAll(vertex => (Point: vertex.Point + 1, Normal: normals[vertex.Normal]));
        foreach (var (material, faces) in mesh.Faces)
        {
            writer.WriteLine($"usemtl {names[material]}");
            foreach (var face in faces)
            {
                var a = corners[face.A];
                var b = corners[face.B];
                var c = corners[face.C];
                writer.WriteLine(string.Create(CultureInfo.InvariantCulture, $"f {a.Point}//{a.Normal} {b.Point}//{b.Normal} {c.Point}//{c.Normal}"));
            }
        }
    }

    /// <summary>Many programs end a name at its first blank. "#" would start a comment, and a backslash would join the next line.</summary>
    private static string Clean(string name) =>
        string.Concat(name.Trim().Select(letter => char.IsControl(letter) || char.IsWhiteSpace(letter) || letter is '#' or '\\' ? '_' : letter));

    private static void WriteMaterials(Stream stream, Palette palette, Dictionary<byte, string> names)
    {
        using var writer = TextOutput.Open(stream);
        foreach (var (material, name) in names)
        {
            writer.WriteLine($"newmtl {name}");
            WriteVector(writer, "Kd", Colors.Channels(palette[material].Color) / 255, 4);
            writer.WriteLine("Ks 0 0 0\nillum 1\n");
        }
    }

    private static void WriteVector(TextWriter writer, string keyword, Double3 vector, int decimals)
    {
        writer.Write(keyword);
        foreach (double value in (ReadOnlySpan<double>)[vector.X, vector.Y, vector.Z])
        {
            writer.Write(' ');
            writer.WriteNumber(value, decimals);
        }

        writer.WriteLine();
    }
}
