using System.Buffers.Binary;

namespace Isocarve.Formats;

/// <summary>Reads text and binary STL. The facets' own normals are ignored.</summary>
internal static class StlReader
{
    private const int Header = 84, Facet = 50;

    public static Terrain Read(Source source, ReadOptions options)
    {
        byte[] file = source.ReadBytes();
        var mesh = new MeshReader();
        long facets = file.Length < Header ? -1 : BinaryPrimitives.ReadUInt32LittleEndian(file.AsSpan(Header - 4));
        if (file.Length != Header + Facet * facets && IsText(file))
        {
            ReadText(file, mesh, options);
        }
        else if (facets >= 0 && Header + Facet * facets <= file.Length)
        {
            ReadBinary(file.AsSpan(Header, (int)(Facet * facets)), mesh);
        }
        else
        {
            throw Refusal.Of(
                $"byte {file.Length}: The file is truncated, or not an STL file: it is too short for the {Math.Max(facets, 1):N0} triangles of its header.");
        }

        return mesh.Voxelise(options);
    }

    /// <summary>Binary files may start with "solid" too, but their count of facets has a zero byte.</summary>
    private static bool IsText(byte[] file)
    {
        var (encoding, mark) = Source.DetectEncoding(file, strict: false);
        string start = encoding.GetString(file, mark, Math.Min(file.Length - mark, 1024));
        return start.TrimStart().StartsWith("solid", StringComparison.OrdinalIgnoreCase) && !start.Contains('\0', StringComparison.Ordinal);
    }

    private static void ReadBinary(ReadOnlySpan<byte> facets, MeshReader mesh)
    {
        for (int at = 0; at < facets.Length; at += Facet)
        {
            int first = mesh.Vertices.Count;
            mesh.AddFace([first, first + 1, first + 2]);
            for (var rest = facets.Slice(at + 12, 36); !rest.IsEmpty; rest = rest[12..])
            {
                var point = new Double3(BinaryPrimitives.ReadSingleLittleEndian(rest),
                    BinaryPrimitives.ReadSingleLittleEndian(rest[4..]), BinaryPrimitives.ReadSingleLittleEndian(rest[8..]));
                mesh.Vertices.Add(double.IsFinite(point.Length) ? point : throw Refusal.Of($"byte {Header + at}: A vertex is not finite: {point}."));
            }
        }
    }

    private static void ReadText(byte[] file, MeshReader mesh, ReadOptions options)
    {
        var (first, last, lastLine) = (0, "", 0);
        foreach (var (line, text) in Source.Lines(file))
        {
            string[] words = text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
            if (words is [] or ["\u001a"])
                continue;

            (last, lastLine) = (words[0].ToLowerInvariant(), line);
            if (last == "vertex")
            {
                mesh.AddVertex(words, line);
            }
            else if (last == "endloop")
            {
                mesh.AddFace(mesh.Vertices.Count - first >= 3
                    ? [.. Enumerable.Range(first, mesh.Vertices.Count - first)]
                    : throw Refusal.Of($"line {line}: A facet needs three vertices."));
                first = mesh.Vertices.Count;
            }
        }

        if (last == "endfacet")
            options.Warning?.Invoke("The file ends without \"endsolid\", so it may be truncated.");
        else if (last is not ("endsolid" or "end"))
            throw Refusal.Of($"line {lastLine}: The file is truncated: it ends without \"endsolid\".");
    }
}
