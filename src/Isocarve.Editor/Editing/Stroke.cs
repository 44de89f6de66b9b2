namespace Isocarve.Editor;

/// <summary>
/// One press of the button. It aims at the terrain as that was when it began, so a held brush neither climbs towards the camera nor
/// digs on for ever. For that it keeps the chunks that edits replace, and reads the rest from the terrain itself.
/// </summary>
internal sealed class Stroke : IChunkPager, IDisposable
{
    /// <summary>A fast drag is cut into at most two to this power of parts, to follow the surface.</summary>
    private const int MaxSplits = 5;

    private readonly Terrain terrain, before;
    private readonly Picker picker;
    private (Ray Ray, Target Target)? last;
    private Target? first;

    public Stroke(Terrain terrain, MeshOptions options)
    {
        (this.terrain, before) = (terrain, terrain.NewLike(terrain.Settings, terrain.World.Box));
        before.Grid.Pager = this;
        picker = new(before, options);
        terrain.Grid.Changes.Replacing += Keep;
    }

    public Target? MoveTo(Ray ray, BrushSettings brush, int splits = 0)
    {
        if (picker.Pick(ray, brush) is not { } target)
        {
            last = null;
            return null;
        }

        double step = Math.Max(brush.Radius, 2);
        bool IsFar() => last is { } previous && (target.Center - previous.Target.Center).Length > step;
        if (IsFar() && splits < MaxSplits)
        {
            MoveTo(new((last!.Value.Ray.Origin + ray.Origin) / 2, (last.Value.Ray.Direction + ray.Direction).Normalized()), brush, splits + 1);
            return MoveTo(ray, brush, splits + 1);
        }

        // Where the pointer slips off a ridge onto ground far behind it, the stroke jumps too.
        var from = last?.Target.Center ?? target.Center;
        bool jumps = IsFar() && terrain.Dimensions == 3 && (target.Center - from).Normalized().Cross(ray.Direction).Length < 0.2;
        if (brush.Sculpts || last is null || from != target.Center)
            brush.Apply(terrain, jumps ? target.Center : from, target.Center, first ??= target);
        last = (ray, target);
        return target;
    }

    public void Dispose()
    {
        terrain.Grid.Changes.Replacing -= Keep;
        foreach (var (key, chunk) in before.Grid.Chunks)
            terrain.Grid.Unpin(key, chunk);
    }

    Chunk IChunkPager.Load(ChunkKey key) => terrain.Grid[key];

    bool IChunkPager.IsInView(ChunkKey key) => true;

    private void Keep(ChunkKey key)
    {
        if (!before.Grid.Chunks.ContainsKey(key))
            before.Grid.Chunks[key] = terrain.Grid.Pin(key);
    }
}
