namespace Isocarve;

/// <summary>
/// Runs an edit over every chunk it reaches. The new chunks are set aside and swapped in together at the end, so an edit that
/// throws changes nothing, and an edit may read the terrain as it was.
/// </summary>
internal sealed class EditRunner(ChunkGrid grid, WorldBounds bounds)
{
    /// <summary>Enough for any brush smaller than a chunk, so that digging allocates nothing.</summary>
    private const int ScratchChunks = 8;

    private readonly ChunkLayout layout = grid.Layout;
    private readonly ChunkRewriter rewriter = new(grid.Layout, bounds);
    private readonly Chunk?[] scratch = new Chunk?[ScratchChunks + 1];
    private Buffer<Staged> staged = new();
    private Buffer<ChunkKey> affected = new();
    private int scratchUsed;

    public EditReport Run<TEdit>(TEdit edit, VoxelRange range) where TEdit : struct, IChunkEdit
    {
        staged.Count = affected.Count = scratchUsed = 0;
        if (range.IsEmpty)
            return new(false, affected.Segment);

        foreach (var key in grid.Holders(range))
            Stage(ref edit, key, range);
        return Commit();
    }

    private void Stage<TEdit>(ref TEdit edit, ChunkKey key, VoxelRange range) where TEdit : struct, IChunkEdit
    {
        var before = grid[key];
        var origin = layout.Origin(key);
        var local = range.RelativeTo(origin).Intersect(layout.Samples);
        var effect = edit.Preview(origin, before, out var fill);
        if (effect == ChunkEffect.None || (effect == ChunkEffect.Uniform && before == layout.Uniform(fill)))
            return;

        if (effect == ChunkEffect.Uniform && local == layout.Samples)
        {
            Keep(key, before, layout.Uniform(fill), local, isScratch: false);
            return;
        }

        var after = scratch[scratchUsed] ??= new(layout);
        var changed = rewriter.Rewrite(ref edit, before, origin, local, after);
        if (changed.IsEmpty)
            return;

        if (after.Samples.IsUniform())
        {
            Keep(key, before, layout.Uniform(after.Samples[0, 0]), changed, isScratch: false);
        }
        else if (scratchUsed == ScratchChunks || before.IsFrozen)
        {
            Keep(key, before, new Chunk(layout).CopyFrom(after), changed, isScratch: false);
        }
        else
        {
            Keep(key, before, after, changed, isScratch: true);
            scratchUsed++;
        }
    }

    private void Keep(ChunkKey key, Chunk before, Chunk after, VoxelRange changed, bool isScratch)
    {
        staged.Add(new Staged(key, after, isScratch));

        // A 2D mesh shows the whole solid, but a 3D mesh only its surface.
        var cells = new VoxelRange(changed.Min - layout.One, changed.Max).Intersect(layout.Cells);
        if (layout.Dimensions == 2 || before.HasSurfaceIn(cells) || after.HasSurfaceIn(cells))
            affected.Add(key);
        Seams.FindAffected(grid, key, after, changed, ref affected);
    }

    private EditReport Commit()
    {
        foreach (var (key, chunk, isScratch) in staged.Span)
        {
            if (isScratch)
                grid[key].CopyFrom(chunk);
            else
                grid[key] = chunk;
        }

        staged.Span.Clear();
        grid.MarkDirty(ref affected);
        return new(staged.Count > 0, affected.Segment);
    }

    private readonly record struct Staged(ChunkKey Key, Chunk Chunk, bool IsScratch);
}
