namespace Isocarve;

/// <summary>Finds the block faces that a 3D chunk owns, and which of the cells around each have round voxels.</summary>
internal sealed class ChunkBlocks(MeshRules rules)
{
    /// <summary>The round solid samples from -1 to the chunk's size on each axis, each shifted up by one.</summary>
    private readonly ulong[] round = new ulong[34 * 34];
    private readonly FaceMerger? merger = rules.MergeBlockFaces ? new() : null;
    private int stride;

    /// <summary>It also leaves out the quarters in cells at a change of level, which <see cref="LevelMesher"/> draws.</summary>
    public void Emit(ChunkGrid grid, ChunkKey key, LevelBorder border, TerrainMesh mesh)
    {
        bool allBlocks = rules.Style == MeshStyle.Blocks;
        var chunk = grid[key];
        var samples = chunk.Samples;
        bool showsSkins = rules.IsFar && !chunk.Crossings.Skins.IsEmpty;
        var layout = grid.Layout;
        var blocks = allBlocks ? samples.Solid : samples.Blocks;
        bool anyRound = !allBlocks && GatherRound(grid, key);
        for (int z = 0; z < layout.Size; z++)
        {
            for (int y = 0; y < layout.Size; y++)
            {
                int row = layout.Row(y, z);
                if ((blocks[row] | blocks[row + 1] | blocks[row + layout.Side]) == 0 || samples.SurfaceCells(y, z) == 0)
                    continue;

                ulong nearRound = anyRound ? NearRound(y, z) : 0;
                for (int axis = 0; axis < 3; axis++)
                {
                    for (ulong faces = samples.SurfaceEdges(y, z, axis) & samples.EdgesTouching(blocks, y, z, axis) & layout.CellMask; faces != 0;)
                    {
                        var start = new Int3(Bits.Pop(ref faces), y, z);
                        bool solidStart = Bits.Has(samples.Solid[row], start.X);
                        int mixed = Bits.Has(nearRound, start.X) ? MixedQuarters(start, axis) : 0;
                        if (!border.IsEmpty)
                            mixed |= QuartersAtBorder(border, start, axis, layout.Size);

                        var skin = showsSkins ? chunk.EdgeAt(start, axis).Skin : default;
                        if (mixed == 0 && merger is not null && !skin.Exists)
                        {
                            merger.Add(start, axis, solidStart);
                            continue;
                        }

                        byte material = skin.Exists ? skin.Material : samples[solidStart ? start : start + Int3.Along(axis)].Material;
                        BlockFaces.Add(mesh, start, axis, solidStart, material, mixed);
                    }
                }
            }
        }

        merger?.Emit(samples, mesh);
    }

    private static int QuartersAtBorder(LevelBorder border, Int3 start, int axis, int size)
    {
        int quarters = 0;
        for (int quarter = 0; quarter < 4; quarter++)
            quarters |= (border.IsAtBorder(BlockFaces.CellOf(start, axis, quarter), size) ? 1 : 0) << quarter;
        return quarters;
    }

    private bool GatherRound(ChunkGrid grid, ChunkKey key)
    {
        int size = grid.Layout.Size;
        ulong any = 0;
        stride = size + 2;
        Array.Clear(round, 0, stride * stride);
        for (int corner = 0; corner < Cube.Corners; corner++)
        {
            // A neighbour below on an axis gives its last own layer there.
            var back = Cube.Offset(corner);
            var samples = grid[key.Offset(default(Int3) - back)].Samples;
            for (int z = back.Z * (size - 1); z <= size - back.Z; z++)
            {
                for (int y = back.Y * (size - 1); y <= size - back.Y; y++)
                {
                    int row = grid.Layout.Row(y, z);
                    ulong bits = samples.Solid[row] & ~samples.Blocks[row];
                    any |= round[y + 1 - back.Y * size + stride * (z + 1 - back.Z * size)] |= back.X == 0 ? bits << 1 : bits >> size - 1 & 1;
                }
            }
        }

        return any != 0;
    }

    /// <summary>The samples of a row that have a round voxel at most one step away on every axis.</summary>
    private ulong NearRound(int y, int z)
    {
        ulong any = 0;
        for (int at = y + stride * z; at < y + stride * (z + 3); at += stride)
            any |= round[at] | round[at + 1] | round[at + 2];
        return any | any >> 1 | any >> 2;
    }

    private int MixedQuarters(Int3 start, int axis)
    {
        int mixed = 0;
        for (int quarter = 0; quarter < 4; quarter++)
        {
            var cell = BlockFaces.CellOf(start, axis, quarter);
            mixed |= (int)(CellRow.Of(round, cell.Y + 1 + stride * (cell.Z + 1), stride).Any >> cell.X + 1 & 1) << quarter;
        }

        return mixed;
    }
}
