namespace Isocarve;

/// <summary>Another terrain, moved by whole voxels, with its materials renumbered.</summary>
internal struct CopiedOverlay(ChunkGrid source, Int3 offset, byte[] map) : IOverlay
{
    private (ChunkKey Key, Chunk? Chunk) last;

    public static ChunkEffect Survey(ChunkGrid source, VoxelRange range, byte[] map, out Voxel fill)
    {
        var first = source[source.Layout.Owner(range.Min)];
        fill = Mapped(first.Samples[0, 0], map);
        foreach (var key in source.Owners(range))
        {
            if (!first.IsUniform || source[key] != first)
                return ChunkEffect.Partial;
        }

        return fill.IsSolid ? ChunkEffect.Uniform : ChunkEffect.None;
    }

    public static Voxel Mapped(Voxel voxel, byte[] map) => new(map[voxel.Material], voxel.Shape);

    public readonly ChunkEffect Preview(VoxelRange samples, out Voxel fill) => Survey(source, samples.RelativeTo(offset), map, out fill);

    public Voxel At(Int3 place)
    {
        var key = source.Layout.Owner(place - offset);
        if (last.Chunk is null || key != last.Key)
            last = (key, source[key]);
        return Mapped(last.Chunk.Samples[place - offset - source.Layout.Origin(key)], map);
    }

    public readonly Edge EdgeAt(Int3 start, int axis, Voxel first, Voxel second)
    {
        var edge = source.EdgeAt(start - offset, axis);
        byte skin = map[edge.Skin.Material];
        return new(first, second, edge.Crossing, skin == 0 || skin == (first.Material | second.Material) ? default : edge.Skin with { Material = skin });
    }
}
