namespace Isocarve.Formats;

/// <summary>Reads a MagicaVoxel file's visible scene. A colour's index is its material's number.</summary>
internal static class VoxReader
{
    private const int Tile = 16;

    /// <summary>Bounds the memory that a few bytes of scattered instances can ask for.</summary>
    private const int MaxTiles = 1 << 18;

    public static Terrain Read(Source source, ReadOptions options)
    {
        var document = new VoxDocument(source.ReadBytes());
        var terrain = new Terrain3D(options.Settings());
        var tiles = new Dictionary<Int3, byte[]>();
        var used = new bool[256];
        foreach (var (model, placement) in document.Instances())
            Gather(model, placement, tiles, used);
        for (int index = 1; index <= Array.LastIndexOf(used, true); index++)
            terrain.Palette[(byte)index] = Colors.Material(document.Palette[index]);

        int done = 0;
        foreach (var (corner, materials) in tiles)
        {
            terrain.SetVoxels(corner, new(Tile, Tile, Tile), materials, VoxelShape.Block);
            options.Progress?.Invoke(++done / (tiles.Count * (options.Round ? 2.0 : 1)));
        }

        // Rounding comes last, because a round voxel's normals depend on its neighbours in other tiles.
        foreach (var corner in options.Round ? tiles.Keys : Enumerable.Empty<Int3>())
        {
            terrain.Convert(new Box(new(corner.X, corner.Y, corner.Z), new(Tile, Tile, Tile)), VoxelShape.Round);
            options.Progress?.Invoke(++done / (tiles.Count * 2.0));
        }

        return terrain;
    }

    private static void Gather(VoxModel model, VoxPlacement placement, Dictionary<Int3, byte[]> tiles, bool[] used)
    {
        var pivot = new Double3(0.5 - model.Size.X / 2, 0.5 - model.Size.Y / 2, 0.5 - model.Size.Z / 2);
        for (var voxels = model.Voxels.Span; !voxels.IsEmpty; voxels = voxels[4..])
        {
            var centre = placement.Apply(new Double3(voxels[0], voxels[1], voxels[2]) + pivot);
            if (Math.Max(Math.Abs(centre.X), Math.Max(Math.Abs(centre.Y), Math.Abs(centre.Z))) > Limits.Coordinate - Tile)
                throw Refusal.Of($"A voxel lies at {centre}, past the limit of {Limits.Coordinate:N0} from the origin.");
            if (voxels[3] == 0)
                continue;

            // Z up becomes Y up by a turn about X.
            int x = (int)Math.Floor(centre.X);
            int y = (int)Math.Floor(centre.Z);
            int z = (int)Math.Floor(-centre.Y);
            var corner = new Int3(x & -Tile, y & -Tile, z & -Tile);
            if (!tiles.TryGetValue(corner, out byte[]? tile))
            {
                tiles[corner] = tile = tiles.Count < MaxTiles
                    ? new byte[Tile * Tile * Tile]
                    : throw Refusal.Of($"The scene spreads over more than the limit of {MaxTiles:N0} cubes of {Tile} voxels.");
            }

            tile[x - corner.X + Tile * (y - corner.Y + Tile * (z - corner.Z))] = voxels[3];
            used[voxels[3]] = true;
        }
    }
}
