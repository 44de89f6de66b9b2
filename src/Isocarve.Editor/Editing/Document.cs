namespace Isocarve.Editor;

/// <summary>The terrain being edited, with its history and how it is meshed.</summary>
internal sealed class Document : IDisposable
{
    /// <summary>The longest side of the box around its voxels, when it was opened.</summary>
    private readonly int width;

    public Document(Terrain terrain, string name, bool isBound)
    {
        Terrain = terrain;
        Name = name;
        IsBound = isBound;

        // Every material in use gets a swatch, and a terrain with none starts with four.
        var summary = terrain.Summarize();
        for (int i = 0, given = terrain.Palette.Count; given == 0 && i < NewTerrain.Materials.Length; i++)
            terrain.Palette[(byte)(i + 1)] = NewTerrain.Materials[i];
        foreach (byte material in Enumerable.Range(1, 255).Select(number => (byte)number).Where(material => summary.VoxelsOf(material) > 0))
            terrain.Palette[material] = terrain.Palette[material];

        var size = summary.Max - summary.Min;
        width = Math.Max(size.X, Math.Max(size.Y, size.Z));
        History = new(terrain, maxBytes: 256 << 20) { CoversPalette = true };
        SetView(new(MeshStyle.Sharp, 135, 5, Depth: 6));
    }

    public string Id { get; } = Guid.NewGuid().ToString("N");

    public Terrain Terrain { get; }

    public string Name { get; }

    /// <summary>Whether saving writes to the file that the editor was started with.</summary>
    public bool IsBound { get; }

    /// <summary>Whether that file still holds another terrain, which the first save will replace.</summary>
    public bool ReplacesFile { get; set; }

    public TerrainHistory History { get; }

    public ViewSettings View { get; private set; }

    public MeshOptions MeshOptions { get; private set; }

    public DocumentMeshes Meshes { get; private set; }

    /// <summary>Counts the changes.</summary>
    public long Version { get; set; }

    public long SavedVersion { get; set; }

    public bool IsModified => Version != SavedVersion;

    [System.Diagnostics.CodeAnalysis.MemberNotNull(nameof(View), nameof(MeshOptions), nameof(Meshes))]
    public void SetView(ViewSettings view)
    {
        MeshOptions = new()
        {
            Style = view.Style,
            MaxFeatureAngle = view.MaxFeatureAngle,
            MaxParallelAngle = view.MaxParallelAngle,
            Depth = view.Depth * Terrain.Settings.VoxelSize,
            AmbientOcclusion = view.Occlusion && Terrain.Dimensions == 3,
        };
        View = view;
        Meshes?.Dispose();
        Meshes = new(Terrain, MeshOptions, width);
    }

    /// <summary>Removes every piece that does not stand on the floor of the bounds, but for the largest. Returns how many that was.</summary>
    public int RemoveFloating()
    {
        long total = Terrain.Summarize().FilledVoxels;
        double? floor = Terrain.BoundsInVoxels() is { } box ? Math.Ceiling(box.Min.Y - 0.5) : null;
        var loose = new PieceFinder(Terrain, MeshOptions) { MaxVoxels = total / 2, IsAnchor = (place, _) => place.Y == floor }.FindAllLoose().ToList();
        if (loose.Count > 0 && loose.Sum(piece => piece.Voxels) == total)
            loose.Remove(loose.MaxBy(piece => piece.Voxels)!);
        loose.ForEach(piece => Terrain.Remove(piece));
        return loose.Count;
    }

    public void Dispose()
    {
        Meshes.Dispose();
        History.Dispose();
    }
}
