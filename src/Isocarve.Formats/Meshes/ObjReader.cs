using System.Globalization;

namespace Isocarve.Formats;

/// <summary>Reads the vertices and faces of a Wavefront OBJ file. Materials, normals and everything else are ignored.</summary>
internal static class ObjReader
{
    public static Terrain Read(Source source, ReadOptions options)
    {
        var (mesh, statement) = (new MeshReader(), new System.Text.StringBuilder());
        (int Index, int Line) highest = (-1, 0);
        foreach (var (line, text) in Source.Lines(source.ReadBytes()))
        {
            var content = text.AsSpan(0, text.IndexOf('#', StringComparison.Ordinal) is var comment and >= 0 ? comment : text.Length).TrimEnd();
            statement.Append(content.TrimEnd('\\')).Append(' ');
            if (content.EndsWith("\\"))
                continue;

            string[] words = statement.ToString().Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
            statement.Clear();
            if (words is ["v", ..])
                mesh.AddVertex(words, line);
            if (words is not ["f" or "fo", .. var corners])
                continue;

            int[] face = corners.Length >= 3
                ? Array.ConvertAll(corners, corner => Index(corner, mesh.Vertices.Count, line))
                : throw Refusal.Of($"line {line}: A face needs at least three corners.");
            highest = face.Max() > highest.Index ? (face.Max(), line) : highest;
            mesh.AddFace(face);
        }

        // A face may come before its vertices.
        return highest.Index < mesh.Vertices.Count
            ? mesh.Voxelise(options)
            : throw Refusal.Of($"line {highest.Line}: A face uses vertex {highest.Index + 1}, but the file has {mesh.Vertices.Count}.");
    }

    /// <summary>A corner is "vertex/texture/normal". Vertices count from 1, or back from the latest if negative.</summary>
    private static int Index(string corner, int vertices, int line) =>
        int.TryParse(corner.Split('/')[0], CultureInfo.InvariantCulture, out int number) && number != 0 && number >= -vertices
            ? number > 0 ? number - 1 : vertices + number
            : throw Refusal.Of($"line {line}: {Refusal.Quote(corner)} is not the number of a vertex.");
}
