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
    Edge EditEdge(ref EdgeChange change);
}

/// <summary>Makes chunks that do not depend on what was there before.</summary>
internal interface IChunkMaker
{
    /// <summary>A chunk that is right in a range of its samples, and on the edges between those. It is good until the next call.</summary>
    Chunk Make(ChunkKey key, VoxelRange samples);
}

internal enum ChunkEffect
{
    None,
    Partial,
    Uniform,
}
