using System.Buffers.Binary;

namespace Isocarve.Formats;

/// <summary>Reads text and binary STL. The facets' own normals are ignored.</summary>
internal static class StlReader
{
    private const int Header = 84, Facet = 50;

    public static Terrain Read(Source source, ReadOptions options)
    {
        CheckLength(source.Stream);
        byte[] file = source.ReadBytes();
        var mesh = new MeshReader(options);
        long stated = file.Length < Header ? -1 : BinaryPrimitives.ReadUInt32LittleEndian(file.AsSpan(Header - 4));
        long present = (file.Length - Header) / Facet;
        if (file.Length != Header + Facet * stated && IsText(file))
        {
            ReadText(file, mesh, options);
            return mesh.Voxelise();
        }

        if (stated < 0 || stated > present)
        {
            throw Refusal.Of(
                $"byte {file.Length}: The file is truncated, or not an STL file: it is too short for the {Math.Max(stated, 1):N0} triangles of its header.");
        }

        // Some exporters never go back to write the count. Anything but whole triangles after it is padding.
        long facets = file.Length == Header + Facet * present ? present : stated;
        MeshReader.CheckSize(facets, 0);
        if (facets != stated)
            options.Warning?.Invoke(FormattableString.Invariant($"The header counts {stated} triangles, but the file holds {facets}. All are read."));
        ReadBinary(file.AsSpan(Header, (int)(Facet * facets)), mesh);
        return mesh.Voxelise();
    }

    /// <summary>A binary file's length tells its triangles, so a vast one is refused unread. Text has too few to pass the limit.</summary>
    private static void CheckLength(Stream stream)
    {
        long length = stream.CanSeek ? stream.Length - stream.Position : 0;
        if (length <= Header + (long)Facet * MeshReader.MaxTriangles)
            return;

        var start = new byte[1024];
        stream.ReadExactly(start);
        stream.Position -= start.Length;
        MeshReader.CheckSize(IsText(start) ? 0 : (length - Header) / Facet, 0);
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
        int first = 0;
        var last = "";
        int lastLine = 0;
        foreach (var (line, text) in Source.Lines(file))
        {
            string[] words = text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
            if (words is [] or ["\u001a"])
                continue;

            last = words[0].ToLowerInvariant();
            lastLine = line;
            if (last == "vertex")
            {
                mesh.Vertices.Add(MeshReader.ParseVector(words, line));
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
