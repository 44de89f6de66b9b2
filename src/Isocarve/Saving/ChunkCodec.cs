namespace Isocarve;

/// <summary>
/// A chunk as bytes: the rows in which it differs from a basis. Saves use the empty chunk as their basis, and history the chunk
/// that replaced it. docs/carve-format.md gives the layout.
/// </summary>
internal static class ChunkCodec
{
    /// <summary>In place of a uniform chunk's voxel.</summary>
    private const int HasRows = 512;

    /// <summary>Without crossings it writes only their number and skins, and the caller writes the rest.</summary>
    public static void Write(Chunk chunk, Chunk basis, ByteWriter writer, bool withCrossings = true)
    {
        writer.Count(chunk.IsUniform ? chunk.Samples[0, 0].Code : HasRows);
        if (chunk.IsUniform)
            return;

        var layout = chunk.Layout;
        for (int row = 0, previous = -1; row < layout.Rows; row++)
        {
            if (chunk.SameRow(basis, row))
                continue;

            writer.Count(row - previous);
            previous = row;
            WriteRow(chunk, row, writer, withCrossings);
        }

        writer.Count(0);
    }

    /// <summary>Returns a shared uniform chunk, or else <paramref name="target"/>, filled in and checked.</summary>
    public static Chunk Read(ref ByteReader reader, Chunk basis, Chunk target, bool isFar = false)
    {
        var chunk = ReadRows(ref reader, basis, target, withCrossings: true);
        return chunk.IsUniform ? chunk : Finish(chunk, isFar);
    }

    /// <summary>The first half of <see cref="Read"/>. Without crossings, it leaves a place for each.</summary>
    public static Chunk ReadRows(ref ByteReader reader, Chunk basis, Chunk target, bool withCrossings)
    {
        var layout = basis.Layout;
        int kind = reader.Count(HasRows, "a chunk's kind");
        if (kind != HasRows)
            return layout.Uniform(Voxel.FromCode(kind));

        target.Samples.CopyFrom(basis.Samples, keepSpare: true);
        target.Crossings.Clear();
        for (int row = 0, gap = reader.Count(layout.Rows, "a row"); row < layout.Rows; row++)
        {
            int y = row % layout.Side;
            int z = row / layout.Side;
            if (--gap != 0)
            {
                target.Crossings.AddRows(basis.Crossings, y, y + 1, z);
                continue;
            }

            target.Crossings.BeginRow(y, z);
            ReadRow(ref reader, target, row, withCrossings);
            gap = reader.Count(layout.Rows - 1 - row, "a row");
        }

        target.Crossings.Finish();
        target.Samples.Compact();
        CheckCounts(target);
        return target;
    }

    /// <summary>The second half.</summary>
    public static Chunk Finish(Chunk target, bool isFar)
    {
        CheckEdges(target, isFar);
        target.Revisions.Renew();
        target.Roughness.UpdateAll(target);
        return target.Samples.IsUniform() ? target.Layout.Uniform(target.Samples[0, 0]) : target;
    }

    private static void WriteRow(Chunk chunk, int row, ByteWriter writer, bool withCrossings)
    {
        var layout = chunk.Layout;
        var samples = chunk.Samples;
        for (int x = 0, length; x < layout.Side; x += length)
        {
            var voxel = samples[row, x];
            length = Bits.Lowest(~(samples.Holding(row, voxel) >> x));
            writer.Count(voxel.Code).Count(length - 1);
        }

        var (start, end) = chunk.Crossings.RangeOf(row);
        var skins = chunk.Crossings.SkinsIn(start, end);
        writer.Count(2 * (end - start) + (skins.IsEmpty ? 0 : 1));
        for (int index = start; index < end; index++)
        {
            if (withCrossings)
                writer.Crossing(chunk.Crossings[index]);
            var skin = skins.IsEmpty ? default : chunk.Crossings.SkinAt(index);
            if (!skins.IsEmpty)
                writer.Byte(skin.Material);
            if (skin.Exists)
                writer.Crossing(skin.Border);
        }
    }

    private static void ReadRow(ref ByteReader reader, Chunk target, int row, bool withCrossings)
    {
        int side = target.Layout.Side;
        for (int x = 0, length; x < side; x += length)
        {
            var voxel = Voxel.FromCode(reader.Count(HasRows - 1, "a voxel"));
            length = reader.Count(side - 1 - x, "a run of voxels") + 1;
            target.Samples.Write(row, Bits.Below(length) << x, voxel);
        }

        int crossings = reader.Count(6 * side + 1, "a row's crossings");
        for (int i = 0; i < crossings / 2; i++)
        {
            var crossing = withCrossings ? reader.Crossing() : default;
            byte skin = crossings % 2 == 0 ? (byte)0 : reader.Byte();
            target.Crossings.Add(crossing, skin == 0 ? default : new(skin, reader.Crossing()));
        }
    }

    /// <summary>Edits and meshers rely on a crossing on every crossed edge.</summary>
    private static void CheckCounts(Chunk chunk)
    {
        var layout = chunk.Layout;
        for (int row = 0; row < layout.Rows; row++)
        {
            var (start, end) = chunk.Crossings.RangeOf(row);
            for (int axis = 0; axis < layout.Dimensions; axis++)
                start += Bits.Count(chunk.Samples.CrossedEdges(row % layout.Side, row / layout.Side, axis));
            if (start != end)
                throw ByteReader.Invalid($"The data is damaged: a chunk's crossings do not match its voxels.");
        }
    }

    /// <summary>They also rely on square crossings on blocks, and on skins lying under surfaces.</summary>
    private static void CheckEdges(Chunk chunk, bool isFar)
    {
        var layout = chunk.Layout;
        if (isFar && chunk.Samples.HasBlocks)
            throw ByteReader.Invalid($"The data is damaged: a far chunk has blocks.");

        var checker = new EdgeChecker(AllowsSkins: layout.Dimensions == 3, isFar);
        if (chunk.Samples.HasBlocks || !chunk.Crossings.Skins.IsEmpty)
            chunk.VisitEdges(layout.Samples, default, ref checker);
    }

    private readonly record struct EdgeChecker(bool AllowsSkins, bool IsFar) : IEdgeVisitor
    {
        public void Visit(Int3 start, int axis, in Edge edge)
        {
            var skin = edge.Skin;
            bool skinFits = AllowsSkins && edge.IsSurface && !edge.HasBlock && skin.Material != (edge.Start.Material | edge.End.Material)
                && (IsFar || skin == Skin.Between(skin.Material, skin.Border, edge.Crossing, edge.Start.IsSolid));
            if ((edge.HasBlock && edge.Crossing != Crossing.Midpoint(axis)) || (skin.Exists && !skinFits))
                throw ByteReader.Invalid($"The data is damaged: a crossing does not fit its voxels.");
        }
    }
}
