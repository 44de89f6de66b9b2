using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>Answers from a <see cref="GroundSampler"/>, by giving each place a column of its own.</summary>
/// <param name="sampler">The sampler.</param>
/// <param name="staysInBox">Whether every place will lie in the box that the sampler last entered.</param>
internal sealed class GroundPoints(GroundSampler sampler, bool staysInBox = false) : IPointSource
{
    private readonly Doubles[] y = Batch.New();
    private readonly EdgeBatch[] batches = [new(0, isSurface: true), new(1, isSurface: true), new(2, isSurface: true)];
    private readonly Voxel[] atStarts = new Voxel[Batch.Size], atEnds = new Voxel[Batch.Size];
    private Buffer<MaterialGroup> found = new();

    public void FindVoxels(ReadOnlySpan<Int3> places, Span<Voxel> voxels)
    {
        try
        {
            Stand(places, default);
            Read(places, firstColumn: 0, rise: 0, voxels);
        }
        catch (GroundFunctionException failure)
        {
            throw failure.At($"voxel {places[0]} or one after it");
        }
    }

    public void FindEdges(ReadOnlySpan<Int3> starts, int axis, Span<Edge> edges)
    {
        try
        {
            int columnStep = Stand(starts, Int3.Along(axis));
            Read(starts, firstColumn: 0, rise: 0, atStarts);
            Read(starts, columnStep, rise: axis == 1 ? 1 : 0, atEnds);
            Cross(starts, batches[axis], columnStep, edges);
        }
        catch (GroundFunctionException failure)
        {
            throw failure.At($"the edge from voxel {starts[0]}");
        }
    }

    public bool IsUniform(VoxelRange range, out Voxel voxel)
    {
        try
        {
            bool isUniform = sampler.Enter(new(sampler.World(range.Min), sampler.World(range.Max)), out byte material);
            voxel = isUniform ? new(material, sampler.Shape) : default;
            return isUniform;
        }
        catch (GroundFunctionException failure)
        {
            throw failure.At($"the voxels from {range.Min} to {range.Max}");
        }
    }

    /// <summary>Lists the places' columns, and then those a step aside. Returns how far on the second are.</summary>
    [MethodImpl(Compile.AtOnce)]
    private int Stand(ReadOnlySpan<Int3> places, Int3 step)
    {
        bool stepsAside = step.X != 0 || step.Z != 0;
        bool isSame = staysInBox && sampler.Columns.Count == (stepsAside ? 2 : 1) * places.Length;
        var range = VoxelRange.None;
        sampler.Columns.Count = 0;
        foreach (var place in places)
            isSame &= sampler.Columns.Add(sampler.World(place));
        for (int i = 0; stepsAside && i < places.Length; i++)
            isSame &= sampler.Columns.Add(sampler.World(places[i] + step));
        for (int i = 0; !staysInBox && i < places.Length; i++)
            range = range.Union(new(places[i], places[i] + step));

        if (!staysInBox)
            sampler.Enter(new(sampler.World(range.Min), sampler.World(range.Max)), out _);

        // A search up and down some columns works out their heights once.
        if (!isSame)
            sampler.TakeColumns();
        return stepsAside ? places.Length : 0;
    }

    [MethodImpl(Compile.AtOnce)]
    private void Read(ReadOnlySpan<Int3> places, int firstColumn, int rise, Span<Voxel> voxels)
    {
        var heights = y.Scalars();
        for (int i = 0; i < places.Length; i++)
            heights[i] = sampler.World(new(0, places[i].Y + rise, 0)).Y;

        found.Count = 0;
        sampler.StandOn(firstColumn);
        sampler.FindMaterials(y, Batch.First(places.Length), ref found);
        voxels[..places.Length].Clear();
        foreach (var (material, samples) in found.Span)
        {
            for (ulong rest = samples; rest != 0;)
                voxels[Bits.Pop(ref rest)] = new(material, sampler.Shape);
        }
    }

    private void Cross(ReadOnlySpan<Int3> starts, EdgeBatch batch, int columnStep, Span<Edge> edges)
    {
        batch.Clear();
        for (int i = 0; i < starts.Length; i++)
        {
            edges[i] = new(atStarts[i], atEnds[i]);
            if (edges[i].IsSurface)
                batch.Add(edges: 1, new(FirstColumn: i, starts[i].Y, atStarts[i].IsSolid ? 1UL : 0, FirstSlot: i, Slotted: 1));
        }

        if (batch.Count > 0)
            batch.Solve(sampler, columnStep);
        for (int i = 0; i < batch.Count; i++)
        {
            ref var edge = ref edges[batch.Slots[i]];
            edge = edge with { Crossing = batch.Crossings[i].Crossing, Skin = Bits.Has(batch.Skinned, i) ? batch.Skins[i] : default };
        }
    }
}
