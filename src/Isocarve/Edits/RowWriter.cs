using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>One row of a chunk being edited.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal struct RowWriter(SamplePlanes samples, int row, Int3 first, int minX, int maxX)
{
    private Voxel pending;
    private ulong pendingMask, changed;

    public readonly SamplePlanes Samples => samples;

    public readonly int Row => row;

    /// <summary>The first sample that the edit may touch.</summary>
    public readonly int MinX => minX;

    /// <summary>The last sample that the edit may touch.</summary>
    public readonly int MaxX => maxX;

    public readonly ulong Mask => Bits.Below(maxX + 1) & ~Bits.Below(minX);

    /// <summary>A sample's place in the world.</summary>
    public readonly Int3 Place(int x) => first with { X = first.X + x };

    public void Write(ulong mask, Voxel voxel) => changed |= samples.Write(row, mask, voxel);

    /// <summary>Writes one sample. Runs of equal voxels are gathered and written together.</summary>
    public void Set(int x, Voxel voxel)
    {
        if (voxel != pending)
            Flush();
        pending = voxel;
        pendingMask |= 1UL << x;
    }

    /// <summary>Finishes writing, and returns the samples that changed.</summary>
    public ulong Flush()
    {
        if (pendingMask != 0)
            Write(pendingMask, pending);
        pendingMask = 0;
        return changed;
    }
}
