using Isocarve;
using Jitter2.Collision;

namespace Dig;

/// <summary>Lets loose pieces fall and tumble for a while. They change no ground, so each player's game may simulate them on its own.</summary>
internal sealed class Rubble : IDisposable
{
    private const int MostBoulders = 8, LeastVoxels = 3;
    private const double SecondsToLive = 20;

    private readonly Terrain3D terrain;
    private readonly Probe3D probe;
    private readonly Mesher mesher = new(World.Look);
    private readonly Jitter2.World physics = new() { SubstepCount = 2, NarrowPhaseFilter = new TriangleEdgeCollisionFilter() };

    public Rubble(Terrain3D terrain)
    {
        this.terrain = terrain;
        probe = new(terrain);
        terrain.Edited += NoteEdit;
    }

    public Queue<Boulder> Boulders { get; } = new();

    public void Add(Piece piece)
    {
        if (piece.Voxels >= LeastVoxels)
            Boulders.Enqueue(new(piece, physics, mesher));
    }

    public void Update(double seconds)
    {
        while (Boulders.TryPeek(out var oldest) && (Boulders.Count > MostBoulders || oldest.Age > SecondsToLive))
            Boulders.Dequeue().Dispose();
        foreach (var boulder in Boulders)
            boulder.Update(probe, seconds);
        if (Boulders.Count > 0 && seconds > 0)
            physics.Step((float)seconds, multiThread: false);
    }

    public void Dispose()
    {
        terrain.Edited -= NoteEdit;
        while (Boulders.TryDequeue(out var boulder))
            boulder.Dispose();
        physics.Dispose();
    }

    private void NoteEdit(EditReport edit)
    {
        if (edit.SurfaceBounds is not { } changed)
            return;

        foreach (var boulder in Boulders)
            boulder.NoteChange(changed);
    }
}
