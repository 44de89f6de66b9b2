using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>
/// One kind of edit, as <see cref="ChunkRewriter"/> asks for it. Neighbouring chunks each rewrite the layer they share, so
/// every answer must depend only on the place in the world and on the terrain as it was before the edit.
/// </summary>
internal interface IChunkEdit
{
    /// <summary>Called first for each chunk. <see cref="ChunkEffect.Uniform"/> means that all its samples become <paramref name="fill"/>.</summary>
    ChunkEffect Preview(Int3 origin, Chunk before, out Voxel fill);

    /// <summary>Writes a row's new samples, and returns those whose edges <see cref="EditEdge"/> should be asked about.</summary>
    ulong EditRow(ref RowWriter row);

    /// <summary>Gives the crossing, and any skin, of an edge between round voxels of different materials.</summary>
    Edge EditEdge(in EdgeChange change);
}

internal enum ChunkEffect
{
    None,
    Partial,
    Uniform,
}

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

/// <summary>An edge whose samples have been edited and which now needs its crossing.</summary>
internal struct EdgeChange
{
    /// <summary>The place of the edge's first sample in the world.</summary>
    public Int3 Place;
    public int Axis;
    public Edge Before;
    public Voxel Start, End;
    public bool TouchedStart, TouchedEnd;

    /// <summary>Where the edge leaves the terrain's bounds, if it does.</summary>
    public Crossing? Wall;

    public readonly Int3 EndPlace => Place + Int3.Along(Axis);

    public readonly Edge With(Crossing crossing, Skin skin = default) => new(Start, End, crossing, skin);

    /// <summary>For an edit that knows nothing of this edge: the old crossing if it still applies, else the bounds or the midpoint.</summary>
    public readonly Edge Fallback(bool soft)
    {
        if (Before.Start == Start && Before.End == End)
            return Before;

        bool applies = Before.IsCrossed && !Before.HasBlock && Before.Start.IsSolid == Start.IsSolid && Before.End.IsSolid == End.IsSolid;
        return With(applies ? Before.Crossing : Wall ?? Crossing.Midpoint(Axis, soft));
    }
}
