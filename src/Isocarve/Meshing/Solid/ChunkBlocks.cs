using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>Finds the block faces that a 3D chunk owns, a row of samples at a time. Most are whole, and may be merged.</summary>
internal sealed class ChunkBlocks
{
    private readonly MeshRules rules;
    private readonly BlockQuads quads = new();
    private readonly RoundVoxels round = new();
    private readonly FaceMerger? merger;
    private Chunk chunk = ChunkLayout.Of(3, 32).Empty;
    private LevelBorder border;
    private bool hasRound, showsSkins;

    public ChunkBlocks(MeshRules rules)
    {
        this.rules = rules;
        merger = rules.MergeBlockFaces ? new(quads) : null;
    }

    /// <summary>It also leaves out the quarters in cells at a change of level, which <see cref="LevelMesher"/> draws.</summary>
    public void Emit(ChunkGrid grid, ChunkKey key, LevelBorder levelBorder, TerrainMesh mesh)
    {
        chunk = grid[key];
        border = levelBorder;
        hasRound = rules.Style != MeshStyle.Blocks && round.Gather(grid, key);
        showsSkins = rules.IsFar && !chunk.Crossings.Skins.IsEmpty;
        for (int z = 0; z < chunk.Layout.Size; z++)
            AddLayer(z, mesh);

        merger?.Merge(chunk.Samples);
        quads.Flush(mesh);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void AddLayer(int z, TerrainMesh mesh)
    {
        var layout = chunk.Layout;
        var samples = chunk.Samples;
        ulong[] solid = samples.Solid;
        ulong[] blocks = rules.Style == MeshStyle.Blocks ? solid : samples.Blocks;
        bool areAllMerged = merger is not null && !hasRound && !showsSkins && border.IsEmpty;
        for (ulong rows = chunk.Crossings.CrossedRows(z) & layout.CellMask; rows != 0;)
        {
            // Only a solid sample is a block, so an edge has a face where both planes change along it.
            int y = Bits.Pop(ref rows);
            int row = layout.Row(y, z);
            ulong alongX = (solid[row] ^ (solid[row] >> 1)) & (blocks[row] ^ (blocks[row] >> 1)) & layout.CellMask;
            ulong alongY = (solid[row] ^ solid[row + 1]) & (blocks[row] ^ blocks[row + 1]) & layout.CellMask;
            ulong alongZ = (solid[row] ^ solid[row + layout.Side]) & (blocks[row] ^ blocks[row + layout.Side]) & layout.CellMask;
            if (areAllMerged)
            {
                merger!.Add(samples, row, y, z, axis: 0, alongX);
                merger.Add(samples, row, y, z, axis: 1, alongY);
                merger.Add(samples, row, y, z, axis: 2, alongZ);
            }
            else if ((alongX | alongY | alongZ) != 0)
            {
                ulong nearRound = hasRound ? round.NearRow(y, z) : 0;
                AddFaces(alongX, y, z, axis: 0, nearRound, mesh);
                AddFaces(alongY, y, z, axis: 1, nearRound, mesh);
                AddFaces(alongZ, y, z, axis: 2, nearRound, mesh);
            }
        }
    }

    /// <summary>Looks at each of a row's faces along one axis, since it may be cut, have a skin, or not be merged.</summary>
    private void AddFaces(ulong faces, int y, int z, int axis, ulong nearRound, TerrainMesh mesh)
    {
        var samples = chunk.Samples;
        int row = chunk.Layout.Row(y, z);
        ulong merged = 0;
        while (faces != 0)
        {
            var start = new Int3(Bits.Pop(ref faces), y, z);
            int mixed = Bits.Has(nearRound, start.X) ? round.MixedQuarters(start, axis) : 0;
            if (!border.IsEmpty)
                mixed |= QuartersAtBorder(start, axis);

            var skin = showsSkins ? chunk.EdgeAt(start, axis).Skin : default;
            if (merger is not null && mixed == 0 && !skin.Exists)
            {
                merged |= 1UL << start.X;
                continue;
            }

            bool solidStart = Bits.Has(samples.Solid[row], start.X);
            byte material = skin.Exists ? skin.Material : samples.SolidEndOf(row, start.X, axis).Material;
            if (mixed == 0)
            {
                quads.Add(BlockFaces.Whole(start, axis, solidStart, material));
                continue;
            }

            // The whole faces so far go first, which keeps neighbours together in the mesh.
            quads.Flush(mesh);
            BlockFaces.AddPart(mesh, start, axis, solidStart, material, mixed);
        }

        merger?.Add(samples, row, y, z, axis, merged);
    }

    private int QuartersAtBorder(Int3 start, int axis)
    {
        int quarters = 0;
        for (int quarter = 0; quarter < BlockFaces.Quarters; quarter++)
        {
            if (border.IsAtBorder(BlockFaces.CellOf(start, axis, quarter), chunk.Layout.Size))
                quarters |= 1 << quarter;
        }

        return quarters;
    }
}
