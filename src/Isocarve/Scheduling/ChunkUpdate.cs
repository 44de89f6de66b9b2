namespace Isocarve;

/// <summary>A chunk's new mesh from a <see cref="MeshScheduler"/>. It is reused: copy what you need before the callback returns.</summary>
public sealed class ChunkUpdate
{
    private readonly CollisionMesh collider = new();
    private readonly Outlines outlines = new();

    internal ChunkUpdate()
    {
    }

    /// <summary>The chunk.</summary>
    public ChunkKey Key { get; internal set; }

    /// <summary>Its mesh. If that is empty, remove the old one.</summary>
    public TerrainMesh Mesh { get; } = new();

    /// <summary>Its 3D collider, or null if that has not changed or was not asked for.</summary>
    public CollisionMesh? Collider { get; private set; }

    /// <summary>Its 2D collider, or null if that has not changed or was not asked for.</summary>
    public Outlines? Outlines { get; private set; }

    internal void Build(Mesher mesher, ChunkGrid snapshot, double voxelSize, bool withCollider)
    {
        mesher.Build(snapshot, voxelSize, Key, Mesh);
        Collider = withCollider && snapshot.Layout.Dimensions == 3 ? collider : null;
        Outlines = withCollider && snapshot.Layout.Dimensions == 2 ? outlines : null;
        if (Collider is not null)
            mesher.Build(snapshot, voxelSize, Key, Collider);
        if (Outlines is not null)
            mesher.Build(snapshot, voxelSize, Key, Outlines);
    }
}
