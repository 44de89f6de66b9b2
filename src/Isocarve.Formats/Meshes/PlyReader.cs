using System.Globalization;
using System.Text;

namespace Isocarve.Formats;

/// <summary>Reads the vertices and faces of a PLY file, as text or in either byte order. Other elements and properties are passed over.</summary>
internal sealed class PlyReader
{
    private const int MaxHeader = Source.Megabyte;

    private readonly byte[] file;
    private readonly List<Element> elements = [];
    private string format = "";
    private int position;

    private PlyReader(byte[] file) => this.file = file;

    private bool IsText => format == "ascii";

    public static Terrain Read(Source source, ReadOptions options)
    {
        var reader = new PlyReader(Source.AsUtf8(source.ReadBytes()));
        reader.ReadHeader();
        long vertices = reader.CountOf("vertex");
        MeshReader.CheckSize(reader.CountOf("face"), vertices);
        if (reader.CountOf("face") == 0)
            throw Refusal.Of($"The file holds no triangles: a point cloud must be made into a mesh first.");

        var mesh = new MeshReader(options);
        foreach (var element in reader.elements.Where(element => element.Properties.Count > 0))
            reader.ReadItems(element, mesh, vertices);
        return mesh.Voxelise();
    }

    private static ScalarType TypeOf(string name, int line) =>
        ScalarType.Named(name switch { "float32" => "float", "float64" => "double", _ => name })
        ?? throw Refusal.Of($"line {line}: {Refusal.Quote(name)} is not a type of PLY.");

    private long CountOf(string name) => elements.Where(element => element.Name == name).Sum(element => element.Count);

    private void ReadHeader()
    {
        if (!file.AsSpan().StartsWith("ply"u8))
            throw Refusal.Of($"line 1: This is not a PLY file.");

        byte newline = Source.NewlineOf(file);
        for (int line = 1; ; line++)
        {
            int length = file.AsSpan(position).IndexOf(newline);
            if (length < 0 || position + length > MaxHeader)
                throw Refusal.Of($"line {line}: The header has no \"end_header\" within the limit of 1 MB.");

            string[] words = Encoding.Latin1.GetString(file, position, length).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
            position += length + 1;
            switch (words)
            {
                case ["format", "ascii" or "binary_little_endian" or "binary_big_endian", ..]:
                    format = words[1];
                    break;
                case ["element", var name, var count] when uint.TryParse(count, CultureInfo.InvariantCulture, out uint items):
                    elements.Add(new(name, items, []));
                    break;
                case ["property", "list", var countType, var type, var name] when elements.Count > 0:
                    elements[^1].Properties.Add(new(name, TypeOf(type, line), TypeOf(countType, line)));
                    break;
                case ["property", var type, var name] when elements.Count > 0:
                    elements[^1].Properties.Add(new(name, TypeOf(type, line), null));
                    break;
                case ["end_header"] when format != "":
                    return;
                case ["format" or "element" or "property" or "end_header", ..]:
                    throw Refusal.Of($"line {line}: {Refusal.Quote(string.Join(' ', words))} cannot be understood here.");
            }
        }
    }

    private void ReadItems(Element element, MeshReader mesh, long vertices)
    {
        int Place(params string[] names) => element.Properties.FindIndex(property => names.Contains(property.Name));
        int x = Place("x");
        int y = Place("y");
        int z = Place("z");
        int corners = element.Name == "face" ? Place("vertex_indices", "vertex_index") : -1;
        if (element.Name == "vertex" && Math.Min(x, Math.Min(y, z)) < 0)
            throw Refusal.Of($"The vertices need the properties x, y and z.");

        var values = new double[element.Properties.Count];
        var face = new List<int>();
        for (long item = 0; item < element.Count; item++)
        {
            face.Clear();
            for (int property = 0; property < values.Length; property++)
            {
                var (_, type, countType) = element.Properties[property];
                double count = countType is null ? 1 : Next(countType);
                for (int i = 0; i < count; i++)
                {
                    values[property] = Next(type);
                    if (property == corners)
                        face.Add(IndexOf(values[property], vertices, item));
                }
            }

            if (element.Name == "vertex")
                mesh.Vertices.Add(new(values[x], values[y], values[z]));
            if (face.Count >= 3)
                mesh.AddFace([.. face]);
        }
    }

    private static int IndexOf(double index, long vertices, long face) => index >= 0 && index < vertices && index == Math.Floor(index)
        ? (int)index
        : throw Refusal.Of($"Face {face} uses vertex {index}, but the file has {vertices}.");

    private double Next(ScalarType type)
    {
        while (IsText && position < file.Length && file[position] <= ' ')
            position++;
        int start = position;
        position += IsText ? 1 : type.Width;
        while (IsText && position < file.Length && file[position] > ' ')
            position++;
        if (position > file.Length)
            throw Refusal.Of($"byte {file.Length}: The file is truncated.");

        var bytes = file.AsSpan(start..position);
        if (IsText)
        {
            // Some exporters write a decimal comma in their locale.
            bytes.Replace((byte)',', (byte)'.');
            return double.TryParse(bytes, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
                ? number
                : throw Refusal.Of($"byte {start}: {Refusal.Quote(Encoding.Latin1.GetString(bytes))} is not a number.");
        }

        if ((format == "binary_big_endian") == BitConverter.IsLittleEndian)
            bytes.Reverse();
        return type.Read(file, start);
    }

    /// <summary>A list has a type for its length too.</summary>
    private sealed record Property(string Name, ScalarType Type, ScalarType? CountType);

    private sealed record Element(string Name, long Count, List<Property> Properties);
}
