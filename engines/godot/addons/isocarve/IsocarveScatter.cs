#nullable enable
using Godot;

namespace Isocarve;

/// <summary>One kind of thing to scatter on a terrain, drawn as instances.</summary>
[Tool, GlobalClass]
public partial class IsocarveScatter : Resource
{
    /// <summary>What to draw, with its foot at the origin. In 2D, it is in pixels.</summary>
    [Export]
    public Mesh? Mesh { get; set; }

    /// <summary>In 2D, the mesh's texture.</summary>
    [Export]
    public Texture2D? Texture { get; set; }

    /// <summary>The least distance between two, in the terrain's units.</summary>
    [Export(PropertyHint.Range, "0.1,64,0.1,or_greater")]
    public double Spacing { get; set; } = 2;

    /// <summary>The steepest ground that has any, in degrees.</summary>
    [Export(PropertyHint.Range, "0,180")]
    public double MaxSlope { get; set; } = 45;

    /// <summary>The numbers of the terrain's materials to grow on. With none, it grows on all.</summary>
    [Export]
    public byte[] GrowsOn { get; set; } = [];

    /// <summary>Another seed gives other places.</summary>
    [Export]
    public int Seed { get; set; }

    internal object Signature => (Mesh, Texture, Spacing, MaxSlope, string.Join(',', GrowsOn), Seed);

    /// <summary>The library refuses a spacing under a sixteenth of a voxel.</summary>
    internal ScatterOptions OptionsFor(Terrain terrain) => new()
    {
        Seed = Seed,
        Spacing = Mathf.Max(Spacing, terrain.Settings.VoxelSize / 16),
        MaxSlope = MaxSlope,
        Materials = GrowsOn.Length > 0 ? GrowsOn : null,
    };
}
