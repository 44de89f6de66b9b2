namespace Isocarve;

/// <summary>
/// Runs an edit over every chunk it reaches. The new chunks are set aside and put in place together at the end, so an edit that
/// throws changes nothing, and an edit may read the terrain as it was.
/// </summary>
internal sealed class EditRunner(ChunkGrid grid, WorldBounds bounds)
{
    /// <summary>Enough for any brush smaller than a chunk, so that digging allocates nothing.</summary>
    private const int ScratchChunks = 8;

    private readonly ChunkLayout layout = grid.Layout;
    private readonly ChunkRewriter rewriter = new(grid.Layout, bounds);

    /// <summary>The extra one serves every further chunk, and is copied out each time.</summary>
    private readonly Chunk?[] scratch = new Chunk?[ScratchChunks + 1];
    private readonly KeySet meshes = new(), colliders = new();
    private readonly Tally tally = new();
    private Buffer<Staged> staged = new();
    private Buffer<ChunkKey> affected = new();
    private VoxelRange region, surfaceCells;
    private int scratchUsed;
    private bool isReporting;

    public event Action<EditReport>? Edited;

    /// <summary>If set, edits change this chunk and no other. A generator makes a chunk that way.</summary>
    public ChunkKey? OnlyChunk { get; set; }

    public EditReport Run<TEdit>(TEdit edit, VoxelRange range) where TEdit : struct, IChunkEdit
    {
        Begin();
        Add(edit, range);
        return End();
    }

    /// <summary>Edits only some chunks, which must be all that hold a changing sample.</summary>
    public EditReport Run<TEdit>(TEdit edit, VoxelRange range, IEnumerable<ChunkKey> keys) where TEdit : struct, IChunkEdit
    {
        Begin();
        foreach (var key in range.IsEmpty ? [] : keys)
            Stage(ref edit, key, range);
        Commit();
        return End();
    }

    /// <summary>Puts whole chunks in place. They must agree with each other and the rest on the layers they share.</summary>
    public EditReport Replace(List<(ChunkKey Key, Chunk Chunk)> chunks)
    {
        Begin();
        foreach (var (key, chunk) in chunks)
            StageWhole(key, chunk);
        Commit();
        return End();
    }

    /// <summary>Replaces a range of voxels with those of made chunks.</summary>
    public EditReport Replace(IChunkMaker maker, VoxelRange range)
    {
        Begin();
        if (range.IsEmpty)
            return End();

        foreach (var key in Reached(range))
        {
            var local = range.RelativeTo(layout.Origin(key)).Intersect(layout.Samples);
            if (local == layout.Samples)
            {
                StageWhole(key, grid.CopyOf(maker.Make(key, local)));
            }
            else if (!local.IsEmpty)
            {
                // An edge that leaves the range has the made crossing too, if the sample beyond it agrees.
                var made = maker.Make(key, local.Grown(layout.One).Intersect(layout.Samples));
                var paste = new PasteEdit(made, layout.Origin(key), hasSharpSides: true);
                Stage(ref paste, key, range);
            }
        }

        Commit();
        return End();
    }

    /// <summary>Starts an edit of several parts, each made by <see cref="Add"/> and reported together by <see cref="End"/>.</summary>
    public void Begin()
    {
        if (isReporting)
            throw new InvalidOperationException("A handler of Edited must not edit the terrain. Note what it needs, and edit afterwards.");

        staged.Count = 0;
        scratchUsed = 0;
        region = VoxelRange.None;
        surfaceCells = VoxelRange.None;
        meshes.Clear();
        colliders.Clear();
        tally.Clear();
    }

    public void Add<TEdit>(TEdit edit, VoxelRange range) where TEdit : struct, IChunkEdit
    {
        if (range.IsEmpty)
            return;

        foreach (var key in Reached(range))
            Stage(ref edit, key, range);
        Commit();
    }

    public EditReport End()
    {
        grid.Changes.Mark(meshes.Keys, colliders.Keys);
        var report = new EditReport(region, meshes.Keys, tally, surfaceCells.IsEmpty ? null : bounds.BoxOfCells(surfaceCells));
        if (report.Changed && Edited is not null)
            Announce(report);
        return report;
    }

    private void Announce(EditReport report)
    {
        isReporting = true;
        try
        {
            Edited?.Invoke(report);
        }
        finally
        {
            isReporting = false;
        }
    }

    private KeyRange Reached(VoxelRange range) => OnlyChunk is { } only ? new(only, only) : grid.Holders(range);

    private void StageWhole(ChunkKey key, Chunk chunk)
    {
        var before = grid[key];
        var changed = before.Differences(chunk);
        if (!changed.IsEmpty)
            Keep(key, before, chunk, changed, isScratch: false);
    }

    private void Stage<TEdit>(ref TEdit edit, ChunkKey key, VoxelRange range) where TEdit : struct, IChunkEdit
    {
        var origin = layout.Origin(key);
        var local = range.RelativeTo(origin).Intersect(layout.Samples);
        if (local.IsEmpty || (OnlyChunk is { } only && key != only))
            return;

        var before = grid[key];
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
        else if (scratchUsed == ScratchChunks)
        {
            Keep(key, before, grid.CopyOf(after), changed, isScratch: false);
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
        region = region.Union(changed.Moved(layout.Origin(key)));
        tally.Compare(before, after, changed);

        // A 2D mesh shows the whole solid, but a 3D mesh only its surface.
        var cells = new VoxelRange(changed.Min - layout.One, changed.Max).Intersect(layout.Cells);
        bool nearSurface = before.HasSurfaceIn(cells) || after.HasSurfaceIn(cells);
        if (nearSurface)
            surfaceCells = surfaceCells.Union(cells.Moved(layout.Origin(key)));
        affected.Count = 0;
        if (layout.Dimensions == 2 || nearSurface)
            affected.Add(key);
        Seams.FindAffected(grid, key, after, changed, ref affected);
        meshes.Add(affected.Span);
        if (grid.Changes.Reach > 0 && !before.SameShape(after, changed))
            MarkWithinReach(changed.Moved(layout.Origin(key)));
        if (!grid.Changes.TracksColliders || before.SameShape(after, changed))
            return;

        if (layout.Dimensions == 3)
            colliders.Add(affected.Span);
        else if (nearSurface)
            Seams.FindAffectedOutlines(grid, key, cells, colliders);
    }

    /// <summary>A changed sample moves the surface in the cells on both sides of it, hence one voxel more.</summary>
    private void MarkWithinReach(VoxelRange changed)
    {
        foreach (var key in grid.Holders(changed.Grown(layout.One * (grid.Changes.Reach + 1))))
        {
            if (grid.Chunks.TryGetValue(key, out var chunk) && chunk.IsDrawn)
                meshes.Add(key);
        }
    }

    private void Commit()
    {
        foreach (var (key, chunk, isScratch) in staged.Span)
        {
            grid.Changes.BeforeReplacing(key);

            // Unless the old chunk is pinned or uniform, it is overwritten in place.
            if (isScratch && grid[key] is { IsFrozen: false } old)
                old.CopyFrom(chunk);
            else
                grid[key] = isScratch ? grid.CopyOf(chunk) : chunk;
        }

        staged.Span.Clear();
        staged.Count = scratchUsed = 0;
    }

    private readonly record struct Staged(ChunkKey Key, Chunk Chunk, bool IsScratch);
}
