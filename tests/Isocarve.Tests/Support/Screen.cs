namespace Isocarve.Tests;

/// <summary>What a game shows of a scheduler with levels of detail.</summary>
internal sealed class Screen(MeshScheduler scheduler)
{
    public Dictionary<NodeKey, Soup> Meshes { get; } = [];

    public Dictionary<NodeKey, string> Fingerprints { get; } = [];

    public int Deliveries { get; private set; }

    public Soup All => new(Meshes.Values.SelectMany(mesh => mesh.Triangles));

    /// <summary>Every corner of every triangle, bit for bit, however the vertices are numbered.</summary>
    public static string Fingerprint(TerrainMesh mesh)
    {
        var corners = new TerrainMesh();
        foreach (int vertex in mesh.Indices)
            corners.CopyVertex(mesh, vertex);
        return Soup.Fingerprint(corners) + string.Concat(mesh.Ranges.ToArray());
    }

    public Screen Finish()
    {
        scheduler.Finish(Show);
        return this;
    }

    /// <summary>One frame with no time to spare, which does as little as a frame can.</summary>
    public void Step() => scheduler.Update(TimeSpan.Zero, Show);

    /// <summary>No chunk may be shown along with one that covers it.</summary>
    public void AssertNoOverlap()
    {
        foreach (var node in Meshes.Keys)
        {
            for (var above = node.Parent; above.Level <= NodeKey.MaxLevel; above = above.Parent)
                Assert.False(Meshes.ContainsKey(above));
        }
    }

    private void Show(ChunkUpdate update)
    {
        Deliveries++;
        Meshes.Remove(update.Node);
        Fingerprints.Remove(update.Node);
        if (update.Mesh.IsEmpty)
            return;

        Meshes[update.Node] = Soup.Of(update.Mesh);
        Fingerprints[update.Node] = Fingerprint(update.Mesh);
    }
}
