using System.Numerics;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json.Nodes;

namespace Isocarve.Formats;

/// <summary>
/// Writes binary glTF 2.0: one mesh, with a primitive for each material over shared vertices. Loading a glTF library for this takes a
/// quarter of a small build's time, so the tests use one to read the result instead.
/// </summary>
internal sealed class GlbWriter
{
    private const int Float = 5126, UnsignedInt = 5125, ArrayBuffer = 34962, ElementArrayBuffer = 34963, ClampToEdge = 33071;

    private readonly JsonObject root = new() { ["asset"] = new JsonObject { ["version"] = "2.0", ["generator"] = "Isocarve" }, ["scene"] = 0 };
    private readonly List<byte[]> views = [];
    private long length;

    public static void Write(Terrain terrain, Target target, WriteOptions options)
    {
        var welded = WeldedMesh.Of(terrain, options);
        var writer = new GlbWriter();
        var node = new JsonObject { ["name"] = "terrain" };
        writer.Add("scenes", new() { ["nodes"] = new JsonArray(writer.Add("nodes", node)) });

        // A terrain far from the origin keeps its detail if the node carries the distance.
        var centre = (welded.Bounds.Min + welded.Bounds.Max) * 0.5;
        var origin = centre.Length > 1024 * terrain.Settings.VoxelSize ? (Vector3)centre : default;
        var picture = (terrain as Terrain2D)?.Picture;
        var places = picture is null ? null : PlacesIn(picture.Area, welded, options.ZUp);
        FloatRounding.Apply(welded, origin, options);
        if (origin != default)
            node["translation"] = Numbers(origin);
        if (welded.Faces.Count > 0)
            node["mesh"] = writer.AddMesh(welded, picture, places);
        writer.Save(target.Stream);
    }

    private static JsonArray Numbers(Double3 vector) => new(vector.X, vector.Y, vector.Z);

    /// <summary>Each vertex's place in a picture. V runs down in glTF.</summary>
    private static Vector2[] PlacesIn(Bounds2 area, WeldedMesh welded, bool zUp)
    {
        var size = area.Max - area.Min;
        return [.. welded.Vertices.Select(vertex => welded.Points[vertex.Point])
            .Select(point => (Vector2)new Double2((point.X - area.Min.X) / size.X, (area.Max.Y - (zUp ? point.Z : point.Y)) / size.Y))];
    }

    /// <summary>Adds an item to one of the file's lists, none of which may be empty, and returns its index.</summary>
    private int Add(string list, JsonObject item)
    {
        var items = (root[list] ??= new JsonArray()).AsArray();
        items.Add((JsonNode)item);
        return items.Count - 1;
    }

    private int AddMesh(WeldedMesh welded, TerrainPicture? picture, Vector2[]? places)
    {
        Vector3[] points = new Vector3[welded.Vertices.Count];
        Vector3[] normals = new Vector3[points.Length];
        Vector3 min = new(float.MaxValue);
        Vector3 max = new(float.MinValue);
        for (int i = 0; i < points.Length; i++)
        {
            points[i] = (Vector3)welded.PointOf(i);
            normals[i] = welded.Vertices[i].Normal;
            min = Vector3.Min(min, points[i]);
            max = Vector3.Max(max, points[i]);
        }

        var attributes = new JsonObject
        {
            ["POSITION"] = AddAccessor<Vector3>(points, new() { ["min"] = Numbers(min), ["max"] = Numbers(max) }),
            ["NORMAL"] = AddAccessor<Vector3>(normals, []),
        };
        if (welded.Vertices.Exists(vertex => vertex.Occlusion > 0))
            attributes["COLOR_0"] = AddAccessor<Vector3>([.. welded.Vertices.Select(vertex => new Vector3(1 - vertex.Occlusion))], []);

        var (names, primitives) = (welded.MaterialNames(name => name), new JsonArray());
        foreach (var (material, faces) in welded.Faces)
        {
            var texture = picture?.Material == material ? picture : null;
            var own = attributes.DeepClone();
            if (texture is not null)
                own["TEXCOORD_0"] = AddAccessor<Vector2>(places, []);
            primitives.Add((JsonNode)new JsonObject
            {
                ["attributes"] = own,
                ["indices"] = AddAccessor<int>(MemoryMarshal.Cast<Face, int>(CollectionsMarshal.AsSpan(faces)), []),
                ["material"] = AddMaterial(names[material], welded.Terrain.Palette[material].Color, texture),
            });
        }

        return Add("meshes", new() { ["name"] = "terrain", ["primitives"] = primitives });
    }

    /// <summary>Takes vectors, or else indices.</summary>
    private int AddAccessor<T>(ReadOnlySpan<T> items, JsonObject accessor) where T : struct
    {
        bool areIndices = typeof(T) == typeof(int);
        accessor["bufferView"] = AddView(MemoryMarshal.AsBytes(items), new() { ["target"] = areIndices ? ElementArrayBuffer : ArrayBuffer });
        accessor["type"] = areIndices ? "SCALAR" : typeof(T) == typeof(Vector2) ? "VEC2" : "VEC3";
        accessor["componentType"] = areIndices ? UnsignedInt : Float;
        accessor["count"] = items.Length;
        return Add("accessors", accessor);
    }

    /// <summary>Each view starts at a multiple of four bytes.</summary>
    private int AddView(ReadOnlySpan<byte> bytes, JsonObject view)
    {
        view["buffer"] = 0;
        view["byteOffset"] = length;
        view["byteLength"] = bytes.Length;
        views.Add([.. bytes, .. new byte[-bytes.Length & 3]]);
        length += views[^1].Length;
        return Add("bufferViews", view);
    }

    private int AddTexture(TerrainPicture picture)
    {
        int image = Add("images", new() { ["bufferView"] = AddView(picture.File.Span, []), ["mimeType"] = picture.MediaType });
        int sampler = Add("samplers", new() { ["wrapS"] = ClampToEdge, ["wrapT"] = ClampToEdge });
        return Add("textures", new() { ["source"] = image, ["sampler"] = sampler });
    }

    private int AddMaterial(string name, int color, TerrainPicture? picture)
    {
        // glTF's factors are linear, and a palette's colours are sRGB.
        static double Linear(double stored) => stored <= 0.04045 ? stored / 12.92 : Math.Pow((stored + 0.055) / 1.055, 2.4);

        var (red, green, blue) = Colors.Channels(picture is null ? color : 0xFFFFFF) / 255;
        var surface = new JsonObject { ["baseColorFactor"] = new JsonArray(Linear(red), Linear(green), Linear(blue), 1), ["metallicFactor"] = 0 };
        if (picture is not null)
            surface["baseColorTexture"] = new JsonObject { ["index"] = AddTexture(picture) };
        return Add("materials", new() { ["name"] = name, ["pbrMetallicRoughness"] = surface });
    }

    /// <summary>A header, the JSON padded with spaces to four bytes, and the arrays if there are any.</summary>
    private void Save(Stream stream)
    {
        if (length > 0)
            Add("buffers", new() { ["byteLength"] = length });
        string text = root.ToJsonString();
        byte[] json = Encoding.ASCII.GetBytes(text.PadRight((text.Length + 3) & ~3));
        long total = 20 + json.Length + (length > 0 ? 8 + length : 0);
        if (total > uint.MaxValue)
            throw Refusal.Of($"The mesh takes {total:N0} bytes, over the limit of 4 GB for a .glb file.");

        using var writer = new BinaryWriter(stream, Encoding.ASCII, leaveOpen: true);
        writer.Write("glTF"u8);
        writer.Write(2);
        writer.Write((uint)total);
        writer.Write(json.Length);
        writer.Write("JSON"u8);
        writer.Write(json);
        if (length == 0)
            return;

        writer.Write((uint)length);
        writer.Write("BIN\0"u8);
        views.ForEach(writer.Write);
    }
}
