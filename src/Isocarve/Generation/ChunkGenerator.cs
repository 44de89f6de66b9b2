using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>Makes chunks from a <see cref="GroundSampler"/>: first the samples, then the edges whose ends differ.</summary>
internal sealed class ChunkGenerator(ChunkLayout layout, GroundSampler sampler) : IChunkMaker
{
    private readonly Chunk chunk = new(layout);
    private readonly Doubles[] y = Batch.New();

    /// <summary>For each axis, the batch of buried edges and then that of surface edges.</summary>
    private readonly EdgeBatch[] batches = [.. Enumerable.Range(0, 2 * layout.Dimensions).Select(i => new EdgeBatch(i / 2, isSurface: i % 2 == 1))];
    private Buffer<MaterialGroup> found = new();
    private Buffer<PlacedSkin> skins = new();
    private Int3 origin;
    private VoxelRange range;
    private bool isWhole;

    /// <summary>The columns in a row of the range.</summary>
    private int width;

    public Chunk Make(ChunkKey key, VoxelRange samples)
    {
        origin = layout.Origin(key);
        range = samples;
        isWhole = samples == layout.Samples;
        width = samples.Size.X;
        try
        {
            return Make();
        }
        catch (GroundFunctionException failure)
        {
            throw failure.At($"chunk ({key.X}, {key.Y}, {key.Z})");
        }
    }

    private Chunk Make()
    {
        var box = new Bounds3(sampler.World(origin + range.Min), sampler.World(origin + range.Max));
        if (sampler.Enter(box, out byte material))
            return layout.Uniform(new(material, sampler.Shape));

        ListColumns();
        if (sampler.IsUniform(new(box.Min.Y, box.Max.Y), out material))
            return layout.Uniform(new(material, sampler.Shape));

        chunk.Samples.CopyFrom(layout.Empty.Samples, keepSpare: true);
        ulong mixed = FillUniformLevels(out ulong crossable);
        FillMixedLevels(mixed);
        chunk.Samples.Compact();
        if (chunk.Samples.IsUniform())
            return layout.Uniform(chunk.Samples[0, 0]);

        FindCrossings(isWhole ? crossable : layout.SampleMask);
        chunk.Revisions.Renew();
        if (isWhole)
            chunk.Roughness.UpdateAll(chunk);
        return chunk;
    }

    private void ListColumns()
    {
        var columns = sampler.Columns;
        for (int x = 0; x < width; x++)
            columns.X[x] = sampler.World(new(origin.X + range.Min.X + x, 0, 0)).X;

        columns.Count = 0;
        for (int z = range.Min.Z; z <= range.Max.Z; z++)
        {
            Array.Copy(columns.X, 0, columns.X, columns.Count, width);
            columns.Z.AsSpan(columns.Count, width).Fill(sampler.World(new(0, 0, origin.Z + z)).Z);
            columns.Count += width;
        }

        sampler.TakeColumns();
    }

    private double HeightOf(int level) => sampler.World(new(0, origin.Y + level, 0)).Y;

    /// <summary>Fills the levels that are sure to hold one material, and returns the others.</summary>
    /// <param name="crossable">The levels from which an edge may lead to another material.</param>
    private ulong FillUniformLevels(out ulong crossable)
    {
        ulong mixed = 0;
        ulong changes = 0;
        byte below = 0;
        for (int level = range.Min.Y; level <= range.Max.Y; level++)
        {
            if (!sampler.IsUniform(new(HeightOf(level), HeightOf(level)), out byte material))
            {
                mixed |= 1UL << level;
                continue;
            }

            changes |= material == below ? 0 : 1UL << level;
            below = material;
            for (int z = range.Min.Z; z <= range.Max.Z && material != 0; z++)
                chunk.Samples.Add(layout.Row(level, z), range.RowMask, new(material, sampler.Shape));
        }

        crossable = mixed | ((mixed | changes) >> 1);
        return mixed;
    }

    /// <summary>Goes up each batch of columns in turn, so that what is known of them serves every level.</summary>
    private void FillMixedLevels(ulong levels)
    {
        for (int first = 0; first < sampler.Columns.Count; first += Batch.Size)
        {
            sampler.StandOn(first);
            int z = Math.DivRem(first, width, out int x);
            for (ulong rest = levels; rest != 0;)
            {
                int level = Bits.Pop(ref rest);
                y.Fill(HeightOf(level));
                found.Count = 0;
                sampler.FindMaterials(y, Batch.First(sampler.Columns.Count - first), ref found);
                foreach (var (material, samples) in found.Span)
                    Write(x, level, z, samples, new(material, sampler.Shape));
            }
        }
    }

    /// <summary>Writes a batch that starts at a column of the range. It runs on from one row of a level into the next.</summary>
    private void Write(int x, int level, int z, ulong samples, Voxel voxel)
    {
        for (int row = layout.Row(level, range.Min.Z + z); samples != 0; row += layout.Side)
        {
            ulong inRow = samples & Bits.Below(width - x);
            if (inRow != 0)
                chunk.Samples.Add(row, inRow << (range.Min.X + x), voxel);
            samples >>= width - x;
            x = 0;
        }
    }

    private void FindCrossings(ulong levels)
    {
        chunk.Crossings.Clear();
        skins.Count = 0;
        foreach (var batch in batches)
            batch.Clear();

        for (int z = 0; z < layout.Layers; z++)
        {
            for (int level = 0; level < layout.Side; level++)
            {
                chunk.Crossings.BeginRow(level, z);
                if (!Bits.Has(levels, level))
                    continue;

                var (alongX, alongY, alongZ) = chunk.Samples.CrossedEdges(level, z);
                if (alongX != 0)
                    ListEdges(alongX, level, z, axis: 0);
                if (alongY != 0)
                    ListEdges(alongY, level, z, axis: 1);
                if (alongZ != 0)
                    ListEdges(alongZ, level, z, axis: 2);
            }
        }

        foreach (var batch in batches)
            Solve(batch);
        chunk.Crossings.Finish(skins.Span);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ListEdges(ulong crossed, int level, int z, int axis)
    {
        int firstSlot = chunk.Crossings.AddUnknown(Bits.Count(crossed));
        int firstColumn = (z - range.Min.Z) * width - range.Min.X;
        var row = new EdgeRow(firstColumn, origin.Y + level, chunk.Samples.Solid[layout.Row(level, z)], firstSlot, crossed);
        ulong surface = chunk.Samples.SurfaceEdges(level, z, axis);
        ulong wanted = isWhole ? crossed : crossed & EdgesInRange(level, z, axis);
        Queue(batches[2 * axis], wanted & ~surface, row);
        Queue(batches[2 * axis + 1], wanted & surface, row);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Queue(EdgeBatch batch, ulong edges, in EdgeRow row)
    {
        if (batch.Count + Bits.Count(edges) > Batch.Size)
            Solve(batch);
        batch.Add(edges, row);
    }

    /// <summary>The edges that start in a row and have both ends in the range.</summary>
    private ulong EdgesInRange(int level, int z, int axis)
    {
        int lastY = axis == 1 ? range.Max.Y - 1 : range.Max.Y;
        int lastZ = axis == 2 ? range.Max.Z - 1 : range.Max.Z;
        if (level < range.Min.Y || level > lastY || z < range.Min.Z || z > lastZ)
            return 0;

        ulong row = range.RowMask;
        return axis == 0 ? row & (row >> 1) : row;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Solve(EdgeBatch batch)
    {
        if (batch.Count == 0)
            return;

        batch.Solve(sampler, columnStep: batch.Axis switch { 0 => 1, 1 => 0, _ => width });
        var crossings = chunk.Crossings.All;
        var slots = batch.Slots.AsSpan(0, batch.Count);
        var solved = batch.Crossings.AsSpan(0, slots.Length);
        for (int i = 0; i < slots.Length; i++)
            crossings[slots[i]] = solved[i].Crossing;
        for (ulong skinned = batch.Skinned; skinned != 0;)
        {
            int i = Bits.Pop(ref skinned);
            skins.Add(new PlacedSkin(batch.Slots[i], batch.Skins[i]));
        }

        batch.Clear();
    }
}
