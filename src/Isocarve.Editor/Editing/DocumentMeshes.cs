using System.Numerics;

namespace Isocarve.Editor;

/// <summary>A chunk at a level of detail.</summary>
internal readonly record struct MeshKey(ChunkKey Chunk, int Level)
{
    public override string ToString() => $"{Chunk.X},{Chunk.Y},{Chunk.Z}{(Level == 0 ? "" : $"@{Level}")}";
}

/// <summary>A mesh that outlives the mesher's buffers. The default is empty.</summary>
internal sealed record KeptMesh(Double3 Origin, Vector3[] Positions, Vector3[] Normals, int[] Indices, byte[] Materials, byte[] Occlusion)
{
    public static KeptMesh Empty { get; } = new(default, [], [], [], [], []);

    public static KeptMesh Of(TerrainMesh mesh)
    {
        byte[] occlusion = Array.ConvertAll(mesh.Occlusion.ToArray(), share => (byte)(share * byte.MaxValue + 0.5));
        return new(mesh.Origin, [.. mesh.Positions], [.. mesh.Normals], [.. mesh.Indices], [.. mesh.Materials], occlusion);
    }
}

/// <summary>The meshes that all tabs show. A wide 3D terrain has levels of detail, around the tabs' cameras.</summary>
internal sealed class DocumentMeshes : IDisposable
{
    /// <summary>The widest terrain that is all drawn in full, in voxels.</summary>
    private const int WidestInFull = 600;

    /// <summary>How long a slice of meshing may keep the pointer's events waiting.</summary>
    private static readonly TimeSpan Slice = TimeSpan.FromMilliseconds(8);

    private readonly Dictionary<MeshKey, KeptMesh> meshes = [];
    private readonly List<MeshKey> changed = [];
    private readonly MeshScheduler scheduler;
    private readonly double voxelSize;

    public DocumentMeshes(Terrain terrain, MeshOptions options, int width)
    {
        voxelSize = terrain.Settings.VoxelSize;
        var detail = new DetailOptions { DetailDistance = 128 * voxelSize, ViewDistance = double.PositiveInfinity };

        // No threads, since every use is under the workspace's lock.
        scheduler = terrain is Terrain3D solid && width > WidestInFull
            ? MeshScheduler.WithLevels(solid, detail, options, threads: 0)
            : new(terrain, options, threads: 0);
    }

    public IEnumerable<MeshKey> Keys => meshes.Keys;

    public int Pending => scheduler.Pending;

    public KeptMesh this[MeshKey key] => meshes.GetValueOrDefault(key, KeptMesh.Empty);

    /// <summary>The places are in voxels.</summary>
    public void SetViewers(IEnumerable<Double3> places)
    {
        Double3[] viewers = [.. places.Take(64).Select(place => place * voxelSize)];
        if (viewers.Length > 0)
            scheduler.SetViewers(viewers);
    }

    /// <summary>Meshes for a slice of time, or to the end. Returns what has changed, until the next call.</summary>
    public IReadOnlyList<MeshKey> Update(bool finishes)
    {
        changed.Clear();
        if (finishes)
            scheduler.Finish(Keep);
        else
            scheduler.Update(Slice, Keep);
        return changed;
    }

    public void Dispose() => scheduler.Dispose();

    private void Keep(ChunkUpdate update)
    {
        var key = new MeshKey(update.Key, update.Level);
        changed.Add(key);
        if (update.Mesh.IsEmpty)
            meshes.Remove(key);
        else
            meshes[key] = KeptMesh.Of(update.Mesh);
    }
}
