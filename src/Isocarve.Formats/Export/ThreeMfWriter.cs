using System.IO.Compression;
using System.Text;
using System.Xml;

namespace Isocarve.Formats;

/// <summary>Writes 3MF for printing: one object in millimetres, each triangle with a base material's name and colour.</summary>
internal static class ThreeMfWriter
{
    private const string Core = "http://schemas.microsoft.com/3dmanufacturing/core/2015/02", Package = "http://schemas.openxmlformats.org/package/2006/";
    private const string ModelPart = "3D/3dmodel.model";

    public static void Write(Terrain terrain, Target target, WriteOptions options)
    {
        if (terrain.Dimensions == 2 && options.Mesh.Depth == 0)
            throw new NotSupportedException("A .3mf holds solids, so a 2D terrain needs a depth.");

        // Slicers read coordinates as floats.
        var mesh = WeldedMesh.Of(terrain, options);
        FloatRounding.Apply(mesh, default, options);
        using var archive = new ZipArchive(target.Stream, ZipArchiveMode.Create, leaveOpen: true);
        WritePart(archive, "[Content_Types].xml", "Types", Package + "content-types", xml =>
        {
            Element(xml, "Default", ("Extension", "rels"), ("ContentType", "application/vnd.openxmlformats-package.relationships+xml"));
            Element(xml, "Default", ("Extension", "model"), ("ContentType", "application/vnd.ms-package.3dmanufacturing-3dmodel+xml"));
        });
        WritePart(archive, "_rels/.rels", "Relationships", Package + "relationships", xml =>
            Element(xml, "Relationship", ("Id", "model"), ("Target", "/" + ModelPart),
                ("Type", "http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel")));
        WritePart(archive, ModelPart, "model", Core, xml =>
        {
            xml.WriteAttributeString("unit", "millimeter");
            bool isEmpty = mesh.Faces.Count == 0;
            Nest(xml, "resources", isEmpty ? null : () => WriteResources(xml, mesh));
            Nest(xml, "build", isEmpty ? null : () => Element(xml, "item", ("objectid", "2")));
        });
    }

    private static void WriteResources(XmlWriter xml, WeldedMesh mesh)
    {
        Start(xml, "basematerials", ("id", "1"));
        foreach (var (material, name) in mesh.MaterialNames(TextOutput.XmlSafe))
            Element(xml, "base", ("name", name), ("displaycolor", Colors.ToHex(mesh.Terrain.Palette[material].Color).ToUpperInvariant()));
        xml.WriteEndElement();

        // Points that rounding has brought together must be one vertex, since 3MF joins triangles by their indices.
        var numbers = new Dictionary<Double3, int>();
        string Number(int vertex) => XmlConvert.ToString(numbers[mesh.PointOf(vertex)]);
        Start(xml, "object", ("id", "2"), ("type", "model"), ("name", "terrain"), ("pid", "1"), ("pindex", "0"));
        Start(xml, "mesh");
        Nest(xml, "vertices", () =>
        {
            foreach (var (x, y, z) in mesh.Points.Where(point => numbers.TryAdd(point, numbers.Count)))
                Element(xml, "vertex", ("x", XmlConvert.ToString((float)x)), ("y", XmlConvert.ToString((float)y)), ("z", XmlConvert.ToString((float)z)));
        });
        Nest(xml, "triangles", () =>
        {
            foreach (var (face, index) in mesh.Faces.Values.SelectMany((faces, index) => faces.Select(face => (face, index))))
            {
                Element(xml, "triangle", ("v1", Number(face.A)), ("v2", Number(face.B)),
                    ("v3", Number(face.C)), ("pid", "1"), ("p1", XmlConvert.ToString(index)));
            }
        });
        xml.WriteEndElement();
        xml.WriteEndElement();
    }

    private static void WritePart(ZipArchive archive, string name, string root, string space, Action<XmlWriter> content)
    {
        var entry = archive.CreateEntry(name);
        entry.LastWriteTime = new DateTime(2000, 1, 1);
        using var xml = XmlWriter.Create(entry.Open(), new() { Encoding = new UTF8Encoding(false), CloseOutput = true });
        xml.WriteStartElement(root, space);
        content(xml);
    }

    private static void Start(XmlWriter xml, string name, params ReadOnlySpan<(string Name, string Value)> attributes)
    {
        xml.WriteStartElement(name);
        foreach (var (key, value) in attributes)
            xml.WriteAttributeString(key, value);
    }

    private static void Element(XmlWriter xml, string name, params ReadOnlySpan<(string Name, string Value)> attributes)
    {
        Start(xml, name, attributes);
        xml.WriteEndElement();
    }

    private static void Nest(XmlWriter xml, string name, Action? content)
    {
        Start(xml, name);
        content?.Invoke();
        xml.WriteEndElement();
    }
}
