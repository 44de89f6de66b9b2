using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>
/// A chunk's voxels as bit planes, one machine word a row. One plane says which samples are solid and one which are blocks.
/// Up to eight more hold the bits in which a solid sample's material differs from a base material. Planes of zeros are not stored.
/// </summary>
internal sealed class SamplePlanes
{
    private const int BlockPlane = 8;
    private const uint MaterialPlanes = 0xFF;

    private readonly ChunkLayout layout;
    private readonly ulong[]?[] extra = new ulong[]?[9];
    private uint present;
    private byte baseMaterial;
    private bool isAllBlocks;

    public SamplePlanes(ChunkLayout layout)
    {
        this.layout = layout;
        Solid = new ulong[layout.Rows];
    }

    /// <summary>Planes that hold one voxel throughout, and must never be written to.</summary>
    public SamplePlanes(ChunkLayout layout, Voxel voxel)
    {
        this.layout = layout;
        Solid = voxel.IsSolid ? layout.FullPlane : layout.EmptyPlane;
        baseMaterial = voxel.Material;
        extra[BlockPlane] = layout.FullPlane;
        present = voxel.IsBlock ? 1u << BlockPlane : 0;
        isAllBlocks = !voxel.IsSolid || voxel.IsBlock;
    }

    public ulong[] Solid { get; }

    public bool HasBlocks => (present >> BlockPlane) != 0;

    public ulong[] Blocks => HasBlocks ? extra[BlockPlane]! : layout.EmptyPlane;

    /// <summary>False if no sample is solid and round. That is only known of a uniform or a compacted chunk.</summary>
    public bool MayHaveRound => !isAllBlocks;

    /// <summary>The material of every solid sample, or 0 when there are several.</summary>
    public byte OnlyMaterial => (present & MaterialPlanes) == 0 ? baseMaterial : (byte)0;

    /// <summary>The memory of the planes other than <see cref="Solid"/>.</summary>
    public long ExtraBytes => 8L * layout.Rows * Bits.Count(present);

    public Voxel this[Int3 sample] => this[layout.Row(sample.Y, sample.Z), sample.X];

    public Voxel this[int row, int x]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            // The other planes are clear wherever the sample is empty.
            int code = baseMaterial & -(int)((Solid[row] >> x) & 1);
            return Voxel.FromValidCode(present == 0 ? code : code ^ ExtraBits(row, x));
        }
    }

    public bool IsSolid(Int3 sample) => Bits.Has(Solid[layout.Row(sample.Y, sample.Z)], sample.X);

    public byte MaterialAt(int row, int x) => this[row, x].Material;

    /// <summary>The samples of a row that hold a material, or that are empty for material 0.</summary>
    public ulong Holding(int row, byte material)
    {
        if (material == 0)
            return ~Solid[row] & layout.SampleMask;

        uint wanted = (uint)(material ^ baseMaterial);
        ulong mask = (wanted & ~present) == 0 ? Solid[row] : 0;
        for (ulong planes = present & MaterialPlanes; planes != 0;)
        {
            int plane = Bits.Pop(ref planes);
            mask &= Bits.Has(wanted, plane) ? extra[plane]![row] : ~extra[plane]![row];
        }

        return mask;
    }

    /// <summary>The samples of a row that hold exactly this voxel.</summary>
    public ulong Holding(int row, Voxel voxel) => Holding(row, voxel.Material) & (voxel.IsBlock ? Blocks[row] : ~Blocks[row]);

    /// <summary>The samples of a row whose material is not the same in another chunk.</summary>
    public ulong Differences(SamplePlanes other, int row)
    {
        ulong mask = Solid[row] ^ other.Solid[row];
        for (ulong planes = (present | other.present | (uint)(baseMaterial ^ other.baseMaterial)) & MaterialPlanes; planes != 0;)
        {
            int plane = Bits.Pop(ref planes);
            mask |= MaterialBits(plane, row) ^ other.MaterialBits(plane, row);
        }

        return mask;
    }

    /// <summary>The edges along an axis that start in a row and have one solid end.</summary>
    public ulong SurfaceEdges(int y, int z, int axis) => Changes(Solid, y, z, axis);

    /// <summary>The edges along an axis that start in a row and whose ends differ in material: those with a crossing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong CrossedEdges(int y, int z, int axis)
    {
        ulong mask = Changes(Solid, y, z, axis);
        for (ulong planes = present & MaterialPlanes; planes != 0;)
            mask |= Changes(extra[Bits.Pop(ref planes)]!, y, z, axis);
        return mask;
    }

    /// <summary>The same for all three axes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (ulong X, ulong Y, ulong Z) CrossedEdges(int y, int z)
    {
        // The last row and layer are compared with themselves, and so have no edges onwards.
        int row = layout.Row(y, z);
        int nextY = y < layout.Size ? row + 1 : row;
        int nextZ = z < layout.Layers - 1 ? row + layout.Side : row;
        ulong alongX = 0;
        ulong alongY = 0;
        ulong alongZ = 0;
        ulong planes = present & MaterialPlanes;
        for (var plane = Solid; ; plane = extra[Bits.Pop(ref planes)]!)
        {
            ulong near = plane[row];
            alongX |= near ^ (near >> 1);
            alongY |= near ^ plane[nextY];
            alongZ |= near ^ plane[nextZ];
            if (planes == 0)
                return (alongX & layout.CellMask, alongY, alongZ);
        }
    }

    /// <summary>Finds the edges that start in a row and have a round voxel at one end and nothing at the other.</summary>
    /// <param name="y">The row.</param>
    /// <param name="z">Its layer.</param>
    /// <param name="round">Takes those along each axis.</param>
    /// <param name="material">The material of all those round voxels, or 0 if they have several.</param>
    /// <returns>How many crossings the row has, of any kind.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public unsafe int FindRoundEdges(int y, int z, ulong* round, out byte material)
    {
        int row = layout.Row(y, z);
        int nextY = y < layout.Size ? 1 : 0;
        int nextZ = z < layout.Size ? layout.Side : 0;
        ulong cellMask = layout.CellMask;
        var (crossedX, crossedY, crossedZ) = ChangesFrom(Solid, row, nextY, nextZ);
        round[0] = crossedX & cellMask;
        round[1] = crossedY;
        round[2] = crossedZ;
        if (HasBlocks)
        {
            // Along a surface edge, a plane changes just where the solid end has its bit, since every plane is clear at an empty sample.
            var (blocksX, blocksY, blocksZ) = ChangesFrom(Blocks, row, nextY, nextZ);
            round[0] &= ~blocksX;
            round[1] &= ~blocksY;
            round[2] &= ~blocksZ;
        }

        int had = 0;
        int lacked = 0;
        for (ulong planes = present & MaterialPlanes; planes != 0;)
        {
            int plane = Bits.Pop(ref planes);
            var (alongX, alongY, alongZ) = ChangesFrom(extra[plane]!, row, nextY, nextZ);
            crossedX |= alongX;
            crossedY |= alongY;
            crossedZ |= alongZ;
            had |= (((round[0] & alongX) | (round[1] & alongY) | (round[2] & alongZ)) != 0 ? 1 : 0) << plane;
            lacked |= (((round[0] & ~alongX) | (round[1] & ~alongY) | (round[2] & ~alongZ)) != 0 ? 1 : 0) << plane;
        }

        material = (had & lacked) == 0 ? (byte)(baseMaterial ^ had) : (byte)0;
        return Bits.Count(crossedX & cellMask) + Bits.Count(crossedY) + Bits.Count(crossedZ);
    }

    /// <summary>The voxel at the solid end of a surface edge, which starts at sample x of a row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Voxel SolidEndOf(int row, int x, int axis)
    {
        int toEnd = (int)(~Solid[row] >> x) & 1;
        return axis == 0 ? this[row, x + toEnd] : this[row + toEnd * (axis == 1 ? 1 : layout.Side), x];
    }

    /// <summary>The edges along an axis that start in a row and have a material at either end. The row must not be a last one.</summary>
    public ulong EdgesHolding(int row, int axis, byte material)
    {
        ulong starts = Holding(row, material);
        return starts | (axis == 0 ? starts >> 1 : Holding(row + (axis == 1 ? 1 : layout.Side), material));
    }

    /// <summary>The cells of a row that the solid's surface passes through.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong SurfaceCells(int y, int z)
    {
        int row = layout.Row(y, z);
        int above = layout.Dimensions == 3 ? row + layout.Side : row;
        return CellRow.CutCells(Solid[row], Solid[row + 1], Solid[above], Solid[above + 1]) & layout.CellMask;
    }

    /// <summary>The cells of a 2D column that have more than one material, counting empty as one.</summary>
    public ulong MixedColumn(int x)
    {
        static ulong Cut(ulong[] plane, int x)
        {
            ulong left = Bits.Column(plane, x);
            ulong right = Bits.Column(plane, x + 1);
            return CellRow.CutCells(left, right, left, right);
        }

        ulong mask = Cut(Solid, x);
        for (ulong planes = present & MaterialPlanes; planes != 0;)
            mask |= Cut(extra[Bits.Pop(ref planes)]!, x);
        return mask & layout.CellMask;
    }

    /// <summary>Sets the masked samples of a row, and returns those that changed.</summary>
    public ulong Write(int row, ulong mask, Voxel voxel)
    {
        mask &= present == 0 && !voxel.IsSolid ? Solid[row] : ~Holding(row, voxel);
        if (mask == 0)
            return 0;

        isAllBlocks = false;
        if (baseMaterial == 0 && (present & MaterialPlanes) == 0)
            baseMaterial = voxel.Material;
        uint bits = voxel.IsSolid ? (uint)(voxel.Code ^ baseMaterial) : 0;
        Solid[row] = voxel.IsSolid ? Solid[row] | mask : Solid[row] & ~mask;
        for (ulong planes = present | bits; planes != 0;)
        {
            int plane = Bits.Pop(ref planes);
            ref ulong word = ref Require(plane)[row];
            word = Bits.Has(bits, plane) ? word | mask : word & ~mask;
        }

        return mask;
    }

    /// <summary>The same for a solid voxel and samples that are known to be empty, which is quicker.</summary>
    public void Add(int row, ulong mask, Voxel voxel)
    {
        if (baseMaterial == 0 && (present & MaterialPlanes) == 0)
            baseMaterial = voxel.Material;
        isAllBlocks = false;
        Solid[row] |= mask;
        for (ulong planes = (uint)(voxel.Code ^ baseMaterial); planes != 0;)
            Require(Bits.Pop(ref planes))[row] |= mask;
    }

    /// <summary>Copies another chunk's samples. Unless <paramref name="keepSpare"/> is set, planes that are not needed are let go.</summary>
    public void CopyFrom(SamplePlanes source, bool keepSpare)
    {
        present = source.present;
        baseMaterial = source.baseMaterial;
        isAllBlocks = source.isAllBlocks;
        source.Solid.CopyTo(Solid, 0);
        for (int plane = 0; plane < extra.Length; plane++)
        {
            if (Bits.Has(present, plane))
                source.extra[plane]!.CopyTo(extra[plane] ??= new ulong[layout.Rows], 0);
            else if (!keepSpare)
                extra[plane] = null;
        }
    }

    /// <summary>Drops the planes that writing has left with nothing to say.</summary>
    public void Compact()
    {
        for (ulong planes = present; planes != 0;)
        {
            int plane = Bits.Pop(ref planes);
            bool everywhere = plane != BlockPlane && Same(extra[plane]!, Solid);
            if (everywhere)
                baseMaterial ^= (byte)(1 << plane);
            if (everywhere || Same(extra[plane]!, layout.EmptyPlane))
                present &= ~(1u << plane);
        }

        isAllBlocks = HasBlocks && Same(Solid, Blocks);
    }

    /// <summary>Whether a compacted chunk holds one voxel throughout.</summary>
    public bool IsUniform() => (present & MaterialPlanes) == 0
        && Same(Solid, Solid[0] == 0 ? layout.EmptyPlane : layout.FullPlane)
        && (!HasBlocks || isAllBlocks);

    /// <summary>The edges along each axis at whose ends a plane differs, given how far on the next row and layer are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (ulong X, ulong Y, ulong Z) ChangesFrom(ulong[] plane, int row, int nextY, int nextZ)
    {
        ulong near = plane[row];
        return (near ^ (near >> 1), near ^ plane[row + nextY], near ^ plane[row + nextZ]);
    }

    private static bool Same(ulong[] a, ulong[] b) => a.AsSpan().SequenceEqual(b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ExtraBits(int row, int x)
    {
        int bits = 0;
        for (ulong planes = present; planes != 0;)
        {
            int plane = Bits.Pop(ref planes);
            bits |= (int)((extra[plane]![row] >> x) & 1) << plane;
        }

        return bits;
    }

    private ulong MaterialBits(int plane, int row) => (Bits.Has(present, plane) ? extra[plane]![row] : 0) ^ (Bits.Has(baseMaterial, plane) ? Solid[row] : 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Changes(ulong[] plane, int y, int z, int axis)
    {
        int row = layout.Row(y, z);
        return axis switch
        {
            0 => (plane[row] ^ (plane[row] >> 1)) & layout.CellMask,
            1 => y < layout.Size ? plane[row] ^ plane[row + 1] : 0,
            _ => z < layout.Layers - 1 ? plane[row] ^ plane[row + layout.Side] : 0,
        };
    }

    private ulong[] Require(int plane)
    {
        var words = extra[plane] ??= new ulong[layout.Rows];
        if (!Bits.Has(present, plane))
            Array.Clear(words, 0, words.Length);
        present |= 1u << plane;
        return words;
    }
}
