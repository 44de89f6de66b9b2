using System.Collections.Concurrent;

namespace Isocarve;

/// <summary>Runs a generator for one chunk at a time, each on an empty terrain like a model. Any thread may use it.</summary>
internal sealed class ScratchTerrains(Terrain model, ITerrainGenerator generator)
{
    private readonly ConcurrentQueue<Terrain> spares = new();

    /// <summary>The model's palette as it was at first. A stamp matches materials by name, so every chunk must start from the same one.</summary>
    private readonly MaterialInfo[] materials = model.Palette.Entries.ToArray();

    /// <summary>Where the memory for our own generators' chunks comes from.</summary>
    public ChunkPool Pool { get; } = new(model.Grid.Layout);

    public Chunk Generate(ChunkKey key)
    {
        var scratch = spares.TryDequeue(out var spare) ? spare : Terrain.Create(model.Dimensions, model.Settings, model.World.Box);
        var layout = scratch.Grid.Layout;
        var samples = layout.Samples.Moved(layout.Origin(key));
        bool isWhole = samples.Intersect(layout.Allowed).Intersect(scratch.World.Voxels) == samples;

        // Our own generators need no terrain to edit, and so no report of what changed in it.
        var chunk = generator is IGround ground && isWhole
            ? Pool.CopyOf(scratch.MakerOf(ground).Make(key, layout.Samples))
            : Edit(scratch, key, samples.Intersect(layout.Allowed));
        spares.Enqueue(scratch);
        return chunk;
    }

    private Chunk Edit(Terrain scratch, ChunkKey key, VoxelRange samples)
    {
        double voxelSize = scratch.Settings.VoxelSize;
        scratch.Runner.OnlyChunk = key;
        scratch.World.Kept = samples;
        scratch.Protected = default;
        scratch.Mentioned = default;
        scratch.Palette.Reset(materials);
        generator.Generate(scratch, new(samples.Min.ToDouble() * voxelSize, (samples.Max + scratch.Grid.Layout.One).ToDouble() * voxelSize));

        var chunk = scratch.Grid[key];
        scratch.Grid.Chunks.Clear();
        scratch.Grid.Changes.DirtyMeshes.Clear();
        return chunk;
    }
}
