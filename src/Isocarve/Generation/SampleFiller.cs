namespace Isocarve;

/// <summary>Fills a chunk's samples from a <see cref="GroundSampler"/>, at a level of detail. A storey is all its samples at one height.</summary>
internal sealed class SampleFiller(ChunkLayout layout, GroundSampler sampler, int level)
{
    private readonly Doubles[] y = Batch.New();
    private Buffer<MaterialGroup> found = new();
    private SamplePlanes samples = layout.Empty.Samples;
    private Int3 origin;
    private VoxelRange range;

    /// <summary>The columns in a row of the range.</summary>
    private int width;

    /// <summary>Fills a range of samples, and leaves the others empty. If the range is sure to hold one voxel, it only returns that.</summary>
    /// <param name="chunkOrigin">The chunk's first sample, in the level's own samples.</param>
    /// <param name="local">The range.</param>
    /// <param name="target">Takes the samples.</param>
    /// <param name="crossable">The storeys from which an edge may lead to another material.</param>
    public Voxel? Fill(Int3 chunkOrigin, VoxelRange local, SamplePlanes target, out ulong crossable)
    {
        origin = chunkOrigin;
        range = local;
        width = local.Size.X;
        samples = target;
        crossable = 0;
        var box = new Bounds3(World(origin + range.Min), World(origin + range.Max));
        if (sampler.Enter(box, out byte material))
            return new(material, sampler.Shape);

        ListColumns();
        if (sampler.IsUniform(new(box.Min.Y, box.Max.Y), out material))
            return new(material, sampler.Shape);

        samples.CopyFrom(layout.Empty.Samples, keepSpare: true);
        FillMixedStoreys(FillUniformStoreys(out crossable));
        return null;
    }

    private Double3 World(Int3 sample) => sampler.World(sample * (1 << level));

    private void ListColumns()
    {
        var columns = sampler.Columns;
        for (int x = 0; x < width; x++)
            columns.X[x] = World(new(origin.X + range.Min.X + x, 0, 0)).X;

        columns.Count = 0;
        for (int z = range.Min.Z; z <= range.Max.Z; z++)
        {
            Array.Copy(columns.X, 0, columns.X, columns.Count, width);
            columns.Z.AsSpan(columns.Count, width).Fill(World(new(0, 0, origin.Z + z)).Z);
            columns.Count += width;
        }

        sampler.TakeColumns();
    }

    private double HeightOf(int storey) => World(new(0, origin.Y + storey, 0)).Y;

    /// <summary>Fills the storeys that are sure to hold one material, and returns the others.</summary>
    /// <param name="crossable">The storeys from which an edge may lead to another material.</param>
    private ulong FillUniformStoreys(out ulong crossable)
    {
        ulong mixed = 0;
        ulong changes = 0;
        byte below = 0;
        for (int storey = range.Min.Y; storey <= range.Max.Y; storey++)
        {
            if (!sampler.IsUniform(new(HeightOf(storey), HeightOf(storey)), out byte material))
            {
                mixed |= 1UL << storey;
                continue;
            }

            changes |= material == below ? 0 : 1UL << storey;
            below = material;
            for (int z = range.Min.Z; z <= range.Max.Z && material != 0; z++)
                samples.Add(layout.Row(storey, z), range.RowMask, new(material, sampler.Shape));
        }

        // Edges also cross upwards from the storey under a mixed one, or under one where the material changes.
        crossable = mixed | ((mixed | changes) >> 1);
        return mixed;
    }

    /// <summary>Goes up each batch of columns in turn, so that what is known of them serves every storey.</summary>
    private void FillMixedStoreys(ulong storeys)
    {
        for (int first = 0; first < sampler.Columns.Count; first += Batch.Size)
        {
            sampler.StandOn(first);
            int z = Math.DivRem(first, width, out int x);
            for (ulong rest = storeys; rest != 0;)
            {
                int storey = Bits.Pop(ref rest);
                y.Fill(HeightOf(storey));
                found.Count = 0;
                sampler.FindMaterials(y, Batch.First(sampler.Columns.Count - first), ref found);
                foreach (var (material, mask) in found.Span)
                    Write(x, storey, z, mask, new(material, sampler.Shape));
            }
        }
    }

    /// <summary>Writes a batch that starts at a column of the range. It runs on from one row of a storey into the next.</summary>
    private void Write(int x, int storey, int z, ulong mask, Voxel voxel)
    {
        for (int row = layout.Row(storey, range.Min.Z + z); mask != 0; row += layout.Side)
        {
            ulong inRow = mask & Bits.Below(width - x);
            if (inRow != 0)
                samples.Add(row, inRow << (range.Min.X + x), voxel);
            mask >>= width - x;
            x = 0;
        }
    }
}
