using System.Globalization;
using System.Text;
using System.Xml;

namespace Isocarve.Formats;

/// <summary>Writes a 2D terrain as SVG: one path for each material, made of the outlines of its triangles.</summary>
internal static class SvgWriter
{
    private const string Namespace = "http://www.w3.org/2000/svg";

    public static void Write(Terrain terrain, Target target, WriteOptions options)
    {
        if (terrain.Dimensions != 2)
            throw new NotSupportedException("An .svg holds 2D terrain, and this one has 3 dimensions.");

        var mesh = WeldedMesh.Of(terrain, options with { ZUp = false, Mesh = options.Mesh with { Depth = 0 } });
        var (min, max) = mesh.Bounds;
        int decimals = TextOutput.DecimalsFor(terrain);
        string Numbers(params double[] values)
        {
            using var text = new StringWriter(CultureInfo.InvariantCulture);
            foreach (double value in values)
            {
                text.Write(' ');
                text.WriteNumber(value, decimals);
            }

            return text.ToString()[1..];
        }

        // SVG's Y runs down, so the drawing is flipped within its box, as the reader flips it back.
        using var xml = XmlWriter.Create(target.Stream, new() { Indent = true, NewLineChars = "\n", Encoding = new UTF8Encoding(false) });
        xml.WriteStartElement("svg", Namespace);
        xml.WriteAttributeString("viewBox", Numbers(min.X, min.Y, max.X - min.X, max.Y - min.Y));
        foreach (var (material, name) in mesh.MaterialNames(TextOutput.XmlSafe))
        {
            var loops = Outlines(mesh, mesh.Faces[material])
                .Select(loop => $"M{string.Join(" L", loop.Select(point => Numbers(point.X, min.Y + max.Y - point.Y)))}Z");
            xml.WriteStartElement("path", Namespace);
            xml.WriteAttributeString("fill", Colors.ToHex(terrain.Palette[material].Color));
            xml.WriteAttributeString("d", string.Join(' ', loops));
            xml.WriteElementString("title", Namespace, name);
            xml.WriteEndElement();
        }
    }

    /// <summary>Chains the edges that only one triangle has into loops, without the points along straight stretches.</summary>
    private static IEnumerable<IEnumerable<Double3>> Outlines(WeldedMesh mesh, List<Face> faces)
    {
        var edges = new HashSet<(int From, int To)>();
        foreach (var face in faces)
        {
            for (int corner = 0; corner < 3; corner++)
            {
                int from = mesh.Vertices[face[corner]].Point;
                int to = mesh.Vertices[face[corner + 1]].Point;
                _ = edges.Remove((to, from)) || edges.Add((from, to));
            }
        }

        var leaving = edges.GroupBy(edge => edge.From, edge => edge.To).ToDictionary(group => group.Key, group => new Stack<int>(group));
        foreach (int start in leaving.Keys)
        {
            var loop = new List<Double3>();
            for (int point = start; leaving[point].TryPop(out int next); point = next)
                loop.Add(mesh.Points[point]);
            if (loop.Count > 0)
                yield return loop.Where((point, i) => (point - loop[(i + loop.Count - 1) % loop.Count]).Cross(loop[(i + 1) % loop.Count] - point) != default);
        }
    }
}
