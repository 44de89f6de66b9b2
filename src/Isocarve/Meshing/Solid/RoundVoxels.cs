namespace Isocarve;

/// <summary>Knows which cells in and around a 3D chunk have a round voxel at a corner. Such a cell draws its own part of a block's face.</summary>
internal sealed class RoundVoxels
{
    private const int MostSide = 34;

    /// <summary>The round solid samples from -1 to the chunk's size on each axis, each shifted up by one.</summary>
    private readonly ulong[] round = new ulong[MostSide * MostSide];
    private int stride;
    private bool isUsed;

    /// <summary>Reads a chunk and its neighbours below. Returns false if they have no round voxel near, and it must then not be asked.</summary>
    public bool Gather(ChunkGrid grid, ChunkKey key)
    {
        stride = grid.Layout.Size + 2;
        if (isUsed)
            Array.Clear(round, 0, round.Length);

        bool any = false;
        for (int corner = 0; corner < Cube.Corners; corner++)
        {
            var back = Cube.Offset(corner);
            var samples = grid[key.Offset(default(Int3) - back)].Samples;
            if (samples.MayHaveRound)
                any |= Take(samples, back, grid.Layout);
        }

        isUsed = any;
        return any;
    }

    /// <summary>The samples of a row that have a round voxel at most one step away on every axis.</summary>
    public ulong NearRow(int y, int z)
    {
        ulong any = 0;
        for (int at = y + stride * z; at < y + stride * (z + 3); at += stride)
            any |= round[at] | round[at + 1] | round[at + 2];
        return any | (any >> 1) | (any >> 2);
    }

    /// <summary>A bit for each quarter of an edge's face whose cell has a round voxel.</summary>
    public int MixedQuarters(Int3 start, int axis)
    {
        int mixed = 0;
        for (int quarter = 0; quarter < BlockFaces.Quarters; quarter++)
        {
            var cell = BlockFaces.CellOf(start, axis, quarter) + new Int3(1, 1, 1);
            if (Bits.Has(CellRow.Of(round, cell.Y + stride * cell.Z, stride).Any, cell.X))
                mixed |= 1 << quarter;
        }

        return mixed;
    }

    /// <summary>A chunk that lies back along an axis gives only its last own layer there.</summary>
    private bool Take(SamplePlanes samples, Int3 back, ChunkLayout layout)
    {
        int size = layout.Size;
        ulong any = 0;
        for (int z = back.Z * (size - 1); z <= size - back.Z; z++)
        {
            for (int y = back.Y * (size - 1); y <= size - back.Y; y++)
            {
                int row = layout.Row(y, z);
                ulong own = samples.Solid[row] & ~samples.Blocks[row];
                ulong shifted = back.X == 0 ? own << 1 : (own >> (size - 1)) & 1;
                round[(y + 1 - back.Y * size) + stride * (z + 1 - back.Z * size)] |= shifted;
                any |= shifted;
            }
        }

        return any != 0;
    }
}
