#nullable enable
using Godot;

namespace Isocarve;

/// <summary>An imported .carve file.</summary>
[Tool, GlobalClass]
public partial class IsocarveAsset : Resource
{
    /// <summary>The file, which a terrain node's Data can be set to.</summary>
    [Export]
    public byte[] Bytes { get; set; } = [];

    /// <inheritdoc/>
    public override void _ValidateProperty(Godot.Collections.Dictionary property) => Conversions.HideFromInspector(property, PropertyName.Bytes);
}
