#nullable enable
using System;
using System.IO;
using System.Linq;
using Godot;

namespace Isocarve;

/// <summary>
/// An endless 3D terrain, streamed around its viewers and seen to the horizon. Its edits last as long as the node, unless a subclass opens
/// a store. The editor shows the ground around the origin, as it is generated.
/// </summary>
[Tool, GlobalClass]
public partial class IsocarveWorld : IsocarveTerrain3D
{
    /// <summary>The editor meshes without threads, so it sees only this many voxels.</summary>
    private const double PreviewVoxels = 256;

    private TerrainStreamer? streamer;
    private IChunkStore? store;

    /// <summary>Another seed gives other hills.</summary>
    [Export]
    public int Seed { get; set; }

    /// <summary>How far the hills rise and fall.</summary>
    [Export(PropertyHint.Range, "0,256,0.1,or_greater")]
    public double HillHeight { get; set; } = 24;

    /// <summary>How far apart they are.</summary>
    [Export(PropertyHint.Range, "1,2048,0.1,or_greater")]
    public double HillWidth { get; set; } = 160;

    /// <summary>How hollow the ground is.</summary>
    [Export(PropertyHint.Range, "0,1,0.01")]
    public double Caves { get; set; }

    /// <summary>Within this distance of a viewer, meshes are in full detail and have collision shapes.</summary>
    [Export(PropertyHint.Range, "0,512,1")]
    public double DetailDistance { get; set; } = 96;

    /// <summary>How far the ground is drawn.</summary>
    [Export(PropertyHint.Range, "0,8192,1,or_greater")]
    public double ViewDistance { get; set; } = 2000;

    /// <summary>What the world is streamed around. With none, it is the camera.</summary>
    [Export]
    public Godot.Collections.Array<Node3D> Viewers { get; set; } = [];

    /// <summary>The terrain's streamer, to keep the game's own data.</summary>
    public TerrainStreamer Streamer
    {
        get
        {
            _ = Terrain;
            return streamer!;
        }
    }

    private protected override object Signature => (base.Signature, Seed, HillHeight, HillWidth, Caves, DetailDistance, ViewDistance);

    /// <summary>Saves every edit now, and waits for it.</summary>
    public void Flush() => streamer?.Flush();

    /// <inheritdoc/>
    public override void _Notification(int what)
    {
        // A phone may end a paused game without another word.
        if (what == NotificationApplicationPaused || what == NotificationExitTree)
            Flush();
        else if (what == NotificationPredelete)
            OnBeforeSerialize();
    }

    /// <inheritdoc/>
    public override void OnBeforeSerialize()
    {
        base.OnBeforeSerialize();
        CloseStore();
    }

    /// <summary>Makes the ground, and names its materials. Override it to return a <see cref="Recipe"/> of your own.</summary>
    protected virtual ITerrainGenerator NewGenerator(Palette palette)
    {
        byte grass = palette.Add("grass", 0x5D9B4A);
        byte soil = palette.Add("soil", 0x7A5A3C);
        byte rock = palette.Add("rock", 0x8A8F98);
        Layer[] layers = [new(grass, VoxelSize), new(soil, 3 * VoxelSize), new(rock, 0)];
        return new Landscape { Seed = Seed, HillHeight = HillHeight, HillWidth = HillWidth, Caves = Caves, Layers = layers };
    }

    /// <summary>Opens where a game's edits are kept. It is disposed of with the node, if it can be.</summary>
    protected virtual IChunkStore OpenStore() => new MemoryChunkStore();

    private protected override Terrain3D Open(Stream? save)
    {
        CloseStore();
        var terrain = base.Open(save: null);
        var options = new StreamOptions { Threads = Math.Min(Settings.UsableThreads, 1), SaveEvery = TimeSpan.FromSeconds(5) };
        store = Engine.IsEditorHint() ? new MemoryChunkStore() : OpenStore();
        streamer = new(terrain, NewGenerator(terrain.Palette), store, options);
        return terrain;
    }

    private protected override MeshScheduler NewScheduler()
    {
        double view = Engine.IsEditorHint() ? Math.Min(ViewDistance, PreviewVoxels * VoxelSize) : ViewDistance;
        var detail = new DetailOptions { DetailDistance = DetailDistance, ViewDistance = view };
        return MeshScheduler.WithLevels(Terrain, detail, Options, Settings.UsableThreads, colliders: CollisionLayer != 0);
    }

    private protected override Double3[] FindViewers()
    {
        Double3[] places = [.. Viewers.Where(viewer => IsInstanceValid(viewer) && viewer.IsInsideTree()).Select(viewer => ToTerrain(viewer.GlobalPosition))];
        return places.Length > 0 ? places : base.FindViewers();
    }

    private void CloseStore()
    {
        streamer?.Dispose();
        streamer = null;
        (store as IDisposable)?.Dispose();
        store = null;
    }
}
