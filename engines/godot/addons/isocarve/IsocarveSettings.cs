#nullable enable
using Godot;

namespace Isocarve;

/// <summary>What 2D and 3D terrain nodes both have. In a game, settings are read when a node starts to show.</summary>
[Tool, GlobalClass]
public partial class IsocarveSettings : Resource
{
    /// <summary>A .carve file to start from. Without one, the terrain starts empty.</summary>
    [Export(PropertyHint.File, "*.carve")]
    public string Save { get; set; } = "";

    /// <summary>How round voxels are drawn.</summary>
    [Export]
    public MeshStyle Style { get; set; }

    /// <summary>Grass, trees and rocks to draw on the ground.</summary>
    [Export]
    public Godot.Collections.Array<IsocarveScatter> Scatter { get; set; } = [];

    /// <summary>A loose piece of up to this many voxels falls as a rigid body, unless it touches a protected material. With 0, nothing falls.</summary>
    [Export(PropertyHint.Range, "0,32768,or_greater")]
    public int DebrisVoxels { get; set; }

    /// <summary>How long such a piece lasts.</summary>
    [Export(PropertyHint.Range, "0,120,0.1,or_greater")]
    public double DebrisSeconds { get; set; } = 20;

    /// <summary>How many threads build meshes. With 0, they are built within the frame.</summary>
    [Export(PropertyHint.Range, "0,16")]
    public int Threads { get; set; } = 1;

    /// <summary>How long to spend on new meshes in each frame.</summary>
    [Export(PropertyHint.Range, "0,100,0.1")]
    public double MillisecondsPerFrame { get; set; } = 2;

    /// <summary>A running thread would keep the editor from loading a new build.</summary>
    internal int UsableThreads => Engine.IsEditorHint() ? 0 : Threads;
}
