using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>Makes chunks from a <see cref="GroundSampler"/>: first the samples, then the edges whose ends differ.</summary>
internal sealed class ChunkGenerator(ChunkLayout layout, GroundSampler sampler) : IChunkMaker
{
    private readonly Chunk chunk = new(layout);
    private readonly SampleFiller filler = new(layout, sampler, level: 0);

    /// <summary>For each axis, the batch of buried edges and then that of surface edges.</summary>
    private readonly EdgeBatch[] batches = [.. Enumerable.Range(0, 2 * layout.Dimensions).Select(i => new EdgeBatch(i / 2, isSurface: i % 2 == 1))];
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
        if (filler.Fill(origin, range, chunk.Samples, out ulong crossable) is { } only)
            return layout.Uniform(only);

        chunk.Samples.Compact();
        if (chunk.Samples.IsUniform())
            return layout.Uniform(chunk.Samples[0, 0]);

        FindCrossings(isWhole ? crossable : layout.SampleMask);
        chunk.Revisions.Renew();
        if (isWhole)
            chunk.Roughness.UpdateAll(chunk);
        return chunk;
    }

    private void FindCrossings(ulong storeys)
    {
        chunk.Crossings.Clear();
        skins.Count = 0;
        foreach (var batch in batches)
            batch.Clear();

        for (int z = 0; z < layout.Layers; z++)
        {
            for (int storey = 0; storey < layout.Side; storey++)
            {
                chunk.Crossings.BeginRow(storey, z);
                if (!Bits.Has(storeys, storey))
                    continue;

                var (alongX, alongY, alongZ) = chunk.Samples.CrossedEdges(storey, z);
                if (alongX != 0)
                    ListEdges(alongX, storey, z, axis: 0);
                if (alongY != 0)
                    ListEdges(alongY, storey, z, axis: 1);
                if (alongZ != 0)
                    ListEdges(alongZ, storey, z, axis: 2);
            }
        }

        foreach (var batch in batches)
            Solve(batch);
        chunk.Crossings.Finish(skins.Span);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ListEdges(ulong crossed, int storey, int z, int axis)
    {
        int firstSlot = chunk.Crossings.AddUnknown(Bits.Count(crossed));
        int firstColumn = (z - range.Min.Z) * width - range.Min.X;
        var row = new EdgeRow(firstColumn, origin.Y + storey, chunk.Samples.Solid[layout.Row(storey, z)], firstSlot, crossed);
        ulong surface = chunk.Samples.SurfaceEdges(storey, z, axis);
        ulong wanted = isWhole ? crossed : crossed & EdgesInRange(storey, z, axis);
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
    private ulong EdgesInRange(int storey, int z, int axis)
    {
        int lastY = axis == 1 ? range.Max.Y - 1 : range.Max.Y;
        int lastZ = axis == 2 ? range.Max.Z - 1 : range.Max.Z;
        if (storey < range.Min.Y || storey > lastY || z < range.Min.Z || z > lastZ)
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
