namespace Isocarve.Editor;

/// <summary>The terrain being edited, with its history and how it is meshed.</summary>
internal sealed class Document : IDisposable
{
    public Document(Terrain terrain, string name, bool isBound)
    {
        (Terrain, Name, IsBound, History) = (terrain, name, isBound, new(terrain, maxBytes: 256 << 20));
        terrain.TakeDirtyChunks();

        // Every material in use gets a swatch, and a terrain with none starts with four.
        var summary = terrain.Summarize();
        for (int i = 0, given = terrain.Palette.Count; given == 0 && i < NewTerrain.Materials.Length; i++)
            terrain.Palette[(byte)(i + 1)] = NewTerrain.Materials[i];
        foreach (byte material in Enumerable.Range(1, 255).Select(number => (byte)number).Where(material => summary.VoxelsOf(material) > 0))
            terrain.Palette[material] = terrain.Palette[material];
        SetView(new(MeshStyle.Sharp, 135, 5, Depth: 6));
    }

    public string Id { get; } = Guid.NewGuid().ToString("N");

    public Terrain Terrain { get; }

    public string Name { get; }

    /// <summary>Whether saving writes to the file that the editor was started with.</summary>
    public bool IsBound { get; }

    public TerrainHistory History { get; }

    public ViewSettings View { get; private set; }

    public Mesher Mesher { get; private set; }

    public MeshOptions MeshOptions => Mesher.Options;

    /// <summary>Counts the changes.</summary>
    public long Version { get; set; }

    public long SavedVersion { get; set; }

    public bool IsModified => Version != SavedVersion;

    [System.Diagnostics.CodeAnalysis.MemberNotNull(nameof(View), nameof(Mesher))]
    public void SetView(ViewSettings view) => (Mesher, View) = (new(new()
    {
        Style = view.Style,
        MaxFeatureAngle = view.MaxFeatureAngle,
        MaxParallelAngle = view.MaxParallelAngle,
        Depth = view.Depth * Terrain.Settings.VoxelSize,
    }), view);

    /// <summary>Removes every piece that does not stand on the floor of the bounds, but for the largest. Returns how many that was.</summary>
    public int RemoveFloating()
    {
        long total = Terrain.Summarize().FilledVoxels;
        int floor = Terrain.World.Voxels.Min.Y;
        var loose = new PieceFinder(Terrain, MeshOptions) { MaxVoxels = total / 2, IsAnchor = (place, _) => place.Y == floor }.FindAllLoose().ToList();
        if (loose.Count > 0 && loose.Sum(piece => piece.Voxels) == total)
            loose.Remove(loose.MaxBy(piece => piece.Voxels)!);
        loose.ForEach(piece => Terrain.Remove(piece));
        return loose.Count;
    }

    public void Dispose() => History.Dispose();
}
