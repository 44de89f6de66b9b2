#nullable enable
using System.IO;
using Godot;
using static Isocarve.Conversions;

namespace Isocarve;

/// <summary>
/// Shows a <see cref="Terrain2D"/>, in the editor too, and keeps its meshes and collision shapes up to date. The terrain's Y points up, so it
/// lies above this node.
/// </summary>
[Tool, GlobalClass]
public partial class IsocarveTerrain2D : Node2D, ITerrainNode, ISerializationListener
{
    private IsocarveSettings? settings;
    private TerrainKeeper? keeper;

    /// <inheritdoc cref="IsocarveTerrain3D.EditedEventHandler"/>
    [Signal]
    public delegate void EditedEventHandler(Rect2 box);

    /// <inheritdoc cref="IsocarveTerrain3D.ChunkRebuiltEventHandler"/>
    [Signal]
    public delegate void ChunkRebuiltEventHandler(StaticBody2D chunk);

    /// <inheritdoc cref="IsocarveTerrain3D.SettledEventHandler"/>
    [Signal]
    public delegate void SettledEventHandler(Rect2 box);

    /// <inheritdoc cref="IsocarveTerrain3D.FellEventHandler"/>
    [Signal]
    public delegate void FellEventHandler(RigidBody2D body);

    /// <inheritdoc cref="IsocarveTerrain3D.Settings"/>
    [Export]
    public IsocarveSettings Settings { get => settings ??= new() { ResourceLocalToScene = true }; set => settings = value; }

    /// <inheritdoc cref="IsocarveTerrain3D.Data"/>
    [Export]
    public byte[] Data { get => Keeper.Data; set => Keeper.Data = value; }

    /// <summary>How large one of the terrain's units is drawn. In a terrain that starts empty, a unit is a voxel.</summary>
    [Export(PropertyHint.Range, "0.01,256,0.01,or_greater")]
    public double PixelsPerUnit { get; set; } = 8;

    /// <summary>A square texture that repeats over the terrain, a texel a pixel, tinted by each material's colour.</summary>
    [Export]
    public Texture2D? Texture { get; set; }

    /// <summary>A picture to draw the terrain with instead. Without a file, its opaque part is the terrain too, with a voxel for each pixel.</summary>
    [Export]
    public Texture2D? Sprite { get; set; }

    /// <inheritdoc cref="IsocarveTerrain3D.CollisionLayer"/>
    [Export(PropertyHint.Layers2DPhysics)]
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

    /// <summary>The terrain, to edit or to replace.</summary>
    public Terrain2D Terrain { get => (Terrain2D)Keeper.Terrain; set => Keeper.Terrain = value; }

    /// <inheritdoc cref="IsocarveTerrain3D.Pending"/>
    public int Pending => Keeper.Pending;

    TerrainKeeper ITerrainNode.Keeper => Keeper;

    object ITerrainNode.Signature => (PixelsPerUnit, Texture, Sprite);

    MeshOptions ITerrainNode.Options => Options;

    internal TerrainKeeper Keeper => keeper ??= new(this);

    internal MeshOptions Options => Sprite is null
        ? new() { Style = Style, TextureSize = (Texture?.GetWidth() ?? 0) / PixelsPerUnit }
        : new() { Style = Style, PictureArea = new Bounds2(default, new Double2(Sprite.GetWidth(), Sprite.GetHeight()) / PixelsPerUnit) };

    /// <inheritdoc cref="IsocarveTerrain3D.ToTerrain"/>
    public Double2 ToTerrain(Vector2 globalPoint)
    {
        var local = ToLocal(globalPoint);
        return new Double2(local.X, -local.Y) / PixelsPerUnit;
    }

    /// <inheritdoc cref="IsocarveTerrain3D.FromTerrain"/>
    public Vector2 FromTerrain(Double2 point) => ToGlobal(ToPixels(point));

    // GDScript cannot reach the terrain itself, so the next five take only Godot's types.

    /// <summary>Carves a circle at a global point, and returns whether anything changed. The radius is in this node's pixels.</summary>
    public bool Carve(Vector2 center, double radius) => Use(ToolKind.Dig, center, radius, material: 1);

    /// <summary>Fills a circle in the same way.</summary>
    public bool Fill(Vector2 center, double radius, int material) => Use(ToolKind.Fill, center, radius, material);

    /// <summary>Uses any tool in the same way.</summary>
    public bool Use(ToolKind kind, Vector2 point, double radius, int material) =>
        Keeper.Use(kind, ToTerrain(point).WithZ(0), default, radius / PixelsPerUnit, material);

    /// <inheritdoc cref="IsocarveTerrain3D.AddMaterial"/>
    public int AddMaterial(string name, Color color) => Terrain.Palette.Add(name, ToRgb(color));

    /// <inheritdoc cref="IsocarveTerrain3D.MaterialAt"/>
    public int MaterialAt(Vector2 point) => new Probe2D(Terrain, Options).MaterialAt(ToTerrain(point));

    /// <inheritdoc cref="IsocarveTerrain3D.Finish"/>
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

    /// <inheritdoc cref="IsocarveTerrain3D.OnBeforeSerialize"/>
    public void OnBeforeSerialize() => Keeper.Close();

    /// <inheritdoc/>
    public void OnAfterDeserialize()
    {
    }

    Terrain ITerrainNode.Open(Stream? save)
    {
        if (save is not null)
            return Terrain2D.Load(save);
        return Sprite is null ? new Terrain2D() : FromSprite(Sprite);
    }

    MeshScheduler ITerrainNode.NewScheduler() => new(Terrain, Options, Settings.UsableThreads, colliders: CollisionLayer != 0);

    Double3[] ITerrainNode.FindViewers() => [GetViewport()?.GetCamera2D() is { } camera ? ToTerrain(camera.GlobalPosition).WithZ(0) : default];

    IChunkView ITerrainNode.NewChunk(IsocarveScatter[] scatter) => new ChunkBody2D(this, scatter);

    Node ITerrainNode.NewDebris(Piece piece) => ChunkBody2D.NewDebris(this, piece);

    void ITerrainNode.Emit(StringName signal, Bounds3 box) =>
        EmitSignal(signal, GlobalTransform * new Rect2(ToPixels(box.Min.XY), Vector2.Zero).Expand(ToPixels(box.Max.XY)));

    internal Vector2 ToPixels(Double2 point) => new((float)(point.X * PixelsPerUnit), (float)(-point.Y * PixelsPerUnit));

    /// <summary>The picture's bottom left corner is at the origin.</summary>
    private Terrain2D FromSprite(Texture2D sprite)
    {
        using var image = (Image)sprite.GetImage().Duplicate();
        if (image.IsCompressed())
            image.Decompress();
        image.ClearMipmaps();
        image.Convert(Image.Format.La8);
        image.FlipY();

        byte[] lightAndOpacity = image.GetData();
        float[] opacity = new float[lightAndOpacity.Length / 2];
        for (int i = 0; i < opacity.Length; i++)
            opacity[i] = lightAndOpacity[2 * i + 1] / 255f;

        var terrain = new Terrain2D(new() { VoxelSize = 1 / PixelsPerUnit });
        terrain.LoadField(ScalarField.Densities(opacity, new Int2(image.GetWidth(), image.GetHeight())), material: 1);
        return terrain;
    }
}
