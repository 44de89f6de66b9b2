using System.Text.Json;
using System.Text.Json.Serialization;

namespace Isocarve.Editor;

/// <summary>What the page and the server say to each other. page/src/protocol.ts has the same types. Lengths are in voxels.</summary>
internal static class Protocol
{
    public static readonly JsonSerializerOptions Json = new(JsonSerializerOptions.Strict)
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        AllowOutOfOrderMetadataProperties = true,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase, allowIntegerValues: false) },
    };
}

[JsonPolymorphic(TypeDiscriminatorPropertyName = "type")]
[JsonDerivedType(typeof(BrushSettings), "brush")]
[JsonDerivedType(typeof(PointerMessage), "pointer")]
[JsonDerivedType(typeof(ViewSettings), "view")]
[JsonDerivedType(typeof(OverlaySettings), "overlays")]
[JsonDerivedType(typeof(MaterialMessage), "material")]
[JsonDerivedType(typeof(NewTerrain), "new")]
[JsonDerivedType(typeof(SampleMessage), "sample")]
[JsonDerivedType(typeof(CommandMessage), "command")]
internal abstract record Message;

internal enum PointerPhase
{
    Hover,
    Down,
    Drag,
    Up,
}

internal enum CommandName
{
    Undo,
    Redo,
    RemoveFloating,
    Save,
    Restore,
    Discard,
}

internal sealed record Point(double X, double Y, double Z)
{
    public static Point From(Double3 point) => new(point.X, point.Y, point.Z);

    public Double3 ToDouble3() => new(X, Y, Z);
}

internal sealed record PointerEvent(PointerPhase Phase, Point Origin, Point Direction);

/// <summary>The pointer's events since the last message. The page sends the next when a frame has acknowledged this one.</summary>
internal sealed record PointerMessage(int Id, PointerEvent[] Events) : Message;

internal sealed record ViewSettings(MeshStyle Style, double MaxFeatureAngle, double MaxParallelAngle, double Depth) : Message;

internal sealed record OverlaySettings(bool Samples, bool Crossings) : Message;

internal sealed record MaterialMessage(byte Number, string Name, int Color) : Message;

internal sealed record SampleMessage(string Name) : Message;

internal sealed record CommandMessage(CommandName Name) : Message;

internal sealed record DocumentState(
    string Id, string Name, int Dimensions, double VoxelSize, int ChunkSize, Point[] Bounds, MaterialInfo[] Materials, ViewSettings View,
    bool CanUndo, bool CanRedo, bool IsModified, bool SavesInPlace, DateTime? Recovery, IReadOnlyList<string> Inputs, IReadOnlyList<string> Samples);

/// <summary>A mesh whose arrays follow the header: positions, normals, indices, samples, crossings and materials.</summary>
internal sealed record MeshHeader(string Key, Point Origin, int Vertices, int Indices, int Samples, int Crossings);

/// <summary>The JSON at the start of each binary frame, after its length.</summary>
internal sealed class FrameHeader
{
    public DocumentState? State { get; set; }

    /// <summary>Meshes that replace the chunks' old ones. Those with the key "stencil" are the parts of the brush's shape.</summary>
    public List<MeshHeader> Meshes { get; } = [];

    /// <summary>How far the centre of the stencil's meshes lies from the origin, on each axis.</summary>
    public double StencilOffset { get; set; }

    /// <summary>How many chunks are still to come.</summary>
    public int Remaining { get; set; }

    public int? Acknowledged { get; set; }

    /// <summary>With an acknowledgement: where the stencil is, if anywhere.</summary>
    public Point? Cursor { get; set; }

    public double? EditMilliseconds { get; set; }

    public string? Notice { get; set; }

    public string? Error { get; set; }
}
