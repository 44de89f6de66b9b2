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
[JsonDerivedType(typeof(Region), "region")]
[JsonDerivedType(typeof(CameraMessage), "camera")]
[JsonDerivedType(typeof(StampMessage), "stamp")]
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

    /// <summary>Takes back the stroke that is under way, or drops the selection.</summary>
    Cancel,
}

internal enum CommandName
{
    Undo,
    Redo,
    RemoveFloating,
    Save,
    Restore,
    Discard,

    // These work on the selection, or on what is being pasted.
    Copy,
    Cut,
    Delete,
    Turn,
    Mirror,
    KeepStamp,
}

internal sealed record Point(double X, double Y, double Z)
{
    public static Point From(Double3 point) => new(point.X, point.Y, point.Z);

    public Double3 ToDouble3() => new(X, Y, Z);

    public Double3 Checked() => ToDouble3().Each(value => Geometry.Within(value, -2.0 * Limits.Coordinate, 2.0 * Limits.Coordinate, "A coordinate"));
}

/// <summary>A selection or a figure: a box, or a line's start and travel. A cylinder runs along <paramref name="Axis"/>.</summary>
internal sealed record Region(Point From, Point Size, int Axis) : Message
{
    [JsonIgnore]
    public Bounds3 Box => Geometry.Between(From.ToDouble3(), From.ToDouble3() + Size.ToDouble3());

    public static Region Between(Double3 from, Double3 to, int axis) => new(Point.From(from), Point.From(to - from), axis);

    public Region Checked() => new(Point.From(From.Checked()), Point.From(Size.Checked()), (int)Geometry.Within(Axis, 0, 2, "axis"));
}

/// <summary>Where the camera is and what it looks at. A wide terrain has its full detail near both.</summary>
internal sealed record CameraMessage(Point Position, Point Target) : Message;

/// <summary>Takes a kept stamp up for pasting, or deletes it.</summary>
internal sealed record StampMessage(string Name, bool Forget = false) : Message;

internal sealed record PointerEvent(PointerPhase Phase, Point Origin, Point Direction);

/// <summary>The pointer's events since the last message. The page sends the next when a frame has acknowledged this one.</summary>
internal sealed record PointerMessage(int Id, PointerEvent[] Events) : Message;

internal sealed record ViewSettings(MeshStyle Style, double MaxFeatureAngle, double MaxParallelAngle, double Depth, bool Occlusion = false) : Message;

internal sealed record OverlaySettings(bool Samples, bool Crossings) : Message;

internal sealed record MaterialMessage(byte Number, string Name, int Color) : Message;

internal sealed record SampleMessage(string Name) : Message;

internal sealed record CommandMessage(CommandName Name) : Message;

internal sealed record DocumentState(
    string Id, string Name, int Dimensions, double VoxelSize, int ChunkSize, Point[] Bounds, MaterialInfo[] Materials, ViewSettings View,
    bool CanUndo, bool CanRedo, bool IsModified, bool SavesInPlace, DateTime? Recovery, IReadOnlyList<string> Inputs, IReadOnlyList<string> Samples,
    bool ReplacesFile, bool CanPaste, IReadOnlyList<string> Stamps);

/// <summary>A mesh whose arrays follow the header: positions, normals, indices, samples, crossings, materials and occlusion.</summary>
internal sealed record MeshHeader(string Key, Point Origin, int Vertices, int Indices, int Samples, int Crossings, int Occlusion);

/// <summary>The JSON at the start of each binary frame, after its length.</summary>
internal sealed class FrameHeader
{
    public DocumentState? State { get; set; }

    /// <summary>Meshes that replace the chunks' old ones. Those with the key "stencil" are the parts of the brush's shape.</summary>
    public List<MeshHeader> Meshes { get; } = [];

    /// <summary>How far the centre of the stencil's meshes lies from the origin, on each axis. Their own origins allow for it, so it is 0.</summary>
    public double StencilOffset { get; }

    /// <summary>How many chunks are still to come.</summary>
    public int Remaining { get; set; }

    public int? Acknowledged { get; set; }

    /// <summary>With an acknowledgement: where the stencil is, if anywhere.</summary>
    public Point? Cursor { get; set; }

    public Region? Region { get; set; }

    /// <summary>The material under the eyedropper.</summary>
    public int? Picked { get; set; }

    public double? EditMilliseconds { get; set; }

    public string? Notice { get; set; }

    public string? Error { get; set; }
}
