#nullable enable
using System;
using System.Collections.Generic;
using Godot;

namespace Isocarve;

/// <summary>Keeps a child node for each chunk that has a mesh. It is what the 2D and 3D terrain nodes share.</summary>
internal sealed class ChunkNodes<TBody> : IDisposable where TBody : Node
{
    private readonly Dictionary<ChunkKey, TBody> bodies = [];
    private readonly MeshScheduler scheduler;
    private readonly Action<ChunkUpdate> deliver;

    /// <summary>Meshes all that the terrain holds before it returns, so that nothing falls through the ground.</summary>
    public ChunkNodes(Node parent, MeshScheduler scheduler, Func<TBody> create, Action<TBody, ChunkUpdate> show)
    {
        this.scheduler = scheduler;
        deliver = update =>
        {
            if (update.Mesh.IsEmpty)
            {
                if (bodies.Remove(update.Key, out var gone))
                    gone.QueueFree();
                return;
            }

            if (!bodies.TryGetValue(update.Key, out var body))
                parent.AddChild(bodies[update.Key] = body = create());
            show(body, update);
        };
        scheduler.Finish(deliver);
    }

    public void Update(Double3 viewer, double milliseconds)
    {
        scheduler.Viewer = viewer;
        scheduler.Update(TimeSpan.FromMilliseconds(milliseconds), deliver);
    }

    public void Dispose()
    {
        scheduler.Dispose();
        foreach (var body in bodies.Values)
            body.QueueFree();
        bodies.Clear();
    }
}
