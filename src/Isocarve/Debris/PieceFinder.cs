namespace Isocarve;

/// <summary>
/// Finds the pieces of a terrain that nothing holds. Finding changes nothing: see <see cref="Terrain.Remove"/>. Voxels belong
/// together exactly where the mesh joins them, so blocks that only touch along an edge or at a corner are apart.
/// </summary>
/// <param name="terrain">The terrain to search.</param>
/// <param name="options">How it is meshed, if not by the default.</param>
public sealed class PieceFinder(Terrain terrain, MeshOptions? options = null)
{
    private readonly Flood flood = new(Guard.NotNull(terrain).Grid, new(options ?? new()));

    /// <summary>The budget: a piece of more voxels counts as anchored, and is not followed further. The default is 32,768, or 1,048,576 in 2D.</summary>
    public long MaxVoxels
    {
        get;
        init => field = value >= 0 ? value : throw Guard.OutOfRange(nameof(MaxVoxels), $"MaxVoxels must not be negative.");
    } = terrain.Dimensions == 3 ? 1 << 15 : 1 << 20;

    /// <summary>
    /// Says by its place in voxels and its material whether a voxel holds up all that is joined to it. Z is 0 in 2D. A protected material
    /// always does.
    /// </summary>
    public Func<Int3, byte, bool>? IsAnchor { get; init; }

    internal Terrain Terrain => terrain;

    /// <summary>Finds the loose pieces that reach the place of an edit. It looks nowhere else.</summary>
    public IReadOnlyList<Piece> FindLoose(EditReport edit) => edit.Changed ? FindLooseNear([edit.Region]) : [];

    /// <summary>Finds the loose pieces of the whole terrain.</summary>
    public IReadOnlyList<Piece> FindAllLoose()
    {
        var pieces = new List<Piece>();
        Begin(usesAnchors: true);
        SearchAll(pieces);
        return pieces;
    }

    /// <summary>Counts all the pieces of the whole terrain, whatever their size or anchors.</summary>
    public long CountPieces()
    {
        Begin(usesAnchors: false);
        return SearchAll(null);
    }

    /// <summary>A piece that reaches several of the regions is found once.</summary>
    internal List<Piece> FindLooseNear(ReadOnlySpan<VoxelRange> regions)
    {
        var pieces = new List<Piece>();
        var layout = terrain.Grid.Layout;
        Begin(usesAnchors: true);
        foreach (var region in regions)
        {
            var near = region.Grown(layout.One);
            foreach (var key in terrain.Grid.Owners(near))
                Search(key, near.RelativeTo(layout.Origin(key)), pieces);
        }

        flood.Reset();
        return pieces;
    }

    private void Begin(bool usesAnchors)
    {
        flood.Reset();
        (flood.MaxVoxels, flood.IsAnchor) = usesAnchors ? (MaxVoxels, IsAnchor) : (long.MaxValue, null);
        flood.Anchors = usesAnchors && terrain.Protected != default ? terrain.Protected : null;
    }

    private long SearchAll(List<Piece>? pieces)
    {
        long count = terrain.Whole.SortedKeys().Sum(key => Search(key, terrain.Grid.Layout.Cells, pieces));
        flood.Reset();
        return count;
    }

    private long Search(ChunkKey key, VoxelRange range, List<Piece>? pieces)
    {
        var layout = terrain.Grid.Layout;
        long count = 0;
        range = terrain.Grid[key].IsUniform ? default : range.Intersect(layout.Cells);
        for (int z = range.Min.Z; z <= range.Max.Z; z++)
        {
            for (int row = layout.Row(range.Min.Y, z); row <= layout.Row(range.Max.Y, z); row++)
            {
                for (ulong unseen = UnseenIn(row); unseen != 0; unseen = UnseenIn(row))
                {
                    if (!flood.IsLoose(key, row, Bits.Lowest(unseen)))
                        continue;
                    count++;
                    pieces?.Add(new(CopyPiece(), flood.Voxels, options));
                }
            }
        }

        return count;

        ulong UnseenIn(int row) => flood.Unseen(key, row) & range.RowMask;
    }

    private Terrain CopyPiece()
    {
        var copy = terrain.NewLike(terrain.Settings, bounds: null);
        var kept = flood.Reached.ToDictionary(marks => marks.Key, marks => marks.Own);
        foreach (var marks in flood.Reached)
            copy.Grid[marks.Key] = copy.Grid.CopyOf(marks.Chunk);

        // A runner of its own, so that the piece does not keep the scratch space.
        Separation.Run(copy.Grid, new(copy.Grid, copy.World), kept, keepsMarked: true);
        copy.Grid.Changes.MarkEach(kept.Keys);
        return copy;
    }
}
