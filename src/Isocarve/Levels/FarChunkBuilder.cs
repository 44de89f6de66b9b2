using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>An edge of a far chunk that has one solid end.</summary>
internal record struct FarEdge(Int3 Start, int Axis, bool StartIsSolid, Crossing Crossing = default, byte Material = 0)
{
    /// <summary>Takes the surface of a half of the edge, which is the first or the second.</summary>
    public void TakeFromHalf(Crossing fine, int half, byte material)
    {
        int step = Math.Clamp((half * Crossing.Steps + fine.Step) / 2, Crossing.FirstStep, Crossing.LastStep);
        Crossing = fine with { Packed = (ushort)(fine.IsSoft ? step | Crossing.Steps : step) };
        Material = material;
    }
}

/// <summary>
/// Makes the chunks of the levels above 0. Nobody digs into those, so they keep only a surface. Every solid sample is round, and of the
/// material that the surface shows most. Wherever it shows another, that is a skin.
/// </summary>
internal sealed class FarChunkBuilder(ChunkLayout layout)
{
    private readonly Chunk scratch = new(layout);
    private readonly int[] counts = new int[256];
    private Buffer<FarEdge> edges = new();

    /// <summary>The solid samples, for the caller to write first.</summary>
    public ulong[] Solid { get; } = new ulong[layout.Rows];

    public static Chunk Uniform(ChunkLayout layout, bool isSolid) => layout.Uniform(new(isSolid ? (byte)1 : (byte)0));

    /// <summary>A feature that left its cell could reach into one at a change of level, so far chunks note no flat sides.</summary>
    public static Chunk WithoutLifts(Chunk chunk)
    {
        if (!chunk.IsUniform)
            chunk.Roughness.FlatSided.Clear();
        return chunk;
    }

    /// <summary>Lists the surface edges in their stored order, for the caller to give each its crossing and material.</summary>
    [MethodImpl(Compile.AtOnce)]
    public Span<FarEdge> ListEdges()
    {
        edges.Count = 0;
        for (int z = 0; z < layout.Side; z++)
        {
            for (int y = 0; y < layout.Side; y++)
            {
                int row = layout.Row(y, z);
                ulong solid = Solid[row];
                List((solid ^ (solid >> 1)) & layout.CellMask, solid, y, z, axis: 0);
                List(y < layout.Size ? solid ^ Solid[row + 1] : 0, solid, y, z, axis: 1);
                List(z < layout.Size ? solid ^ Solid[row + layout.Side] : 0, solid, y, z, axis: 2);
            }
        }

        return edges.Span;
    }

    [MethodImpl(Compile.AtOnce)]
    public Chunk Finish(ChunkPool? pool = null)
    {
        if (edges.Count == 0)
            return Uniform(layout, isSolid: Solid[0] != 0);

        byte usual = MostShown();
        scratch.Samples.CopyFrom(layout.Uniform(new(usual)).Samples, keepSpare: true);
        Solid.CopyTo(scratch.Samples.Solid, 0);
        scratch.Crossings.Clear();
        int next = 0;
        for (int z = 0; z < layout.Side; z++)
        {
            for (int y = 0; y < layout.Side; y++)
            {
                scratch.Crossings.BeginRow(y, z);
                for (; next < edges.Count && edges[next].Start.Y == y && edges[next].Start.Z == z; next++)
                    scratch.Crossings.Add(edges[next].Crossing, edges[next].Material == usual ? default : new(edges[next].Material, edges[next].Crossing));
            }
        }

        scratch.Crossings.Finish();
        scratch.Revisions.Renew();
        scratch.Roughness.UpdateAll(scratch);
        WithoutLifts(scratch);
        return pool?.CopyOf(scratch) ?? new Chunk(layout).CopyFrom(scratch);
    }

    private void List(ulong crossed, ulong solid, int y, int z, int axis)
    {
        while (crossed != 0)
        {
            int x = Bits.Pop(ref crossed);
            edges.Add(new FarEdge(new(x, y, z), axis, Bits.Has(solid, x)));
        }
    }

    private byte MostShown()
    {
        Array.Clear(counts, 0, counts.Length);
        foreach (var edge in edges.Span)
            counts[edge.Material]++;

        int most = 1;
        for (int material = 2; material < counts.Length; material++)
            most = counts[material] > counts[most] ? material : most;
        return (byte)most;
    }
}
