using System.Globalization;
using System.Text;

namespace Isocarve.Formats;

/// <summary>Reads the vertices, faces and materials of a Wavefront OBJ file, with the colours from its MTL files.</summary>
internal static class ObjReader
{
    private const int MaxLibraryBytes = 16 * Source.Megabyte, MaxLibraries = 64;

    public static Terrain Read(Source source, ReadOptions options)
    {
        byte[] file = source.ReadBytes();
        CheckSize(file);
        var mesh = new MeshReader(options);
        var libraries = new List<string[]>();
        (int Index, int Line) highest = (-1, 0);
        foreach (var (line, words) in Statements(file))
        {
            switch (words)
            {
                case ["v", ..]:
                    MeshReader.CheckSize(0, mesh.Vertices.Count);
                    mesh.Vertices.Add(MeshReader.ParseVector(words, line));
                    break;
                case ["usemtl", _, ..]:
                    mesh.Material = new(string.Join(' ', words[1..]), -1);
                    break;
                case ["mtllib", _, ..] when libraries.Count < MaxLibraries:
                    libraries.Add(words[1..]);
                    break;
                case ["f" or "fo", .. var corners]:
                    int[] face = corners.Length >= 3
                        ? Array.ConvertAll(corners, corner => Index(corner, mesh.Vertices.Count, line))
                        : throw Refusal.Of($"line {line}: A face needs at least three corners.");
                    highest = face.Max() > highest.Index ? (face.Max(), line) : highest;
                    mesh.AddFace(face);
                    break;
            }
        }

        // A face may come before its vertices.
        if (highest.Index >= mesh.Vertices.Count)
            throw Refusal.Of($"line {highest.Line}: A face uses vertex {highest.Index + 1}, but the file has {mesh.Vertices.Count}.");

        foreach (string[] names in libraries.DistinctBy(names => string.Join(' ', names)))
            ReadLibraries(source, names, mesh, options);
        return mesh.Voxelise();
    }

    /// <summary>A triangle takes two bytes or more, so only a large file needs counting.</summary>
    private static void CheckSize(byte[] file)
    {
        if (file.Length < 2 * MeshReader.MaxTriangles)
            return;

        long triangles = 0;
        foreach (var (_, text) in Source.Lines(file))
        {
            var line = text.AsSpan().TrimStart();
            int corners = 0;
            for (int i = 1; line is ['f', ..] && i < line.Length && line[i] != '#'; i++)
                corners += char.IsWhiteSpace(line[i - 1]) && !char.IsWhiteSpace(line[i]) ? 1 : 0;
            triangles += Math.Max(corners - 2, 0);
            MeshReader.CheckSize(triangles, 0);
        }
    }

    /// <summary>The words of each statement, which a backslash carries on to the next line, and the line that it ends on.</summary>
    private static IEnumerable<(int Line, string[] Words)> Statements(byte[] file)
    {
        var statement = new StringBuilder();
        foreach (var (line, text) in Source.Lines(file))
        {
            int comment = text.IndexOf('#', StringComparison.Ordinal);
            string content = (comment < 0 ? text : text[..comment]).TrimEnd();
            statement.Append(content.AsSpan().TrimEnd('\\')).Append(' ');
            if (content.EndsWith('\\'))
                continue;

            yield return (line, statement.ToString().Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
            statement.Clear();
        }
    }

    /// <summary>The format lists several files with blanks between them, but many programs write one name with blanks in it.</summary>
    private static void ReadLibraries(Source source, string[] words, MeshReader mesh, ReadOptions options)
    {
        bool isList = Array.TrueForAll(words, word => word.EndsWith(".mtl", StringComparison.OrdinalIgnoreCase));
        foreach (string name in isList ? words.Take(MaxLibraries) : [string.Join(' ', words).Trim('"')])
        {
            try
            {
                ReadColors(source.ReadBeside(name, MaxLibraryBytes), mesh.Materials);
            }
            catch (InvalidDataException error)
            {
                options.Warning?.Invoke($"The materials keep their names, but not their colours. {error.Message}");
            }
        }
    }

    private static void ReadColors(byte[] library, List<MaterialInfo> materials)
    {
        int current = -1;
        foreach (var (line, words) in Statements(library))
        {
            if (words is ["newmtl", ..])
                current = materials.FindIndex(material => material.Name == string.Join(' ', words[1..]));
            if (current < 0 || words is not ["Kd" or "kd", not ("spectral" or "xyz"), ..])
                continue;

            // One number stands for a grey.
            var shares = MeshReader.ParseVector(words.Length == 2 ? [.. words, words[1], words[1]] : words, line);
            materials[current] = materials[current] with { Color = Colors.FromShares(shares) };
        }
    }

    /// <summary>A corner is "vertex/texture/normal". Vertices count from 1, or back from the latest if negative.</summary>
    private static int Index(string corner, int vertices, int line) =>
        int.TryParse(corner.Split('/')[0], CultureInfo.InvariantCulture, out int number) && number != 0 && number >= -vertices
            ? number > 0 ? number - 1 : vertices + number
            : throw Refusal.Of($"line {line}: {Refusal.Quote(corner)} is not the number of a vertex.");
}
