namespace Isocarve.Formats;

/// <summary>How a map tile packs heights into its colours.</summary>
public enum PackedHeights
{
    /// <summary>It does not: brighter is higher.</summary>
    None,

    /// <summary>Mapbox's Terrain-RGB.</summary>
    TerrainRgb,

    /// <summary>Mapzen's Terrarium.</summary>
    Terrarium,
}

/// <summary>How a file becomes a terrain. Each format ignores the options that are not meant for it.</summary>
public sealed record ReadOptions
{
    /// <summary>The terrain's chunk size: 8, 16 or 32. The default is 32, or what a .carve file has.</summary>
    public int? ChunkSize { get; init => field = value is { } size ? new TerrainSettings { ChunkSize = size }.ChunkSize : null; }

    /// <summary>.vox: makes round voxels rather than blocks.</summary>
    public bool Round { get; init; }

    /// <summary>Pictures: swaps solid and empty, or in a heightmap high and low.</summary>
    public bool Invert { get; init; }

    /// <summary>Pictures: this colour, as 0xRRGGBB, is empty and every other is solid.</summary>
    public int? Background { get; init; }

    /// <summary>Pictures and .svg: the most materials to make from their colours, from 1 to 255. The default is 16, or 255 for .svg.</summary>
    public int? Colors { get; init => field = (int?)Checked(value, 1, 255, nameof(Colors)); }

    /// <summary>Pictures: keeps the picture as the <see cref="Terrain2D.Picture"/> of one material, rather than making materials of its colours.</summary>
    public bool Texture { get; init; }

    /// <summary>Pictures: drops islands, and fills holes, of up to this many pixels. The default is 0.</summary>
    public int Specks { get; init => field = (int)Checked(value, 0, 1 << 20, nameof(Specks))!; }

    /// <summary>Pictures: reads it as 3D ground, with white this many voxels above black.</summary>
    public double? Heightmap { get; init => field = Checked(value, 0, 65000, nameof(Heightmap)); }

    /// <summary>With a <see cref="Heightmap"/>: how heights are packed. They are stretched from lowest to highest.</summary>
    public PackedHeights Heights
    {
        get;
        init => field = Enum.IsDefined(value) ? value : throw new ArgumentOutOfRangeException(nameof(Heights), $"{value} is not a way to pack heights.");
    }

    /// <summary>Heightmaps and open sheets of ground: adds this many voxels to the one under the lowest point. The default is 0.</summary>
    public double Base { get; init => field = Checked(value, 0, 65000, nameof(Base))!.Value; }

    /// <summary>Meshes: makes walls that would be lost between the voxels a little over one voxel thick.</summary>
    public bool Thicken { get; init; }

    /// <summary>.svg: reads it in millimetres, at the size that it states, rather than in its own units.</summary>
    public bool Millimeters { get; init; }

    /// <summary>.svg and meshes: voxels along the longest side. The default is 512 for .svg, and 128 for meshes.</summary>
    public int? Resolution { get; init => field = (int?)Checked(value, 1, 16384, nameof(Resolution)); }

    /// <summary>.nrrd: values at or above this are solid. By default labels are looked for, or one is picked and given in a warning.</summary>
    public double? Iso { get; init => field = Checked(value, double.MinValue, double.MaxValue, nameof(Iso)); }

    /// <summary>Gives all that is read the material of this name, which matters when it is stamped.</summary>
    public string? Material { get; init; }

    /// <summary>Opens a file that a scene, an .nhdr, an .obj or a .gltf names. By default a path's folder is searched, and a stream may name none.</summary>
    public Func<string, Stream>? OpenReference { get; init; }

    /// <summary>Is told how much of the work is done, from 0 to 1.</summary>
    public Action<double>? Progress { get; init; }

    /// <summary>Is told what was skipped or guessed.</summary>
    public Action<string>? Warning { get; init; }

    /// <summary>Set while stamping, so that geometry is sampled once, on the grid that it ends up in.</summary>
    internal Placement? Placement { get; init; }

    internal TerrainSettings Settings(double voxelSize = 1) => new() { VoxelSize = voxelSize, ChunkSize = ChunkSize ?? 32 };

    private static double? Checked(double? value, double low, double high, string name) => value is null || (value >= low && value <= high)
        ? value
        : throw new ArgumentOutOfRangeException(
            name, high == double.MaxValue ? $"{name} must be a finite number." : $"{name} must be from {low} to the limit of {high}.");
}
