using System.IO.Compression;
using System.Text;
using System.Xml;

namespace Isocarve.Formats;

/// <summary>
/// Writes 3MF for printing: one object in millimetres, each triangle with a base material's name and colour. PrusaSlicer ignores those,
/// and the colour groups of the materials extension too, so each triangle is also painted with an extruder in its own attribute.
/// </summary>
internal static class ThreeMfWriter
{
    private const string Core = "http://schemas.microsoft.com/3dmanufacturing/core/2015/02", Package = "http://schemas.openxmlformats.org/package/2006/";
    private const string ModelPart = "3D/3dmodel.model", Slicer = "http://schemas.slic3r.org/3mf/2017/06";
    private const int MostExtruders = 15;

    public static void Write(Terrain terrain, Target target, WriteOptions options)
    {
        if (terrain.Dimensions == 2 && options.Mesh.Depth == 0)
            throw new NotSupportedException("A .3mf holds solids, so a 2D terrain needs a depth.");

        // Slicers read coordinates as floats.
        var mesh = WeldedMesh.Of(terrain, options);
        FloatRounding.Apply(mesh, default, options);
        if (mesh.Faces.Count > MostExtruders)
            options.Warning?.Invoke($"A slicer has a limit of {MostExtruders} extruders, so the materials after that are printed with the first.");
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
            xml.WriteAttributeString("xmlns", "slic3rpe", null, Slicer);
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

        var solid = new ManifoldIndices(mesh);
        Start(xml, "object", ("id", "2"), ("type", "model"), ("name", "terrain"), ("pid", "1"), ("pindex", "0"));
        Start(xml, "mesh");
        Nest(xml, "vertices", () =>
        {
            foreach (var (x, y, z) in solid.Points)
                Element(xml, "vertex", ("x", XmlConvert.ToString((float)x)), ("y", XmlConvert.ToString((float)y)), ("z", XmlConvert.ToString((float)z)));
        });
        Nest(xml, "triangles", () =>
        {
            for (int face = 0; face < solid.Materials.Count; face++)
                WriteTriangle(xml, solid, face);
        });
        xml.WriteEndElement();
        xml.WriteEndElement();
    }

    private static void WriteTriangle(XmlWriter xml, ManifoldIndices solid, int face)
    {
        string Corner(int corner) => XmlConvert.ToString(solid.Indices[3 * face + corner]);
        int material = solid.Materials[face];
        Start(xml, "triangle", ("v1", Corner(0)), ("v2", Corner(1)), ("v3", Corner(2)), ("pid", "1"), ("p1", XmlConvert.ToString(material)));

        // The first material is left unpainted, and so goes to the object's own extruder. The codes are PrusaSlicer's for a whole triangle.
        int extruder = material + 1;
        if (extruder is > 1 and <= MostExtruders)
            xml.WriteAttributeString("mmu_segmentation", Slicer, extruder == 2 ? "8" : $"{extruder - 3:X}C");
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
