using System.Globalization;

namespace Isocarve.Formats;

/// <summary>A model's size, and four bytes for each voxel: x, y, z and its colour's index.</summary>
internal sealed record VoxModel(Int3 Size, ReadOnlyMemory<byte> Voxels);

/// <summary>A parsed MagicaVoxel file: its models, palette and scene graph, at the first frame.</summary>
internal sealed class VoxDocument
{
    private const int MaxNodeVisits = 1 << 20, MaxDepth = 256;
    private const long MaxVoxels = 1L << 29;

    private readonly List<VoxModel> models = [];
    private readonly Dictionary<int, Node> nodes = [];
    private readonly HashSet<int> hiddenLayers = [];
    private Int3? size;
    private int visits;
    private long voxels;

    public VoxDocument(byte[] file)
    {
        var cursor = new VoxCursor(file, 0, file.Length);
        if (!file.AsSpan().StartsWith("VOX "u8))
            throw cursor.Error($"This is not a MagicaVoxel file.");

        cursor.Bytes(8);
        if (cursor.Text(4) != "MAIN")
            throw cursor.Error($"The MAIN chunk is missing.");

        int own = cursor.Integer();
        int length = cursor.Integer();
        cursor.Bytes(own);

        // Some exporters leave the length of MAIN's children at 0.
        for (var children = cursor.Part(length == 0 ? file.Length - cursor.Position : length); !children.AtEnd;)
        {
            var id = children.Text(4);
            int content = children.Integer();
            int nested = children.Integer();
            ReadChunk(id, children.Part(content));
            children.Bytes(nested);
        }

        if (models.Count == 0)
            throw cursor.Error($"The file holds no model.");
    }

    /// <summary>The colour of each index from 1 to 255, as 0xRRGGBB.</summary>
    public int[] Palette { get; } = DefaultPalette();

    /// <summary>The visible models in the order they are drawn. Without a scene graph, that is the first model.</summary>
    public List<(VoxModel Model, VoxPlacement Placement)> Instances()
    {
        var instances = new List<(VoxModel, VoxPlacement)>();
        if (nodes.Count == 0)
            instances.Add((models[0], VoxPlacement.Identity));
        else
            Visit(0, VoxPlacement.Identity, 0, instances);
        return instances;
    }

    /// <summary>The web-safe colours from white down, without black, and then ramps of red, green, blue and grey.</summary>
    private static int[] DefaultPalette()
    {
        var cube = Enumerable.Range(0, 215).Select(i => 0xFFFFFF - 0x33 * (((i / 36) << 16) | ((i / 6 % 6) << 8) | (i % 6)));
        var shades = Enumerable.Range(1, 14).Reverse().Where(shade => shade % 3 != 0);
        return [0, .. cube, .. ((int[])[0x110000, 0x1100, 0x11, 0x111111]).SelectMany(hue => shades.Select(shade => hue * shade))];
    }

    private static bool IsHidden(Dictionary<string, string> attributes) => attributes.GetValueOrDefault("_hidden") == "1";

    private static int[] Integers(VoxCursor chunk, Dictionary<string, string> attributes, string key, params int[] absent)
    {
        if (!attributes.TryGetValue(key, out string? text))
            return absent;

        int[] numbers = [.. text.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(word => int.TryParse(word, CultureInfo.InvariantCulture, out int number)
                ? number
                : throw chunk.Error($"{key} is {Refusal.Quote(text)}, not whole numbers."))];
        return numbers.Length == absent.Length ? numbers : throw chunk.Error($"{key} is {Refusal.Quote(text)}, but needs {absent.Length} numbers.");
    }

    private static Node ReadTransform(VoxCursor chunk)
    {
        bool hidden = IsHidden(chunk.Attributes());
        var (child, _, layer) = (chunk.Integer(), chunk.Integer(), chunk.Integer());
        var frame = chunk.List(chunk.Attributes).MinBy(frame => Integers(chunk, frame, "_f", 0)[0]) ?? [];
        int[] move = Integers(chunk, frame, "_t", 0, 0, 0);
        var placement = VoxPlacement.Unpack(Integers(chunk, frame, "_r", 4)[0], new(move[0], move[1], move[2]));
        return new(hidden, [child], placement ?? throw chunk.Error($"_r is not a rotation."), layer);
    }

    private static Node ReadShape(VoxCursor chunk)
    {
        bool hidden = IsHidden(chunk.Attributes());
        var frames = chunk.List(() => (Model: chunk.Integer(), Frame: Integers(chunk, chunk.Attributes(), "_f", 0)[0]));
        return new(hidden, [], VoxPlacement.Identity, Model: frames.Count == 0 ? null : frames.MinBy(frame => frame.Frame).Model);
    }

    private void ReadChunk(string id, VoxCursor chunk)
    {
        switch (id)
        {
            case "SIZE":
                size = new(chunk.Integer(), chunk.Integer(), chunk.Integer());
                break;
            case "XYZI":
                models.Add(new(size ?? throw chunk.Error($"A model's voxels come before its size."), chunk.Bytes(4L * chunk.Integer())));
                break;
            case "RGBA":
                for (int index = 1; index < 256; index++)
                    Palette[index] = System.Buffers.Binary.BinaryPrimitives.ReadInt32BigEndian(chunk.Bytes(4).Span) >>> 8;
                break;
            case "nTRN":
                nodes[chunk.Integer()] = ReadTransform(chunk);
                break;
            case "nGRP":
                nodes[chunk.Integer()] = new(IsHidden(chunk.Attributes()), chunk.List(chunk.Integer), VoxPlacement.Identity);
                break;
            case "nSHP":
                nodes[chunk.Integer()] = ReadShape(chunk);
                break;
            case "LAYR" when chunk.Integer() is var layer && IsHidden(chunk.Attributes()):
                hiddenLayers.Add(layer);
                break;
        }
    }

    private void Visit(int id, VoxPlacement placement, int depth, List<(VoxModel, VoxPlacement)> instances)
    {
        if (depth > MaxDepth || ++visits > MaxNodeVisits)
            throw Refusal.Of($"node {id}: The scene graph has a loop, or is past the limit of {MaxDepth} levels or {MaxNodeVisits:N0} nodes.");

        var node = nodes.GetValueOrDefault(id) ?? throw Refusal.Of($"node {id}: The scene graph refers to this node, which is not in the file.");
        if (node.Hidden || (node.Layer >= 0 && hiddenLayers.Contains(node.Layer)))
            return;

        if (node.Model is { } index)
        {
            var model = models.ElementAtOrDefault(index) ?? throw Refusal.Of($"node {id}: It shows model {index}, which is not in the file.");
            if ((voxels += model.Voxels.Length / 4) > MaxVoxels)
                throw Refusal.Of($"node {id}: The scene has more voxels than the limit of {MaxVoxels:N0}.");
            instances.Add((model, placement));
        }

        foreach (int child in node.Children)
            Visit(child, placement.Of(node.Placement), depth + 1, instances);
    }

    private sealed record Node(bool Hidden, List<int> Children, VoxPlacement Placement, int Layer = -1, int? Model = null);
}
