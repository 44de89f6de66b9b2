#nullable enable
using System.IO;
using Godot;
using static Isocarve.Conversions;

namespace Isocarve;

/// <summary>Shows a <see cref="Terrain3D"/>, in the editor too, and keeps its meshes and collision shapes up to date.</summary>
[Tool, GlobalClass]
public partial class IsocarveTerrain3D : Node3D, ITerrainNode, ISerializationListener
{
    private IsocarveSettings? settings;
    private TerrainKeeper? keeper;
    private TerrainLook3D? look;
    private Probe3D? probe;
    private Terrain3D? probed;

    /// <summary>Emitted for each edit, with a global box around the surface that it changed.</summary>
    [Signal]
    public delegate void EditedEventHandler(Aabb box);

    /// <summary>Emitted with each chunk's body that has a new mesh.</summary>
    [Signal]
    public delegate void ChunkRebuiltEventHandler(StaticBody3D chunk);

    /// <summary>Emitted when meshes and shapes have caught up, with a global box around the new ones. Bake a navigation mesh here.</summary>
    [Signal]
    public delegate void SettledEventHandler(Aabb box);

    /// <summary>Emitted with each new piece of debris.</summary>
    [Signal]
    public delegate void FellEventHandler(RigidBody3D body);

    /// <summary>The settings that 2D and 3D share.</summary>
    [Export]
    public IsocarveSettings Settings { get => settings ??= new() { ResourceLocalToScene = true }; set => settings = value; }

    /// <summary>A .carve file that is saved with the scene, and outranks the one in the settings. The brush writes it.</summary>
    [Export]
    public byte[] Data { get => Keeper.Data; set => Keeper.Data = value; }

    /// <summary>The width of a voxel, for a terrain that starts empty.</summary>
    [Export(PropertyHint.Range, "0.01,16,0.001,or_greater,or_less")]
    public double VoxelSize { get; set; } = 1;

    /// <summary>What to draw materials 1, 2 and so on with. One that is missing gets its colour from the palette.</summary>
    [Export]
    public Godot.Collections.Array<Material> Materials { get; set; } = [];

    /// <summary>Draws each chunk as one surface with the add-on's triplanar shader, which blends materials and shades corners.</summary>
    [Export]
    public bool Triplanar { get; set; }

    /// <summary>That shader's textures for materials 1, 2 and so on. A material without one gets its colour from the palette.</summary>
    [Export]
    public TextureLayered? Layers { get; set; }

    /// <summary>Above 0, meshes get coordinates for a texture that repeats at this distance.</summary>
    [Export(PropertyHint.Range, "0,64,0.01,or_greater")]
    public double TextureSize { get; set; }

    /// <summary>The physics layers that the terrain is on. With none, no collision shapes are built.</summary>
    [Export(PropertyHint.Layers3DPhysics)]
    public uint CollisionLayer { get; set; } = 1;

    // Scripts and scenes from 0.1.0 set these four on the node itself.

    /// <inheritdoc cref="IsocarveSettings.Save"/>
    public string Save { get => Settings.Save; set => Settings.Save = value; }

    /// <inheritdoc cref="IsocarveSettings.Style"/>
    public MeshStyle Style { get => Settings.Style; set => Settings.Style = value; }

    /// <inheritdoc cref="IsocarveSettings.Threads"/>
    public int Threads { get => Settings.Threads; set => Settings.Threads = value; }

    /// <inheritdoc cref="IsocarveSettings.MillisecondsPerFrame"/>
    public double MillisecondsPerFrame { get => Settings.MillisecondsPerFrame; set => Settings.MillisecondsPerFrame = value; }

    /// <summary>The terrain, to edit or to replace. Its units are this node's local ones.</summary>
    public Terrain3D Terrain { get => (Terrain3D)Keeper.Terrain; set => Keeper.Terrain = value; }

    /// <summary>How many meshes are still on their way. It is 1 until the terrain starts to show.</summary>
    public int Pending => Keeper.Pending;

    TerrainKeeper ITerrainNode.Keeper => Keeper;

    object ITerrainNode.Signature => Signature;

    MeshOptions ITerrainNode.Options => Options;

    internal TerrainKeeper Keeper => keeper ??= new(this);

    internal TerrainLook3D Look => look ??= new(this);

    internal MeshOptions Options => new()
    {
        Style = Style,
        Space = MeshSpace.Clockwise,
        TextureSize = Triplanar ? 0 : TextureSize,
        MaterialWeights = Triplanar,
        AmbientOcclusion = Triplanar,
    };

    private protected virtual object Signature => (VoxelSize, GD.Hash(Materials), Triplanar, Layers, TextureSize);

    private Probe3D Probe
    {
        get
        {
            if (probe is null || probed != Terrain)
                probe = new(Terrain, Options);
            probed = Terrain;
            return probe;
        }
    }

    /// <summary>Where a global point lies in the terrain.</summary>
    public Double3 ToTerrain(Vector3 globalPoint)
    {
        var local = ToLocal(globalPoint);
        return new(local.X, local.Y, local.Z);
    }

    /// <summary>Where a point of the terrain lies in the scene.</summary>
    public Vector3 FromTerrain(Double3 point) => ToGlobal(ToGodot(point));

    // GDScript cannot reach the terrain itself, so the next six take only Godot's types.

    /// <summary>Carves a ball at a global point, and returns whether anything changed. The radius is in this node's units.</summary>
    public bool Carve(Vector3 center, double radius) => Keeper.Use(ToolKind.Dig, ToTerrain(center), default, radius, material: 1);

    /// <summary>Fills a ball in the same way.</summary>
    public bool Fill(Vector3 center, double radius, int material) => Keeper.Use(ToolKind.Fill, ToTerrain(center), default, radius, material);

    /// <summary>Uses any tool at a global point and normal on the surface.</summary>
    public bool Use(ToolKind kind, Vector3 point, Vector3 normal, double radius, int material) =>
        Keeper.Use(kind, ToTerrain(point), (ToTerrain(point + normal) - ToTerrain(point)).Normalized(), radius, material);

    /// <summary>Names the next material, and returns its number.</summary>
    public int AddMaterial(string name, Color color) => Terrain.Palette.Add(name, ToRgb(color));

    /// <summary>The material at a global point, or 0 for air.</summary>
    public int MaterialAt(Vector3 point) => Probe.MaterialAt(ToTerrain(point));

    /// <summary>The first surface between two global points, as its position, normal and material, or an empty dictionary.</summary>
    public Godot.Collections.Dictionary Raycast(Vector3 from, Vector3 to)
    {
        var way = ToTerrain(to) - ToTerrain(from);
        if (way.Length == 0 || !Probe.Raycast(ToTerrain(from), way, way.Length, out var hit))
            return [];

        var normal = (GlobalBasis.Inverse().Transposed() * ToGodot(hit.Normal)).Normalized();
        return new() { ["position"] = FromTerrain(hit.Point), ["normal"] = normal, ["material"] = (int)hit.Material };
    }

    /// <summary>Builds every mesh and shape now. Call it in _Ready to have ground at once, or after a large edit.</summary>
    public void Finish() => Keeper.Finish();

    /// <inheritdoc/>
    public override void _Process(double delta) => Keeper.Process(delta);

    /// <inheritdoc/>
    public override void _PhysicsProcess(double delta)
    {
        if (!Keeper.HasStarted)
            Keeper.Process(0);
    }

    /// <inheritdoc/>
    public override void _ExitTree() => Keeper.Stop();

    /// <inheritdoc/>
    public override void _ValidateProperty(Godot.Collections.Dictionary property) => ValidateTerrainProperty(property);

    /// <summary>The editor is about to load a new build, which would not know the chunks of this one.</summary>
    public virtual void OnBeforeSerialize() => Keeper.Close();

    /// <inheritdoc/>
    public void OnAfterDeserialize()
    {
    }

    Terrain ITerrainNode.Open(Stream? save) => Open(save);

    MeshScheduler ITerrainNode.NewScheduler()
    {
        look = null;
        return NewScheduler();
    }

    Double3[] ITerrainNode.FindViewers() => FindViewers();

    IChunkView ITerrainNode.NewChunk(IsocarveScatter[] scatter) => new ChunkBody3D(this, scatter);

    Node ITerrainNode.NewDebris(Piece piece) => ChunkBody3D.NewDebris(this, piece);

    void ITerrainNode.Emit(StringName signal, Bounds3 box) => EmitSignal(signal, GlobalTransform * new Aabb(ToGodot(box.Min), ToGodot(box.Max - box.Min)));

    private protected virtual Terrain3D Open(Stream? save) => save is null ? new(new() { VoxelSize = VoxelSize }) : Terrain3D.Load(save);

    private protected virtual MeshScheduler NewScheduler() => new(Terrain, Options, Settings.UsableThreads, colliders: CollisionLayer != 0);

    private protected virtual Double3[] FindViewers() => [GetViewport()?.GetCamera3D() is { } camera ? ToTerrain(camera.GlobalPosition) : default];
}
