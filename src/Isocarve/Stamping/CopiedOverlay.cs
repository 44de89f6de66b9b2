namespace Isocarve;

/// <summary>Another terrain, moved so that its grid lies on ours, with its materials renumbered.</summary>
internal struct CopiedOverlay(ChunkGrid source, GridTurn turn, byte[] map) : IOverlay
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

    public readonly ChunkEffect Preview(VoxelRange samples, out Voxel fill) => Survey(source, turn.Undo(samples), map, out fill);

    public Voxel At(Int3 place)
    {
        place = turn.Undo(place);
        var key = source.Layout.Owner(place);
        if (last.Chunk is null || key != last.Key)
            last = (key, source[key]);
        return Mapped(last.Chunk.Samples[place - source.Layout.Origin(key)], map);
    }

    public readonly Edge EdgeAt(Int3 start, int axis, Voxel first, Voxel second)
    {
        var from = turn.Undo(start);
        var way = turn.Undo(start + Int3.Along(axis)) - from;
        bool isReversed = way.X + way.Y + way.Z < 0;
        var edge = source.EdgeAt(isReversed ? from + way : from, axis: way.X != 0 ? 0 : way.Y != 0 ? 1 : 2);

        byte shown = map[edge.Skin.Material];
        bool hasSkin = shown != 0 && shown != (first.Material | second.Material);
        return new(first, second, turn.Apply(edge.Crossing, isReversed), hasSkin ? new(shown, turn.Apply(edge.Skin.Border, isReversed)) : default);
    }
}
