namespace Isocarve;

/// <summary>A chunk's new mesh from a <see cref="MeshScheduler"/>. It is reused: copy what you need before the callback returns.</summary>
public sealed class ChunkUpdate
{
    private readonly CollisionMesh collider = new();
    private readonly Outlines outlines = new();
    private readonly List<List<ScatterPoint>> scatterPoints = [];

    /// <summary>An empty terrain, to mesh in place of a chunk that is out of view.</summary>
    private ChunkGrid? nothing;

    internal ChunkUpdate()
    {
    }

    /// <summary>The chunk. With levels of detail, it takes the <see cref="Level"/> too to name one.</summary>
    public ChunkKey Key => Node.Key;

    /// <summary>Its level of detail, at which a cell is 2^level voxels wide. It is 0 for the full one, and only that has colliders.</summary>
    public int Level => Node.Level;

    /// <summary>Its mesh. If that is empty, remove the old one.</summary>
    public TerrainMesh Mesh { get; } = new();

    /// <summary>Its 3D collider, or null if that has not changed or was not asked for.</summary>
    public CollisionMesh? Collider { get; private set; }

    /// <summary>Its 2D collider, or null if that has not changed or was not asked for.</summary>
    public Outlines? Outlines { get; private set; }

    internal NodeKey Node { get; set; }

    /// <summary>A chunk that is out of view gets an empty mesh.</summary>
    internal bool IsInView { get; set; }

    /// <summary>It may still have a collider.</summary>
    internal bool KeepsCollider { get; set; }

    internal LevelBorder Border { get; set; }

    /// <summary>About how much memory it keeps. The rest grows in step with the mesh, and is far smaller.</summary>
    internal long Bytes => Mesh.Bytes;

    /// <summary>The points on its mesh, for the kind at one place in <see cref="MeshScheduler.Scatter"/>. Far levels have none.</summary>
    public IReadOnlyList<ScatterPoint> GetScatterPoints(int kind) => scatterPoints[(int)Guard.InRange(kind, 0, scatterPoints.Count - 1)];

    internal void Scatter(Scatterer[] scatterers, ScatterSurface surface, ChunkGroup group, double voxelSize)
    {
        while (scatterPoints.Count < scatterers.Length)
            scatterPoints.Add([]);
        foreach (var points in scatterPoints)
            points.Clear();

        if (scatterers.Length == 0 || Level > 0 || Mesh.IsEmpty)
            return;

        surface.Build(group.SnapshotOf(0), Key);
        for (int kind = 0; kind < scatterers.Length; kind++)
            scatterers[kind].FindOn(surface, voxelSize, scatterPoints[kind]);
    }

    internal void Build(Mesher mesher, ChunkGroup group, double voxelSize)
    {
        var snapshot = group.SnapshotOf(Level);
        var grid = IsInView ? snapshot : nothing ??= new(snapshot.Layout);
        if (Level == 0 && Border.IsEmpty)
            mesher.Build(grid, voxelSize, Key, Mesh);
        else
            mesher.Build(grid, Border.Finer != 0 ? group.SnapshotOf(Level - 1) : null, voxelSize, Node, Border, Mesh);

        grid = KeepsCollider ? snapshot : grid;
        bool withCollider = group.Keys[Node];
        Collider = withCollider && grid.Layout.Dimensions == 3 ? collider : null;
        Outlines = withCollider && grid.Layout.Dimensions == 2 ? outlines : null;
        if (Collider is not null)
            mesher.Build(grid, voxelSize, Key, Collider);
        if (Outlines is not null)
            mesher.Build(grid, voxelSize, Key, Outlines);
    }
}
